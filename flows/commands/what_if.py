"""`pensions what-if`: one plan, before and after."""

import sys
from collections.abc import Callable
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import click

import warehouse
from flows.options import home_option
from pyengine.asset_classes import ASSET_CLASSES, TOTALS
from warehouse.home import Home

# Rounded weights may miss one by this much.
_ROUNDING = 0.005


class Number(click.ParamType):
    """A number within bounds. A percent sign makes it hundredths."""

    name = "number"

    def __init__(self, lowest: float, highest: float) -> None:
        self.lowest, self.highest = lowest, highest

    def convert(self, value: Any, param: Any, ctx: Any) -> float:
        text = str(value).strip().replace("−", "-")
        try:
            number = float(f"{text[:-1]}e-2" if text.endswith("%") else text)
        except ValueError:
            number = float("nan")
        if not self.lowest <= number <= self.highest:
            hint = " Write 6% as 0.06, or with its sign." if self.highest < 10 else ""
            allowed = f"{self.lowest:g} to {self.highest:g}"
            self.fail(f"{value} is not in the allowed range, {allowed}.{hint}", param, ctx)
        return number


def _allocation(context: click.Context, option: click.Parameter, text: str | None) -> dict:
    weights: dict[str, float] = {}
    for part in [] if text is None else text.split(","):
        word, equals, weight = part.partition("=")
        name = word.strip().lower().replace("-", "_").replace(" ", "_")
        if not equals:
            raise click.BadParameter(f'"{part}" is not of the form CLASS=WEIGHT.')
        if name not in ASSET_CLASSES:
            hint = "".join(f" Did you mean {n}?" for n in get_close_matches(name, ASSET_CLASSES, 1))
            raise click.BadParameter(
                f'"{word}" is not one of the classes {", ".join(ASSET_CLASSES)}.{hint}'
            )
        if name in weights:
            raise click.BadParameter(f"{name} is given twice.")
        weights[name] = Number(-0.5, 1.5).convert(weight, option, context)
    for total, parts in TOTALS.items():
        if total in weights and (both := weights.keys() & parts):
            raise click.BadParameter(f"{min(both)} is part of {total}: give one or the other.")
    whole = sum(weights.values())
    if weights and abs(whole - 1) > _ROUNDING:
        raise click.BadParameter(f"the weights add up to {whole:g}, and must add up to 1.")
    return {name: weight / whole for name, weight in weights.items()}


def _number(name: str, lowest: float, highest: float, meaning: str) -> Callable:
    text = f"{meaning}  [{lowest:g} to {highest:g}]"
    return click.option(name, type=Number(lowest, highest), help=text)


@click.command("what-if")
@click.argument("plan", nargs=-1, required=True)
@_number("--discount-rate", 0.01, 0.12, "The plan values its liability at this rate.")
@_number("--equity-return", -1, 1, "Listed and private equity move by this much today.")
@_number("--rate-change", -0.05, 0.05, "Treasury yields move by this much today.")
@_number("--returns", -0.15, 0.15, "The portfolio's compound return, with its risk unchanged.")
@_number("--employer-rate", 0, 3, "The employer pays this share of payroll each year.")
@_number("--employer-cost", 0, 1e12, "Or these dollars, which grow with payroll if it is open.")
@_number("--share-paid", 0, 1, "The employer pays this share of its bill.")
@click.option(
    "--amortization-years",
    type=click.IntRange(1, 50),
    help="The whole deficit is paid off afresh over this period.",
)
@click.option("--policy", help="A policy of the simulation, in place of own_policy.")
@click.option(
    "--allocation",
    metavar="CLASS=WEIGHT,...",
    callback=_allocation,
    help="The whole new portfolio, such as equity=0.4,fixed_income=0.6.",
)
@click.option(
    "--assumptions",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Your own means, volatilities and correlations, for both cases.",
)
@click.option("--format", "text_format", type=click.Choice(["table", "csv"]), default="table")
@click.option(
    "--chart",
    metavar="FILE.html",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also draw the outlook, as a page that opens offline.",
)
@home_option
def command(
    plan: tuple[str, ...],
    assumptions: Path | None,
    text_format: str,
    chart: Path | None,
    home: Home,
    **changes: Any,
) -> None:
    """One plan's position and outlook, before and after changes.

    PLAN is a name, an acronym or an id. Nothing in the warehouse is changed.

    \b
      pensions what-if CalPERS --discount-rate 0.06 --equity-return -0.2
      pensions what-if "Chicago Fire" --employer-rate 0.9 --chart fire.html
    """
    from pyengine.outlook.what_if import Changes
    from warehouse.querying.connection import is_synthetic
    from warehouse.what_if import compare, printing

    if chart and chart.suffix.lower() != ".html":
        raise click.UsageError("End --chart with .html. The page can save itself as a picture.")
    given = Changes(**{name: value for name, value in changes.items() if value is not None})
    with warehouse.connect(home) as connection:
        if is_synthetic(connection):
            click.echo("This warehouse holds synthetic data: its funds are invented.", err=True)
        comparison = compare(connection, " ".join(plan), given, assumptions)
    if chart:
        from warehouse.what_if.chart import write_chart

        write_chart(comparison, chart)
    if text_format == "csv":
        click.echo("\n".join(printing.notes(comparison)), err=True)
        printing.write_csv(comparison, sys.stdout)
    else:
        printing.write_table(comparison, sys.stdout)
