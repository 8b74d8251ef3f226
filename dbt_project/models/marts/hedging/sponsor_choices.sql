{{ result(made_from=['funds', 'fund_years', 'rediscounted_liabilities', 'state_years']) }}
