"""A user's table as values, in the columns of its template."""

import polars as pl

from warehouse.readers.amounts import in_dollars, without_currency
from warehouse.readers.contents import Contents
from warehouse.readers.fields import Field, read_field
from warehouse.readers.header import Layout, spellings, suggestion
from warehouse.readers.labels import spans_in
from warehouse.readers.ranges import is_out_of_range
from warehouse.readers.source import Source, quoted
from warehouse.readers.table import Table
from warehouse.readers.tabulating import read_table
from warehouse.readers.templates import TEMPLATES, Template
from warehouse.readers.totals import without_totals
from warehouse.readers.weights import weights_in_percent

_SMALLEST_USUAL_FUND = 1e6


def read_template(
    contents: Contents, kind: str, *, may_be_blank: str = "", aliases: dict[str, str] | None = None
) -> tuple[Table, pl.DataFrame]:
    """The file's text, and its values in every column of the template."""
    template, source = TEMPLATES[kind], contents.source
    _check_mapping(source, template)
    layout = Layout(spellings(template.fields) | (aliases or {}), template.keys)
    table = read_table(contents, layout)
    table = table if may_be_blank else without_totals(table)
    if len(table.lines) and not may_be_blank and set(table.cells) in map(set, template.keys):
        raise source.error(
            f"it has no column of the {kind} template but {' and '.join(table.cells)}.",
            f"Rename the others, or give their names under [columns] in {source.mapping_name}.",
        )
    frame = _read_fields(table, template)
    keys = [[name for name in key if name != may_be_blank] for key in template.keys]
    has_key = pl.any_horizontal(pl.all_horizontal(pl.col(key).is_not_null()) for key in keys)
    lacks_key = ~frame.select(has_key).to_series()
    for name in next(key for key in keys if set(key) <= set(table.cells)):
        fix = "Fill it in, in every row of a merged cell too, or remove the row."
        table.refuse(name, lacks_key & frame[name].is_null(), "but every row needs it.", fix)
    return table, frame


def _read_fields(table: Table, template: Template) -> pl.DataFrame:
    source, fields = table.source, template.fields | weights_in_percent(table, template.fields)
    values = {
        name: pl.Series(name, [], pl.Null).extend_constant(None, len(table.lines))
        for name in fields
    }
    foreign = []
    for name in filter(table.__contains__, fields):
        with source.going_on():
            if fields[name].kind == "money":
                table, is_foreign = without_currency(table, name)
                foreign += [name] * is_foreign
            values[name] = read_field(table, name, fields[name]).alias(name)
            _note_range(table, name, values[name], fields[name])
    if source.mapping.exchange_rate and not foreign and not source.faults:
        problem = (
            f"{source.mapping_name} gives an exchange rate, but no column holds foreign money."
        )
        raise source.error(problem, "Remove currency and exchange_rate.")
    source.stop_at_faults()
    for name in foreign:
        years = values["year" if "year" in values else "fiscal_year"]
        values[name] = in_dollars(table, name, values[name], years)
    if "investment_return" in table and (spans := spans_in(table.label("investment_return"))):
        problem = f"and its heading says that its period is {spans[0]}, not the fiscal year."
        is_other = values["investment_return"].is_not_null() & (spans[0] != "annual")
        table.doubt("investment_return", is_other, problem, "Give the return of the year itself.")
    return pl.DataFrame([table.lines, *values.values()])


def _note_range(table: Table, column: str, values: pl.Series, field: Field) -> None:
    """Cleaning sets an impossible value aside. A whole column of them may have another unit."""
    if not field.quantity or not values.dtype.is_float():
        return
    source, is_given = table.source, (values != 0).fill_null(False)
    is_outside = is_out_of_range(values, field.quantity) & is_given
    places = pl.DataFrame({"line": table.lines, "value": values, "quantity": field.quantity})
    source.out_of_range[column] = places.filter(is_outside)
    is_tiny = field.quantity == "fund_size" and (values < _SMALLEST_USUAL_FUND).all()
    if is_outside.sum() > is_given.sum() / 2 or (is_tiny and column not in source.units):
        read_as = source.units.get(column, "dollars" if field.kind == "money" else "written")
        detail = f"Read as {read_as}, which makes most values implausible. Check its unit"
        table.note(column, is_given, "assumed_unit", detail)


def _check_mapping(source: Source, template: Template) -> None:
    mapping = source.mapping
    for name in (*mapping.columns, *mapping.constants, *mapping.values):
        if name not in template.fields:
            raise source.error(
                f"{source.mapping_name} names {quoted(name)}, which the template does not have.",
                f"{suggestion(name, template.fields)}Our name goes on the left of the = sign.",
            )
        has_units = template.fields[name].kind in ("rate", "share", "money", "number", "count")
        if mapping.of(name).kind or (mapping.of(name).unit and not has_units):
            problem = f"{source.mapping_name} gives {name} a unit or kind, which it cannot have."
            raise source.error(problem, "Remove it.")
