"""Running the report's queries, and packing their rows for the page."""

import heapq
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

import duckdb
import polars as pl
import polars.selectors as cs

from warehouse.report.search import search_datasets

_QUERIES = Path(__file__).parent / "queries"
_FUND_ID = itemgetter(0)
_DIGITS = 6  # the page shows at most four


@dataclass
class Datasets:
    shared: dict[str, pl.DataFrame] = field(default_factory=dict)
    by_plan: dict[str, pl.DataFrame] = field(default_factory=dict)
    unreadable: list[str] = field(default_factory=list)

    def index(self) -> dict[str, Any]:
        """What the page reads when it opens."""
        columns = {name: frame.columns for name, frame in self.shared.items()}
        columns |= {name: frame.drop("fund_id").columns for name, frame in self.by_plan.items()}
        rows = {name: frame.rows() for name, frame in self.shared.items()}
        return {"columns": columns, "rows": rows, "unreadable": self.unreadable}

    def plans(self) -> Iterator[tuple[str, dict[str, Any]]]:
        """Each plan's own rows, one plan at a time. The page reads them only to show that plan."""
        streams = [_split_by_fund(name, frame) for name, frame in self.by_plan.items()]
        for fund_id, parts in groupby(heapq.merge(*streams, key=_FUND_ID), key=_FUND_ID):
            yield fund_id, {name: rows for _, name, rows in parts}


def _split_by_fund(name: str, frame: pl.DataFrame) -> Iterator[tuple[str, str, list[Any]]]:
    for fund_id, rows in groupby(frame.iter_rows(), key=_FUND_ID):
        yield fund_id, name, [row[1:] for row in rows]


def read_datasets(connection: duckdb.DuckDBPyConnection) -> Datasets:
    datasets = Datasets(shared=search_datasets(connection))
    for file in sorted(_QUERIES.glob("*.sql")):
        for name, query in _named_queries(file):
            try:
                if file.stem == "_common":
                    connection.execute(f"create temp table {name} as {query}")
                else:
                    frames = datasets.by_plan if file.stem == "plan" else datasets.shared
                    frames[name] = _for_json(connection.sql(query).pl())
            except (duckdb.CatalogException, duckdb.BinderException):
                # A restored warehouse may be older than this code. The page says what it lacks.
                datasets.unreadable.append(name)
    return datasets


def _named_queries(file: Path) -> Iterator[tuple[str, str]]:
    _, *parts = re.split(r"^-- name: (\w+)$", file.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return zip(parts[::2], parts[1::2], strict=True)


def _for_json(frame: pl.DataFrame) -> pl.DataFrame:
    number = cs.float()
    return frame.with_columns(cs.decimal().cast(pl.Float64)).with_columns(
        pl.when(number.is_finite()).then(number.round_sig_figs(_DIGITS)),
        cs.temporal().cast(pl.String),
    )
