{{ result(made_from=['funds', 'fund_years', 'risk_weights', 'covariances', 'return_moments']) }}
