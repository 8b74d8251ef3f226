"""What the report's search needs in order to know plans by the names that queries do."""

import duckdb
import polars as pl

from pyengine.plan_names.matching import IGNORED, search_words
from pyengine.us_states import STATE_NAMES
from warehouse.querying.plans import known_plans


def search_datasets(connection: duckdb.DuckDBPyConnection) -> dict[str, pl.DataFrame]:
    words = [
        (plan.fund_id, " ".join(search_words(plan)))
        for plan in known_plans(connection)
        if plan.names != (plan.fund_id,) or plan.own_names
    ]
    return {
        "plan_words": pl.DataFrame(words, schema=["fund_id", "words"], orient="row"),
        "ignored_words": pl.DataFrame({"word": sorted(IGNORED)}),
        "state_names": pl.DataFrame(
            {"state": list(STATE_NAMES), "name": list(STATE_NAMES.values())}
        ),
    }
