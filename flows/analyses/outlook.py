from pyengine.analysis import Analysis

ANALYSES: tuple[Analysis, ...] = ()
