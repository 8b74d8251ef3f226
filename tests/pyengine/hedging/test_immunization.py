import numpy as np
import polars as pl
import pytest

from pyengine.hedging.immunization import (
    TABLE_4_COLUMNS,
    fund_immunizing_allocations,
    immunizing_allocations,
    typical_allocation,
)
from pyengine.markets.covariance import Covariance
from pyengine.markets.printed_moments import PRINTED_COVARIANCE


def test_the_eight_tracking_errors(printed_tables):
    table = immunizing_allocations(**printed_tables)["immunizing_allocations"]
    errors = table.filter(covariance="printed").sort("table_column")["tracking_error"]
    # Recomputed independently from Table 1.
    expected = [0.04055, 0.05008, 0.06448, 0.02944, 0.04135, 0.06443, 0.06583, 0.04435]
    assert errors.to_list() == pytest.approx(expected, abs=5e-6)


def test_a_stand_in_is_never_part_of_a_long_short_hedge(printed_tables):
    moments = pl.DataFrame({"series": ["private_equity", "hedge_funds"], "stand_in_share": 1.0})
    table = immunizing_allocations(
        covariances=printed_tables["covariances"], return_moments=moments
    )["immunizing_allocations"].filter(covariance="warehouse")
    first, seventh = table.row(0, named=True), table.row(6, named=True)
    assert first["hedge_funds_weight"] is None
    assert first["us_bonds_weight"] == pytest.approx(1.3586, abs=0.001)  # Table 4, column 2
    assert seventh["stand_in_weight"] == pytest.approx(0.0824, abs=0.001)  # its hedge funds


def test_a_singular_covariance_gives_only_long_only_answers():
    copied = [0, 0, *range(2, len(PRINTED_COVARIANCE.names))]
    singular = Covariance(
        PRINTED_COVARIANCE.names, PRINTED_COVARIANCE.matrix[np.ix_(copied, copied)]
    )
    assert typical_allocation(singular, TABLE_4_COLUMNS[4]) == {}
    # Column 8 holds no equity, so it keeps its printed weight.
    assert typical_allocation(singular, TABLE_4_COLUMNS[8])["tips"] == pytest.approx(
        0.8633, abs=1e-3
    )


def test_each_fund_hedges_its_own_members(printed_tables, plans, reasons):
    own = {
        "fund_id": "a",
        "fiscal_year": 2020,
        "benchmark": "real_adjusted",
        "tracking_error": 0.14,
    }
    tables = fund_immunizing_allocations(
        fund_years=plans(
            {"active_share": 0.6657},
            {"fund_id": "b", "active_share": 0.0},
            {"fund_id": "c", "active_share": None},
        ),
        tracking_error=pl.DataFrame([own]).cast({"fiscal_year": pl.Int32}),
        **printed_tables,
    )
    real = tables["fund_immunizing_allocations"].filter(benchmark="real_adjusted")
    typical, retired = real.sort("fund_id").rows(named=True)
    # The typical plan is Table 4's column 8, but for a bond exposure of 1.0005.
    assert typical["tips_weight"] == pytest.approx(0.8633, abs=0.002)
    assert typical["tracking_error_saved"] == pytest.approx(0.14 - 0.04436, abs=1e-4)
    assert retired["cash_weight"] > 0.3 > typical["cash_weight"]  # a short liability
    assert retired["tracking_error_saved"] is None
    assert reasons(tables) == {"c": "no count of actives and retirees"}
