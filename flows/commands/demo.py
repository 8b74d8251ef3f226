from pathlib import Path

import click

from flows.options import as_home
from warehouse.errors import PensionsError
from warehouse.home import SYNTHETIC_MARKER, Home


@click.command("demo")
@click.option(
    "--home",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="PENSIONS_HOME",
    default="demo",
    callback=as_home,
    help="The demo's folder.  [default: PENSIONS_HOME, or ./demo]",
)
def command(home: Home) -> None:
    """Build a warehouse of synthetic funds, with no network."""
    from flows.refresh import refresh
    from warehouse.demo import write_demo_inputs
    from warehouse.locking import exclusive, make_build_folder

    if _holds_other_data(home):
        raise PensionsError(
            f"{home.root} holds other data, and the demo writes nothing there.\n"
            "Name a new or empty folder with --home."
        )
    with exclusive(home):
        if not (home.inputs / SYNTHETIC_MARKER).exists():
            click.echo(f"Writing synthetic inputs to {home.inputs}")
            make_build_folder(home)
            write_demo_inputs(home.build / "inputs")
            (home.build / "inputs").replace(home.inputs)
    refresh(home, offline=True)


def _holds_other_data(home: Home) -> bool:
    from warehouse.runs import read_runs

    if any(run.fingerprint and not run.is_synthetic for run in read_runs(home)):
        return True
    is_demo = (home.inputs / SYNTHETIC_MARKER).exists()
    return not is_demo and any(home.root.glob("[!.]*"))
