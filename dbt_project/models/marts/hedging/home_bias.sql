{{ result(made_from=['fund_years', 'market_returns', 'yield_curves']) }}
