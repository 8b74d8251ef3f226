import pytest

from pyengine.risk.risky_shares import risky_shares
from tests.pyengine.risk import world


def test_every_variant_by_hand():
    actual = {"equity": 0.4, "us_equity": 0.1, "real_estate": 0.1, "hedge_funds": 0.05}
    tables = risky_shares(
        funds=world.funds({"source": "panels/survey.csv"}, {"fund_id": "b"}),
        fund_years=world.fund_years({}, {"fund_id": "b"}, {"fiscal_year": 2016}),
        allocations=world.weights(
            actual | {"risky_bonds": 0.1, "tips": 0.25, "other": 0.05, "cash": -0.05},
            {"basis": "target", "equity": 0.6, "fixed_income": 0.4},
            {"fund_id": "b", "equity": 0.7, "fixed_income": 0.3},
        ),
    )
    shares = tables["risky_shares"].sort("fund_id", "basis")
    assert shares["equity_share"].to_list() == pytest.approx([0.5, 0.6, 0.7])
    assert shares["alternatives_share"].to_list() == pytest.approx([0.15, 0, 0])
    assert shares["risky_share"].to_list() == pytest.approx([0.75, 0.6, 0.7])
    assert shares["risky_share_without_bonds"].to_list() == pytest.approx([0.65, 0.6, 0.7])
    assert shares["risky_bond_share"].to_list() == [0.1, 0, None]  # b's source never shows them
    assert world.reasons(tables, "risky_share") == ["no asset allocation"]
