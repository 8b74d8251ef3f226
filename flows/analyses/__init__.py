"""The analyses of a refresh, in the order in which they run."""
