{{ result(made_from=['funds', 'fund_years', 'market_returns', 'rediscounted_liabilities']) }}
