{{ result(made_from=['funds', 'fund_years', 'risk_weights', 'market_returns']) }}
