{{ result(made_from=['nowcast', 'funds']) }}
