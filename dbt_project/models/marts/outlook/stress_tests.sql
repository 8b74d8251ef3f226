{{ result(made_from=['nowcast', 'market_returns', 'yield_curves']) }}
