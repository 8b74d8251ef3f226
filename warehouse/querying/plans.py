"""Finding the plan that a user means by an id or by part of a name."""

from duckdb import DuckDBPyConnection

from warehouse.errors import PensionsError

CANDIDATES_SHOWN = 10

# Only the best kind of match is kept: an id, else a whole name, else part of one.
_MATCHES = """
    select fund_id, fund_name from (
        select fund_id, fund_name, case
            when fund_id = $text then 1
            when lower($text) in (lower(fund_name), lower(full_name)) then 2
            when contains(lower(concat_ws(' ', fund_name, full_name)), lower($text)) then 3
        end as kind
        from marts.funds
    ) qualify kind = min(kind) over () order by fund_name, fund_id"""


def find_plan(connection: DuckDBPyConnection, text: str) -> str:
    """The one plan's `fund_id`. A doubtful name is refused, and never guessed."""
    matches = connection.execute(_MATCHES, {"text": text}).fetchall()
    if len(matches) == 1:
        return matches[0][0]
    if not matches:
        raise PensionsError(f'No plan matches "{text}". Try `pensions sql find_plan name=WORD`.')
    lines = [f"  {fund_id:<12} {name}" for fund_id, name in matches[:CANDIDATES_SHOWN]]
    if len(matches) > CANDIDATES_SHOWN:
        lines.append("  ...")
    raise PensionsError("\n".join([f'{len(matches)} plans match "{text}". Give an id:', *lines]))
