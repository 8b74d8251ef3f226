"""Asking the published warehouse questions: `pensions sql` and `warehouse.connect`."""
