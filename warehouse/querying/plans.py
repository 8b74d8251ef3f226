"""Finding the plans that a user means by an id, a name, an acronym or a state."""

from collections import defaultdict
from typing import TYPE_CHECKING

import duckdb

from warehouse.errors import PensionsError

if TYPE_CHECKING:
    from pyengine.plan_names.matching import Plan

CANDIDATES_SHOWN, NEAREST_SHOWN = 20, 5


def find_plan(connection: duckdb.DuckDBPyConnection, text: str) -> str:
    """The one plan's `fund_id`. A doubtful name is refused, and never guessed."""
    ids = [fund_id for (fund_id,) in connection.sql("select fund_id from marts.funds").fetchall()]
    for spelling in (text, "".join(text.lower().split()), f"ppd:{text.strip()}"):
        if spelling in ids:
            return spelling
    from pyengine.plan_names import matching  # slow to import, and an id needs none of it

    plans = known_plans(connection)
    matches = matching.best_matches(plans, text)
    if len(matches) == 1:
        return matches[0].fund_id
    if matches:
        raise PensionsError(_listed(f'{len(matches)} plans match "{text}". Give an id:', matches))
    nearest = matching.nearest(plans, text, NEAREST_SHOWN)
    raise PensionsError(_listed(f'No plan matches "{text}". The nearest are:', nearest))


def find_plans(connection: duckdb.DuckDBPyConnection, text: str) -> list[str]:
    """The id of every plan that the text could mean."""
    from pyengine.plan_names import matching

    return [plan.fund_id for plan in matching.all_matches(known_plans(connection), text)]


def known_plans(connection: duckdb.DuckDBPyConnection) -> list["Plan"]:
    from pyengine.plan_names.matching import Plan

    try:
        rows = connection.sql(
            "select fund_id, source = 'user', name from marts.plan_names"
        ).fetchall()
    except duckdb.CatalogException:  # an older warehouse
        rows = []
    given: dict[tuple[str, bool], tuple[str, ...]] = defaultdict(tuple)
    for fund_id, is_own, name in rows:
        given[fund_id, is_own] += (name,)
    funds = connection.sql(
        "select fund_id, coalesce(fund_name, fund_id), full_name, state, plan_type "
        "from marts.funds order by 2, 1"
    )
    return [
        Plan(
            fund_id,
            (name, full_name) if full_name else (name,),
            state,
            plan_type,
            common_names=given[fund_id, False],
            own_names=given[fund_id, True],
        )
        for fund_id, name, full_name, state, plan_type in funds.fetchall()
    ]


def _listed(heading: str, plans: list["Plan"]) -> str:
    lines = [f"  {plan.fund_id:<12} {plan.names[0]}" for plan in plans[:CANDIDATES_SHOWN]]
    return "\n".join([heading, *lines, *(["  ..."] if len(plans) > CANDIDATES_SHOWN else [])])
