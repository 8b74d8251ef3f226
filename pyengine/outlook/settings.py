"""The settings of this package."""

from pyengine.analysis import Section


class OutlookSettings(Section):
    """One field for each table of `pensions.toml`."""
