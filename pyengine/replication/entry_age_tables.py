"""Tables A.2 to A.7 of Andonov, Bauer and Cremers' appendix, cell by cell."""

from collections.abc import Iterator
from itertools import product

import polars as pl

from pyengine.hedging.discount_rate_cuts import entry_age_scenarios
from pyengine.hedging.settings import HedgingSettings
from pyengine.replication.verdicts import Check

_HALF_A_CENT = 0.005  # the inputs are exact, so only the printed result is rounded
_FUNDS = {"A": 1, "B": 15, "C": 30}  # years since entry

# By discount rate and fund: assets, liability, assets less liability, funded ratio, catch-up.
# Table A.2 prints the first four, and Table A.4 all five.
_BALANCE_SHEETS = {
    (0.08, "A"): (0.78, 0.87, -0.08, 0.90, 0.01),
    (0.08, "B"): (21.26, 23.53, -2.27, 0.90, 0.23),
    (0.08, "C"): (88.70, 98.18, -9.48, 0.90, 0.97),
    (0.07, "A"): (0.78, 1.12, -0.34, 0.70, 0.03),
    (0.07, "B"): (21.26, 28.18, -6.92, 0.75, 0.65),
    (0.07, "C"): (88.70, 105.94, -17.24, 0.84, 1.63),
}
_NORMAL_COSTS = {0.09: 0.67, 0.08: 0.87, 0.07: 1.12, 0.06: 1.45}

# A row for each of years 1 to 10: normal cost, catch-up and their sum, for funds A, B and C.
_CONTRIBUTIONS_AT_8 = (
    (0.87, 0.01, 0.88, 0.87, 0.23, 1.10, 0, 0.97, 0.97),
    (0.87, 0.01, 0.88, 0.87, 0.23, 1.09, 0, 0.97, 0.97),
    (0.87, 0.01, 0.87, 0.87, 0.22, 1.09, 0, 0.97, 0.97),
    (0.87, 0.01, 0.87, 0.87, 0.22, 1.08, 0, 0.97, 0.97),
    (0.87, 0.01, 0.87, 0.87, 0.21, 1.08, 0, 0.97, 0.97),
    (0.87, 0.01, 0.87, 0.87, 0.21, 1.07, 0, 0.97, 0.97),
    (0.87, 0.01, 0.87, 0.87, 0.20, 1.07, 0, 0.97, 0.97),
    (0.87, 0.01, 0.87, 0.87, 0.20, 1.06, 0, 0.97, 0.97),
    (0.87, 0.01, 0.87, 0.87, 0.19, 1.06, 0, 0.97, 0.97),
    (0.87, 0.01, 0.87, 0.87, 0.19, 1.06, 0, 0.97, 0.97),
)
_CONTRIBUTIONS_AT_7 = (
    (1.12, 0.03, 1.15, 1.12, 0.65, 1.77, 0, 1.63, 1.63),
    (1.12, 0.03, 1.15, 1.12, 0.64, 1.76, 0, 1.63, 1.63),
    (1.12, 0.03, 1.15, 1.12, 0.62, 1.74, 0, 1.63, 1.63),
    (1.12, 0.03, 1.15, 1.12, 0.61, 1.73, 0, 1.63, 1.63),
    (1.12, 0.03, 1.15, 1.12, 0.59, 1.71, 0, 1.63, 1.63),
    (1.12, 0.03, 1.15, 1.12, 0.58, 1.70, 0, 1.63, 1.63),
    (1.12, 0.03, 1.15, 1.12, 0.56, 1.68, 0, 1.63, 1.63),
    (1.12, 0.03, 1.15, 1.12, 0.55, 1.67, 0, 1.63, 1.63),
    (1.12, 0.03, 1.15, 1.12, 0.54, 1.66, 0, 1.63, 1.63),
    (1.12, 0.03, 1.15, 1.12, 0.52, 1.64, 0, 1.63, 1.63),
)
_CONTRIBUTIONS_WITH_LOW_RETURNS = (
    (1.12, 0.03, 1.15, 1.12, 0.65, 1.77, 0, 1.63, 1.63),
    (1.12, 0.03, 1.15, 1.12, 0.67, 1.79, 0, 1.76, 1.76),
    (1.12, 0.03, 1.16, 1.12, 0.69, 1.81, 0, 1.88, 1.88),
    (1.12, 0.04, 1.16, 1.12, 0.71, 1.83, 0, 2.01, 2.01),
    (1.12, 0.04, 1.17, 1.12, 0.73, 1.86, 0, 2.13, 2.13),
    (1.12, 0.05, 1.17, 1.12, 0.76, 1.89, 0, 2.25, 2.25),
    (1.12, 0.06, 1.18, 1.12, 0.80, 1.92, 0, 2.38, 2.38),
    (1.12, 0.07, 1.19, 1.12, 0.84, 1.96, 0, 2.50, 2.50),
    (1.12, 0.09, 1.21, 1.12, 0.88, 2.01, 0, 2.61, 2.61),
    (1.12, 0.10, 1.22, 1.12, 0.93, 2.06, 0, 2.73, 2.73),
)

