from pathlib import Path

import click

from flows.options import home_option
from warehouse.home import Home


@click.command("refresh")
@home_option
@click.option(
    "--inputs",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder of input files.  [default: inputs, in the home]",
)
@click.option("--offline", is_flag=True, help="Download nothing, and leave the inputs as they are.")
@click.option("--force", is_flag=True, help="Build even if nothing has changed.")
@click.option("--accept", is_flag=True, help="Publish a warehouse that would be held back.")
def command(home: Home, inputs: Path | None, offline: bool, force: bool, accept: bool) -> None:
    """Download, build, test and publish the warehouse."""
    from flows.refresh import refresh

    refresh(home, inputs=inputs, offline=offline, force=force, accept=accept)
