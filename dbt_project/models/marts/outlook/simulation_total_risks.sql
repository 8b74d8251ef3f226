{{ result(made_from=['simulation_risks', 'funds']) }}
