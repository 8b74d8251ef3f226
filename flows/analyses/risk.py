"""Value at risk, liabilities at market yields, performance and funding."""

from pyengine.risk.backtest import value_at_risk_backtest
from pyengine.risk.category_indexes import category_indexes
from pyengine.risk.funding_measures import funding_measures
from pyengine.risk.peer_percentiles import peer_percentiles
from pyengine.risk.performance import performance
from pyengine.risk.rediscounting import rediscounted_liabilities
from pyengine.risk.risky_shares import risky_shares
from pyengine.risk.value_at_risk import value_at_risk

ANALYSES = (
    category_indexes,
    rediscounted_liabilities,
    value_at_risk,
    value_at_risk_backtest,
    risky_shares,
    performance,
    funding_measures,
    peer_percentiles,
)
