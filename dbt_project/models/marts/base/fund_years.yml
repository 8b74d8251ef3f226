version: 2
models:
  - name: fund_years
    description: >-
      One row for each fund and fiscal year, as reported, in dollars and fractions. A value that was
      set aside is null here. It is listed in audit.data_issues, as is one that was mended. US
      public plans come from the Public Plans Data (Center for Retirement Research at Boston
      College, MissionSquare, NASRA and GFOA).
    data_tests:
      - grain: {arguments: {key: [fund_id, fiscal_year]}}
      - relationships: {arguments: {column_name: fund_id, to: "ref('funds')", field: fund_id}}
    columns:
      - {name: fund_id, data_type: varchar, description: "The fund, as in funds."}
      - {name: fiscal_year, data_type: integer, description: "The fiscal year, as the source names it. PPD's is the year in which it ends."}
      - {name: fiscal_year_end, data_type: date, description: "The last day of the fiscal year."}
      - {name: is_year_end_assumed, data_type: boolean, description: "True if no year end was given, and it is the fund's nearest known one, or else 30 June (31 December for a private fund)."}
      - {name: valuation_date, data_type: date, description: "The date of the actuarial valuation."}
      - {name: market_assets_usd, data_type: double, meta: {range: fund_size}, description: "Assets at market value at the year's end, of the plan that the liability covers. An estimate where is_scope_matched."}
      - {name: opening_market_assets_usd, data_type: double, meta: {range: fund_size}, description: "Assets at market value at the year's start."}
      - {name: actuarial_assets_usd, data_type: double, meta: {range: fund_size}, description: "Assets as the actuary values them, usually smoothed."}
      - {name: actuarial_liability_usd, data_type: double, meta: {range: fund_size}, description: "The accrued liability, at the fund's own discount rate."}
      - {name: is_actuarial_stale, data_type: boolean, description: "True if the liability only repeated the year before. PPD's repeated values are set aside."}
      - {name: funded_ratio, data_type: double, description: "Actuarial assets over the actuarial liability.",
         meta: {range: ratio, equals: "actuarial_assets_usd / nullif(actuarial_liability_usd, 0)"}}
      - {name: market_funded_ratio, data_type: double, meta: {range: ratio}, description: "Market assets over the actuarial liability."}
      - {name: total_pension_liability_usd, data_type: double, meta: {range: fund_size}, description: "The liability under GASB 67, at the blended discount rate."}
      - {name: discount_rate, data_type: double, meta: {range: discount_rate}, description: "The assumed return, at which the actuarial liability is discounted."}
      - {name: blended_discount_rate, data_type: double, meta: {range: blended_discount_rate}, description: "The discount rate under GASB 67."}
      - {name: inflation_assumption, data_type: double, meta: {range: inflation_assumption}, description: "The assumed yearly inflation."}
      - {name: payroll_growth_assumption, data_type: double, meta: {range: payroll_growth_assumption}, description: "The assumed yearly growth of payroll."}
      - {name: amortization_years, data_type: double, meta: {range: amortization_years}, description: "The years over which the unfunded liability is paid off."}
      - {name: asset_smoothing_years, data_type: double, meta: {range: smoothing_years}, description: "The years over which gains and losses enter actuarial assets."}
      - {name: investment_return, data_type: double, meta: {range: fund_return}, description: "The return for the fiscal year."}
      - {name: is_return_estimated, data_type: boolean, description: "True if the source estimated the return, or if it comes from the accounts because the reported one contradicts them."}
      - {name: is_return_net, data_type: boolean, description: "True if the return is net of fees; null if the fund does not say."}
      - {name: benchmark_return, data_type: double, meta: {range: fund_return}, description: "The return of the fund's own benchmark."}
      - {name: payroll_usd, data_type: double, meta: {range: yearly_flow}, description: "The pay of active members."}
      - {name: active_count, data_type: bigint, meta: {range: member_count}, description: "Members at work."}
      - {name: retiree_count, data_type: bigint, meta: {range: member_count}, description: "Retirees and other beneficiaries."}
      - {name: inactive_count, data_type: bigint, meta: {range: member_count}, description: "Vested members who have left and are not yet paid."}
      - {name: active_share, data_type: double, meta: {range: share}, description: "Active members over active members and retirees."}
      - {name: average_active_age, data_type: double, meta: {range: age}, description: "The mean age of active members, in years."}
      - {name: average_active_tenure, data_type: double, meta: {range: tenure}, description: "The mean service of active members, in years."}
      - {name: contributions_usd, data_type: double, meta: {range: yearly_flow}, description: "All contributions received."}
      - {name: employer_contributions_usd, data_type: double, meta: {range: yearly_flow}, description: "Contributions from employers, with what a state pays on their behalf."}
      - {name: employee_contributions_usd, data_type: double, meta: {range: yearly_flow}, description: "Regular contributions from members."}
      - {name: required_contribution_usd, data_type: double, meta: {range: yearly_flow}, description: "The employers' actuarially required contribution."}
      - {name: benefits_usd, data_type: double, meta: {range: yearly_flow}, description: "Benefits paid, as a positive number."}
      - {name: deductions_usd, data_type: double, meta: {range: yearly_flow}, description: "Benefits, refunds and administration, as a positive number."}
      - {name: investment_expense_usd, data_type: double, meta: {range: investment_expense}, description: "Investment expenses, as a positive number."}
      - {name: normal_cost_rate, data_type: double, meta: {range: normal_cost_rate}, description: "The cost of the year's new benefits, as a share of payroll."}
      - {name: employee_normal_cost_rate, data_type: double, meta: {range: employee_normal_cost_rate}, description: "The members' part of the normal cost rate."}
      - {name: employer_normal_cost_rate, data_type: double, meta: {range: employer_normal_cost_rate}, description: "The employers' part of the normal cost rate."}
      - {name: foreign_equity_share, data_type: double, meta: {range: share}, description: "The foreign part of equity, where a source gives or implies it."}
      - {name: source_file, data_type: varchar, description: "The file that speaks first in the dataset that gives most of the row. audit.value_sources has each value's own."}
      - {name: reported_market_assets_usd, data_type: double, meta: {range: fund_size}, description: "Market assets as the fund's accounts give them. They differ from market_assets_usd only where is_scope_matched."}
      - {name: is_scope_matched, data_type: boolean, description: "True if the accounts cover more or less than the valuation, so that market assets and cash flows were scaled to it and are estimates."}
      - {name: regular_employer_contributions_usd, data_type: double, meta: {range: yearly_flow}, description: "The regular part of employer_contributions_usd, without special payments or what a state pays on employers' behalf."}
      - {name: amortization_method, data_type: varchar, description: "open if the amortisation period restarts each year, closed if it ends on one date, fixed if each year's loss has its own."}
      - {name: is_level_percent, data_type: boolean, description: "True if payments on the unfunded liability grow with payroll; false if they are level dollars."}
      - {name: is_valued_at_market, data_type: boolean, description: "True if the actuary takes assets at market value, with no smoothing."}
      - {name: is_closed, data_type: boolean, description: "True if the plan takes no new members. PPD gives today's state for every year."}
      - {name: source, data_type: varchar, description: "Where the row's values and weights come from, corrections apart: ppd, panel for users' tables, or mixed."}
      - {name: datasets, data_type: varchar, description: "The datasets that give them, parted by commas."}
