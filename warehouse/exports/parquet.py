"""A Parquet file for each mart."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from warehouse.errors import PensionsError
from warehouse.exports.marts import Mart
from warehouse.querying.connection import literal
from warehouse.replacing import replace_file


def write_parquet(source: duckdb.DuckDBPyConnection, marts: list[Mart], folder: Path) -> None:
    """Write every file before replacing any, so that a failure leaves the old ones."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".partial-", dir=folder) as staging:
            files = [_write(source, mart, Path(staging)) for mart in marts]
            for file in files:
                replace_file(file, folder / file.name)
    except (OSError, duckdb.IOException) as error:
        raise PensionsError(f"Parquet files cannot be written in {folder}: {error}") from None


def _write(source: duckdb.DuckDBPyConnection, mart: Mart, folder: Path) -> Path:
    file = folder / f"{mart.name}.parquet"
    metadata = {
        "description": mart.description,
        "key": json.dumps(mart.key),
        "columns": json.dumps({column.name: column.description for column in mart.columns}),
    }
    pairs = ", ".join(f"{literal(name)}: {literal(text)}" for name, text in metadata.items())
    source.execute(
        f"copy (select {mart.column_list} from {mart.table}) to {literal(str(file))} "
        f"(format parquet, kv_metadata {{{pairs}}})"
    )
    return file
