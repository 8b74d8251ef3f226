import click

from flows.options import home_option
from warehouse.errors import PensionsError
from warehouse.home import Home


@click.command("restore")
@home_option
def command(home: Home) -> None:
    """Go back to the previous warehouse and its report.

    Your own tables stay as they are now, and the targets under [publish] go back too. A second
    restore undoes the first.
    """
    from flows.delivery import copy_to_targets, print_warnings
    from warehouse.publishing import restore
    from warehouse.runs import recorded_run
    from warehouse.settings import load_settings

    with recorded_run(home, "restore") as run:
        restore(home, run)
        click.echo(f"Restored the previous warehouse as {home.warehouse}.")
        try:
            settings = load_settings(home)
        except PensionsError as error:
            raise PensionsError(
                f"{error}\nNo target under [publish] was restored: run `pensions publish` on each."
            ) from None
        copy_to_targets(home, settings)
    click.echo(
        "A copy that you made with `pensions publish` is unchanged until you run that again.\n"
        "The next refresh builds from the inputs again, so mend them before it runs."
    )
    if home.public.warehouse.exists():
        click.echo(f"The public edition is unchanged: restore it with --home {home.public.root}.")
    print_warnings(run)
