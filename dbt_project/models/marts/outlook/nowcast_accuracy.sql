{{ result(made_from=['nowcast_backtest']) }}
