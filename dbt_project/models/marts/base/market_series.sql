select {{ declared_columns() }}
from {{ ref('int_series') }}
where is_preferred
