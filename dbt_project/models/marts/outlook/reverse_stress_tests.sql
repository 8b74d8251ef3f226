{{ result(made_from=['nowcast']) }}
