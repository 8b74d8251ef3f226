{{ result(made_from=[]) }}
