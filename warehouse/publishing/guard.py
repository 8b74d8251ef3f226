"""Holding back a `warehouse` that loses or adds much, or moves the `old` one's figures too far."""

from contextlib import suppress

import duckdb

from warehouse.errors import HeldBackError
from warehouse.publishing.suspects import changed_files, name_suspect
from warehouse.settings import GuardSettings

FEWEST_FUNDS = 10  # among fewer, one honest correction moves the total
LARGEST_YEARLY_FACTOR = 1.6  # US public plans lost a fifth in 2009, and gained a quarter in 2021
LARGEST_RISK_MOVE = 0.25  # of a year's mean; a better stand-in for one class moves it far less
LARGEST_MOVE_TODAY = 0.2  # new reports, or a crash in one day, stay within this
MARKET_SWING = 0.3  # what markets could do to a fund in a year; in less, by the root of the time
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

# The PPD's own new plans are not doubted: their ids tell them from its others.
_ADDED_FUNDS = """
with before as (
    select peer_group, fiscal_year, measure, sum(old_value) as total from old_figures
    group by all having count(*) >= $fewest
)
select format(
    'Funds that are new to the totals would add {:.0f}% to the {} of {} funds in fiscal {}.',
    100 * sum(new_value) / total, measure, peer_group, fiscal_year
)
from new_figures
inner join warehouse.marts.funds using (fund_id)
inner join before using (peer_group, fiscal_year, measure)
semi join (from old.marts.annual_totals where not is_partial) using (peer_group, fiscal_year)
anti join old_funds using (fund_id, peer_group)
where in_totals and source != 'ppd'
group by peer_group, fiscal_year, measure, total
having sum(new_value) > $move * total
order by fiscal_year desc, peer_group, measure
"""

_RISKS = """
select '{0}' as edition, fund_id, fiscal_year, 'value at risk' as measure, value_at_risk as value
from {0}.marts.value_at_risk as risk where risk.measure = 'assets'
union all select '{0}', fund_id, fiscal_year, 'tracking error', tracking_error
from {0}.marts.tracking_error where benchmark = 'nominal'
union all select '{0}', fund_id, fiscal_year, 'rediscounted liability', liability_usd
from {0}.marts.rediscounted_liabilities where curve = 'treasury'
"""

_MOVED_RISKS = f"""
with risks as ({_RISKS.format("old")} union all {_RISKS.format("warehouse")}),
pairs as (
    select fund_id, fiscal_year, measure,
        max(value) filter (where edition = 'old') as old_value,
        max(value) filter (where edition = 'warehouse') as new_value
    from risks group by all
),
moves as (
    select peer_group, fiscal_year, measure,
        sum(new_value) / sum(old_value) filter (where new_value is not null) as factor,
        count(new_value) as kept, count(*) as total
    from pairs
    inner join warehouse.marts.funds using (fund_id)
    semi join warehouse.marts.fund_years using (fund_id, fiscal_year)
    where old_value > 0 and in_totals group by all
)
select format(
    'The {{}} of {{}} funds would move by {{:+.0f}}% in fiscal {{}}.',
    measure, peer_group, 100 * (factor - 1), fiscal_year
)
from moves where kept >= $fewest and factor not between 1 / (1 + $move) and 1 + $move
qualify row_number() over (
    partition by peer_group, measure order by greatest(factor, 1 / factor) desc, fiscal_year desc
) = 1
union all
select format(
    '{{}} of the {{}} figures for the {{}} of {{}} funds would be lost.',
    sum(total - kept), sum(total), measure, peer_group
)
from moves group by peer_group, measure
having max(total) >= $fewest and sum(kept) < sum(total) / (1 + $move)
order by all
"""

_MOVED_TODAY = """
with today as (
    unpivot (
        select is_new, fund_id, as_of, market_assets_usd as assets,
            actuarial_liability_usd as liabilities, market_liability_usd as "liabilities at market"
        from (
            select *, false as is_new from old.marts.nowcast
            union all by name select *, true as is_new from warehouse.marts.nowcast
        ) where is_latest
    ) on columns(* exclude (is_new, fund_id, as_of)) into name measure value value
),
moves as (
    select peer_group, measure, sum(after.value) / sum(before.value) as factor,
        1 + $move + $swing * sqrt(max(abs(after.as_of - before.as_of)) / 365) as allowed
    from (from today where not is_new) as before
    inner join (from today where is_new) as after using (fund_id, measure)
    inner join warehouse.marts.funds using (fund_id)
    where in_totals group by peer_group, measure having count(*) >= $fewest
)
select format(
    'Today''s {} of {} funds would move by {:+.0f}%.', measure, peer_group, 100 * (factor - 1)
)
from moves where factor not between 1 / allowed and allowed order by all
"""

# A new version of the program, which may correct a method, shows in the columns that it publishes.
_IS_UPGRADE = """
select count(*) > 0 from (
    select table_name, column_name from warehouse.audit.data_dictionary
    where table_name != 'dataset_panels'
    except select table_name, column_name from old.audit.data_dictionary
)
"""


def hold_back_if_implausible(connection: duckdb.DuckDBPyConnection, guard: GuardSettings) -> None:
    """Figures are compared over the same funds, so that new reports do not count as a move."""
    connection.execute(_VIEWS)
    reported = [
        *_reasons(connection, _LOST_FUNDS, loss=guard.largest_loss),
        *_reasons(connection, _LOST_FIGURES, loss=guard.largest_loss),
        *_reasons(connection, _MOVED_TOTALS, move=guard.largest_move),
        *_reasons(connection, _IMPLAUSIBLE_NEW_YEAR, factor=LARGEST_YEARLY_FACTOR),
        *_reasons(connection, _ADDED_FUNDS, move=guard.largest_move),
    ]
    reasons = reported + _moved_estimates(connection)
    if len(reasons) > REASONS_SHOWN:
        reasons[REASONS_SHOWN:] = [f"There are {len(reasons) - REASONS_SHOWN} more such changes."]
    if reasons:
        raise HeldBackError(
            "\n  ".join(["The new warehouse was held back, and the old one stands:", *reasons])
            + f"\n{name_suspect(connection, could_be_markets=not reported)}"
            + "\nCheck the inputs. If this is right, refresh again with --accept."
        )


def _moved_estimates(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """With the same inputs, they move only because the user changed a setting or the program."""
    reasons = []
    with suppress(duckdb.CatalogException, duckdb.BinderException):  # the other checks still count
        if changed_files(connection):
            [(is_upgrade,)] = connection.sql(_IS_UPGRADE).fetchall()
            leeway = 2 if is_upgrade else 1
            reasons += _reasons(connection, _MOVED_RISKS, move=leeway * LARGEST_RISK_MOVE)
            reasons += _reasons(
                connection, _MOVED_TODAY, move=leeway * LARGEST_MOVE_TODAY, swing=MARKET_SWING
            )
    return reasons


def _reasons(connection: duckdb.DuckDBPyConnection, query: str, **limits: float) -> list[str]:
    rows = connection.execute(query, {"fewest": FEWEST_FUNDS, **limits}).fetchall()
    return [reason for (reason,) in rows]
