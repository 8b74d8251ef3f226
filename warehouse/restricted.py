"""Which inputs are restricted, now and when the home last ran."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import duckdb
import polars as pl

from pyengine.analysis import Tables
from pyengine.linking.links import links_among_loaded
from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.querying.connection import open_published
from warehouse.readers import is_data_file
from warehouse.readers.files import mapping_of, mapping_path


def tables_in(inputs: Path) -> Iterator[tuple[str, Path]]:
    for path in sorted([*inputs.glob("*"), *inputs.glob("*/*")]):
        name = path.relative_to(inputs).as_posix()
        if is_data_file(name) and path.is_file():
            yield name, path


def restricted_files(inputs: Path) -> dict[str, Path]:
    """By name. Only mappings are read, so a fault in a restricted table does not matter here."""
    return {name: path for name, path in tables_in(inputs) if mapping_of(path, name).restricted}


def lay_public_inputs(inputs: Path, target: Path, *, home: Home) -> None:
    """The inputs as they would be had the restricted tables and their mappings never been there."""
    restricted = restricted_files(inputs)
    left_out = {*restricted.values(), home.public.root.resolve(), home.state.resolve()}
    left_out.update(filter(None, (mapping_path(path, name) for name, path in restricted.items())))

    def ignore(folder: str, names: list[str]) -> list[str]:
        is_too_deep = len(Path(folder).relative_to(inputs).parts) > 1
        return [name for name in names if is_too_deep or Path(folder, name) in left_out]

    shutil.copytree(
        inputs, target, ignore=ignore, copy_function=_link_or_copy, ignore_dangling_symlinks=True
    )
    for folder in (target, *target.glob("*/")):  # a copy of a read-only folder must be removable
        folder.chmod(0o700)


def _link_or_copy(source: str, target: str) -> None:
    try:
        os.link(os.path.realpath(source), target)
    except OSError:
        shutil.copyfile(source, target)


def without_absent_funds(raw: Tables) -> Tables:
    """Corrections and links of funds that only restricted files have would show their figures."""
    loaded = pl.concat(
        [
            raw["ppd_values"].select(fund_id=pl.format("ppd:{}", "ppd_id")).unique(),
            *(raw[table].select("fund_id").unique() for table in ("panel_values", "holdings")),
        ]
    )
    corrections = raw["corrections"].join(loaded, on="fund_id", how="semi", maintain_order="left")
    return raw | {"corrections": corrections, "links": links_among_loaded(raw)}


def published_files(home: Home) -> pl.DataFrame:
    """The name, hash and restriction of each file that the home's warehouse was built from."""
    files = pl.DataFrame(schema={"file": pl.String, "sha256": pl.String, "is_restricted": bool})
    with suppress(PensionsError, duckdb.Error), open_published(home.warehouse) as connection:
        read = connection.sql("from audit.source_files where is_read").pl()
        files = pl.concat([files, read], how="diagonal_relaxed").select(files.columns)
    return files


def restricted_datasets(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """Those that a published warehouse holds."""
    with suppress(duckdb.CatalogException, duckdb.BinderException):  # it is too old to hold any
        query = "select distinct dataset from audit.source_files where is_restricted order by 1"
        return [dataset for (dataset,) in connection.sql(query).fetchall()]
    return []


def restricted_before(home: Home) -> set[str]:
    """Those of the published warehouse, and those of the last run, which may have failed."""
    names = set(published_files(home).filter("is_restricted")["file"])
    with suppress(OSError, ValueError):
        names.update(json.loads(_record(home).read_bytes()))
    return names


def record_restricted(home: Home, names: list[str]) -> None:
    _record(home).write_text(json.dumps(names), encoding="utf-8")


def _record(home: Home) -> Path:
    return home.state / "restricted.json"
