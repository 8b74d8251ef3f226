"""Money in US dollars and counts in ones, whatever the scale and currency of the file."""

import re

import polars as pl

from warehouse.readers.header import squash
from warehouse.readers.labels import CURRENCIES, currency_in, heading_scale, is_of_money, scale_in
from warehouse.readers.mapping import Unit
from warehouse.readers.numbers import read_numbers
from warehouse.readers.quantities import typical
from warehouse.readers.source import quoted
from warehouse.readers.table import Table
from warehouse.seeds import RANGES

_POWERS = {"dollars": 0, "ones": 0, "thousands": 3, "millions": 6, "billions": 9, "trillions": 12}
_LARGEST = {
    True: float(RANGES["state_income"]["highest"]),
    False: float(RANGES["count"]["highest"]),
}
_PEOPLE = re.compile(
    r"(?i)population|membership|persons|people|residents|\b(members|counts?) (are )?\(?in\b"
)


def read_amounts(table: Table, column: str, *, unit: Unit | None = None) -> pl.Series:
    source = table.source
    has_percent_sign = table.cells[column].str.contains("%")
    table.refuse(column, has_percent_sign, "but it is not a rate.", "Correct the cell.")
    unit = unit or source.mapping.of(column).unit
    if unit and unit not in _POWERS:
        problem = f'{source.mapping_name} gives {column} the unit "{unit}", which it cannot have.'
        raise source.error(problem, f"Use one of: {', '.join(_POWERS)}.")
    if unit:
        source.units[column] = unit
    return read_numbers(table, column, power=_POWERS[unit or "ones"])


def unit_of_amounts(table: Table, column: str) -> Unit | None:
    """The mapping's unit, or that of the column's own label. Stops if the file leaves it open."""
    source, label = table.source, table.label(column)
    stated, said = source.mapping.of(column).unit, _labelled_scale(table, column)
    is_filled = table.cells[column].is_not_null()
    if not (said or stated):
        _refuse_unstated(table, column)
    if not said or stated == said or (stated and stated not in _POWERS):
        return stated
    is_possible = _is_possible(table, column, said)
    if stated and is_possible:
        problem = f"and is labelled {quoted(label)}, but {source.mapping_name} says {stated}."
        table.doubt(column, is_filled, problem, f"Set {_setting(table, column, said)}.")
    if not stated and not is_possible:
        problem = f"which is too large to be in {said}, as {quoted(label)} says."
        fix = f"If the label is wrong, set {_setting(table, column, _plain_unit(column))}."
        table.refuse(column, is_filled, problem, fix)
    return stated or said


def without_currency(table: Table, column: str) -> tuple[Table, bool]:
    """The table with no foreign sign in the column's cells, and whether its money is foreign."""
    source, cells = table.source, table.cells[column]
    stated, label = source.mapping.currency, table.label(column)
    signs = cells.str.replace_all(r"[\d\s.,()+'’−–-]", "").drop_nulls().unique().sort()
    own = [] if squash(label) == squash(column) else [label]  # our own names all end in _usd
    said = {found: text for text in (*own, *signs.head(100)) if (found := currency_in(text))}
    if set(said) == {"USD"}:
        return table, False
    said = said or {found: text for _, text in source.captions if (found := currency_in(text))}
    for currency, text in said.items():
        # The mapping may overrule a label, though not a sign in the cells.
        is_settled = text not in signs and (stated == "USD" or stated in said)
        if currency not in (stated, "USD") and not is_settled:
            read_as = stated or "US dollars"
            table.refuse(
                column,
                cells.str.contains(text, literal=True) if text in signs else cells.is_not_null(),
                f"which is not a number of {read_as}: the file says {quoted(text)}.",
                f'In {source.mapping_name}, set currency = "{currency}", and exchange_rate to the '
                f'US dollars for one {currency}. If it is in US dollars, set currency = "USD".',
            )
    if stated in (None, "USD"):
        return table, False
    is_in_dollars = cells.str.contains(r"(?i)usd|us\$")
    table.refuse(
        column, is_in_dollars, f"but the rest is in {stated}.", "Use one currency in a column."
    )
    symbols = "|".join(filter(None, (CURRENCIES.get(str(stated), [""])[0], stated)))
    return table.with_cells(column, cells.str.replace(rf"(?i)\s*(?:{symbols})\s*", "")), True


def in_dollars(table: Table, column: str, amounts: pl.Series, years: pl.Series) -> pl.Series:
    source = table.source
    rate = source.mapping.exchange_rate
    source.units[column] = f"{source.units.get(column, 'ones')} of {source.mapping.currency}"
    if not isinstance(rate, dict):
        return amounts * rate
    rates = pl.Series([rate.get(year) for year in years], dtype=pl.Float64)
    for year in years.filter(rates.is_null() & amounts.is_not_null()).head(1):
        problem = f"but exchange_rate has no rate for {year}."
        fix = f"Add it in {source.mapping_name}."
        table.refuse(column, (years == year) & amounts.is_not_null(), problem, fix)
    return amounts * rates


def _labelled_scale(table: Table, column: str) -> Unit | None:
    label = table.label(column)
    return None if is_of_money(label) and not _is_money(column) else heading_scale(label)


def _refuse_unstated(table: Table, column: str) -> None:
    """A scale that is stated for the file, or for the money beside it, may hold for it too."""
    source, is_money = table.source, _is_money(column)
    money = [name for name in table.cells if _is_money(name)]
    scaled = {
        name: unit
        for name in money * is_money
        if (unit := source.mapping.of(name).unit or _labelled_scale(table, name))
        and _POWERS.get(unit)
    }
    # Fees in dollars are written much as assets are in thousands.
    margin = 0 if column == "investment_expense_usd" else 0.5
    doubts = [
        (unit, f"{quoted(table.headings[name])} is in {unit}")
        for name, unit in scaled.items()
        if _size(table, column) <= 10 ** (_POWERS[unit] * margin) * _size(table, name)
    ]
    for line, text in () if scaled else source.captions:
        of_people, of_money = _PEOPLE.search(text), is_of_money(text)
        concerns_it = (
            (of_money or not of_people) if is_money else (of_people or not (money or of_money))
        )
        if concerns_it and (unit := scale_in(text)) and _is_possible(table, column, unit):
            doubts.append((unit, f"line {line} says {quoted(text)}"))
    for unit, evidence in doubts:
        table.refuse(
            column,
            table.cells[column].is_not_null(),
            f"with no unit, and {evidence}, but {'money is' if is_money else 'counts are'} "
            f"read as {_plain_unit(column)}.",
            f'Set {_setting(table, column, unit)}, or unit = "{_plain_unit(column)}".',
        )


def _size(table: Table, column: str) -> float:
    """Roughly, by the digits before any decimals, so that no cell is judged or noted here."""
    cells = table.cells[column]
    digits = cells.str.replace(r"[.,](\d{1,2}|\d{4,})\D*$", "").str.replace_all(r"\D", "")
    return typical(
        cells.cast(pl.Float64, strict=False).fill_null(digits.cast(pl.Float64, strict=False))
    )


def _is_possible(table: Table, column: str, unit: Unit) -> bool:
    return _size(table, column) * 10 ** _POWERS[unit] <= _LARGEST[_is_money(column)]


def _is_money(column: str) -> bool:
    return column.endswith("_usd")


def _plain_unit(column: str) -> Unit:
    return "dollars" if _is_money(column) else "ones"


def _setting(table: Table, column: str, unit: Unit) -> str:
    return table.source.setting(column, f'unit = "{unit}"')
