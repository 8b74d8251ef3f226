"""Options that several commands share."""

from pathlib import Path

import click

from warehouse.home import Home


def _as_home(_context: click.Context, _option: click.Parameter, folder: Path) -> Home:
    return Home(folder.expanduser().resolve())


home_option = click.option(
    "--home",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="PENSIONS_HOME",
    default=".",
    callback=_as_home,
    help="The warehouse's folder.  [default: PENSIONS_HOME, or the current folder]",
)
