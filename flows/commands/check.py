"""`pensions check`: what a refresh would make of the files, without building anything."""

import io
import sys
from pathlib import Path

import click

from flows.options import home_option
from warehouse.home import Home

_SCOPE = "Checks across columns and funds, and on results, run only in a refresh."


@click.command("check")
@click.argument("files", metavar="[FILE]...", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "--format",
    "file_format",
    type=click.Choice(["text", "csv"]),
    default="text",
    help="csv prints every value that would load.  [default: text]",
)
@click.option(
    "--inputs",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder of input files.  [default: inputs, in the home]",
)
@home_option
def command(files: tuple[Path, ...], file_format: str, inputs: Path | None, home: Home) -> None:
    """Read inputs, settings and studies, and list every fault.

    It builds nothing. With FILEs, it reads only those. It exits with 1 if reading them would stop
    a refresh. Notes and faults go to standard error.
    """
    from warehouse.checking import check_home
    from warehouse.querying.formats import csv_line
    from warehouse.readers import descriptions
    from warehouse.readers.source import counted, warnings_in

    check = check_home(home, (inputs or home.inputs).resolve(), files)
    readings = check.inputs.readings
    if file_format == "csv":
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        sys.stdout.write(csv_line(descriptions.VALUE_COLUMNS))
        for reading in readings:
            sys.stdout.writelines(map(csv_line, descriptions.csv_rows(reading)))
    else:
        for text in (*check.others, *map(descriptions.description, readings)):
            click.echo(text)
    sys.stdout.flush()

    for note in (*descriptions.notes_of(check.inputs, is_brief=not files), *check.notes):
        click.echo(f"Note: {note}", err=True)
    warnings = warnings_in(check.inputs.issues())
    warnings += [note for reading in readings for note in descriptions.range_notes(reading)]
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)
    for fault in check.faults:
        click.echo(f"\nError: {fault}", err=True)
    counts = f"{counted(len(check.faults), 'fault')} and {counted(len(warnings), 'warning')}"
    click.echo(f"\n{counts}. {_SCOPE}", err=True)
    if check.faults:
        sys.exit(1)
