"""Returns net of costs and benchmarks (Andonov, Bauer and Cremers)."""

import polars as pl

from pyengine.analysis import FUND_YEAR, Tables, first_reason, omissions, writes
from pyengine.risk.fiscal_years import CLOSING_MONTH
from pyengine.risk.risky_shares import ALTERNATIVES, EQUITY, FIXED_INCOME

GROUPS = {
    **dict.fromkeys(EQUITY, "all_equity"),
    **dict.fromkeys(FIXED_INCOME, "all_fixed_income"),
    **dict.fromkeys(ALTERNATIVES, "all_alternatives"),
}
MEASURES = (
    "gross_return",
    "net_return",
    "benchmark_return",
    "cost",
    "net_benchmark_adjusted_return",
    "passive_share",
    "external_share",
)
KEY = [*FUND_YEAR, "asset_class"]
MINIMUM_COVERAGE = 0.9  # of a group's value: a figure for less would not be the group's
# Beyond these, dividing by the value held magnifies any error, and says nothing of the fund.
MOST_LEVERAGE = 3  # long and short positions together, over their balance
HIGHEST_COST = 0.25
TOO_SMALL = "expenses are over a quarter of assets"
UNUSUAL_GAP, FEWEST_BENCHMARKS = 0.05, 5

# Some plans in the Public Plans Data give a hurdle, such as their assumed return or inflation
# plus a margin, as their benchmark. Against that, a return measures the market and not the fund.
_IS_PPD = pl.col("source_file").str.starts_with("ppd/")
_IS_ASSUMED_RETURN = _IS_PPD & (pl.col("benchmark_return") - pl.col("discount_rate")).abs().lt(1e-6)
_MEAN_ASSETS = pl.mean_horizontal("opening_market_assets_usd", "market_assets_usd")
_IS_COST_ABSURD = pl.col("investment_expense_usd") > HIGHEST_COST * _MEAN_ASSETS
_ADJUSTED = (pl.col("net_return") - pl.col("benchmark_return")).alias(
    "net_benchmark_adjusted_return"
)


@writes("performance", "omissions")
def performance(*, fund_years: pl.DataFrame, holdings: pl.DataFrame) -> Tables:
    """Performance by class, by group and in total from holdings; else from a fund's own totals."""
    by_class = _from_holdings(holdings)
    # A fund's own total gives way to its holdings', unless those lack returns.
    table = (
        pl.concat([by_class, _from_totals(fund_years)], how="diagonal_relaxed")
        .with_columns(pl.col("passive_share", "external_share").max().over(KEY))
        .sort(_has_figure("net_return"), pl.col("source") == "holdings")
        .unique(KEY, keep="last")
    )
    cancelling = holdings.group_by(FUND_YEAR).agg(do_cancel=_do_cancel(pl.col("value_usd")))
    totals = (
        fund_years.select(
            *FUND_YEAR, is_assumed_return=_IS_ASSUMED_RETURN, is_cost_absurd=_IS_COST_ABSURD
        )
        .join(table.filter(asset_class="total"), on=FUND_YEAR, how="left")
        .join(cancelling, on=FUND_YEAR, how="left")
    )
    is_unadjusted = ~_has_figure("net_benchmark_adjusted_return")
    reason = first_reason(
        (is_unadjusted & pl.col("do_cancel"), "long and short holdings nearly cancel"),
        (~_has_figure("gross_return", "net_return"), "no return reported"),
        (~_has_figure("net_return") & pl.col("is_cost_absurd"), TOO_SMALL),
        (~_has_figure("net_return"), "no cost to take off the gross return"),
        (is_unadjusted & pl.col("is_assumed_return"), "the benchmark is the assumed return"),
        (is_unadjusted, "no benchmark return"),
    )
    no_cost = first_reason((pl.col("cost").is_null() & pl.col("is_cost_absurd"), TOO_SMALL))
    return {
        "performance": table,
        "omissions": pl.concat(
            [
                omissions(totals.with_columns(reason), "net_benchmark_adjusted_return"),
                omissions(totals.with_columns(no_cost), "investment_cost"),
            ]
        ),
    }


def _from_holdings(holdings: pl.DataFrame) -> pl.DataFrame:
    classes = (
        holdings.sort("asset_class")
        .with_columns(net_return=pl.col("gross_return") - pl.col("cost"))
        .with_columns(_ADJUSTED)
        .select(*KEY, "value_usd", *MEASURES)
    )
    members = pl.concat(
        classes.with_columns(asset_class=group)
        for group in (pl.col("asset_class").replace_strict(GROUPS, default=None), pl.lit("total"))
    )
    groups = (
        members.drop_nulls(["asset_class", "value_usd"])
        .group_by(KEY)
        .agg(pl.col("value_usd").sum(), *map(_weighted_by_value, MEASURES))
    )
    return (
        pl.concat([classes, groups])
        .filter(_has_figure(*MEASURES))
        .with_columns(
            is_fee_basis_assumed=False, is_benchmark_unusual=False, source=pl.lit("holdings")
        )
    )


def _weighted_by_value(measure: str) -> pl.Expr:
    """A share is of the long positions: a short one would take it outside 0 to 1."""
    held = pl.col("value_usd")
    value = held.clip(lower_bound=0) if measure.endswith("_share") else held
    known = value * pl.col(measure).is_not_null()
    is_covered = (known.sum() > 0) & (known.sum() >= MINIMUM_COVERAGE * value.sum())
    is_sound = is_covered & ~_do_cancel(held) & ~_do_cancel(known)
    return pl.when(is_sound).then((value * pl.col(measure)).sum() / known.sum()).alias(measure)


def _do_cancel(values: pl.Expr) -> pl.Expr:
    return values.abs().sum() > MOST_LEVERAGE * values.sum()


def _from_totals(fund_years: pl.DataFrame) -> pl.DataFrame:
    """A fund that does not say whether a return is net is taken at its word for other years."""
    said_net = pl.col("is_return_net")
    is_net = said_net.forward_fill().backward_fill().over("fund_id").fill_null(True)
    is_own_report = ~pl.col("is_return_estimated").fill_null(False)
    reported = pl.when(is_own_report).then("investment_return")
    expenses = pl.col("investment_expense_usd")
    cost = pl.when(_MEAN_ASSETS > 0, ~_IS_COST_ABSURD).then(expenses / _MEAN_ASSETS)
    benchmark, peers = pl.col("benchmark_return"), ("fiscal_year", CLOSING_MONTH, _IS_PPD)
    is_unusual = (benchmark - benchmark.median().over(peers)).abs() > UNUSUAL_GAP
    is_judged = _IS_PPD & (benchmark.count().over(peers) >= FEWEST_BENCHMARKS)
    return (
        fund_years.sort(FUND_YEAR)
        .with_columns(benchmark_return=pl.when(_IS_ASSUMED_RETURN).then(None).otherwise(benchmark))
        .select(
            *FUND_YEAR,
            "benchmark_return",
            is_benchmark_unusual=(is_judged & is_unusual).fill_null(False),
            asset_class=pl.lit("total"),
            value_usd="market_assets_usd",
            gross_return=pl.when(is_net).then(reported + cost).otherwise(reported),
            net_return=pl.when(is_net).then(reported).otherwise(reported - cost),
            cost=cost,
            is_fee_basis_assumed=said_net.is_null() & reported.is_not_null(),
            source=pl.lit("fund_years"),
        )
        .with_columns(_ADJUSTED)
        .filter(_has_figure("gross_return", "net_return", "cost"))
    )


def _has_figure(*measures: str) -> pl.Expr:
    return pl.any_horizontal(pl.col(measures).is_not_null())
