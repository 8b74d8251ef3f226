"""The demo's files, read directly."""

import numpy as np
import polars as pl
import pytest

from warehouse.demo import write_demo_inputs
from warehouse.demo.markets import simulate_markets
from warehouse.demo.planted import IMPOSSIBLE_VALUES
from warehouse.demo.roster import draw_roster
from warehouse.errors import PensionsError
from warehouse.home import SYNTHETIC_MARKER


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo") / "inputs"
    write_demo_inputs(folder, seed=7)
    return folder


@pytest.fixture(scope="module")
def plans(inputs):
    dirty = [cell.ppd_id for cell in IMPOSSIBLE_VALUES]
    return pl.read_csv(inputs / "ppd/ppd-2026-07-01.csv").filter(~pl.col("ppd_id").is_in(dirty))


def test_writing_again_gives_the_same_bytes(inputs):
    before = contents(inputs)
    write_demo_inputs(inputs, seed=7)
    assert contents(inputs) == before
    assert b"invented" in before[SYNTHETIC_MARKER]


def test_a_folder_with_other_data_is_left_alone(tmp_path):
    (tmp_path / "ppd").mkdir()
    (tmp_path / "ppd" / "mine.csv").write_text("ppd_id")
    with pytest.raises(PensionsError, match="holds other data"):
        write_demo_inputs(tmp_path)
    assert list(contents(tmp_path)) == ["ppd/mine.csv"]


@pytest.mark.parametrize("options", [{"scale": 0}, {"seed": -1}])
def test_an_impossible_scale_or_seed_is_refused(tmp_path, options):
    with pytest.raises(PensionsError, match="at least"):
        write_demo_inputs(tmp_path, **options)


def test_scale_multiplies_the_funds_and_names_stay_distinct():
    small, large = (draw_roster(np.random.default_rng(0), scale=scale) for scale in (1, 10))
    assert small["in_state_survey"].sum() == 125  # as in Pennacchi and Rastad
    assert len(large) == large["place"].n_unique() == 10 * len(small)


def test_assets_roll_forward_with_returns_and_mid_year_cash_flows(plans):
    growth = 1 + pl.col("InvestmentReturn_1yr")
    flows = pl.col("contrib_tot") + pl.col("expense_net")
    rolled = plans.select(
        closing=pl.col("BegMktAssets_net") * growth
        + flows * growth.sqrt()
        - pl.col("MktAssets_net"),
        opening=pl.col("BegMktAssets_net") - pl.col("MktAssets_net").shift().over("ppd_id"),
    )
    assert rolled["closing"].abs().max() < 3  # four figures, each rounded to a thousand
    assert rolled["opening"].abs().max() == 0


def test_funding_falls_from_full_to_about_three_quarters_as_it_did(plans):
    funded = pl.sum("ActAssets_GASB") / pl.sum("ActLiabilities_GASB")
    by_year = dict(plans.group_by("fy").agg(funded).rows())
    # The Public Plans Data give 1.02 and 0.76.
    assert (by_year[2001], by_year[2010]) == pytest.approx((1.02, 0.76), abs=0.15)


@pytest.mark.parametrize(
    ("start", "end", "least_loss"),
    [
        ("2000-03-25", "2002-10-09", 0.4),
        ("2007-10-10", "2009-03-09", 0.5),
        ("2020-02-20", "2020-03-23", 0.3),
        ("2022-01-01", "2022-10-12", 0.2),
    ],
)
def test_stocks_crash_when_they_did(start, end, least_loss):
    market = simulate_markets(np.random.default_rng(3)).filter(
        pl.col("series").is_in(["us_market_excess", "us_risk_free"]),
        pl.col("date").cast(pl.String).is_between(pl.lit(start), pl.lit(end)),
    )
    assert 0.6 > 1 - (1 + market["value"]).product() > least_loss
