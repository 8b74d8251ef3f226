with weights as (
    select weights.*
    from {{ ref('int_weights') }} as weights
    semi join {{ ref('fund_years') }} using (fund_id, fiscal_year)
    where weights.is_chosen and weights.is_counted
)

select
    fund_id,
    fiscal_year,
    basis,
    asset_class,
    -- Weights that sum to one in single precision are left as they were published.
    case when abs(weight_sum - 1) < 1e-6 then weight else weight / weight_sum end as weight,
    abs(weight_sum - 1) >= 1e-6 as is_rescaled
from weights
