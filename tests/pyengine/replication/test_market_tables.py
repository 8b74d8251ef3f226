from datetime import date

import numpy as np
import polars as pl
import pytest

from pyengine.markets.printed_moments import PRINTED_COVARIANCE, PRINTED_MEANS
from pyengine.replication.market_tables import moment_checks, wage_correlation_checks
from pyengine.replication.scoreboard import replication_checks
from tests.pyengine.risk import world


def market(frequency, ends, log_returns):
    return pl.concat(
        pl.DataFrame({"period_end": ends, "total_return": np.expm1(values)}).with_columns(
            series=pl.lit(name), frequency=pl.lit(frequency), is_stand_in=False, is_bridged=False
        )
        for name, values in log_returns.items()
    )


@pytest.fixture(scope="module")
def table_1_market():
    """159 months whose sample moments are exactly the printed ones."""
    names = PRINTED_COVARIANCE.names
    draws = np.random.default_rng(0).normal(size=(159, len(names)))
    white = np.linalg.qr(draws - draws.mean(axis=0))[0] * np.sqrt(158)
    returns = white @ np.linalg.cholesky(PRINTED_COVARIANCE.matrix / 12).T
    ends = pl.date_range(date(1997, 2, 1), date(2010, 4, 1), "1mo", eager=True).dt.month_end()
    series = {name: returns[:, i] + PRINTED_MEANS[name] / 12 for i, name in enumerate(names)}
    return market("monthly", ends, series)


def test_a_market_with_the_printed_moments_matches_all_of_table_1(table_1_market):
    checks = list(moment_checks(table_1_market))
    assert len(checks) == 11 + 11 + 55
    assert [c.computed for c in checks] == pytest.approx([c.published for c in checks])


def test_a_series_in_other_units_differs(table_1_market):
    scale = pl.when(series="us_equity").then(1.1).otherwise(1)
    checks = moment_checks(table_1_market.with_columns(pl.col("total_return") * scale))
    assert [c.item for c in checks if c.verdict == "differs"] == ["volatility: us_equity"]


def test_a_stand_in_is_not_scored(table_1_market):
    marked = table_1_market.with_columns(is_stand_in=pl.col("series") == "hedge_funds")
    items = [check.item for check in moment_checks(marked)]
    assert len(items) == 10 + 10 + 45
    assert not any("hedge_funds" in item for item in items)


def test_a_series_that_is_partly_a_stand_in_is_kept_apart(table_1_market):
    is_early = (pl.col("series") == "tips") & (pl.col("period_end").dt.year() < 2000)
    for check in moment_checks(table_1_market.with_columns(is_stand_in=is_early)):
        assert check.kind == ("stand_in" if "tips" in check.item else "reproduced")


def test_foreign_equity_takes_in_emerging_markets(table_1_market):
    # 85% of nothing and 15% of 1% a month.
    flat = pl.when(series="non_us_equity").then(0.0).otherwise("total_return")
    emerging = table_1_market.filter(series="us_equity").with_columns(
        series=pl.lit("emerging_equity"), total_return=0.01 + pl.col("total_return") / 1e6
    )
    checks = moment_checks(pl.concat([table_1_market.with_columns(total_return=flat), emerging]))
    (mean,) = (check for check in checks if check.item == "mean: non_us_equity")
    assert mean.computed == pytest.approx(12 * np.log(1.0015), rel=1e-4)


def test_a_series_that_ends_early_is_named_and_one_that_is_absent_stops_the_table(table_1_market):
    short = table_1_market.remove(pl.col("period_end").dt.year() > 2009, series="us_equity")
    assert "us_equity covers 155 of the window's 159" in next(moment_checks(short)).note
    assert not list(moment_checks(table_1_market.remove(series="us_equity")))


@pytest.mark.parametrize(("first_year", "count"), [(1952, 5), (1991, 0)])
def test_table_2_is_scored_only_on_the_papers_whole_sample(first_year, count):
    ends = [date(year, 12, 31) for year in range(first_year, 2020)]
    wages, stocks = np.random.default_rng(0).normal(0.05, 0.02, (2, len(ends)))
    loaded = market("annual", ends, {"national_wage_growth": wages, "us_equity": stocks})
    assert len(list(wage_correlation_checks(loaded))) == count


@pytest.mark.parametrize(
    ("assets", "fund_count", "is_synthetic", "national"),
    [
        (80.0, 100, False, ["matches"]),  # 80 / 180 is 44.4%
        (90.0, 100, False, ["differs"]),
        (80.0, 99, False, []),
        (80.0, 100, True, []),
    ],
)
def test_only_real_data_are_scored(table_1_market, assets, fund_count, is_synthetic, national):
    keys = [{"fund_id": str(i), "fiscal_year": 2021} for i in range(fund_count)]
    checks = replication_checks(
        funds=world.funds(*(key | {"is_synthetic": is_synthetic} for key in keys)),
        fund_years=world.fund_years(*(key | {"market_assets_usd": assets} for key in keys)),
        market_returns=table_1_market,
        rediscounted_liabilities=world.table(
            world.KEY | {"curve": "treasury", "liability_usd": 180.0}, keys
        ),
    )["replication_checks"]
    assert checks.filter(exhibit="Rediscounting")["verdict"].to_list() == national
    assert checks.filter(exhibit="Table 1").is_empty() == is_synthetic
    assert checks.select("paper", "exhibit", "item").is_unique().all()
