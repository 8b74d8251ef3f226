"""`marts.dataset_panels`: the analysis panel again, for each dataset that is studied by itself."""

from collections.abc import Mapping
from pathlib import Path

import duckdb
import polars as pl

from warehouse.build_database import connect, write_tables
from warehouse.errors import PensionsError

TABLE, KEY = "dataset_panels", "studied_dataset"
FUND_KINDS = ["ppd", "panels", "holdings"]


def store_panels(database: Path, panels: Mapping[str, pl.DataFrame]) -> None:
    """Add the table to a finished build, described as `analysis_panel` is, if there are panels."""
    if not panels:
        return
    rows = pl.concat(
        panel.select(pl.lit(dataset).alias(KEY), pl.all()) for dataset, panel in panels.items()
    )
    write_tables(database, "marts", {TABLE: rows})
    with connect(database) as connection:
        connection.execute(
            f"""insert into audit.data_dictionary by name
            select * replace ($table as table_name, $about as table_description) from (
                select * replace (position + 1 as position)
                from audit.data_dictionary where table_name = 'analysis_panel'
                union all by name
                select 'marts' as table_schema, 1 as position, '{KEY}' as column_name,
                    'varchar' as data_type, 'The dataset.' as description, true as is_key
            )""",
            {"table": TABLE, "about": "analysis_panel on each studied dataset's own values."},
        )


def published_panels(
    connection: duckdb.DuckDBPyConnection, dataset: str
) -> dict[str, pl.DataFrame]:
    """The panel of the dataset that a study names, if it names one."""
    if not dataset:
        return {}
    try:
        query = f"select * exclude ({KEY}) from marts.{TABLE} where {KEY} = ?"
        panel = connection.sql(query, params=[dataset]).pl()
    except duckdb.CatalogException:
        panel = pl.DataFrame()
    if not panel.is_empty():
        return {dataset: panel}
    loaded = connection.sql(
        """select distinct dataset from audit.source_files
        where list_contains(?, kind) and row_count > 0 order by dataset""",
        params=[FUND_KINDS],
    ).pl()["dataset"]
    if dataset not in loaded:
        raise PensionsError(
            f'No panel or holdings table belongs to a dataset "{dataset}".\n'
            f"Use one of: {', '.join(loaded)}."
        )
    raise PensionsError(
        f'The warehouse has no panel of "{dataset}" by itself.\n'
        f'Add studied = ["{dataset}"] under [datasets] in pensions.toml, and refresh.'
    )


def describe_dataset(dataset: str) -> str:
    """What a study's tables say of their sample."""
    return dataset and (
        f'The funds, years and values are those of the dataset "{dataset}". '
        "Other sources fill only what it lacks."
    )
