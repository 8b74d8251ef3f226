"""The published marts as the data dictionary describes them. Users' own tables are not in it."""

from dataclasses import dataclass
from itertools import groupby

from duckdb import DuckDBPyConnection

from warehouse.querying.connection import identifier


@dataclass(frozen=True)
class Column:
    name: str
    data_type: str
    description: str
    is_key: bool


@dataclass(frozen=True)
class Mart:
    name: str
    description: str
    columns: list[Column]

    @property
    def key(self) -> list[str]:
        return [column.name for column in self.columns if column.is_key]

    @property
    def column_list(self) -> str:
        return ", ".join(identifier(column.name) for column in self.columns)

    @property
    def table(self) -> str:
        """Its name in SQL, the same in DuckDB and PostgreSQL."""
        return f"marts.{identifier(self.name)}"


def published_marts(source: DuckDBPyConnection) -> list[Mart]:
    """Not `dataset_panels`: it goes with its dataset, and a copy would outlive a licence."""
    rows = source.sql(
        """select table_name, table_description, column_name, lower(data_type), description, is_key
        from audit.data_dictionary where table_schema = 'marts' and table_name != 'dataset_panels'
        order by table_name, position"""
    ).fetchall()
    return [
        Mart(name, description, [Column(*row[2:]) for row in columns])
        for (name, description), columns in groupby(rows, key=lambda row: row[:2])
    ]
