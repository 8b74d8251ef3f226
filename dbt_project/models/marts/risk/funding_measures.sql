{{ result(made_from=['funds', 'fund_years', 'yield_curves']) }}