# A row for each of years 0 to 10: funds A, B and C at 8%, then at 7%.
_FUNDED_RATIOS = (
    (0.90, 0.90, 0.90, 0.70, 0.75, 0.84),
    (0.95, 0.91, 0.89, 0.84, 0.76, 0.82),
    (0.97, 0.91, 0.88, 0.89, 0.77, 0.80),
    (0.97, 0.91, 0.87, 0.92, 0.78, 0.78),
    (0.98, 0.91, 0.85, 0.93, 0.78, 0.76),
    (0.98, 0.92, 0.84, 0.94, 0.79, 0.73),
    (0.98, 0.92, 0.82, 0.95, 0.79, 0.70),
    (0.98, 0.92, 0.79, 0.95, 0.80, 0.67),
    (0.99, 0.92, 0.77, 0.96, 0.80, 0.63),
    (0.99, 0.92, 0.73, 0.96, 0.80, 0.58),
    (0.99, 0.92, 0.69, 0.96, 0.81, 0.52),
)


def entry_age_checks() -> Iterator[Check]:
    """The default settings are the paper's, whatever the user's may be."""
    scenarios = entry_age_scenarios(settings=HedgingSettings())["entry_age_scenarios"]
    rows = scenarios.with_columns(surplus_usd=-pl.col("deficit_usd")).rows_by_key(
        ["scenario", "discount_rate", "years_since_entry", "year"], named=True, unique=True
    )
    for table, scenario, rate, fund, year, column, published in _printed_cells():
        item = f"fund {fund} at {rate:.0%}, year {year}: {column.removesuffix('_usd')}"
        computed = rows[scenario, rate, _FUNDS[fund], year][column]
        yield Check(f"Table {table}", item, published, computed, _HALF_A_CENT)


def _printed_cells() -> Iterator[tuple[str, str, float, str, int, str, float]]:
    """Table, scenario, discount rate, fund, year, column and printed value."""
    columns = ("assets_usd", "liability_usd", "surplus_usd", "funded_ratio")
    for (rate, fund), (*balance_sheet, catch_up) in _BALANCE_SHEETS.items():
        for table, (column, value) in product(
            ("A.2", "A.4"), zip(columns, balance_sheet, strict=True)
        ):
            yield table, "catch_up_paid", rate, fund, 0, column, value
        yield "A.4", "catch_up_paid", rate, fund, 1, "catch_up_usd", catch_up

    for rate, value in _NORMAL_COSTS.items():
        yield "A.3", "catch_up_paid", rate, "A", 1, "normal_cost_usd", value

    flows = list(product(_FUNDS, ("normal_cost_usd", "catch_up_usd", "contribution_usd")))
    for table, scenario, rate, printed in (
        ("A.5", "catch_up_paid", 0.08, _CONTRIBUTIONS_AT_8),
        ("A.5", "catch_up_paid", 0.07, _CONTRIBUTIONS_AT_7),
        ("A.7", "low_return", 0.07, _CONTRIBUTIONS_WITH_LOW_RETURNS),
    ):
        for year, values in enumerate(printed, start=1):
            for (fund, column), value in zip(flows, values, strict=True):
                yield table, scenario, rate, fund, year, column, value

    for year, ratios in enumerate(_FUNDED_RATIOS):
        for (rate, fund), value in zip(product((0.08, 0.07), _FUNDS), ratios, strict=True):
            yield "A.6", "catch_up_unpaid", rate, fund, year, "funded_ratio", value
