version: 2
seeds:
  - name: fund_columns
    description: >-
      One row for each column of funds and fund_years that an input may give, with its kind and
      the range outside which a value is set aside.
    config:
      column_types: {lowest: double, highest: double}
  - name: ppd_variables
    description: >-
      One row for each variable that is kept of the Public Plans Data, with the column that it
      becomes and the factor that turns it into dollars or a fraction.
    config:
      column_types: {scale: double}
