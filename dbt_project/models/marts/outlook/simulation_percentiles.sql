{{ result(made_from=['nowcast', 'covariances']) }}
