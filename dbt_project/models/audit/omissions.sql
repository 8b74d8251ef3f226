{{ result(made_from=['fund_years']) }}
