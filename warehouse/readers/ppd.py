"""The Public Plans Data, in any release: CSV, Excel, the site's export or its API's JSON."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.dates import read_dates
from warehouse.readers.delimited import Row
from warehouse.readers.fields import read_ppd_ids
from warehouse.readers.header import Layout, spellings
from warehouse.readers.limits import check_shape
from warehouse.readers.numbers import read_numbers
from warehouse.readers.raw_tables import to_long
from warehouse.readers.release_dates import refuse_doubtful_date
from warehouse.readers.repeats import first_of_each
from warehouse.readers.source import Source, counted, quoted
from warehouse.readers.table import Table, as_text
from warehouse.readers.tabulating import read_table, table_from_rows
from warehouse.readers.words import STATES, read_codes, read_text
from warehouse.readers.years import read_years
from warehouse.seeds import read_seed

_KINDS = {row["variable"]: row["kind"] for row in read_seed("ppd_variables")}
_SUBGROUPS = ("EEGroupID", "TierID")
_KEY = ["ppd_id", "fiscal_year"]
_LAYOUT = Layout(
    spellings(("ppd_id", "fy", *_SUBGROUPS, *_KINDS), fiscalyear="fy"),
    keys=(("ppd_id", "fy"),),
    is_published=True,
)
_AGAIN = "Download the release again."


def read_ppd(contents: Contents) -> list[pl.DataFrame]:
    source = contents.source
    refuse_doubtful_date(source)
    if contents.format == "json":
        table = table_from_rows(source, _api_rows(contents), _LAYOUT)
    else:
        table = read_table(contents, _LAYOUT)
    table = _whole_plans(replace(table, is_lenient=True))
    frame = pl.DataFrame(
        [
            table.lines,
            read_ppd_ids(table, "ppd_id").alias("ppd_id"),
            read_years(table, "fy").alias("fiscal_year"),
            *(_read_variable(table, name).alias(name) for name in _KINDS if name in table),
        ]
    )
    table.note("ppd_id", frame["ppd_id"].is_null(), "no_plan", "A row with no plan is not loaded")
    frame = _without_placeholders(table, frame)
    frame = _settle_repeats(source, frame.drop_nulls("ppd_id"))
    frames = to_long(frame, key=_KEY, name="variable")
    if not any(part.height for part in frames):
        raise source.error("it holds no values of any PPD variable that we use.", _AGAIN)
    return frames


def _read_variable(table: Table, name: str) -> pl.Series:
    if _KINDS[name] == "number":
        return read_numbers(table, name)
    cells = table.cells[name]
    is_zero = (cells == "0").fill_null(False)  # the site's table export writes blanks so
    table.note(name, is_zero, "placeholder", "Read as blank")
    table = replace(table, cells=table.cells | {name: cells.set(is_zero, None)})
    if _KINDS[name] == "date":
        return read_dates(table, name, usual_order="month_first")
    return read_codes(table, name, STATES) if name == "StateAbbrev" else read_text(table, name)


def _whole_plans(table: Table) -> Table:
    """Without the rows for one tier or group of employees, which an unfiltered download has."""
    for name in _SUBGROUPS:
        if name in table:
            is_part = read_numbers(table, name).fill_null(0) != 0
            table.note(name, is_part, "part_of_plan", "A tier's or group's row is not loaded")
            table = table.filter(~is_part) if is_part.any() else table
    return table


def _without_placeholders(table: Table, frame: pl.DataFrame) -> pl.DataFrame:
    """A year that is not yet reported can be a row with no year end and zeros in its totals."""
    stocks = [name for name in ("MktAssets_net", "ActLiabilities_GASB") if name in frame]
    if "fye" not in frame or not stocks:
        return frame
    numbers = [name for name in frame.columns if _KINDS.get(name) == "number"]
    is_unreported = pl.col("fye").is_null() & pl.all_horizontal(pl.col(stocks).fill_null(0) == 0)
    has_zeros = frame.select(is_unreported & pl.any_horizontal(pl.col(numbers).eq_missing(0)))
    detail = "The zeros of a year that is not yet reported are read as blank"
    table.note("fy", has_zeros.to_series(), "placeholder", detail)
    return frame.with_columns(
        pl.when(~is_unreported | (pl.col(name) != 0)).then(name).alias(name) for name in numbers
    )


def _settle_repeats(source: Source, frame: pl.DataFrame) -> pl.DataFrame:
    """Merge the rows of one plan-year. Where they disagree, nothing tells which is the plan's."""
    is_repeat = frame.select(_KEY).is_duplicated() & frame["fiscal_year"].is_not_null()
    if not is_repeat.any():
        return frame
    repeats = frame.filter(is_repeat)
    variables = repeats.drop("line", *_KEY).columns
    clashes = repeats.select(pl.col(variables).drop_nulls().n_unique().over(_KEY) > 1)
    disputed = repeats.filter(clashes.select(pl.any_horizontal(pl.all())).to_series())
    if disputed.select(_KEY).n_unique() > max(frame.select(_KEY).n_unique() / 10, 1):
        raise source.error(
            f"plan {disputed['ppd_id'][0]} has rows for {disputed['fiscal_year'][0]} that "
            "disagree, as do many others: they are probably its tiers or employee groups.",
            "Download it with filtereegroupid=0 and filtertierid=0, or with EEGroupID and TierID.",
            disputed["line"][0],
        )
    for name in variables:
        for line, value in repeats.filter(clashes[name]).select("line", name).iter_rows():
            detail = "Another row of this plan and year disagrees, so both are left blank."
            source.note("conflicting_rows", detail, line=line, column=name, value=as_text(value))
    agreed = repeats.with_columns(pl.when(~clashes[n]).then(pl.col(n)).alias(n) for n in variables)
    return pl.concat([frame.filter(~is_repeat), first_of_each(source, agreed, _KEY)]).sort("line")


def _api_rows(contents: Contents) -> Iterator[Row]:
    """A record's line is its place in the list, whose first element is the API's status."""
    source = contents.source
    reply = contents.json()
    records = reply if isinstance(reply, list) else [reply]
    if not all(isinstance(record, dict) for record in records):
        raise source.error("it is not a reply of PPD's API.", _AGAIN)
    status = records.pop(0) if records and "status" in records[0] else {}
    if str(status.get("status", "OK")).lower() not in ("ok", "success", "200"):
        raise source.error(f"PPD's API answered {quoted(status['status'])}.", _AGAIN)
    promised = as_text(status.get("recordcount"))
    if promised.isdigit() and promised != str(len(records)):
        problem = f"it holds {counted(len(records), 'record')}, but promises {quoted(promised)}."
        raise source.error(problem, _AGAIN)
    names = list(dict.fromkeys(name for record in records for name in record))
    check_shape(source, rows=len(records), columns=len(names))
    yield 1, list(map(as_text, names))
    for line, record in enumerate(records, start=2):
        yield line, [as_text(record.get(name)) for name in names]
