import click

from flows.options import home_option
from warehouse.home import Home


@click.command("init")
@home_option
def command(home: Home) -> None:
    """Write commented settings and empty templates.

    Files that exist are left as they are.
    """
    from warehouse.locking import exclusive
    from warehouse.readers.templates import write_templates
    from warehouse.settings_text import commented_settings

    with exclusive(home):
        if not home.settings.exists():
            home.settings.write_text(commented_settings(), encoding="utf-8")
        write_templates(home.inputs)
        home.studies.mkdir(exist_ok=True)
    click.echo(
        f"The settings are in {home.settings}, and the templates in {home.inputs}.\n"
        "Fill in those that you have data for, and run `pensions refresh`."
    )
