"""Numbers as people write them: 7.5%, $1,234, (1,234), 1.234,5."""

from collections import Counter

import polars as pl

from warehouse.readers.table import Table

_GAP = r"[ \xa0\u202f\u2009'’]"
_DOLLAR = r"(?i)US\$|USD|\$"
# Written so that only one of the two marks can be the decimal mark.
_PROOF = {
    mark: (
        rf"^(?:\d*{decimal}(?:\d{{1,2}}|\d{{4,}})|(?:0?|\d{{4,}}){decimal}\d{{3}}"
        rf"|\d{{1,3}}(?:(?:{group}|{_GAP})\d{{3}})+{decimal}\d+|\d{{1,3}}(?:{group}\d{{3}}){{2,}}"
        rf"|\d*{decimal}\d+[eE][+-]?\d+)$"
    )
    for mark, decimal, group in ((".", r"\.", ","), (",", ",", r"\."))
}
_EITHER = r"^[1-9]\d{0,2}[.,]\d{3}$"


def read_numbers(table: Table, column: str, *, power: int = 0) -> pl.Series:
    """The column times 10**power. A cell with a percent sign is hundredths, whatever the power."""
    cells = table.cells[column]
    numbers = (cells + f"e{power}" if power else cells).cast(pl.Float64, strict=False)
    is_plain = numbers.null_count() == cells.null_count() and numbers.is_finite().all()
    if is_plain and not table.source.mapping.missing and _keeps_its_points(table, column):
        return numbers
    return _read_written(table, column, power)


def read_whole_numbers(
    table: Table, column: str, *, within: tuple[int, int], what: str, fix: str = "Correct the cell."
) -> pl.Series:
    numbers = read_numbers(table, column)
    is_wrong = ((numbers % 1 != 0) | ~numbers.is_between(*within)).fill_null(False)
    table.reject(column, is_wrong, what, fix)
    return numbers.set(is_wrong, None).cast(pl.Int32)


def _keeps_its_points(table: Table, column: str) -> bool:
    """Whether a column of plain numbers is what it seems: 12.500 may be twelve thousand."""
    digits = table.cells[column].str.strip_chars_start("+-")
    is_certain = not table.source.mapping.decimal_mark and not digits.str.contains(_EITHER).any()
    return is_certain or _decimal_mark(table, column, digits) == "."


def _read_written(table: Table, column: str, power: int) -> pl.Series:
    cells = table.filled(column)
    digits, is_negative = _digits(cells)
    mark = _decimal_mark(table, column, digits)
    decimal, group = (r"\.", ",") if mark == "." else (",", r"\.")
    parts = digits.str.extract_groups(
        rf"^(?<whole>[0-9]*|[1-9][0-9]{{0,2}}(?:(?:{group}|{_GAP})[0-9]{{3}})+)"
        rf"(?:{decimal}(?<part>[0-9]*))?(?:[eE](?<exponent>[+-]?[0-9]{{1,3}}))?$"
    ).struct.unnest()
    # Scaling the text, and not the number, makes 7.15% the very same float as 0.0715.
    text = pl.format(
        "{}{}.{}e{}",
        pl.when(is_negative).then(pl.lit("-")).otherwise(pl.lit("")),
        pl.col("whole").str.replace_all(r"\D", ""),
        pl.col("part").fill_null(""),
        pl.col("exponent").cast(pl.Int32).fill_null(0)
        + pl.when(cells.str.contains("%")).then(-2).otherwise(power),
    )
    numbers = parts.select(text.cast(pl.Float64, strict=False).alias(column)).to_series()
    is_junk = cells.is_not_null() & ~numbers.is_finite().fill_null(False)
    fix = f"Correct or empty the cell, or list it under missing in {table.source.mapping_name}."
    table.reject(column, is_junk, "a number", fix)
    return numbers.set(is_junk, None)


def _digits(cells: pl.Series) -> tuple[pl.Series, pl.Series]:
    """Each cell without its sign, dollar sign and percent sign, and whether it is negative."""
    bare = (
        cells.str.replace(r"^'|^=\"(.*)\"$", "$1")  # how spreadsheets keep a number as text
        .str.replace(rf"^([-−–+(]?)\s*(?:{_DOLLAR})|(?:{_DOLLAR})$", "$1")
        .str.replace(r"\s*%(\)?)$", "$1")
        .str.strip_chars()
    )
    negative = r"^(?:[-−–]\s*(.*)|\(\s*(.*?)\s*\)|(.*\d)-)$"
    digits = bare.str.replace(rf"{negative}|^\+(.*)$", "$1$2$3$4")
    return digits, bare.str.contains(negative)


def _proofs(digits: pl.Series) -> Counter[str]:
    """How many cells can only have each decimal mark."""
    return +Counter({mark: int(digits.str.contains(proof).sum()) for mark, proof in _PROOF.items()})


def _decimal_mark(table: Table, column: str, digits: pl.Series) -> str:
    """As the mapping says, or the column proves, or the rest of the file does."""
    source = table.source
    if source.mapping.decimal_mark:
        return source.mapping.decimal_mark
    marks = [mark for mark, _ in _proofs(digits).most_common()]
    if len(marks) == 2 and not table.is_lenient:
        problem = f'but other rows have "{marks[0]}" as their decimal mark.'
        is_odd = digits.str.contains(_PROOF[marks[1]])
        table.refuse(column, is_odd, problem, "Use one decimal mark in a column.")
    is_doubtful = digits.str.contains(_EITHER)
    if marks[:1] == ["."] or not is_doubtful.any():
        return marks[0] if marks else "."
    # A lone 1,23 among 1,234 and 5,678 may be a slip, so a comma needs the whole file behind it.
    if source.decimal_proofs is None:
        proofs = (_proofs(_digits(cells)[0]) for cells in table.cells.values())
        source.decimal_proofs = sum(proofs, Counter[str]())
    everywhere = source.decimal_proofs
    if len(everywhere) == 1 or (everywhere and table.is_lenient):
        return everywhere.most_common(1)[0][0]
    is_american = (
        source.separator == ","
        or table.cells[column].str.contains(_DOLLAR).any()
        or (source.separator != ";" and not digits.str.contains(",").any())
    )
    if everywhere or not is_american:
        table.refuse(
            column,
            is_doubtful,
            "and the file does not show whether that mark is for decimals or for thousands.",
            f'Set decimal_mark = "." or decimal_mark = "," in {source.mapping_name}.',
        )
    return "."
