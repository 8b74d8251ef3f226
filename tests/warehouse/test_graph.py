"""Expected values are worked out by hand from the small graph below."""

from pyengine.analysis import Analysis
from warehouse.bundle import DBT_PROJECT
from warehouse.graph import dbt_passes, find_analyses, lineage


def analysis(reads, writes):
    return Analysis(dict, {name: name for name in reads.split()}, tuple(writes.split()))


ANALYSES = [
    analysis("raw.names", "links"),
    analysis("funds settings", "backtest scores omissions"),
    analysis("years", "weights"),
    analysis("scores weights", "today omissions"),
    analysis("panel", "fits"),
]
SQL = {
    "funds": {"links"},
    "years": {"funds"},
    "panel": {"years", "backtest"},
    "totals": {"funds"},
}
MODELS = [*SQL, "links", "backtest", "today", "omissions", "fits"]


def test_the_lineage_goes_through_tables_that_are_never_published():
    assert lineage(ANALYSES, MODELS) == {
        "links": {"raw.names"},
        "backtest": {"funds"},
        "today": {"backtest", "years"},
        "omissions": {"funds", "backtest", "years"},
        "fits": {"panel"},
    }


def test_each_run_of_dbt_but_the_last_builds_only_what_analyses_wait_for():
    parents = SQL | lineage(ANALYSES, MODELS) | {"links": set()}
    assert dbt_passes(parents, ANALYSES) == [
        {"links", "funds", "years"},
        {"backtest", "panel"},
        {"totals", "today", "omissions", "fits"},
    ]


def test_every_published_table_has_either_sql_or_an_analysis():
    written = {table for found in find_analyses() for table in found.writes}
    for folder in ("marts", "audit"):
        for file in (DBT_PROJECT / "models" / folder).rglob("*.yml"):
            assert file.with_suffix(".sql").exists() != (file.stem in written), file.name
