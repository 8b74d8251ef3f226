{{ result(made_from=['fund_years', 'risk_weights', 'market_returns']) }}
