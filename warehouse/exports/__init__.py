"""Copies of the published marts, in PostgreSQL or as Parquet files."""

import re
from importlib.util import find_spec
from pathlib import Path

from warehouse.errors import PensionsError
from warehouse.exports.marts import published_marts
from warehouse.exports.parquet import write_parquet
from warehouse.querying.connection import is_synthetic, open_published

_POSTGRES = re.compile(r"postgres(ql)?(\+\w+)?://", re.IGNORECASE)
# A mistyped address must not become a folder, whose name would show the password.
_OTHER_ADDRESS = re.compile(r"^\s*[\w+:]{2,}:?//|^postgres\w*:|\w\w:[^/\\]*@|\b(password|host)=")


def export(database: Path, target: str, *, relative_to: Path | None = None) -> str:
    """Copy the marts to a `postgresql://` address or a folder, and say so without the password.

    A relative folder lies beside the database, unless `relative_to` says otherwise.
    """
    with open_published(database) as source:
        marts = published_marts(source)
        if scheme := _POSTGRES.match(target):
            if find_spec("psycopg") is None:
                raise PensionsError('PostgreSQL needs: pip install "pension-warehouse[postgres]"')
            from warehouse.exports.postgres import load_postgres

            place = load_postgres(source, marts, f"postgresql://{target[scheme.end() :]}")
        elif _OTHER_ADDRESS.search(target) or not target.strip():
            raise PensionsError("A target is a local folder or postgresql://user@host/database.")
        else:
            folder = (relative_to or database.parent) / Path(target).expanduser()
            write_parquet(source, marts, folder)
            place = f"Parquet files in {folder}"
        kind = "marts of synthetic data" if is_synthetic(source) else "marts"
    return f"Published {len(marts)} {kind} to {place}."
