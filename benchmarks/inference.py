"""How often the robust test rejects a true null on the real panel's shape, and how fast it is.

    python -m benchmarks.inference HOME/warehouse.duckdb

The comparison with pyfixest's bootstrap needs `pip install wildboottest`.
"""

import sys
import time
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from itertools import product
from pathlib import Path

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats
from pyengine.regression.effects import Effects, without_singletons
from pyengine.regression.estimator import estimate
from pyengine.regression.fits import Fit, fit_model
from pyengine.regression.jackknife import Jackknife
from pyengine.regression.panel import Integers, Panel, Period, renumbered
from pyengine.regression.robust import robust_tests
from pyengine.regression.study import Model
from warehouse.querying.connection import open_published

Row = tuple[str, float, float | None]

CLUSTERS = ("portfolio", "year")
OUTCOMES = 20  # for each design
# The sample, its effects, and what the regressor varies by.
SHAPES = (
    ("is_public", (), "year"),
    ("is_public", ("fund",), "year"),
    ("is_public", ("fund", "year"), "fund and year"),
    ("is_public", ("year",), "fund"),
    ("is_public and fiscal_year < 2010", ("year",), "fund and year"),
    ("fiscal_year > 2018", ("fund", "year"), "year, for public funds"),
    ("fiscal_year > 2018", ("year",), "fund"),
)


def measure(warehouse: Path) -> Iterator[Row]:
    with open_published(warehouse) as connection:
        table = connection.table("marts.analysis_panel").pl().sort(FUND_YEAR)
    panel = Panel(table)
    for (where, effects, regressor), errors in product(SHAPES, ("common", "independent")):
        rate = rejection_rate(panel, where, effects, regressor=regressor, errors=errors)
        yield f"size: {where}; by {regressor}; {len(effects)} effects; {errors}", rate, 0.09
    if find_spec("wildboottest"):
        yield from _against_the_bootstrap(table)
    else:
        print("Install wildboottest to compare with pyfixest's bootstrap.", file=sys.stderr)


def rejection_rate(
    panel: Panel,
    where: str,
    effects: tuple[str, ...],
    *,
    regressor: str,
    errors: str,
    designs: int = 100,
) -> float:
    """At 5%, of a regressor that has no effect. Plans that share a portfolio share their draws.

    Common errors persist within a portfolio, and have a shock for each year and sponsor type.
    Independent ones need no clusters, and so show what the test's caution costs.
    """
    random = np.random.default_rng(0)
    rows = without_singletons(np.flatnonzero(panel.holds(where)), [*map(panel.codes, effects)])
    portfolios, years = (renumbered(panel.codes(group)[rows]) for group in CLUSTERS)
    is_public = panel.holds("is_public")[rows]
    absorbed = Effects({group: panel.codes(group)[rows] for group in effects}, np.ones(len(rows)))

    def shocks(codes: Integers) -> Floats:
        return random.normal(size=codes.max() + 1)[codes]

    def persistent() -> Floats:
        paths = random.normal(size=(years.max() + 1, portfolios.max() + 1))
        for year in range(1, len(paths)):
            paths[year] = 0.8 * paths[year - 1] + 0.6 * paths[year]
        return paths[years, portfolios]

    def outcome() -> Floats:
        if errors == "independent":
            return random.normal(size=len(rows))
        return persistent() + shocks(2 * years + is_public) / 2 + random.normal(size=len(rows)) / 2

    regressors: dict[str, Callable[[], Floats]] = {
        "year": lambda: shocks(years),
        "fund": lambda: shocks(portfolios),
        "fund and year": lambda: shocks(years) + persistent(),
        "year, for public funds": lambda: shocks(years) * is_public,
    }
    rejected = 0
    for _ in range(designs):
        terms = {"x": regressors[regressor]()}
        terms |= {} if effects else {"constant": np.ones(len(rows))}
        design = estimate(outcome(), terms, effects=absorbed)
        jackknife, first = Jackknife(design, panel, rows), np.eye(1, len(terms))
        for y in absorbed.remove(np.column_stack([outcome() for _ in range(OUTCOMES)])).T:
            spreads = jackknife.spreads(CLUSTERS, first, y - design.x @ (y @ design.x))
            (test,) = robust_tests(spreads, first @ design.to_terms @ (y @ design.x))
            rejected += test["robust_p_value"] < 0.05
    return rejected / (designs * OUTCOMES)


def _against_the_bootstrap(table: pl.DataFrame) -> Iterator[Row]:
    """A whole fit of ours, against the bootstrap alone: one clustering, as pyfixest allows."""
    import pyfixest

    terms = ["policy_risky_share", "retired_share", "funded_ratio"]
    table = table.filter("is_public").drop_nulls(["discount_rate", *terms])
    formula = f"discount_rate ~ {' + '.join(terms)}"
    model = Model(name="benchmark", formula=formula, effects=("fund", "year"), cluster=("year",))
    panel = Panel(table)
    start = time.process_time()
    (fit,) = fit_model(panel, model, Period())
    seconds = time.process_time() - start
    if not isinstance(fit, Fit):
        raise ValueError(f"The model cannot run on this warehouse: {fit.reason}.")

    data = table.select(*FUND_YEAR, "discount_rate", *terms).to_pandas()
    theirs = pyfixest.feols(
        f"{formula} | fund_id + fiscal_year", data, vcov={"CRV1": "fiscal_year"}
    )
    theirs.wildboottest(param=terms[0], reps=99, seed=1)  # so that compiling is not timed
    start = time.process_time()
    p_values = [theirs.wildboottest(param=t, reps=9999, seed=1)["Pr(>|t|)"] for t in terms]
    share = seconds / (time.process_time() - start)
    gaps = [abs(fit.terms[t]["robust_p_value"] - p) for t, p in zip(terms, p_values, strict=True)]
    yield "robust p-values: time over that of pyfixest's wild cluster bootstrap", share, 0.1
    yield "robust p-values: largest difference from that bootstrap's", max(gaps), None


if __name__ == "__main__":
    for name, value, _ in measure(Path(sys.argv[1])):
        print(f"{name:<95}{value:>10.4g}", flush=True)
