"""Users' tables of funds, and their corrections and links."""

from dataclasses import replace

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.fields import FUND_FIELDS, FUND_GRAIN, read_field
from warehouse.readers.header import spellings, squash, suggestion
from warehouse.readers.labels import currency_in
from warehouse.readers.quantities import refuse_shrunken
from warehouse.readers.raw_tables import as_value, to_long
from warehouse.readers.repeats import first_of_each, merge_repeats
from warehouse.readers.table import Table
from warehouse.readers.template_values import read_template
from warehouse.readers.totals import subtotals, sums_of_others
from warehouse.readers.weights import check_weights

_FUND_YEAR = ["fund_id", "fiscal_year"]
_ID_OR_PPD_ID = pl.coalesce("fund_id", pl.format("ppd:{}", "ppd_id"))


def read_panel(contents: Contents) -> list[pl.DataFrame]:
    table, frame = read_template(contents, "panels")
    for basis in ("actual_", "target_"):
        check_weights(table, frame.select(name for name in table.cells if name.startswith(basis)))
    _warn_of_foreign_funds(table, frame)
    frame = frame.filter(~sums_of_others(table, frame))
    frame = merge_repeats(table.source, frame.with_columns(_ID_OR_PPD_ID), _FUND_YEAR)
    return to_long(frame, key=_FUND_YEAR, name="column_name")


def read_holdings(contents: Contents) -> list[pl.DataFrame]:
    table, frame = read_template(contents, "holdings")
    if "target_weight" in table:
        weight = pl.col("target_weight")
        is_shrunken = weight.sum().is_between(0.009, 0.011) & ((weight != 0).sum() > 1)
        refuse_shrunken(
            table, "target_weight", frame.select(is_shrunken.over(_FUND_YEAR)).to_series()
        )
    # Rows are mandates of one class if their labels or their values differ. dbt adds them up.
    key = [*_FUND_YEAR, "asset_class", "label"]
    frame = frame.with_columns(label=table.cells["asset_class"].str.to_lowercase())
    frame = frame.filter(~subtotals(table, frame)) if "value_usd" in table else frame
    figures = frame.drop("line", *key).columns
    differ = pl.any_horizontal(pl.col(figures).drop_nulls().n_unique().over(key) > 1)
    frame = frame.with_columns(mandate=pl.when(differ).then(pl.struct(figures).rank("dense")))
    return [merge_repeats(table.source, frame, [*key, "mandate"])]


def read_governance(contents: Contents) -> list[pl.DataFrame]:
    table, frame = read_template(contents, "governance")
    if "fund_id" in table and "ppd_id" in table:
        has_both = frame["fund_id"].is_not_null() & frame["ppd_id"].is_not_null()
        table.note("ppd_id", has_both, "unused_column", "The row's fund_id names the fund")
    named = pl.format("{}:{}", "state", "fund_name")
    frame = frame.with_columns(source_fund_id=_ID_OR_PPD_ID.fill_null(named))
    return [merge_repeats(table.source, frame, ["source_fund_id", "fiscal_year"])]


def read_gasb67(contents: Contents) -> list[pl.DataFrame]:
    table, frame = read_template(contents, "gasb67")
    frame = frame.filter(~sums_of_others(table, frame))
    return [merge_repeats(table.source, frame.with_columns(_ID_OR_PPD_ID), _FUND_YEAR)]


def read_links(contents: Contents) -> list[pl.DataFrame]:
    table, frame = read_template(contents, "links", may_be_blank="fund_id")
    return [first_of_each(table.source, frame, frame.drop("line").columns)]


def read_corrections(contents: Contents) -> list[pl.DataFrame]:
    aliases = {"fund": "fund_id", "year": "fiscal_year", "column": "column_name"}
    table, frame = read_template(contents, "corrections", may_be_blank="value", aliases=aliases)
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


def _corrected_values(table: Table, name: str) -> pl.Series:
    """Each cell is read alone: one correction may be 7.5% and the next 0.07."""
    table = replace(table, cells={name: table.cells["value"]}, headings={name: name})
    has_sign = table.cells[name].str.contains("%").fill_null(False)
    parts = [table.filter(has_sign), table.filter(~has_sign)]
    values = pl.concat([read_field(part, name, FUND_FIELDS[name]) for part in parts])
    return values.gather(pl.concat([part.lines for part in parts]).arg_sort())


def _warn_of_foreign_funds(table: Table, frame: pl.DataFrame) -> None:
    source = table.source
    money = [name for name in table.cells if name.endswith("_usd")]
    if "country" in table and not source.mapping.currency:
        for name in (name for name in money if currency_in(table.label(name)) != "USD"):
            detail = f"A fund abroad, read as US dollars. Set currency in {source.mapping_name}"
            table.note(name, frame["country"] != "US", "assumed_currency", detail)
