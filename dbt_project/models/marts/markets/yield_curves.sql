{{ result(made_from=['market_series']) }}
