"""The values that cleaning will set aside, by the ranges that it shares with the readers."""

import polars as pl

from warehouse.seeds import RANGES


def accepted(quantity: str) -> tuple[float, float]:
    row = RANGES[quantity]
    lowest = row["lowest_accepted"] or row["lowest"] or "-inf"
    return float(lowest), float(row["highest_accepted"] or row["highest"] or "inf")


def is_out_of_range(values: pl.Series, quantity: str) -> pl.Series:
    return ~values.is_between(*accepted(quantity)).fill_null(True)
