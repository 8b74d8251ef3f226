"""The rows of a Parquet file, as text."""

from collections.abc import Iterator

from warehouse.readers import limits
from warehouse.readers.contents import Contents, unpacking
from warehouse.readers.delimited import Row
from warehouse.readers.table import as_text


def parquet_rows(contents: Contents) -> Iterator[Row]:
    """Numbered as in a spreadsheet: the names are line 1."""
    import pyarrow.parquet  # slow to import, and seldom needed

    source = contents.source
    line = 1
    with unpacking(source), contents.binary() as stream:
        file = pyarrow.parquet.ParquetFile(stream)
        facts = file.metadata
        limits.check_shape(source, rows=facts.num_rows, columns=facts.num_columns)
        groups = map(facts.row_group, range(facts.num_row_groups))
        limits.check_size(source, sum(group.total_byte_size for group in groups), limits.MAX_BYTES)
        yield line, file.schema_arrow.names
        unpacked = 0
        for batch in file.iter_batches(batch_size=256):
            # A value that repeats is stored once, so the file's own sizes say too little.
            unpacked += batch.nbytes
            limits.check_size(source, unpacked, limits.MAX_BYTES)
            columns = [
                # Through text, single precision's 0.07 does not become 0.0700000003.
                column.cast("string").cast("double") if column.type == "float" else column
                for column in batch.columns
            ]
            for row in zip(*(column.to_pylist() for column in columns), strict=True):
                line += 1
                yield line, [as_text(cell) for cell in row]
