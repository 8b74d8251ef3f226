select {{ declared_columns() }} from {{ source('raw', 'source_files') }}
