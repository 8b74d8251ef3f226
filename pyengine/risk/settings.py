"""The settings of this package."""

from typing import Literal

from pydantic import Field

from pyengine.analysis import Section


class CategoryIndexSettings(Section):
    """The regression that finds which market indexes each asset class follows."""

    folds: int = Field(default=10, ge=2, le=50)
    """Folds of the cross-validation that picks the penalty. A fold is a set of whole years."""
    seed: int = Field(default=2024, ge=0)
    """Seed of the draw that deals years into folds."""
    default_residual_volatility: float = Field(default=0.03, ge=0, le=0.5)
    """A fund's own annual risk, when too few returns are loaded to estimate it."""


class ValueAtRiskSettings(Section):
    """Value at risk over one year."""

    multiplier: float = Field(default=1.65, gt=0, le=10)
    """Standard deviations of loss: 1.65 is the worst year in twenty, 2.33 in a hundred."""
    window: Literal["previous_year", "same_year"] = "previous_year"
    """The fiscal year whose daily returns measure a year's risk."""
    year_start_sources: tuple[str, ...] = ("form5500",)
    """Panel files, by part of their name, whose weights are those of the year's start."""


class UnderfundingSettings(Section):
    """Underfunding per participant."""

    accrued_share: float = Field(default=0.85, gt=0, le=1)
    """Benefits earned to date, as a share of the entry-age-normal liability."""
    duration: float = Field(default=10, gt=0, le=30)
    """Years: the duration given to every liability, and the maturity of the Treasury yield."""


class PeerSettings(Section):
    """Each fund's percentile among its peers."""

    minimum_count: int = Field(default=5, ge=2)
    """The fewest funds, in a peer group and year, that are ranked."""


class RiskSettings(Section):
    """One field for each table of `pensions.toml`."""

    category_indexes: CategoryIndexSettings = CategoryIndexSettings()
    value_at_risk: ValueAtRiskSettings = ValueAtRiskSettings()
    underfunding: UnderfundingSettings = UnderfundingSettings()
    peers: PeerSettings = PeerSettings()
