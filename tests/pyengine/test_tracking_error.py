import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pyengine.markets.moments import covariances
from pyengine.markets.printed_moments import PRINTED_COVARIANCE
from pyengine.markets.settings import CovarianceSettings, MarketSettings
from pyengine.tracking_error import BONDS, bond_exposure, tracking_error, tracking_errors

# Pennacchi and Rastad's Table 3, 2006.
WEIGHTS_2006 = {
    "us_equity": 0.4172,
    "non_us_equity": 0.1743,
    "us_bonds": 0.2648,
    "non_us_bonds": 0.0087,
    "real_estate": 0.0520,
    "private_equity": 0.0454,
    "hedge_funds": 0.0089,
    "other": 0.0286,
}
PRINTED = covariances(
    market_returns=pl.DataFrame(),
    settings=MarketSettings(covariance=CovarianceSettings(source="paper")),
)


def run(*plans):
    """Each plan is (id, peer group, active share, weights), in one fiscal year."""
    ids, groups, shares, portfolios = zip(*plans, strict=True)
    weights = [
        (fund_id, 2006, "actual", name, weight, False)
        for fund_id, portfolio in zip(ids, portfolios, strict=True)
        for name, weight in portfolio.items()
    ]
    columns = ["fund_id", "fiscal_year", "basis", "asset_class", "weight", "is_split_assumed"]
    tables = tracking_errors(
        risk_weights=pl.DataFrame(weights, columns, orient="row"),
        fund_years=pl.DataFrame(
            {"fund_id": ids, "fiscal_year": 2006, "active_share": pl.Series(shares, dtype=float)}
        ),
        funds=pl.DataFrame({"fund_id": ids, "peer_group": groups}),
        **PRINTED,
    )
    errors = tables["tracking_error"].select("fund_id", "benchmark", "tracking_error").rows()
    reasons = tables["omissions"].select("fund_id", "measure", "reason").rows()
    return {row[:2]: row[2] for row in errors}, {row[:2]: row[2] for row in reasons}


@pytest.mark.parametrize(
    ("share", "benchmark", "expected"),
    [
        (0.6657, "nominal", 0.17725),
        (0.6657, "real", 0.14281),
        (0.6657, "nominal_adjusted", 0.17587),
        (0.6657, "real_adjusted", 0.14150),
        (0.4, "nominal_adjusted", 0.15219),
        (0.4, "real_adjusted", 0.12975),
    ],
)
def test_values_recomputed_independently_from_tables_1_and_3(share, benchmark, expected):
    errors, _ = run(("a", "US public", share, WEIGHTS_2006))
    assert errors["a", benchmark] == approx(expected, abs=1e-5)


def test_bond_exposure_meets_the_papers_three_points():
    assert bond_exposure(np.array([0, 0.6657, 1])) == approx([0.4, 1.0, 1.33], abs=0.005)


def test_peers_are_the_plain_mean_of_the_funds_own_group():
    errors, reasons = run(
        ("stocks", "US public", 0.5, {"us_equity": 1.0}),
        ("cash", "US public", 0.5, {"cash": 1.0}),
        ("alone", "US private", 0.5, {"real_estate": 1.0}),
    )
    # Each is half in stocks away from the mean, and Table 1 gives stocks 0.1714.
    assert errors["stocks", "peers"] == errors["cash", "peers"] == approx(0.1714 / 2)
    assert reasons == {("alone", "tracking_error_peers"): "no peers in that year"}


def test_a_missing_input_gives_a_reason_and_no_figure():
    errors, reasons = run(
        ("no weights", "US public", None, {}),
        ("vague", "US public", None, {"other": 1.0}),
        ("no members", "US public", None, {"us_equity": 1.2, "cash": -0.2}),
    )
    assert set(errors) == {("no members", "nominal"), ("no members", "real")}
    assert reasons["no weights", "tracking_error"] == "no asset allocation"
    assert reasons["vague", "tracking_error"] == "most assets are classed as other"
    assert "members" in reasons["no members", "tracking_error_real_adjusted"]


portfolios = st.lists(st.floats(-1, 2), min_size=3, max_size=3).map(np.array)


@given(portfolios, portfolios, st.sampled_from(list(BONDS.values())))
def test_a_blend_strays_no_more_than_its_parts_do(one, other, bond):
    classes = ["us_equity", "us_bonds", "real_estate"]
    weights = np.array([one, other, (one + other) / 2])
    *parts, blend = tracking_error(weights, PRINTED_COVARIANCE, classes=classes, bond=bond)
    assert 0 <= blend <= np.mean(parts) + 1e-12


def test_real_public_plans_are_in_the_papers_neighbourhood(real):
    means = dict(
        real.sql(
            """select benchmark, avg(tracking_error) from tracking_error join funds using (fund_id)
            where peer_group = 'US public' group by 1"""
        ).fetchall()
    )
    # The paper's Table 5, on other funds and a shorter window.
    assert (means["nominal"], means["real"]) == approx((0.17, 0.14), abs=0.02)
    assert means["peers"] == approx(0.02, abs=0.01)
