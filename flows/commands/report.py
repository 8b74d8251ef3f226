import sys

import click

from flows.options import home_option
from warehouse.errors import PensionsError
from warehouse.home import Home


@click.command("report")
@home_option
def command(home: Home) -> None:
    """Print the report's path, and on a terminal open it."""
    import webbrowser

    if not home.report.is_file():
        raise PensionsError(
            f"There is no report at {home.report}.\n"
            "Build one with `pensions refresh` or `pensions demo`, or name its folder with --home."
        )
    click.echo(home.report)
    if sys.stdout.isatty():
        webbrowser.open(home.report.as_uri())
