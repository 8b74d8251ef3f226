"""The rows of delimited text, whatever its separator, each with its physical line."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from warehouse.readers.contents import Contents
from warehouse.readers.decoding import first_legacy_line

Row = tuple[int, list[str]]

_SEPARATORS = "\t;|,"  # the comma loses a tie, since it may be a decimal mark
_SAMPLE_CHARACTERS = 65_536


def delimited_rows(contents: Contents) -> Iterator[Row]:
    source = contents.source
    _note_legacy_encoding(contents)
    with contents.text() as text:
        source.separator = source.mapping.separator or _separator(text.read(_SAMPLE_CHARACTERS))
        text.seek(0)
        last_line = ""

        def lines() -> Iterator[str]:
            nonlocal last_line
            for last_line in text:
                yield _trim_after_quotes(last_line, source.separator or ",")

        reader = csv.reader(lines(), delimiter=source.separator, skipinitialspace=True, strict=True)
        line, widths = 1, (0, 0, 0)
        try:
            for cells in reader:
                yield line, cells
                line, widths = reader.line_num + 1, (*widths[1:], len(cells))
        except csv.Error as error:
            raise source.error(
                f"a quotation mark is not closed, or stands inside a cell ({error}).",
                'Close it, and write a quotation mark inside a quoted cell as "".',
                line,
            ) from None
    is_unfinished = not last_line.endswith(("\n", "\r")) and widths[0] == widths[1] > widths[2]
    if is_unfinished and re.search(rf"(^|{re.escape(source.separator)})\s*-?\d[\d./-]*\s*"
                                   rf"({re.escape(source.separator)}|$)", last_line):  # fmt: skip
        problem = "the file ends in the middle of a row, so it was probably cut off."
        raise source.error(problem, "Copy or download it again, or complete the row.", line - 1)


def _trim_after_quotes(line: str, separator: str) -> str:
    """Drop padding between a closing quote and the separator, which strict parsing refuses."""
    if '" ' not in line:
        return line
    return re.sub(rf'" +(?={re.escape(separator)}|\r?$)', '"', line)


def _separator(sample: str) -> str:
    """The one that Excel's `sep=` line declares, or else that gives the most rows one width."""
    if declared := re.match(r'"?sep=([^"\r\n])', sample, re.IGNORECASE):
        return declared[1]

    def agreement(separator: str) -> tuple[int, int]:
        rows = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))

    return max(_SEPARATORS, key=agreement)


def _note_legacy_encoding(contents: Contents) -> None:
    source = contents.source
    if source.mapping.encoding:
        return
    with contents.binary() as stream:
        legacy = first_legacy_line(stream)
    if legacy:
        detail = f"Read as Windows-1252. If that is wrong, set encoding in {source.mapping_name}."
        source.note("assumed_encoding", detail, line=legacy[0], value=legacy[1])
