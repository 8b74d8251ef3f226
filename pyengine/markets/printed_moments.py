"""Table 1 of Pennacchi and Rastad (2010): annual moments of log returns, 1997-02 to 2010-04."""

import numpy as np

from pyengine.markets.covariance import Covariance

# series: mean, standard deviation, and the correlations with the series above it
_TABLE = {
    "us_equity": (0.0533, 0.1714, ""),
    "non_us_equity": (0.0488, 0.1891, ".87091"),
    "us_bonds": (0.0727, 0.0885, ".06412 .11068"),
    "non_us_bonds": (0.0529, 0.0838, ".04328 .22146 .49819"),
    "real_estate": (0.0858, 0.2447, ".57669 .57607 .17921 .16747"),
    "private_equity": (0.1295, 0.1232, ".79986 .73599 -.20965 -.17387 .46705"),
    "hedge_funds": (0.0815, 0.0512, ".63777 .69356 .12148 .02080 .33082 .74276"),
    "tips": (0.0666, 0.0601, ".06630 .14086 .70857 .49254 .25107 -.07349 .15824"),
    "wage_growth": (
        0.0293,
        0.0107,
        "-.27389 -.29040 .20711 .14081 -.00980 -.25375 -.21839 .15864",
    ),
    "nominal_bond_15y": (
        0.0795,
        0.1376,
        "-.07907 -.04836 .94010 .46061 .02485 -.29953 -.01632 .66265 .25426",
    ),
    "real_bond_15y": (
        0.0795,
        0.0971,
        ".04059 .11604 .72275 .49579 .16940 -.18294 .14551 .95675 .18128 .68908",
    ),
}

PRINTED_MEANS = {name: row[0] for name, row in _TABLE.items()}
PRINTED_VOLATILITIES = {name: row[1] for name, row in _TABLE.items()}


def _printed_covariance() -> Covariance:
    lower = np.zeros((len(_TABLE), len(_TABLE)))
    for index, (_, _, correlations) in enumerate(_TABLE.values()):
        lower[index, :index] = [float(value) for value in correlations.split()]
    volatility = np.array(list(PRINTED_VOLATILITIES.values()))
    correlation = lower + lower.T + np.eye(len(_TABLE))
    return Covariance(tuple(_TABLE), correlation * np.outer(volatility, volatility))


PRINTED_COVARIANCE = _printed_covariance()
