"""The seeds: the lists of columns and of ranges that dbt and Python share."""

import csv

from warehouse.bundle import DBT_PROJECT


def read_seed(name: str) -> list[dict[str, str]]:
    with (DBT_PROJECT / "seeds" / f"{name}.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


RANGES = {row["quantity"]: row for row in read_seed("ranges")}
