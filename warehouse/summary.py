"""What a refresh says when it ends."""

import shlex
from pathlib import Path

from duckdb import DuckDBPyConnection

from warehouse.home import Home
from warehouse.querying.connection import open_published
from warehouse.restricted import restricted_datasets
from warehouse.runs import Run

SYNTHETIC_NOTICE = "These data are SYNTHETIC: the funds and markets are invented."
ITEMS_NAMED = 3

# The largest group that has valuations, in its last year with nearly every report in.
_HEADLINE = """
select peer_group, fiscal_year, reporting_count, fund_count, actuarial_liability_usd, funded_ratio
from marts.annual_totals where funded_ratio is not null
order by peer_group != 'US public', is_partial, fiscal_year desc, reporting_count desc limit 1
"""
_AT_MARKET_RATES = """
select sum(market_assets_usd) / sum(liability_usd)
from marts.rediscounted_liabilities
inner join marts.fund_years using (fund_id, fiscal_year) inner join marts.funds using (fund_id)
where curve = 'treasury' and market_assets_usd is not null and peer_group = ? and fiscal_year = ?
"""
_TRACKING_ERRORS = """
select benchmark, avg(tracking_error)
from marts.tracking_error inner join marts.funds using (fund_id)
where benchmark in ('nominal', 'real', 'peers') and peer_group = ? and fiscal_year = ?
group by benchmark order by 2 desc
"""
_OUT_OF_TOTALS = """
select split_part(peer_group, ', ', 1), split_part(peer_group, ', ', 2), count(*), sum(size)
from marts.funds inner join (
    select fund_id, arg_max(coalesce(market_assets_usd, actuarial_assets_usd), fiscal_year) as size
    from marts.fund_years group by fund_id
) using (fund_id)
where not in_totals group by peer_group order by peer_group
"""
_WHY_APART = {
    "link in doubt": "that may be loaded already",
    "system of loaded plans": "made up of loaded plans",
    "not in totals": "with in_totals = false",
}
_DATASETS = """
select (select bool_or(peer_group like '%link in doubt') from marts.funds),
    (select count(*) from audit.disagreements),
    (select list(detail order by issue_id) from audit.data_issues
        where rule in ('conflicting_files', 'unrestricted_fellow', 'unknown_dataset'))
"""


def summarise(home: Home, run: Run) -> str:
    is_unchanged = run.status == "unchanged"
    with open_published(home.warehouse) as connection:
        lines = [
            "Nothing has changed since the last refresh. --force builds it anyway."
            if is_unchanged
            else f"Published {home.warehouse}",
            SYNTHETIC_NOTICE if run.is_synthetic else None,
            describe_funds(connection),
            *_headlines(connection),
            *_datasets(connection, home),
            describe_issues(connection),
            _changes(connection, run),
        ]
    at_home = "" if home.root == Path.cwd() else f" --home {shlex.quote(str(home.root))}"
    next_steps = [
        "Try next:",
        f"  pensions report{at_home}",
        f"  pensions sql{at_home}",
        f'  pensions sql "from audit.data_issues"{at_home}',
    ]
    return "\n".join(filter(None, lines)) + "\n\n" + "\n".join(next_steps)


def describe_funds(connection: DuckDBPyConnection) -> str:
    groups = connection.sql(
        """select count(distinct fund_id), peer_group, min(fiscal_year), max(fiscal_year)
        from marts.funds inner join marts.fund_years using (fund_id)
        group by peer_group order by peer_group != 'US public', 1 desc, 2"""
    ).fetchall()
    described = [f"{count:,} {group} ({first} to {last})" for count, group, first, last in groups]
    return f"Funds: {_first_few(described)}."


def describe_issues(connection: DuckDBPyConnection) -> str:
    rules = connection.sql(
        """select count(*), rule from audit.data_issues where action = 'set aside'
        group by rule order by 1 desc, 2"""
    ).fetchall()
    [(flagged, doubtful, unread, unknown)] = connection.sql(
        """select (select count(*) from audit.data_issues where action = 'flagged'),
        (select count(*) from marts.fund_links where status = 'review'),
        (select list(file order by file) from audit.source_files where not is_read),
        (select list(concat_ws(' in ', coalesce(column_name, value), file) order by issue_id)
            from audit.data_issues where rule = 'unknown_column')"""
    ).fetchall()
    by_rule = _first_few([f"{count:,} {rule}" for count, rule in rules])
    lines = [
        f"Set aside: {sum(count for count, _ in rules):,} values"
        + f" ({by_rule})" * bool(rules)
        + ".",
        flagged and f"Kept, but flagged as doubtful: {flagged:,} values.",
        doubtful and f"Links to review in marts.fund_links: {doubtful:,}.",
        unknown and f"Columns not loaded, since their names are unknown: {_first_few(unknown)}.",
        unread and f"Files not read (audit.source_files says why): {_first_few(unread)}.",
    ]
    return "\n".join(filter(None, lines))


def _datasets(connection: DuckDBPyConnection, home: Home) -> list[str]:
    lines = [
        f"Out of totals: {count:,} {group} fund{'s' * (count > 1)} {_WHY_APART[why]}"
        + (f" (assets of ${size / 1e9:,.{1 if size >= 1e9 else 3}f} billion)." if size else ".")
        for group, why, count, size in connection.sql(_OUT_OF_TOTALS).fetchall()
    ]
    [(has_twins, disagreements, warnings)] = connection.sql(_DATASETS).fetchall()
    restricted = restricted_datasets(connection)
    notes = [
        has_twins
        and "  marts.fund_links explains each doubt. Settle it by a link, or by in_totals.",
        disagreements
        and f"Disagreements between sources (audit.disagreements): {disagreements:,}.",
        restricted
        and f"It holds restricted data: {_first_few(restricted)}. Share only {home.public.root}.",
        *(f"Warning: {warning}" for warning in warnings or []),
    ]
    return lines + [str(note) for note in notes if note]


def _first_few(items: list[str]) -> str:
    rest = [f"and {len(items) - ITEMS_NAMED} more"] if len(items) > ITEMS_NAMED else []
    return "; ".join(items[:ITEMS_NAMED] + rest)


def _headlines(connection: DuckDBPyConnection) -> list[str]:
    lines = []
    for group, year, reporting, expected, liability, funded in connection.sql(_HEADLINE).fetchall():
        [(at_market,)] = connection.execute(_AT_MARKET_RATES, [group, year]).fetchall()
        errors = connection.execute(_TRACKING_ERRORS, [group, year]).fetchall()
        lines += [
            f"{group} funds in fiscal {year} ({reporting:,} of {expected:,} reporting):",
            f"  liabilities of ${liability / 1e9:,.0f} billion, {funded:.1%} funded as reported",
            at_market
            and f"  an estimated {at_market:.1%} funded at Treasury yields (second order)",
            errors
            and "  estimated mean tracking error: "
            + ", ".join(f"{error:.3f} {benchmark}" for benchmark, error in errors),
        ]
    return list(filter(None, lines))


def _changes(connection: DuckDBPyConnection, run: Run) -> str | None:
    counts = connection.execute(
        """select count(distinct (fund_id, fiscal_year)), replace(kind, '_', ' ')
        from audit.changes where run_id = ? group by kind order by kind""",
        [run.run_id],
    ).fetchall()
    described = ", ".join(f"{count:,} {kind}{'s' * (count > 1)}" for count, kind in counts)
    return f"Changed (see audit.changes): {described}." if counts else None
