"""The placebo against a loop of linearmodels fits, and the time of all built-in studies."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
import polars as pl
from linearmodels import PanelOLS

from pyengine.analysis import FUND_YEAR, Floats
from pyengine.regression.fits import Fit, fit_study
from pyengine.regression.panel import Panel
from pyengine.regression.placebo import INPUTS, rematchings
from pyengine.regression.results import regressions
from pyengine.regression.settings import PlaceboSettings, RegressionSettings
from pyengine.regression.study import Model, Study
from warehouse.home import Home
from warehouse.querying.connection import open_published
from warehouse.studies import load_studies

T = TypeVar("T")

LOOPED_DRAWS = 100  # each costs the same, so the loop's time is scaled up to all the draws
GROWTH = 10
REGRESSORS = ("lag(treasury_funded_ratio)", "treasury_yield_5y")
MODEL = Model(
    name="net_worth",
    formula=f"net_worth_to_assets_var ~ {' * '.join(REGRESSORS)}",
    effects=("fund",),
    placebo=True,
)


def measure(warehouse: Path) -> list[tuple[str, float, float]]:
    """Each figure's name, its value, and the most that it may be. Times are of the processor."""
    with open_published(warehouse) as connection:
        table = connection.table("marts.analysis_panel").pl().sort(FUND_YEAR)
    return [*_placebo(table), *_built_in_studies(table)]


def _placebo(table: pl.DataFrame) -> list[tuple[str, float, float]]:
    settings, study = PlaceboSettings(), Study(name="benchmark", models=(MODEL,))
    (fit,), seconds = _timed(lambda: fit_study(Panel(table), study, settings))
    if not isinstance(fit, Fit):
        raise ValueError(f"The placebo cannot run on this warehouse: {fit.reason}.")
    looped, loop_seconds = _timed(lambda: refit_each_draw(table, fit, settings, LOOPED_DRAWS))
    ours = np.column_stack(list(fit.draws.values()))[:LOOPED_DRAWS]
    difference = float(np.abs(ours - looped).max())
    share = seconds / (loop_seconds * settings.draws / LOOPED_DRAWS)
    return [
        ("placebo: time over that of a loop of linearmodels fits", share, 0.01),
        ("placebo: largest difference from the loop", difference, 1e-8),
    ]


def refit_each_draw(table: pl.DataFrame, fit: Fit, settings: PlaceboSettings, draws: int) -> Floats:
    """The slides' recipe, step by step: build each data set, and fit MODEL to it."""
    panel, rows = Panel(table), fit.sample.rows
    funding, rate = (panel.numbers(text)[rows] for text in REGRESSORS)
    regressors = (
        table.select(FUND_YEAR)[rows]
        .with_columns(funding=funding, rate=rate, both=funding * rate)
        .to_pandas()
        .set_index(FUND_YEAR)
    )
    leverage, *risks = (panel.numbers(name)[rows] for name in INPUTS)
    pairings = list(rematchings(panel, rows, settings))
    estimates = []
    for draw in range(draws):
        source = np.empty(len(rows), dtype=int)
        for grid, partners in pairings:
            source[grid] = grid[partners[draw]]
        assets, liabilities, correlation = (risk[source] for risk in risks)
        owed = leverage * liabilities
        outcome = 1.65 * np.sqrt(assets**2 + owed**2 - 2 * correlation * assets * owed)
        dependent = regressors.assign(outcome=outcome)["outcome"]
        estimates.append(PanelOLS(dependent, regressors, entity_effects=True).fit().params)
    return np.array(estimates)


def _built_in_studies(table: pl.DataFrame) -> list[tuple[str, float, float]]:
    with tempfile.TemporaryDirectory() as empty:
        studies = load_studies(Home(Path(empty)))

    def seconds(panel: pl.DataFrame) -> float:
        settings = RegressionSettings()
        return _timed(
            lambda: regressions(analysis_panel=panel, studies=studies, settings=settings)
        )[1]

    copies = [table.with_columns(pl.col("fund_id", "system_id") + f"/{n}") for n in range(GROWTH)]
    once, grown = seconds(table), seconds(pl.concat(copies))
    return [
        ("studies: seconds for all the built-in ones", once, 8),
        (f"studies: times as long with {GROWTH} times the funds", grown / once, GROWTH),
    ]


def _timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    return work(), time.process_time() - start
