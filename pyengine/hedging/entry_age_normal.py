"""Entry-age-normal funding of one cohort (Andonov, Bauer and Cremers, appendix A).

Members work for `working_years`, then draw a level `pension` for `retired_years`. There is no
inflation, pay rise or early death, and every flow falls at year end.
"""

from dataclasses import dataclass

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.hedging.amortization import amortization_payment, annuity_factor


@dataclass(frozen=True, kw_only=True)
class Career:
    working_years: int = 30
    retired_years: int = 20
    pension: float = 10.0


def normal_cost(career: Career, *, rate: float) -> float:
    """The level contribution that grows, over the working years, to the pension's value."""
    at_retirement = career.pension * annuity_factor(rate, years=career.retired_years)
    at_entry = at_retirement / (1 + rate) ** career.working_years
    return float(amortization_payment(at_entry, rate=rate, years=career.working_years))


def accrued_liability(career: Career, *, rate: float, years_since_entry: Floats | float) -> Floats:
    """Past normal costs with interest while members work, then the pensions still to be paid."""
    accumulation = annuity_factor(rate, years=years_since_entry) * (1 + rate) ** years_since_entry
    years_left = career.working_years + career.retired_years - years_since_entry
    return np.where(
        years_since_entry < career.working_years,
        normal_cost(career, rate=rate) * accumulation,
        career.pension * annuity_factor(rate, years=years_left),
    )


def project_cohort(
    career: Career,
    *,
    years_since_entry: int,
    assets: float,
    rate: float,
    asset_return: float,
    amortization_years: int,
    pays_catch_up: bool,
    horizon: int,
) -> pl.DataFrame:
    """The cohort's balance sheet at the end of years 0 to `horizon`, and each year's flows.

    A deficit is amortised afresh each year over `amortization_years`, or over the cohort's
    remaining life where that is shorter. The projection stops while a pension is still owed.
    """
    life = career.working_years + career.retired_years - years_since_entry
    ages = years_since_entry + np.arange(min(horizon + 1, life), dtype=float)
    liabilities = accrued_liability(career, rate=rate, years_since_entry=ages)
    cost = normal_cost(career, rate=rate)

    rows: list[tuple] = [(0, assets, liabilities[0], None, None)]
    for year in range(1, len(ages)):
        is_working = ages[year] <= career.working_years
        contribution, benefit = (cost, 0.0) if is_working else (0.0, career.pension)
        period = min(amortization_years, life - year + 1)
        due = amortization_payment(liabilities[year - 1] - assets, rate=rate, years=period)
        catch_up = float(due) if pays_catch_up else 0.0
        assets = assets * (1 + asset_return) + contribution + catch_up - benefit
        rows.append((year, assets, liabilities[year], contribution, catch_up))

    amounts = dict.fromkeys(["assets", "liability", "normal_cost", "catch_up"], pl.Float64)
    return pl.DataFrame(rows, schema={"year": pl.Int32, **amounts}, orient="row").with_columns(
        deficit=pl.col("liability") - pl.col("assets"),
        funded_ratio=pl.col("assets") / pl.col("liability"),
        contribution=pl.col("normal_cost") + pl.col("catch_up"),
    )
