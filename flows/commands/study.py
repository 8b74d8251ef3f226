"""`pensions study`: run one study and print its tables."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from flows.options import home_option
from warehouse.errors import PensionsError
from warehouse.home import Home

if TYPE_CHECKING:
    from pyengine.regression.study import Study

ENDINGS = {".txt": "table", ".md": "markdown", ".tex": "latex", ".csv": "csv"}


@click.command("study")
@click.argument("name", required=False)
@click.option(
    "--format",
    "file_format",
    type=click.Choice(list(ENDINGS.values())),
    help="[default: table, or the ending of --output]",
)
@click.option(
    "--output", "-o", type=click.Path(dir_okay=False, path_type=Path), help="Write to this file."
)
@click.option("--dataset", help="Run it on this dataset's own values.")
@click.option(
    "--export",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write each fit's sample to this new folder, as CSV and Stata, with scripts to refit it.",
)
@home_option
def command(
    name: str | None,
    file_format: str | None,
    output: Path | None,
    dataset: str | None,
    folder: Path | None,
    home: Home,
) -> None:
    """Run a study of regressions and print its tables.

    NAME is a built-in study, one in the home's studies/, or a .toml file. Without it, the studies
    are listed. The warehouse is only read: a refresh stores the results.

    \b
      pensions study pennacchi_table_6
      pensions study my_study --output table.tex
      pensions study my_study --export replication
    """
    from warehouse.studies.files import find_study, listing

    if name is None:
        click.echo(listing(home))
        return
    if folder and (file_format or output):
        raise click.UsageError("--export writes samples, and takes neither --format nor --output.")
    file_format = file_format or (ENDINGS.get(output.suffix.lower()) if output else "table")
    if file_format is None:
        raise click.UsageError(f"End --output with one of {', '.join(ENDINGS)}, or add --format.")
    if output and output.suffix.lower() in (home.warehouse.suffix, ".toml"):
        raise click.UsageError("--output would overwrite a warehouse, a study or settings.")
    study = find_study(name, home)
    study = study.model_copy(update={"dataset": dataset or study.dataset})
    if folder:
        _export(study, home, folder)
        return

    from warehouse.settings import load_settings
    from warehouse.studies.printing import render, run_published

    text = render(study, run_published(study, home, load_settings(home)), file_format)
    if output is None:
        click.echo(text, nl=False)
        return
    try:
        output.write_text(text, encoding="utf-8")
    except OSError as error:
        raise PensionsError(f"{output} cannot be written: {error.strerror}.") from None


def _export(study: "Study", home: Home, folder: Path) -> None:
    from warehouse.studies.exporting import export_samples
    from warehouse.studies.printing import published_panel

    with published_panel(study, home) as panel:
        try:
            count = export_samples(study, panel, folder)
        except OSError as error:
            raise PensionsError(f"{folder} cannot be written: {error.strerror}.") from None
    click.echo(f"Samples written to {folder}: {count}. refit.py and refit.do fit them again.")
