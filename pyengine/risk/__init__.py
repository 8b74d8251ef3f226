"""Value at risk, rediscounted liabilities and the measures that practitioners use."""
