from pyengine.analysis import Analysis
from pyengine.regression.results import regressions

ANALYSES: tuple[Analysis, ...] = (regressions,)
