from collections import Counter

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from benchmarks.placebo import MODEL, refit_each_draw
from pyengine.regression.fits import fit_study
from pyengine.regression.panel import Panel
from pyengine.regression.placebo import INPUTS, derangements
from pyengine.regression.settings import PlaceboSettings
from pyengine.regression.study import Model, Study
from tests.pyengine.regression.panels import fit, run_study, unbalanced, with_net_worth

PANEL = with_net_worth(unbalanced(funds=60, years=6, kept=0.9))


def placebo(name="model", outcome="net_worth_to_assets_var", terms="treasury_funded_ratio"):
    return Model(name=name, formula=f"{outcome} ~ {terms}", placebo=True)


@given(size=st.integers(2, 30), seed=st.integers(0, 99))
def test_every_fund_gets_another_and_none_is_used_twice(size, seed):
    drawn = derangements(size, draws=20, random=np.random.default_rng(seed))
    assert (drawn != np.arange(size)).all()
    assert (np.sort(drawn) == np.arange(size)).all()


def test_all_nine_rematchings_of_four_funds_are_equally_likely():
    counts = Counter(map(tuple, derangements(4, draws=9000, random=np.random.default_rng(0))))
    assert list(counts.values()) == approx([1000] * 9, abs=120)  # four standard deviations


def test_draws_equal_a_linearmodels_fit_of_each_data_set():
    settings = PlaceboSettings(draws=8)
    (fitted,) = fit_study(Panel(PANEL), Study(name="study", models=[MODEL]), settings)
    expected = refit_each_draw(PANEL, fitted, settings, draws=8)
    assert np.column_stack(list(fitted.draws.values())) == approx(expected)


@pytest.mark.parametrize("scale", ["assets", "liabilities"])
def test_two_funds_swap_their_returns_and_keep_their_balance_sheets(scale):
    pair = with_net_worth(unbalanced(funds=2, years=6, kept=1))
    leverage = pair["liabilities_to_assets"].to_numpy()
    assets, owed, correlation = (np.roll(pair[name], 6) for name in INPUTS[1:])
    risk = np.sqrt(assets**2 + (leverage * owed) ** 2 - 2 * leverage * assets * owed * correlation)
    risk *= 1.65 if scale == "assets" else 1.65 / leverage

    _, terms = fit(pair, f"net_worth_to_{scale}_var ~ treasury_funded_ratio", placebo=True)
    row, slope = terms["treasury_funded_ratio"], np.polyfit(1 / leverage, risk, 1)[0]
    assert row["placebo_mean"] == approx(slope)
    assert row["placebo_share_below"] == (slope < row["estimate"])


def test_a_fund_whose_years_no_other_shares_is_left_out_and_counted():
    three = with_net_worth(unbalanced(funds=3, years=6, kept=1)).head(17)
    model, _ = fit(three, placebo().formula, placebo=True)
    assert (model["observation_count"], model["unmatched_count"]) == (12, 5)
    model, _ = fit(three.tail(11), placebo().formula, placebo=True)
    assert "no two funds have the same years" in model["reason"]


def test_funds_swap_only_within_a_month_unless_the_papers_form_is_asked_for():
    # Volatilities differ by month alone, so a swap within a month changes nothing.
    month = pl.when("is_public").then(6).otherwise(12)
    panel = with_net_worth(unbalanced(funds=12, years=4, kept=1)).with_columns(
        year_end_month=month, asset_volatility=month / 60, liability_volatility=0.0
    )
    panel = panel.with_columns(net_worth_to_assets_var=1.65 * pl.col("asset_volatility"))
    within, across = (
        fit(panel, "net_worth_to_assets_var ~ x", placebo=True, paper_form=is_across)[1]["x"]
        for is_across in (False, True)
    )
    assert within["placebo_mean"] == approx(within["estimate"])
    assert across["placebo_mean"] != approx(across["estimate"], rel=0.1)


def test_draws_depend_on_neither_row_order_nor_other_models():
    alone = run_study(PANEL, models=[placebo()])["placebo_draws"]
    models = [placebo("other", terms="x + z"), placebo()]
    beside = run_study(PANEL.reverse(), models=models)["placebo_draws"]
    assert len(alone) == 2 * 20
    assert beside.filter(pl.col("model") == "model")["estimate"].to_list() == approx(
        alone["estimate"].to_list()
    )
