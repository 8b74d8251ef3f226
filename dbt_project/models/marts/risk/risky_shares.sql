{{ result(made_from=['funds', 'fund_years', 'allocations']) }}
