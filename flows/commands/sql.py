"""`pensions sql`: a query, a ready query, or a prompt."""

import io
import sys
from pathlib import Path

import click

import warehouse
from flows.options import home_option
from warehouse.errors import PensionsError
from warehouse.home import Home

TEXT_FORMATS = ("table", "csv", "json")
FILE_FORMATS = ("parquet", "xlsx")


@click.command("sql")
@click.argument("query", metavar="[QUERY_OR_NAME]", required=False)
@click.argument("parameters", metavar="[NAME=VALUE]...", nargs=-1)
@click.option(
    "--format",
    "file_format",
    type=click.Choice(TEXT_FORMATS + FILE_FORMATS),
    help="[default: table, or the ending of --output]",
)
@click.option(
    "--output", "-o", type=click.Path(dir_okay=False, path_type=Path), help="Write to this file."
)
@click.option("--list", "wants_list", is_flag=True, help="List the ready queries.")
@home_option
def command(
    query: str | None,
    parameters: tuple[str, ...],
    file_format: str | None,
    output: Path | None,
    wants_list: bool,
    home: Home,
) -> None:
    """Run SQL or a ready query, read-only.

    QUERY_OR_NAME is SQL, a ready query's name, a .sql file, or - for standard input. Without it,
    a terminal gets a prompt.

    \b
      pensions sql "select count(*) from marts.funds"
      pensions sql plan_profile plan=ppd:9 --output profile.xlsx
    """
    import duckdb

    from warehouse.querying import formats, queries
    from warehouse.querying.connection import is_synthetic
    from warehouse.querying.interruption import run_interruptibly
    from warehouse.querying.prompt import run_prompt

    if wants_list or (query is None and not (sys.stdin.isatty() and sys.stdout.isatty())):
        click.echo(queries.listing())
        return
    file_format = _choose_format(file_format, output, home)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a table suits the terminal; data are UTF-8
        encoding = sys.stdout.encoding if file_format == "table" else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        with warehouse.connect(home) as connection:
            if is_synthetic(connection):
                click.echo("This warehouse holds synthetic data: its funds are invented.", err=True)
            if query is None:
                run_prompt(connection)
                return
            chosen = queries.Query(sys.stdin.read()) if query == "-" else queries.find_query(query)
            values = queries.parse_parameters(parameters)

            def answer() -> None:
                result = queries.run_query(connection, chosen, values)
                if result is None:
                    click.echo("The statement has no result.", err=True)
                elif output:
                    formats.save(result, output, file_format=file_format)
                else:
                    formats.TEXT_WRITERS[file_format](result, sys.stdout)

            run_interruptibly(connection, answer)
    except (duckdb.Error, UnicodeError) as error:
        raise PensionsError(str(error)) from None


def _choose_format(file_format: str | None, output: Path | None, home: Home) -> str:
    if output is None:
        if file_format in FILE_FORMATS:
            raise click.UsageError(f"Name a file for it: --output result.{file_format}")
        return file_format or "table"
    if output.resolve() == home.warehouse.resolve():
        raise click.UsageError("--output names the warehouse itself.")
    file_format = file_format or output.suffix.lower().removeprefix(".")
    if file_format not in TEXT_FORMATS + FILE_FORMATS:
        raise click.UsageError("End --output with .csv, .json, .parquet or .xlsx, or add --format.")
    return file_format
