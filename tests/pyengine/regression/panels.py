"""Small invented panels, and a short way to run one model on them."""

import numpy as np
import polars as pl

from pyengine.regression.results import regressions
from pyengine.regression.settings import PlaceboSettings, RegressionSettings
from pyengine.regression.study import Model, Study


def unbalanced(funds=48, years=12, kept=0.75, seed=1):
    """y = 2x - z, with fund and year effects, and with errors that grow with x."""
    random = np.random.default_rng(seed)
    fund, year = (index.ravel() for index in np.indices((funds, years)))

    def noise():
        by_fund, by_year = random.normal(size=funds), random.normal(size=years)
        return by_fund[fund] + by_year[year] + random.normal(size=len(fund))

    x, z = noise(), noise()
    return pl.DataFrame(
        {
            "fund_id": [f"f{number:03}" for number in fund],
            "system_id": [f"s{number // 2}" for number in fund],
            "state": [f"S{number % 7}" for number in fund],
            "fiscal_year": 2001 + year,
            "is_synthetic": False,
            "is_public": fund % 3 == 0,
            "rate": random.normal(size=years)[year],
            "x": x,
            "z": z,
            "y": 2 * x - z + noise() * (1 + abs(x) / 3),
            "nothing": pl.repeat(None, len(fund), dtype=pl.Float64, eager=True),
        }
    ).filter(random.random(len(fund)) < kept)


def run_study(panel, draws=20, **declared):
    settings = RegressionSettings(placebo=PlaceboSettings(draws=draws))
    study = Study(name="study", **declared)
    return regressions(analysis_panel=panel, studies=[study], settings=settings)


def fit(panel, formula, **options):
    """The model's row, and its coefficients' rows by term."""
    tables = run_study(panel, models=[Model(name="model", formula=formula, **options)])
    terms = {row["term"]: row for row in tables["regression_coefficients"].to_dicts()}
    return tables["regression_models"].row(0, named=True), terms


def with_net_worth(panel, seed=2):
    """Adds the columns that a placebo reads. The risk is the slides' formula, written out."""
    random = np.random.default_rng(seed)
    leverage, assets, owed, correlation = (
        random.uniform(*bounds, len(panel)) for bounds in ((1, 3), (0.05, 0.2), (0.1, 0.2), (-1, 1))
    )
    variance = assets**2 + (leverage * owed) ** 2 - 2 * leverage * assets * owed * correlation
    return panel.with_columns(
        liabilities_to_assets=leverage,
        asset_volatility=assets,
        liability_volatility=owed,
        asset_liability_correlation=correlation,
        net_worth_to_assets_var=1.65 * np.sqrt(variance),
        net_worth_to_liabilities_var=1.65 * np.sqrt(variance) / leverage,
        treasury_funded_ratio=1 / leverage,
        treasury_yield_5y="rate",
    )
