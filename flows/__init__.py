"""The order of things: Prefect flows and the command line."""

import sys

# Checked before any library is imported, since they fail on other Pythons with long tracebacks.
if not (3, 11) <= sys.version_info[:2] <= (3, 14):
    sys.exit(
        f"Pension Warehouse needs Python 3.11 to 3.14, and this is {sys.version.split()[0]}. "
        "Install one of those, and make the environment again with it."
    )
