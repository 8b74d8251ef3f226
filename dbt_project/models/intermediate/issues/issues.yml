version: 2
models:
  - {name: int_layout_issues, description: "The rows of data_issues on how a file is written."}
  - {name: int_value_issues, description: "The rows of data_issues on one value by itself."}
  - {name: int_cross_check_issues, description: "The rows of data_issues on a value beside the fund's others."}
  - {name: int_weight_issues, description: "The rows of data_issues on allocations and holdings."}
  - {name: int_series_issues, description: "The rows of data_issues on market series."}
  - {name: int_correction_issues, description: "The rows of data_issues on corrections."}
  - {name: int_dataset_issues, description: "Files that conflict, and datasets that are misnamed or only partly restricted."}
