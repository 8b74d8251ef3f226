version: 2
seeds:
  - name: fund_columns
    description: >-
      One row for each column of funds and fund_years that an input may give, with its kind and
      its quantity in ranges.
  - name: ranges
    description: >-
      One row for each kind of quantity. No value can lie outside lowest and highest, and a blank
      is no bound. Where a source's value is set aside sooner than that, the accepted bounds say
      where; a correction may pass them. The readers take a rate for a percentage above
      percent_above, or else above the highest accepted.
    config:
      column_types:
        lowest: double
        highest: double
        lowest_accepted: double
        highest_accepted: double
        percent_above: double
  - name: ppd_variables
    description: >-
      One row for each variable that is kept of the Public Plans Data, with the column that it
      becomes and the factor that turns it into dollars or a fraction.
    config:
      column_types: {scale: double}
