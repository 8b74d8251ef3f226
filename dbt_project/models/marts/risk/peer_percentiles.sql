{{ result(made_from=[
    'funds', 'fund_years', 'rediscounted_liabilities', 'value_at_risk', 'tracking_error',
    'risky_shares', 'performance', 'funding_measures'
]) }}
