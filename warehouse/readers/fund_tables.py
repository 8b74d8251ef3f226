"""Users' tables of funds and states, read by their templates."""

from dataclasses import replace

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.fields import FUND_FIELDS, FUND_GRAIN, read_field
from warehouse.readers.header import Layout, spellings, squash, suggestion
from warehouse.readers.quantities import refuse_shrunken, refuse_unstated_scale
from warehouse.readers.raw_tables import as_value, to_long
from warehouse.readers.repeats import first_of_each, merge_repeats
from warehouse.readers.source import Source, quoted
from warehouse.readers.table import Table
from warehouse.readers.tabulating import read_table
from warehouse.readers.templates import TEMPLATES, Template

_FUND_YEAR = ["fund_id", "fiscal_year"]
_ID_OR_PPD_ID = pl.coalesce("fund_id", pl.format("ppd:{}", "ppd_id"))


def read_panel(contents: Contents) -> list[pl.DataFrame]:
    table, frame = _read(contents, "panels")
    for basis in ("actual_", "target_"):
        if weights := [name for name in table.cells if name.startswith(basis)]:
            _refuse_shrunken_weights(table, weights, frame.select(weights).sum_horizontal())
    frame = merge_repeats(table.source, frame.with_columns(_ID_OR_PPD_ID), _FUND_YEAR)
    return to_long(frame, key=_FUND_YEAR, name="column_name")


def read_holdings(contents: Contents) -> list[pl.DataFrame]:
    table, frame = _read(contents, "holdings")
    if "target_weight" in table:
        totals = frame.select(pl.col("target_weight").sum().over(_FUND_YEAR)).to_series()
        _refuse_shrunken_weights(table, ["target_weight"], totals)
    # Rows are mandates of one class if their labels or their values differ. dbt adds them up.
    key = [*_FUND_YEAR, "asset_class", "label"]
    frame = frame.with_columns(label=table.cells["asset_class"].str.to_lowercase())
    figures = frame.drop("line", *key).columns
    differ = pl.any_horizontal(pl.col(figures).drop_nulls().n_unique().over(key) > 1)
    frame = frame.with_columns(mandate=pl.when(differ).then(pl.struct(figures).rank("dense")))
    return [merge_repeats(table.source, frame, [*key, "mandate"])]


def read_governance(contents: Contents) -> list[pl.DataFrame]:
    table, frame = _read(contents, "governance")
    if "fund_id" in table and "ppd_id" in table:
        has_both = frame["fund_id"].is_not_null() & frame["ppd_id"].is_not_null()
        table.note("ppd_id", has_both, "unused_column", "The row's fund_id names the fund")
    named = pl.format("{}:{}", "state", "fund_name")
    frame = frame.with_columns(source_fund_id=_ID_OR_PPD_ID.fill_null(named))
    return [merge_repeats(table.source, frame, ["source_fund_id", "fiscal_year"])]


def read_gasb67(contents: Contents) -> list[pl.DataFrame]:
    table, frame = _read(contents, "gasb67")
    return [merge_repeats(table.source, frame.with_columns(_ID_OR_PPD_ID), _FUND_YEAR)]


def read_states(contents: Contents) -> list[pl.DataFrame]:
    table, frame = _read(contents, "states")
    return [merge_repeats(table.source, frame, ["state", "year"])]


def read_links(contents: Contents) -> list[pl.DataFrame]:
    table, frame = _read(contents, "links", may_be_blank="fund_id")
    return [first_of_each(table.source, frame, frame.drop("line").columns)]


def read_corrections(contents: Contents) -> list[pl.DataFrame]:
    aliases = {"fund": "fund_id", "year": "fiscal_year", "column": "column_name"}
    table, frame = _read(contents, "corrections", may_be_blank="value", aliases=aliases)
    known = spellings(FUND_FIELDS)
    names = pl.Series([known.get(squash(name)) for name in frame["column_name"]], dtype=pl.String)
    for unknown in frame["column_name"].filter(names.is_null()):
        fix = f"{suggestion(unknown, FUND_FIELDS)}Use a column of the panels template."
        table.refuse("column_name", names.is_null(), "which cannot be corrected.", fix)
    has_year, is_of_fund = frame["fiscal_year"].is_not_null(), names.is_in(list(FUND_GRAIN))
    fix = "Give the fiscal_year."
    table.refuse("column_name", ~has_year & ~is_of_fund, "which differs by year.", fix)
    fix = "Leave fiscal_year blank."
    table.refuse("column_name", has_year & is_of_fund, "which holds for every year.", fix)

    frames = []
    for name in names.unique(maintain_order=True):
        rows = frame.filter(names == name).with_columns(column_name=pl.lit(name))
        values = as_value(_corrected_values(table.filter(names == name), name))
        # As text, so that a blank, which erases a value, disagrees with any other correction.
        rows = rows.with_columns(values, value=values.cast(pl.String).fill_null("blank"))
        merge_repeats(table.source, rows.select("line", *_FUND_YEAR, "value"), _FUND_YEAR)
        frames.append(rows.unique(_FUND_YEAR, keep="first", maintain_order=True))
    return frames


def _refuse_shrunken_weights(table: Table, weights: list[str], totals: pl.Series) -> None:
    """Weights that add up to one percent were fractions all along."""
    for name in weights:
        is_shrunken = totals.is_between(0.009, 0.011) & table.cells[name].is_not_null()
        refuse_shrunken(table, name, is_shrunken)


def _corrected_values(table: Table, name: str) -> pl.Series:
    """Each cell is read alone: one correction may be 7.5% and the next 0.07."""
    table = replace(table, cells={name: table.cells["value"]}, headings={name: name})
    has_sign = table.cells[name].str.contains("%").fill_null(False)
    parts = [table.filter(has_sign), table.filter(~has_sign)]
    values = pl.concat([read_field(part, name, FUND_FIELDS[name]) for part in parts])
    return values.gather(pl.concat([part.lines for part in parts]).arg_sort())


def _read(
    contents: Contents, kind: str, *, may_be_blank: str = "", aliases: dict[str, str] | None = None
) -> tuple[Table, pl.DataFrame]:
    """The file's text, and its values in every column of the template."""
    template, source = TEMPLATES[kind], contents.source
    _check_mapping(source, template)
    layout = Layout(spellings(template.fields) | (aliases or {}), template.keys)
    table = read_table(contents, layout)
    if len(table.lines) and not may_be_blank and set(table.cells) in map(set, template.keys):
        raise source.error(
            f"it has no column of the {kind} template but {' and '.join(table.cells)}.",
            f"Rename the others, or give their names under [columns] in {source.mapping_name}.",
        )
    refuse_unstated_scale(table, [name for name in table.cells if name.endswith("_usd")])
    frame = pl.DataFrame([table.lines]).with_columns(
        (read_field(table, name, field) if name in table else pl.lit(None)).alias(name)
        for name, field in template.fields.items()
    )
    keys = [[name for name in key if name != may_be_blank] for key in template.keys]
    has_key = pl.any_horizontal(pl.all_horizontal(pl.col(key).is_not_null()) for key in keys)
    lacks_key = ~frame.select(has_key).to_series()
    for name in next(key for key in keys if set(key) <= set(table.cells)):
        fix = "Fill it in, in every row of a merged cell too, or remove the row."
        table.refuse(name, lacks_key & frame[name].is_null(), "but every row needs it.", fix)
    return table, frame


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
