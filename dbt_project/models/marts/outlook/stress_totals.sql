{{ result(made_from=['stress_tests', 'funds']) }}
