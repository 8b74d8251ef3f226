{{ result(made_from=['market_returns']) }}
