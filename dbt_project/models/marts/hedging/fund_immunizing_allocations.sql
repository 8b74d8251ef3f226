{{ result(made_from=['fund_years', 'covariances', 'return_moments', 'tracking_error']) }}
