{{ result(made_from=['funds', 'market_returns']) }}
