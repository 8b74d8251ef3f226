select {{ declared_columns() }}
from {{ ref('int_holdings') }}
where rule is null
