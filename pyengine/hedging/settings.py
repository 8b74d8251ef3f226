"""The settings of this package."""

from pyengine.analysis import Section


class HedgingSettings(Section):
    """One field for each table of `pensions.toml`."""
