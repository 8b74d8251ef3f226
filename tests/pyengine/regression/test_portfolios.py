import polars as pl
from pytest import approx

from pyengine.regression.panel import Panel
from tests.pyengine.regression.panels import fit, unbalanced


def test_funds_are_joined_by_a_system_or_by_the_same_move_and_in_chains():
    funds = {
        "a": ("one", [0.5, 0.5]),
        "b": ("one", [0.612, 0.587]),
        "c": ("two", [0.612, 0.587]),  # moves with b
        "d": ("three", [0.5, 0.5]),  # equals a, but neither moves
        "e": ("four", [0.612, 0.6]),  # equals b once
    }
    table = pl.DataFrame(
        {"fund_id": fund, "system_id": system, "fiscal_year": year, "actual_equity_share": share}
        for fund, (system, shares) in funds.items()
        for year, share in enumerate(shares, start=2001)
    ).with_columns(is_synthetic=False)
    assert Panel(table).column("portfolio").to_list()[::2] == ["a", "a", "a", "d", "e"]


def test_a_copy_of_every_plan_adds_no_evidence():
    once = unbalanced().with_columns(system_id="fund_id")
    twice = pl.concat([once, once.with_columns(pl.col("fund_id") + "b")])
    one, two = (fit(table, "y ~ x + z", cluster=["fund"])[1]["x"] for table in (once, twice))
    assert two["robust_std_error"] == approx(one["robust_std_error"], rel=0.02)
    assert two["std_error"] < 0.75 * one["std_error"]
