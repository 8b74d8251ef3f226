"""Rows that sum up other rows, wherever their label stands."""

import polars as pl

from warehouse.readers.table import Table

_SUMMARY = r"(?:(?:sub-?)?totals?|sum|averages?|avg|means?|medians?|(?:min|max)imum)"
_GROUP = r"(?:funds|plans|systems|states|peers?|group|universe|assets|(?:asset )?classes)"
_SURE = (
    rf"(?i)^\W*(?:(?:grand|overall|(?:asset|dollar|equal)?.?weighted|simple"
    rf"|national|state|us|all|{_GROUP}|\d{{4}}) )*"
    rf"{_SUMMARY}(?:\W+(?:of|for|all|n|\d+|{_GROUP}))*\W*$"
    rf"|^\W*all (?:\d+ )?{_GROUP}\W*$"
    r"|^(?:\d+(?:st|nd|rd|th)|top|bottom|upper|lower|first|third) (?:percentile|quartile|decile)$"
    r"|^(?:std?|standard)\W+dev(?:iation)?\W*$|^(?:high(?:est)?|low(?:est)?|count)$"
)
_MAYBE = rf"(?i)\b(?:{_SUMMARY}|all|aggregate|combined|overall|statewide|universe|composite)\b"
_OF_PERIODS = (
    rf"{_MAYBE}|\b(?:[fcq]?ytd|[mq]td|inception|annuali[sz]ed|cumulative|change|std|volatility"
    r"|\d+[- ]?(?:years?|yrs?)|(?:year|month|quarter).to.date)\b"
)
_OF_STATES = (
    rf"{_MAYBE}|^(?:the )?(?:united states|u\.?s\.?a?\.?|nation(?:al|wide)?|\d+ states.*"
    r"|new england|mid(?:east|west|dle atlantic)|great lakes|plains|rocky mountains?|far west"
    r"|(?:north|south)(?:east|west)|south|west|pacific|mountain|south atlantic"
    r"|(?:east|west) (?:north|south) central)(?: region| division)?\W*$"
)
_TIMES = ("date", "month", "quarter", "period", "year", "fiscal_year")
_MOST_ROWS_TRIED = 200


def without_totals(table: Table) -> Table:
    """By their labels. A state's column may hold the nation, if the table is of states."""
    patterns = dict.fromkeys(_TIMES, _OF_PERIODS)
    if "fiscal_year" in table or "year" not in table:
        patterns |= dict.fromkeys(("fund_id", "fund_name"), _SURE)
        patterns["asset_class"] = rf"{_SURE}|^total (?:fund|plan|portfolio|investments)$"
        patterns["ppd_id"] = _MAYBE
    else:
        patterns["state"] = _OF_STATES
    for column, pattern in patterns.items():
        if column in table:
            labels = table.translated(column)
            is_total = labels.str.contains(pattern).fill_null(False)
            if column == "fund_name" and "fund_id" in table:
                is_total |= labels.str.contains(_MAYBE).fill_null(False) & _has_no_id(table)
            if column == "fund_id" and "fund_name" in table:  # AVG may be a company's ticker
                has_own_name = ~table.translated("fund_name").str.contains(_MAYBE).fill_null(True)
                is_total &= ~(has_own_name & (labels.str.len_chars() <= 4).fill_null(False))
            if column.startswith("fund_") and is_total.all():
                is_total &= _has_no_id(table)  # a lone "Total" is the user's own
            table.note(column, is_total, "total_row", "A total, not a record")
            table = table.filter(~is_total) if is_total.any() else table
    return table


def _has_no_id(table: Table) -> pl.Series:
    ids = [table.cells[name].is_null() for name in ("fund_id", "ppd_id") if name in table]
    return (
        pl.DataFrame(ids).select(pl.all_horizontal(pl.all())).to_series()
        if ids
        else table.lines < 0
    )


def sums_of_others(table: Table, frame: pl.DataFrame) -> pl.Series:
    """Funds such as "Total public plans", whose money bears out their name. Others are noted."""
    is_suspect = frame["fund_id"].cast(pl.String).str.contains(_MAYBE).fill_null(False)
    if "fund_name" in table:
        is_suspect |= frame["fund_name"].str.contains(rf"^{_MAYBE}").fill_null(False)
    is_total = is_suspect & False
    figures = [name for name in table.cells if frame[name].dtype.is_float()]
    money = [name for name in figures if name.endswith("_usd")] or figures
    if not money or "fund_id" not in table:
        return is_total
    rows = frame.select("fiscal_year", *money).with_columns(block=is_suspect.cum_sum())
    funds = rows.filter(~is_suspect)
    for position in is_suspect.arg_true().head(_MOST_ROWS_TRIED):
        row = rows.row(position, named=True)
        year = funds.filter(pl.col("fiscal_year").eq_missing(row["fiscal_year"]))
        groups = (year, year.filter(block=row["block"] - 1), year.filter(block=row["block"]))
        given = {name: row[name] for name in money if row[name]}
        is_total[position] = bool(given) and any(_sums_up(given, group) for group in groups)
    table.note("fund_id", is_total, "total_row", "The sum or average of other rows, not a fund")

    # Any fund that equals all the others together is worth a look.
    first = pl.col(money[0])
    is_half = (2 * first / first.sum().over("fiscal_year") - 1).abs() < 1e-4
    is_alike = frame.select(is_half & (first.count().over("fiscal_year") > 3)).to_series()
    fix = f"If it is a total, leave it out under [filter] in {table.source.mapping_name}"
    is_kept = (is_suspect | is_alike.fill_null(False)) & ~is_total
    if not is_suspect.all():
        table.note("fund_id", is_kept, "assumed_fund", f"Read as a fund. {fix}")
    return is_total


def subtotals(table: Table, frame: pl.DataFrame) -> pl.Series:
    """Holdings named "Total" or by their bare class, whose value is that of its other rows."""
    label, value = pl.col("label"), pl.col("value_usd")
    is_bare = label.str.replace_all(r"\W+", "_") == pl.col("asset_class").cast(pl.String)
    is_named = label.is_unique() & (is_bare | label.str.contains(r"\b(sub-?)?total\b"))
    is_sum = ((2 * value / value.sum() - 1).abs() < 0.001) & (value.count() > 2)
    by_class = (is_named & is_sum).over("fund_id", "fiscal_year", "asset_class")
    is_total = frame.select(by_class.fill_null(False)).to_series()
    table.note("asset_class", is_total, "total_row", "The sum of its class's other rows")
    return is_total


def _sums_up(given: dict[str, float], group: pl.DataFrame) -> bool:
    return group.height > 1 and any(
        all(
            summary[name].item() and abs(value / summary[name].item() - 1) < 0.002
            for name, value in given.items()
        )
        for summary in (group.sum(), group.mean(), group.median())
    )
