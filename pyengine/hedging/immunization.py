"""Allocations with the least tracking error against liabilities (Pennacchi and Rastad, V.A)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats, Tables, first_reason, omissions, writes
from pyengine.hedging.mean_variance import is_singular, optimal_weights
from pyengine.markets.covariance import Covariance
from pyengine.markets.printed_moments import PRINTED_COVARIANCE
from pyengine.tracking_error import (
    BONDS,
    CLASSES,
    TYPICAL_ACTIVE_SHARE,
    bond_exposure,
    tracking_error,
)

PAPER_CLASSES = (
    "us_equity",
    "non_us_equity",
    "us_bonds",
    "non_us_bonds",
    "real_estate",
    "private_equity",
    "hedge_funds",
    "tips",
)


class Constraints(NamedTuple):
    basis: str
    allows_short_sales: bool
    excluded: tuple[str, ...] = ()


TABLE_4_COLUMNS = {
    1: Constraints("nominal", True, ("tips",)),
    2: Constraints("nominal", True, ("tips", "private_equity", "hedge_funds")),
    3: Constraints("nominal", False, ("tips",)),
    4: Constraints("real", True),
    5: Constraints("real", True, ("private_equity", "hedge_funds")),
    6: Constraints("real", True, ("tips",)),
    7: Constraints("real", False, ("tips",)),
    8: Constraints("real", False),
}


def immunize(
    covariance: Covariance,
    *,
    classes: Sequence[str],
    basis: str,
    wages: Floats,
    bonds: Floats,
    allows_short_sales: bool,
) -> tuple[Floats, Floats]:
    """Weights and their tracking error, for each pair of exposures to wages and to the bond."""
    matrix = covariance.select([*classes, "wage_growth", BONDS[basis]]).matrix
    pulls = np.c_[wages, bonds] @ matrix[-2:, :-2]
    weights = optimal_weights(matrix[:-2, :-2], pulls, allows_short_sales=allows_short_sales)
    errors = tracking_error(
        weights,
        covariance,
        classes=classes,
        bond=BONDS[basis],
        wage_exposure=wages,
        bond_exposure=bonds,
    )
    return weights, errors


def typical_allocation(covariance: Covariance, constraints: Constraints) -> dict[str, float]:
    """The typical plan's weight in each allowed class, and its `tracking_error`.

    Empty where short sales are allowed and the covariance is singular: no answer is unique.
    """
    classes = [name for name in PAPER_CLASSES if name not in constraints.excluded]
    is_short = constraints.allows_short_sales
    if not classes or (is_short and is_singular(covariance.select(classes).matrix)):
        return {}
    weights, errors = immunize(
        covariance,
        classes=classes,
        basis=constraints.basis,
        wages=np.array([TYPICAL_ACTIVE_SHARE]),
        bonds=np.ones(1),
        allows_short_sales=is_short,
    )
    return dict(zip(classes, weights[0], strict=True)) | {"tracking_error": errors[0]}


@writes("immunizing_allocations")
def immunizing_allocations(*, covariances: pl.DataFrame, return_moments: pl.DataFrame) -> Tables:
    """The eight columns of Table 4, on the paper's covariance and on the warehouse's.

    A stand-in is a mix of other series, so shorting one against the other would hedge nothing
    real. Stand-ins are therefore excluded wherever short sales are allowed.
    """
    rows = []
    for source, covariance, stand_ins in (
        ("printed", PRINTED_COVARIANCE, ()),
        ("warehouse", Covariance.from_table(covariances), _stand_ins(return_moments)),
    ):
        for column, (basis, is_short, excluded) in TABLE_4_COLUMNS.items():
            constraints = Constraints(basis, is_short, excluded + (stand_ins if is_short else ()))
            if found := typical_allocation(covariance, constraints):
                rows.append(
                    {
                        "covariance": source,
                        "market_source": "paper"
                        if source == "printed"
                        else covariances["source"][0],
                        "table_column": column,
                        "basis": basis,
                        "allows_short_sales": is_short,
                        "stand_in_weight": sum((found.get(name, 0) for name in stand_ins), 0.0),
                        **found,
                    }
                )
    table = pl.DataFrame(rows).rename({name: f"{name}_weight" for name in PAPER_CLASSES})
    return {"immunizing_allocations": table}


@writes("fund_immunizing_allocations", "omissions")
def fund_immunizing_allocations(
    *,
    fund_years: pl.DataFrame,
    covariances: pl.DataFrame,
    return_moments: pl.DataFrame,
    tracking_error: pl.DataFrame,
) -> Tables:
    """Each fund-year's long-only immunizing portfolio, and the tracking error it would save."""
    covariance = Covariance.from_table(covariances)
    plans = fund_years.with_columns(
        first_reason((pl.col("active_share").is_null(), "no count of actives and retirees"))
    )
    ready = plans.filter(pl.col("reason").is_null()).select(*FUND_YEAR, "active_share")
    shares = ready["active_share"].to_numpy()
    tables = []
    for basis in BONDS:
        weights, errors = immunize(
            covariance,
            classes=CLASSES,
            basis=basis,
            wages=shares,
            bonds=bond_exposure(shares),
            allows_short_sales=False,
        )
        columns = {f"{name}_weight": weights[:, i] for i, name in enumerate(CLASSES)}
        tables.append(
            ready.with_columns(
                benchmark=pl.lit(f"{basis}_adjusted"),
                immunized_tracking_error=errors,
                stand_in_weight=weights @ np.isin(CLASSES, _stand_ins(return_moments)),
                market_source=pl.lit(covariances["source"][0]),
                **columns,
            )
        )
    key = [*FUND_YEAR, "benchmark"]
    table = (
        pl.concat(tables)
        .join(tracking_error.select(*key, "tracking_error"), on=key, how="left")
        .with_columns(
            tracking_error_saved=pl.col("tracking_error") - pl.col("immunized_tracking_error")
        )
    )
    return {
        "fund_immunizing_allocations": table,
        "omissions": omissions(plans, "fund_immunizing_allocations"),
    }


def _stand_ins(return_moments: pl.DataFrame) -> tuple[str, ...]:
    return tuple(return_moments.filter(pl.col("stand_in_share") > 0.5)["series"])
