"""Plans by the names that people use."""
