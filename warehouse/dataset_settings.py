"""Settings of how datasets stand to each other."""

from pyengine.analysis import Section


class DatasetSettings(Section):
    """Datasets, by the names that their mappings give them. The Public Plans Data are "ppd"."""

    precedence: tuple[str, ...] = ()
    """Datasets whose values win, in order, as in ["wilshire", "ppd"]. Corrections still come
    first, and the datasets not listed follow in the usual order."""
    studied: tuple[str, ...] = ()
    """Datasets that get an analysis panel of their own values, for `pensions study --dataset`.
    One that a study file names gets it anyway. Each adds to the time of a refresh."""
