"""`pensions publish`: copy the marts to PostgreSQL or Parquet."""

from pathlib import Path

import click

from flows.options import home_option
from warehouse.home import Home


@click.command("publish")
@click.argument("target")
@home_option
def command(target: str, home: Home) -> None:
    """Copy the marts to PostgreSQL or to Parquet files.

    TARGET is postgresql://user@host/database, or a folder. Give the password in PGPASSWORD or
    ~/.pgpass. To publish after each refresh, list the target under [publish] in pensions.toml.
    """
    from warehouse.exports import export

    click.echo(export(home.warehouse, target, relative_to=Path.cwd()))
