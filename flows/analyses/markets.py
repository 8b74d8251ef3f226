from pyengine.fund_returns import fund_returns
from pyengine.markets.market_returns import market_returns
from pyengine.markets.moments import covariances
from pyengine.markets.yield_curves import yield_curves
from pyengine.tracking_error import tracking_errors

ANALYSES = (
    yield_curves,
    market_returns,
    covariances,
    tracking_errors,
    fund_returns,
)
