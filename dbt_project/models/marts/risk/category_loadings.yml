version: 2
models:
  - name: category_loadings
    description: >-
      One row for each asset class and market series. The estimated mix of series that the class
      follows, fitted by post-LASSO on all years. A class's loadings sum to one.
    data_tests:
      - grain: {arguments: {key: [asset_class, series]}}
    columns:
      - {name: asset_class, data_type: varchar, description: "The class, as in risk_weights."}
      - {name: series, data_type: varchar, description: "A daily series of market_returns, or US equity lagged a quarter or a year. Cash completes the mix, and is negative for a geared class."}
      - {name: loading, data_type: double, description: "The series' weight in the mix that explains reported returns.",
         meta: {range: unbounded, equals: "1 + loading - sum(loading) over (partition by asset_class)"}}
      - {name: risk_loading, data_type: double, description: "Its weight in the mix that measures risk, where lagged equity counts as current equity.",
         meta: {range: unbounded, equals: "1 + risk_loading - sum(risk_loading) over (partition by asset_class)"}}
      - {name: prior_loading, data_type: double, meta: {range: share}, description: "The loading before fitting: one on the class's own series, which may be a stand-in."}
      - {name: is_fitted, data_type: boolean, description: "True if the LASSO selected the term; otherwise the loading is the prior."}
      - {name: residual_volatility, data_type: double, meta: {range: volatility}, description: "Annual standard deviation of what the whole fit leaves unexplained; the default setting if nothing was fitted."}
      - {name: r_squared, data_type: double, meta: {range: r_squared}, description: "The share of the variance of reported returns that the whole fit explains. Null if too few returns are loaded to fit."}
      - {name: penalty, data_type: double, meta: {range: non_negative}, description: "The cross-validated penalty of the whole fit."}
      - {name: observation_count, data_type: integer, meta: {range: count}, description: "The fund-years available to the whole fit."}
