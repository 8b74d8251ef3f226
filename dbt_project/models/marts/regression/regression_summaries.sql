{{ result(made_from=['analysis_panel']) }}
