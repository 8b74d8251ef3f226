"""The rows of delimited text, whatever its separator, each with its physical line."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from warehouse.readers.contents import Contents

Row = tuple[int, list[str]]

_SEPARATORS = "\t;|,"  # the comma loses a tie, since it may be a decimal mark
_SAMPLE_CHARACTERS = 30_000


def delimited_rows(contents: Contents) -> Iterator[Row]:
    source = contents.source
    with contents.text() as text:
        separator = source.mapping.separator or _separator(text.read(_SAMPLE_CHARACTERS))
        source.separator = separator
        text.seek(0)
        lines = (_trim_after_quotes(line, separator) if '" ' in line else line for line in text)
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
        line = 1
        try:
            for cells in reader:
                yield line, cells
                line = reader.line_num + 1
        except csv.Error as error:
            raise source.error(
                f"a quotation mark is not closed, or stands inside a cell ({error}).",
                'Close it, and write a quotation mark inside a quoted cell as "".',
                line,
            ) from None


def _trim_after_quotes(line: str, separator: str) -> str:
    """Drop padding between a closing quote and the separator, which strict parsing refuses."""
    return re.sub(rf'(?<!")" +(?={re.escape(separator)}|\r?$)', '"', line)


def _separator(sample: str) -> str:
    """The one that Excel's `sep=` line declares, or else that gives the most rows one width."""
    if declared := re.match(r'"?sep=([,;|\t])', sample, re.IGNORECASE):
        return declared[1]

    def agreement(separator: str) -> tuple[int, int]:
        rows = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))

    return max(_SEPARATORS, key=agreement)
