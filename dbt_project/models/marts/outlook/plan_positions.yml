version: 2
models:
  - name: plan_positions
    description: >-
      One row for each plan with a nowcast: its estimated position today and its own funding
      policy. Stress tests, the simulation and `pensions what-if` all start here. Flows are those
      of the coming year.
    data_tests:
      - grain: {arguments: {key: [fund_id]}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: peer_group, data_type: varchar, description: "The peer group, as in funds."}
      - {name: as_of, data_type: date, description: "The latest market day, from which this starts."}
      - {name: fiscal_year, data_type: integer, description: "The plan's last fiscal year that the nowcast has read."}
      - {name: market_assets_usd, data_type: double, meta: {range: amount}, description: "Assets at market value, as in nowcast."}
      - {name: deferred_gains_usd, data_type: double, meta: {range: signed_amount}, description: "Gains that smoothing has yet to recognise: market less actuarial assets, within 30% of market assets. Negative for losses."}
      - {name: actuarial_liability_usd, data_type: double, meta: {range: amount}, description: "The liability at the plan's own rate, as in nowcast."}
      - {name: funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over the actuarial liability."}
      - {name: discount_rate, data_type: double, meta: {range: discount_rate}, description: "The plan's discount rate."}
      - {name: implied_discount_rate, data_type: double, meta: {range: interest_rate}, description: "As in nowcast."}
      - {name: market_rate, data_type: double, meta: {range: interest_rate}, description: "As in nowcast."}
      - {name: duration, data_type: double, meta: {range: duration}, description: "The liability's modified duration at the discount rate."}
      - {name: convexity, data_type: double, meta: {range: convexity}, description: "Its convexity."}
      - {name: active_share, data_type: double, meta: {range: share}, description: "Active members over active members and retirees, as in the last tracking error."}
      - {name: payroll_usd, data_type: double, meta: {range: amount}, description: "The pay of active members. A closed plan's follows its own trend."}
      - {name: normal_cost_usd, data_type: double, meta: {range: amount}, description: "The cost of the year's new benefits."}
      - {name: benefits_usd, data_type: double, meta: {range: amount}, description: "Benefits, refunds and administration."}
      - {name: employee_contributions_usd, data_type: double, meta: {range: amount}, description: "Contributions from members."}
      - {name: employer_cost_usd, data_type: double, meta: {range: amount}, description: "What the employer pays at its last reported rate, less any one-off. current_rate holds this share of payroll, or these dollars for a closed plan."}
      - {name: is_closed, data_type: boolean, description: "The plan takes no new members, or has no active ones."}
      - {name: payroll_trend, data_type: double, meta: {range: growth}, description: "The recent yearly change in a closed plan's payroll, or 0 if it grew."}
      - {name: working_years, data_type: double, meta: {range: years}, description: "The years until a closed plan's last member retires."}
      - {name: amortization, data_type: varchar, description: "open restarts the period yearly; closed gives each year's loss a period of its own."}
      - {name: payments, data_type: varchar, description: "level_percent or level_dollar. A closed plan pays level dollars."}
      - {name: amortization_years, data_type: integer, meta: {range: amortization_years}, description: "The period: as reported, up to 50 years, and at least 10 if closed."}
      - {name: smoothing_years, data_type: integer, meta: {range: smoothing_years}, description: "The years over which gains and losses enter the bill; 1 is no smoothing."}
      - {name: share_paid, data_type: double, meta: {range: share}, description: "The share of its bill that the employer paid in its last report, up to 1."}
      - {name: pays_above_bill, data_type: boolean, description: "The employer usually pays over 110% of its bill, as where the law sets the rate. It keeps that rate for one period."}
      - {name: scheduled_payment_usd, data_type: double, meta: {range: amount}, description: "The payment on the deficit that the last reported bill implies; 0 if none is in force."}
      - {name: scheduled_years, data_type: integer, meta: {range: years}, description: "The years that it has still to run."}
      - {name: bill_share, data_type: double, meta: {range: share}, description: "The last reported bill over what the plan's rules gave then, up to 1. It rises to 1 over one period."}
      - {name: is_method_assumed, data_type: boolean, description: "The plan reports no amortisation method, or only half of one, so closed or level_percent is used."}
      - {name: is_period_assumed, data_type: boolean, description: "It reports no period, so 20 years is used."}
      - {name: is_smoothing_assumed, data_type: boolean, description: "It reports no smoothing period, so 5 years is used."}
      - {name: is_share_paid_assumed, data_type: boolean, description: "It has not reported its bill within five years of its last payment, so it is taken to pay in full."}
      - {name: reported_fiscal_year, data_type: integer, meta: {range: calendar_year}, description: "The last fiscal year for which the employer's payment is reported."}
      - {name: reported_employer_cost_usd, data_type: double, meta: {range: amount}, description: "That payment. Where only regular contributions are reported, and used to be over 90% of it, they are scaled up."}
      - {name: reported_payroll_usd, data_type: double, meta: {range: amount}, description: "That year's payroll, or the last reported one grown to that year."}
      - {name: reported_employer_rate, data_type: double, meta: {range: ratio}, description: "That payment over payroll. Null for a closed plan."}
      - {name: us_equity_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in us_equity."}
      - {name: non_us_equity_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in non_us_equity."}
      - {name: us_bonds_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in us_bonds."}
      - {name: non_us_bonds_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in non_us_bonds."}
      - {name: risky_bonds_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in risky_bonds."}
      - {name: tips_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in tips."}
      - {name: real_estate_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in real_estate."}
      - {name: private_equity_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in private_equity."}
      - {name: hedge_funds_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in hedge_funds."}
      - {name: commodities_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in commodities."}
      - {name: other_alternatives_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in other_alternatives."}
      - {name: cash_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in cash."}
      - {name: other_weight, data_type: double, meta: {range: summed_weight}, description: "The share of assets in other."}
      - {name: is_allocation_assumed, data_type: boolean, description: "The plan had reported no allocation, so its peers' mean is used."}
      - {name: is_flow_assumed, data_type: boolean, description: "The plan had not reported contributions, benefits or normal cost, so a typical share of its liability is used."}
      - {name: has_asset_mismatch, data_type: boolean, description: "The accounts cover more or less than the valuation, so the starting assets were scaled to it: is_scope_matched in fund_years."}
