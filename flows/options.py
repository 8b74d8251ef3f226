"""Options that several commands share."""

from pathlib import Path

import click

from warehouse.format_version import check_format
from warehouse.home import Home


def as_home(_context: click.Context, _option: click.Parameter, folder: Path) -> Home:
    home = Home(folder.expanduser().resolve())
    check_format(home)
    return home


home_option = click.option(
    "--home",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="PENSIONS_HOME",
    default=".",
    callback=as_home,
    help="The warehouse's folder.  [default: PENSIONS_HOME, or the current folder]",
)
