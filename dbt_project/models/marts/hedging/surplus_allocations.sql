{{ result(made_from=['market_returns', 'yield_curves']) }}
