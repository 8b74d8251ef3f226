"""`marts.dataset_panels`: the analysis panel again, for each dataset that is studied by itself."""

import duckdb
import polars as pl

from warehouse.errors import PensionsError

TABLE, KEY = "dataset_panels", "studied_dataset"


def published_panels(
    connection: duckdb.DuckDBPyConnection, dataset: str
) -> dict[str, pl.DataFrame]:
    """The panel of the dataset that a study names, if it names one."""
    if not dataset:
        return {}
    try:
        query = f"select * exclude ({KEY}) from marts.{TABLE} where {KEY} = ?"
        panel = connection.execute(query, [dataset]).pl()
    except duckdb.CatalogException:
        panel = pl.DataFrame()
    if not panel.is_empty():
        return {dataset: panel}
    loaded = connection.sql(
        """select distinct dataset from audit.source_files
        where kind in ('ppd', 'panels', 'holdings') and row_count > 0 order by dataset"""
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
