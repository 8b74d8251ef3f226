"""The rows of a Stata file, as text."""

import warnings
from collections.abc import Iterator
from typing import Any

from warehouse.readers.contents import Contents, unpacking
from warehouse.readers.delimited import Row
from warehouse.readers.labels import Formatted
from warehouse.readers.limits import MAX_CELLS, check_shape
from warehouse.readers.table import as_text

_BATCH_CELLS = 200_000


def stata_rows(contents: Contents) -> Iterator[Row]:
    """Numbered as in a spreadsheet. A coded value reads as its label, if it has one."""
    import pandas as pd  # slow to import, and seldom needed

    source = contents.source
    with unpacking(source), contents.binary() as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of text that is not in the encoding that it claims
        with pd.read_stata(stream, iterator=True) as reader:
            labels = reader.variable_labels()
            check_shape(source, rows=1, columns=len(labels))
            frame = reader.read(MAX_CELLS // len(labels) + 1)
    check_shape(source, rows=len(frame), columns=len(labels))
    yield 1, [Formatted.of(name, label) for name, label in labels.items()]
    size = _BATCH_CELLS // len(labels)
    for start in range(0, len(frame), size):
        columns = [_texts(column) for _, column in frame[start : start + size].items()]
        for line, row in enumerate(zip(*columns, strict=True), start=start + 2):
            yield line, list(row)


def _texts(column: Any) -> list[str]:
    if column.dtype == "float32":  # through text, its 0.07 does not become 0.0700000003
        column = column.astype(str).astype(float)
    elif column.dtype.kind == "M" and (column.dropna().dt.dayofyear == 1).all():
        column = column.dt.year  # Stata's yearly dates
    return [as_text(cell) for cell in column.astype(object).where(column.notna(), None)]
