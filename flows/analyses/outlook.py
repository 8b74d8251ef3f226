from pyengine.outlook.backtest import nowcast_backtest
from pyengine.outlook.nowcast import nowcast
from pyengine.outlook.simulation import simulation
from pyengine.outlook.stress import stress_tests

ANALYSES = (nowcast_backtest, nowcast, stress_tests, simulation)
