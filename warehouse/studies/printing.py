"""Run one study against the published warehouse, and write its results."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import StringIO

import duckdb
import polars as pl

from pyengine.analysis import Tables
from pyengine.regression.results import regressions
from pyengine.regression.settings import RegressionSettings
from pyengine.regression.study import Study
from warehouse.dataset_panels import describe_dataset, published_panels
from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.querying.connection import open_published
from warehouse.querying.formats import write_csv
from warehouse.studies.finding_tables import finding_tables
from warehouse.studies.formats import WRITERS
from warehouse.studies.layout import Article
from warehouse.studies.regression_tables import regression_tables
from warehouse.studies.summary_tables import summary_tables

SYNTHETIC = "These data are synthetic: the funds are invented, and so are the results."


def run_published(study: Study, home: Home, settings: RegressionSettings) -> Tables:
    with published_panel(study, home) as panel:
        return regressions(
            analysis_panel=panel,
            studies=[study],
            settings=settings,
            dataset_panels={study.dataset: panel},
        )


@contextmanager
def published_panel(study: Study, home: Home) -> Iterator[pl.DataFrame]:
    """The panel that the study runs on."""
    try:
        with open_published(home.warehouse) as connection:
            panel = connection.table("marts.analysis_panel").pl()
            own = published_panels(connection, study.dataset)
        yield own.get(study.dataset, panel.clear()) if study.dataset else panel
    except (duckdb.CatalogException, pl.exceptions.ColumnNotFoundError):
        raise PensionsError(
            f"{home.warehouse} lacks variables that this study needs.\n"
            "Rebuild it with `pensions refresh --force`."
        ) from None


def render(study: Study, results: Tables, file_format: str) -> str:
    if file_format == "csv":
        return _as_csv(results)
    is_synthetic = any(
        results[name]["is_synthetic"].any()
        for name in ("regression_models", "regression_summaries")
    )
    source = ", ".join(filter(None, [study.paper, study.exhibit]))
    own_values = describe_dataset(study.dataset)
    article = Article(
        title=(study.title or study.name) + (f" ({source})" if source else ""),
        remarks=list(filter(None, [SYNTHETIC * is_synthetic, own_values, study.note])),
        tables=[*summary_tables(results), *regression_tables(results), *finding_tables(results)],
    )
    return WRITERS[file_format](article)


def _as_csv(results: Tables) -> str:
    """Unrounded, with a row for each term, test and summarised variable."""
    terms = results["regression_models"].join(
        results["regression_coefficients"],
        on=["study", "model"],
        how="left",
        suffix="_of_term",
        maintain_order="left_right",
    )
    parts = [
        part
        for part in (terms, results["regression_tests"], results["regression_summaries"])
        if not part.is_empty()
    ]
    return csv_text(pl.concat(parts, how="diagonal"))


def csv_text(frame: pl.DataFrame) -> str:
    stream = StringIO()
    with duckdb.connect() as connection:
        write_csv(connection.from_arrow(frame.to_arrow()), stream)
    return stream.getvalue()
