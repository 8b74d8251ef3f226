import click

from flows.options import home_option
from warehouse.home import Home


@click.command("restore")
@home_option
def command(home: Home) -> None:
    """Go back to the previous warehouse and its report.

    Your own tables stay as they are now. A second restore undoes the first.
    """
    from warehouse.publishing import restore
    from warehouse.runs import recorded_run

    with recorded_run(home, "restore") as run:
        restore(home, run)
    click.echo(
        f"Restored the previous warehouse as {home.warehouse}.\n"
        "The next refresh builds from the inputs again, so mend them before it runs."
    )
