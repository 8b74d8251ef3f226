{{ result(made_from=['funds', 'fund_years', 'liability_sensitivities', 'yield_curves']) }}
