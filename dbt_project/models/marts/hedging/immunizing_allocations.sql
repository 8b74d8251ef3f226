{{ result(made_from=['covariances', 'return_moments']) }}
