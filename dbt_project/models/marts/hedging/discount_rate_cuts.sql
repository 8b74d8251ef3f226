{{ result(made_from=['fund_years', 'rediscounted_liabilities']) }}
