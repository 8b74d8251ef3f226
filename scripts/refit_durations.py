"""Refit the imputation of duration and convexity, and measure its error out of sample.

    python -m scripts.refit_durations path/to/warehouse.duckdb

The warehouse must hold GASB 67 reports. Paste the coefficients into pyengine/risk/durations.py.
"""

import sys

import duckdb
import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.risk.durations import TARGETS, impute, measure_sensitivities, predictors
from pyengine.risk.rediscounting import rediscount

RATE_CHANGE = -0.05  # a typical step from a plan's own rate to the Treasury yield


def reports_in(warehouse: duckdb.DuckDBPyConnection) -> pl.DataFrame:
    return measure_sensitivities(
        warehouse.sql("from marts.liability_sensitivities").pl(),
        warehouse.sql("from marts.fund_years").pl(),
    )


def fit(reports: pl.DataFrame) -> Floats:
    return np.linalg.lstsq(predictors(reports), reports.select(TARGETS).to_numpy())[0]


def held_out_errors(reports: pl.DataFrame) -> pl.DataFrame:
    """Mean absolute errors, each plan being predicted by a fit that leaves it out."""
    cases = []
    for (fund_id,), own in reports.group_by("fund_id", maintain_order=True):
        others = reports.remove(fund_id=fund_id)
        coefficients = fit(others)
        mean_plan = others.select(pl.mean("duration", "convexity"))
        later = own.filter(pl.col("fiscal_year") >= pl.col("fiscal_year").min() + 5)
        cases += [
            ("mean of other plans", own, mean_plan),
            ("no report of its own", own, impute(own, own.clear(), coefficients)),
        ]
        if len(later):
            first = own.head(1)
            cases += [
                ("first year, from no report", first, impute(first, own.clear(), coefficients)),
                ("first year, from later ones", first, impute(first, later, coefficients)),
            ]
    return (
        pl.concat(_errors(*case) for case in cases)
        .group_by("case", maintain_order=True)
        .agg(pl.all().abs().mean(), report_count=pl.len())
    )


def _errors(case: str, reported: pl.DataFrame, predicted: pl.DataFrame) -> pl.DataFrame:
    ours, theirs = (
        {name: table[name].to_numpy() for name in ("duration", "convexity")}
        for table in (predicted, reported)
    )
    liability = [rediscount(1.0, **terms, rate_change=RATE_CHANGE) for terms in (ours, theirs)]
    errors = {name: ours[name] - theirs[name] for name in ours}
    return pl.DataFrame({"case": case, **errors, "liability": liability[0] / liability[1] - 1})


if __name__ == "__main__":
    with duckdb.connect(sys.argv[1], read_only=True) as connection:
        loaded = reports_in(connection)
    print(f"{len(loaded)} reports of {loaded['fund_id'].n_unique()} plans")
    print(f"COEFFICIENTS = np.array({fit(loaded).round(4).tolist()})")
    print(held_out_errors(loaded))
