from pyengine.regression.results import regressions

ANALYSES = (regressions,)
