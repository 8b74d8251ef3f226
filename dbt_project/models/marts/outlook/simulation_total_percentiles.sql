{{ result(made_from=['simulation_percentiles', 'funds']) }}
