"""The `pensions` command. Commands import what they need when they run, so that help is quick."""

import importlib
import pkgutil
import sys

import click

from flows import commands
from warehouse.errors import PensionsError


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
def cli() -> None:
    """A warehouse of pension fund risk. Start with `pensions demo`."""


for _module in pkgutil.iter_modules(commands.__path__):
    cli.add_command(importlib.import_module(f"{commands.__name__}.{_module.name}").command)


def main() -> None:
    try:
        cli(prog_name="pensions")
    except PensionsError as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(1)
