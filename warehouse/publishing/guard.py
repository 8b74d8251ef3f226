"""Holding back a `warehouse` that loses much of the `old` one, or moves its totals implausibly."""

from duckdb import DuckDBPyConnection

from warehouse.errors import HeldBackError
from warehouse.settings import GuardSettings

FEWEST_FUNDS = 10  # among fewer, one honest correction moves the total
LARGEST_YEARLY_FACTOR = 1.6  # US public plans lost a fifth in 2009, and gained a quarter in 2021
REASONS_SHOWN = 8

# A fund that is now linked to another is not lost: it is followed to its new id.
_VIEWS = """
create or replace temp view old_funds as
select coalesce(links.fund_id, funds.fund_id) as fund_id, funds.fund_id as old_id, peer_group
from old.marts.funds
left join warehouse.marts.fund_links as links on funds.fund_id = links.source_fund_id;

create or replace temp view old_figures as
unpivot (
    select old_funds.fund_id, peer_group, fiscal_year,
        market_assets_usd as assets, actuarial_liability_usd as liabilities
    from old.marts.fund_years inner join old_funds on fund_years.fund_id = old_id
) on assets, liabilities into name measure value old_value;

create or replace temp view new_figures as
unpivot (
    select fund_id, fiscal_year, market_assets_usd as assets, actuarial_liability_usd as liabilities
    from warehouse.marts.fund_years
) on assets, liabilities into name measure value new_value;
"""

_LOST_FUNDS = """
select format('{} of the {} {} funds would be lost.', lost, total, peer_group) from (
    select peer_group, count(*) as total, count(*) - count(funds.fund_id) as lost
    from old_funds left join (select fund_id from warehouse.marts.funds) as funds using (fund_id)
    group by all
) where lost >= $fewest and lost > $loss * total order by all
"""

_LOST_FIGURES = """
select format('{} of the {} yearly {} of {} funds would be lost.', lost, total, measure, peer_group)
from (
    select peer_group, measure, count(*) as total, count(*) - count(new_value) as lost,
        count(distinct fund_id) filter (where new_value is null) as fund_count
    from old_figures left join new_figures using (fund_id, fiscal_year, measure) group by all
) where fund_count >= $fewest and lost > $loss * total order by all
"""

_MOVED_TOTALS = """
select format(
    'The {} of {} funds in fiscal {} would move by {:+.0f}%.',
    measure, peer_group, fiscal_year, 100 * (sum(new_value) / sum(old_value) - 1)
)
from old_figures inner join new_figures using (fund_id, fiscal_year, measure)
group by peer_group, fiscal_year, measure
having count(*) >= $fewest and abs(sum(new_value) / sum(old_value) - 1) > $move
order by fiscal_year desc, peer_group, measure
"""

_IMPLAUSIBLE_NEW_YEAR = """
with arrivals as (
    select * replace (fiscal_year - 1 as fiscal_year)
    from new_figures anti join old_figures using (fund_id, fiscal_year, measure)
)
select format(
    'The new {} of {} funds for fiscal {} are {:.2f} times those of the year before.',
    measure, peer_group, fiscal_year + 1, sum(new_value) / sum(old_value)
)
from arrivals inner join old_figures using (fund_id, fiscal_year, measure)
group by peer_group, fiscal_year, measure
having count(*) >= $fewest and sum(new_value) / sum(old_value) not between 1 / $factor and $factor
order by fiscal_year desc, peer_group, measure
"""


def hold_back_if_implausible(connection: DuckDBPyConnection, guard: GuardSettings) -> None:
    """Totals are compared over the same funds, so that new reports do not count as a move."""
    connection.execute(_VIEWS)
    checks = {
        _LOST_FUNDS: {"loss": guard.largest_loss},
        _LOST_FIGURES: {"loss": guard.largest_loss},
        _MOVED_TOTALS: {"move": guard.largest_move},
        _IMPLAUSIBLE_NEW_YEAR: {"factor": LARGEST_YEARLY_FACTOR},
    }
    reasons = [
        reason
        for query, limits in checks.items()
        for (reason,) in connection.execute(query, {"fewest": FEWEST_FUNDS, **limits}).fetchall()
    ]
    if len(reasons) > REASONS_SHOWN:
        reasons[REASONS_SHOWN:] = [f"There are {len(reasons) - REASONS_SHOWN} more such changes."]
    if reasons:
        raise HeldBackError(
            "\n  ".join(["The new warehouse was held back, and the old one stands:", *reasons])
            + "\nCheck the inputs. If this is right, refresh again with --accept."
        )
