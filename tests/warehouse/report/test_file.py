"""The file that `write_report` writes."""

import json
import re
import shutil

import duckdb
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from warehouse.querying.connection import open_published
from warehouse.report import _json_in_html, write_report
from warehouse.report.datasets import Datasets, read_datasets


def test_it_is_small_repeatable_and_leaves_the_warehouse_alone(real_home, tmp_path):
    database = shutil.copyfile(real_home.warehouse, tmp_path / "copy.duckdb")
    first, second = tmp_path / "first.html", tmp_path / "second.html"
    write_report(database, first)
    write_report(database, second)

    assert first.stat().st_size < 16e6
    assert first.read_bytes() == second.read_bytes()
    assert database.read_bytes() == real_home.warehouse.read_bytes()
    assert sorted(tmp_path.iterdir()) == [database, first, second]
    duckdb.connect(database).close()  # refused while any reader holds the file


def test_every_query_runs_and_finds_rows(real_home, demo_home):
    filled, names = set(), set()
    for home in (real_home, demo_home):
        with open_published(home.warehouse) as connection:
            datasets = read_datasets(connection)
        assert datasets.unreadable == []
        for frame in datasets.by_plan.values():
            assert frame.columns[0] == "fund_id"
            assert frame["fund_id"].is_sorted()
        frames = datasets.shared | datasets.by_plan
        names |= set(frames)
        filled |= {name for name, frame in frames.items() if len(frame)}
    assert names - filled <= {"changes"}  # a first refresh changes nothing


def test_rows_are_gathered_by_plan():
    datasets = Datasets(
        by_plan={
            "history": pl.DataFrame({"fund_id": ["a", "a", "c"], "year": [1, 2, 3]}),
            "today": pl.DataFrame({"fund_id": ["b", "c"], "ratio": [0.5, None]}),
        }
    )
    assert list(datasets.plans()) == [
        ("a", {"history": [(1,), (2,)]}),
        ("b", {"today": [(0.5,)]}),
        ("c", {"history": [(3,)], "today": [(None,)]}),
    ]


@pytest.mark.parametrize("tag", ["</script>", "<!--<script>"])
@given(text=st.text())
def test_any_text_survives_inside_a_script_element(tag, text):
    embedded = _json_in_html(text + tag)
    assert not re.search(r"[<\0\r]", embedded)
    assert json.loads(embedded) == text + tag
