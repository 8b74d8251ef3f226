from datetime import date

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyengine.risk.peer_percentiles import peer_percentiles, rank_among_peers
from tests.pyengine.risk import world


@given(st.lists(st.integers(0, 5), min_size=2, max_size=12))
def test_a_percentile_counts_the_others_below_and_half_of_those_tied(values):
    rows = pl.DataFrame({"value": map(float, values), "group": 1})
    expected = [
        (sum(other < value for other in values) + (values.count(value) - 1) / 2) / (len(values) - 1)
        for value in values
    ]
    ranked = rank_among_peers(rows, peers=["group"], minimum=2)
    assert ranked["percentile"].to_list() == pytest.approx(expected)


def test_peers_share_a_group_and_for_returns_a_fiscal_calendar():
    ends = 4 * [date(2015, 6, 30)] + [date(2015, 7, 1), date(2015, 12, 31), date(2015, 6, 30)]
    years = [{"fund_id": str(i), "fiscal_year_end": end} for i, end in enumerate(ends)]

    def empty(**columns):
        return world.table(world.KEY | columns, [])

    ranked = peer_percentiles(
        funds=world.funds(*years[:6], years[6] | {"peer_group": "Canada public"}),
        fund_years=world.fund_years(*years),
        rediscounted_liabilities=empty(curve="", funded_ratio=0.0),
        value_at_risk=empty(measure="", value_at_risk=0.0),
        tracking_error=empty(benchmark="", tracking_error=0.0),
        risky_shares=empty(basis="", risky_share=0.0),
        performance=empty(asset_class="", cost=0.0),
        funding_measures=empty(tread_water_usd=0.0, retired_share=0.0),
        settings=world.SETTINGS,
    )["peer_percentiles"]
    assert set(ranked.select("measure", "peer_count").rows()) == {
        ("funded_ratio", 6),
        ("discount_rate", 6),
        ("investment_return", 5),
    }
