"""Invented finances for the states."""

import numpy as np
import polars as pl

from pyengine.analysis import Floats

YEARS = np.arange(1990, 2026)
RATINGS = np.array(["AAA", "AA+", "AA", "AA-", "A+", "A", "A-"])


def simulate_states(random: np.random.Generator, roster: pl.DataFrame) -> pl.DataFrame:
    """A state's size follows its funds', so that pension debt is a plausible share of income."""
    sizes = roster.drop_nulls("state").group_by("state").agg(pl.sum("first_members"))
    states, members = (column.to_numpy() for column in sizes.sort("state"))
    shape = (len(states), len(YEARS))

    def drifting(median: float, *, spread: float, growth: float, volatility: float) -> Floats:
        steps = random.normal(growth, volatility, shape).cumsum(axis=1)
        return median * np.exp(random.normal(0, spread, (len(states), 1)) + steps)

    population = members[:, None] * drifting(20, spread=0.2, growth=0.009, volatility=0.005)
    income = population * drifting(19_000, spread=0.13, growth=0.037, volatility=0.018)
    debt_to_income = drifting(0.075, spread=0.4, growth=0, volatility=0.04)
    notch = drifting(1, spread=0.3, growth=0, volatility=0.05) * debt_to_income / 0.05
    columns = {
        "state": np.repeat(states.astype(str), len(YEARS)),
        "year": np.tile(YEARS, len(states)),
        "union_share": drifting(0.33, spread=0.4, growth=0, volatility=0.03).clip(max=0.8).round(4),
        "personal_income_usd": income.astype(np.int64),
        "population": population.astype(np.int64),
        "debt_usd": (income * debt_to_income).astype(np.int64),
        "bond_rating": RATINGS[notch.astype(int).clip(max=len(RATINGS) - 1)],
    }
    return pl.DataFrame({name: values.ravel() for name, values in columns.items()})
