"""The settings of this package."""

from pydantic import Field

from pyengine.analysis import Section


class PlaceboSettings(Section):
    """The rematched data sets against which regressions of net-worth risk are judged."""

    draws: int = Field(default=1000, ge=1, le=20_000)
    """How many data sets are drawn."""
    seed: int = Field(default=2024, ge=0)
    """Seed of the draw that rematches the funds."""


class RegressionSettings(Section):
    """One field for each table of `pensions.toml`."""

    placebo: PlaceboSettings = PlaceboSettings()
