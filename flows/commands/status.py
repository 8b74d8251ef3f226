import sys

import click

from flows.options import home_option
from warehouse.home import Home


@click.command("status")
@home_option
def command(home: Home) -> None:
    """Show the last runs and each source's age.

    Exits with 1 if the last run failed, a night was missed, a source is stale, or the warehouse
    is damaged.
    """
    from warehouse.status import describe_status

    text, problems = describe_status(home)
    click.echo(f"{text}\n\n" + ("\n".join(problems) or "Healthy."))
    sys.exit(1 if problems else 0)
