"""The `pensions` command. Commands import what they need when they run, so that help is quick."""

import importlib
import io
import os
import pkgutil
import sys

import click

from flows import commands
from flows.prefect_environment import forget_other_projects
from warehouse.errors import PensionsError, is_stop


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
def cli() -> None:
    """A warehouse of pension fund risk. Start with `pensions demo`."""


for _module in pkgutil.iter_modules(commands.__path__):
    cli.add_command(importlib.import_module(f"{commands.__name__}.{_module.name}").command)


def main() -> None:
    # Our matrices are small: more threads only spin, and make sums depend on the machine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    forget_other_projects()
    for stream in (sys.stdout, sys.stderr):  # a fund's name may not fit the locale's encoding
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        cli(prog_name="pensions")
    except PensionsError as error:
        sys.exit(f"Error: {error}")
    except BaseException as error:
        if is_stop(error) or os.environ.get("PENSIONS_TRACEBACK"):
            raise
        sys.exit(
            f"Error: {type(error).__name__}: {error}\n"
            "For a bug report, run the command again with PENSIONS_TRACEBACK=1."
        )
