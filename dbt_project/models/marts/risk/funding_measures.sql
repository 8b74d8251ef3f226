{{ result(made_from=['fund_years', 'yield_curves']) }}
