"""One module for each `pensions` command, which it exposes as `command`."""
