"""Panel regressions, declared as studies."""
