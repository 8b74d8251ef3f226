"""Numbers as people write them: 7.5%, $1,234, (1,234), 1.234,5."""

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
    plain = cells.cast(pl.Float64, strict=False)
    is_plain = plain.null_count() == cells.null_count() and plain.is_finite().all()
    mapping = table.source.mapping
    if not is_plain or mapping.missing or mapping.decimal_mark or table.source.separator == ";":
        return _read_written(table, column, power)
    if power == 0:
        return plain
    scaled = (cells + f"e{power}").cast(pl.Float64, strict=False)
    is_scaled = scaled.null_count() == cells.null_count() and scaled.is_finite().all()
    return scaled if is_scaled else _read_written(table, column, power)


def read_whole_numbers(
    table: Table, column: str, *, within: tuple[int, int], what: str
) -> pl.Series:
    numbers = read_numbers(table, column)
    is_wrong = ((numbers % 1 != 0) | ~numbers.is_between(*within)).fill_null(False)
    table.reject(column, is_wrong, what, "Correct the cell.")
    return numbers.set(is_wrong, None).cast(pl.Int32)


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


def _proven(digits: pl.Series) -> dict[str, pl.Series]:
    proofs = {mark: digits.str.contains(pattern) for mark, pattern in _PROOF.items()}
    return {mark: proof for mark, proof in proofs.items() if proof.any()}


def _decimal_mark(table: Table, column: str, digits: pl.Series) -> str:
    """As the mapping says, or the column proves, or the rest of the file does."""
    source = table.source
    if source.mapping.decimal_mark:
        return source.mapping.decimal_mark
    proven = _proven(digits)
    if len(proven) == 2:
        rare, usual = sorted(proven, key=lambda mark: proven[mark].sum())
        if not table.is_lenient:
            problem = f'but other rows have "{usual}" as their decimal mark.'
            table.refuse(column, proven[rare], problem, "Use one decimal mark in a column.")
        return usual
    is_doubtful = digits.str.contains(_EITHER)
    if proven or not is_doubtful.any():
        return next(iter(proven), ".")
    marks = {mark for cells in table.cells.values() for mark in _proven(_digits(cells)[0])}
    if len(marks) == 1:
        return marks.pop()
    has_comma = (is_doubtful & digits.str.contains(",")).any()
    is_american = source.separator == "," or table.cells[column].str.contains(_DOLLAR).any()
    if not marks and source.separator != ";" and (is_american or not has_comma):
        return "."
    table.refuse(
        column,
        is_doubtful,
        "and nothing shows whether that mark is for decimals or for thousands.",
        f'Set decimal_mark = "." or decimal_mark = "," in {source.mapping_name}.',
    )
    raise AssertionError("a doubtful cell is always refused")
