{{ result(made_from=[
    'funds', 'fund_years', 'risk_weights', 'market_returns', 'yield_curves',
    'category_loadings', 'rediscounted_liabilities'
]) }}
