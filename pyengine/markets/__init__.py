"""Market series, yield curves and their covariance."""
