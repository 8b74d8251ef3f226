"""`pensions docs`: dbt's catalogue of the tables, with their lineage."""

import click

from flows.options import home_option
from warehouse.home import Home


@click.command("docs")
@click.option("--no-open", is_flag=True, help="Write the page, and open no browser.")
@home_option
def command(no_open: bool, home: Home) -> None:
    """Open the catalogue of tables and columns, with their lineage."""
    import webbrowser

    from warehouse.dbt import write_docs

    page = write_docs(home)
    click.echo(f"The catalogue is at {page}")
    if not no_open:
        webbrowser.open(page.as_uri())
