"""Settings for the covariance matrix and for splitting reported totals."""

from datetime import date
from typing import Literal, Self

from pydantic import Field, model_validator

from pyengine.analysis import Section


class CovarianceSettings(Section):
    source: Literal["market", "paper"] = "market"
    """Either "market", an estimate, or "paper", Pennacchi and Rastad's printed Table 1."""
    start: date = date(1997, 2, 1)
    """The first day of the window. The paper's is 1997-02-01."""
    end: date | None = None
    """The last day of the window; the latest whole month if unset. The paper's is 2010-04-30."""
    assumptions: str | None = None
    """A file in inputs/assumptions, such as "office.csv". Its means, volatilities and correlations
    replace the source's in tracking error, the hedges and the simulation."""

    @model_validator(mode="after")
    def _spans_three_years(self) -> Self:
        if self.end is not None and (self.end - self.start).days < 3 * 365 - 1:
            raise ValueError("end must be at least three years after start")
        return self


class AllocationSettings(Section):
    foreign_equity_share: float = Field(default=0.35, ge=0, le=1)
    """The foreign part of equity, for a fund that reports only the total."""
    foreign_bond_share: float = Field(default=0.04, ge=0, le=1)
    """The foreign part of fixed income, for a fund that reports only the total."""


class MarketSettings(Section):
    covariance: CovarianceSettings = CovarianceSettings()
    allocation: AllocationSettings = AllocationSettings()
