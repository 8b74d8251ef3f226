select {{ declared_columns() }}
from {{ ref('int_sensitivities') }}
where rule is null
