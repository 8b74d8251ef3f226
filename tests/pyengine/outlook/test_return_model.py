"""Returns are made from known loadings, which the fits must find again."""

from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from pyengine.outlook.baselines import own_mix, pooled_loadings
from pyengine.outlook.indexes import SERIES, mix
from pyengine.outlook.reports import WEIGHT_COLUMNS
from pyengine.outlook.return_model import TILTS, ReturnHistory, ReturnModel

PLANS = pl.DataFrame({"fund_id": [f"plan{i:03}" for i in range(120)]}).with_columns(
    **dict.fromkeys(WEIGHT_COLUMNS, 0.0) | {"us_equity_weight": 0.6, "us_bonds_weight": 0.4}
)
ALLOCATION = mix(us_equity=0.6, us_bonds=0.4)


def fitted_loadings(plans, history):
    return ReturnModel.fit(history).loadings(plans)


def history(loadings):
    """Twenty years of each plan, whose years end in all twelve months."""
    rng = np.random.default_rng(0)
    plan, year = np.divmod(np.arange(len(PLANS) * 20), 20)
    month = 12 * year + plan % 12
    markets = rng.normal(0.05, 0.15, (240, len(SERIES)))[month]
    markets[:, SERIES.index("years")] = 1
    ends = month.astype("datetime64[M]").astype("datetime64[D]") + 27
    return ReturnHistory(
        rows=PLANS[plan],
        fiscal_years=2000 + year,
        starts=ends - 365,
        ends=ends,
        reliability=np.ones(len(plan)),
        weights=PLANS[WEIGHT_COLUMNS].to_numpy()[plan],
        markets=markets,
        returns=(np.broadcast_to(loadings, (len(PLANS), len(SERIES)))[plan] * markets).sum(axis=1),
    )


def test_a_tilt_that_all_plans_share_is_found():
    truth = ALLOCATION + mix(small_minus_big=0.1, equity_quarter_before=0.1, us_equity=-0.1)
    np.testing.assert_allclose(fitted_loadings(PLANS, history(truth))[0], truth, atol=0.01)


def test_one_plans_own_tilt_is_found_in_part_and_leaves_the_others_alone():
    truth = np.tile(ALLOCATION, (len(PLANS), 1))
    truth[0] += 0.1 * TILTS[1]
    tilts = (fitted_loadings(PLANS, history(truth)) - ALLOCATION) @ mix(us_equity=1)
    assert 0.05 < tilts[0] < 0.1
    assert np.abs(tilts[1:]).max() < 0.01


def test_a_misprinted_return_moves_little():
    clean = history(ALLOCATION)
    misprinted = replace(clean, returns=clean.returns + 0.5 * (np.arange(len(clean.returns)) == 19))
    assert np.abs(fitted_loadings(PLANS, misprinted) - ALLOCATION).max() < 0.04


def test_a_plan_with_no_record_gets_the_shared_tilt():
    truth = ALLOCATION + mix(high_minus_low=0.1)
    newcomer = PLANS.head(1).with_columns(fund_id=pl.lit("new"))
    np.testing.assert_allclose(fitted_loadings(newcomer, history(truth))[0], truth, atol=0.01)


@pytest.mark.parametrize("baseline", [own_mix, pooled_loadings])
def test_a_baseline_finds_a_mix_of_its_own_indexes(baseline):
    truth = mix(us_equity=0.5, non_us_equity=0.2, us_bonds=0.3)
    np.testing.assert_allclose(baseline(PLANS, history(truth))[5], truth, atol=1e-6)
