"""A plan's balance sheet at a later date, a year at a time."""

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.markets.yield_curves import Days
from pyengine.outlook.indexes import YEAR, Indexes, portfolio_return

GROWTH_OF = {
    "contributions_usd": "contributions_growth",
    "benefits_usd": "benefits_growth",
    "normal_cost_usd": "payroll_growth",
    "employee_contributions_usd": "payroll_growth",
    "payroll_usd": "payroll_growth",
}
# About this much of a public plan's liability is owed to active members, and so follows their pay.
PAY_LINKED_SHARE = 0.35


def roll_forward(rows: pl.DataFrame, loadings: Floats, indexes: Indexes) -> pl.DataFrame:
    """Move each row's amounts from their own dates to `as_of`, with flows at mid-period.

    `rows` are reports with trends, and `loadings` has a row for each. The flows that come back are
    those of the year that begins on `as_of`. An amount that cannot be rolled is null.
    """
    if rows.is_empty():
        return rows.with_columns(implied_discount_rate="discount_rate")
    year_end, as_of = rows["fiscal_year_end"].to_numpy(), rows["as_of"].to_numpy()

    def column(name: str) -> Floats:
        return rows[name].to_numpy()

    def yearly(flow: str, years_later: Floats) -> Floats:
        """The flow's pace some time after the year's end. A report gives that of mid-year."""
        return column(flow) * (1 + column(GROWTH_OF[flow])) ** (years_later + 0.5)

    def span(since: str, step: int) -> tuple[Days, Days]:
        """The part of the step's year that lies between an amount's own date and `as_of`."""
        first = rows[since].fill_null(rows["as_of"]).to_numpy()
        start, end = (year_end + round(365.25 * years) for years in (step, step + 1))
        return start.clip(first, as_of), end.clip(first, as_of)

    def net_flow(inflow: str, start: Days, end: Days) -> Floats:
        middle = ((start - year_end) + (end - year_end)) / YEAR / 2
        return (yearly(inflow, middle) - yearly("benefits_usd", middle)) * ((end - start) / YEAR)

    def at_interest(amount: Floats, inflow: str, start: Days, end: Days) -> Floats:
        interest = (1 + column("discount_rate")) ** ((end - start) / YEAR)
        return amount * interest + net_flow(inflow, start, end) * np.sqrt(interest)

    assets, liability = column("market_assets_usd"), column("actuarial_liability_usd")
    smoothed, valued_on = column("actuarial_assets_usd"), rows["liability_date"].to_numpy()
    earliest = rows.select(pl.min_horizontal("report_date", "actuarial_assets_date")).to_series()
    first_step = int(np.floor(((earliest.to_numpy() - year_end) / YEAR).min()))
    for step in range(first_step, int(np.ceil(((as_of - year_end) / YEAR).max())) + 1):
        start, end = span("assets_date", step)
        years = (end - start) / YEAR
        earned = portfolio_return(loadings, indexes.returns(start, end))
        if step == -1:  # a report without sound assets may still give the year's return
            reported = column("reported_return")
            earned = np.where(np.isfinite(reported) & (years > 0.99), reported, earned)
        growth = np.where(years > 0, np.maximum(1 + earned, 0), 1)
        flow = net_flow("contributions_usd", start, end)
        flow += assets * column("unexplained_flow") * years
        assets = np.maximum(assets * growth + flow * np.sqrt(growth), 0)

        start, end = span("liability_date", step)
        anniversary = (valued_on + 365).clip(start, end)
        drift = column("liability_drift") * ((anniversary - start) / YEAR)
        drift += column("later_drift") * ((end - anniversary) / YEAR)
        drift += PAY_LINKED_SHARE * indexes.wages.surprise(start, end, reported_on=valued_on)
        liability = at_interest(liability, "normal_cost_usd", start, end) + liability * drift

        start, end = span("actuarial_assets_date", step)
        expected = at_interest(smoothed, "contributions_usd", start, end)
        deferred = (1 - column("recognition")) ** ((end - start) / YEAR)
        smoothed = np.maximum(deferred * expected + (1 - deferred) * assets, 0)

    later_years = ((as_of - (valued_on + 365)) / YEAR).clip(0)
    return rows.with_columns(
        implied_discount_rate=column("discount_rate") + column("later_rate_change") * later_years,
        **{flow: yearly(flow, (as_of - year_end) / YEAR + 0.5) for flow in GROWTH_OF},
        market_assets_usd=assets,
        actuarial_assets_usd=smoothed,
        actuarial_liability_usd=np.where(liability > 0, liability, np.nan),
    ).fill_nan(None)
