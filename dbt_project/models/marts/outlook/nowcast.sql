{{ result(made_from=[
    'fund_years', 'risk_weights', 'market_returns', 'yield_curves', 'rediscounted_liabilities',
    'category_loadings'
]) }}
