"""Past a limit, a file is refused before its rows are parsed."""

import gzip

import pytest

from tests.warehouse.readers.reading import PPD_REPLY, read, refusal
from warehouse.readers import limits

HEADER = "fund_id,fiscal_year,payroll_usd\n"
UNCLOSED = '"'  # which would be the fault reported, if the rows were parsed


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (HEADER + UNCLOSED + "\n" * limits.MAX_ROWS, "limit of 2,000,000 rows"),
        (HEADER + UNCLOSED + "," * 2 * limits.MAX_LINE_BYTES, "one of its lines holds more"),
        (HEADER.strip() + ",x" * limits.MAX_COLUMNS + "\n", "limit of 5,000 columns"),
    ],
    ids=["rows", "line", "columns"],
)
def test_a_small_archive_of_a_vast_table(content, cause):
    assert cause in refusal("panels", gzip.compress(content.encode()))


def test_only_filled_rows_and_used_columns_count_as_cells_to_read(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 6)
    rows = "fund_id,fiscal_year,payroll_usd,x\nA,2020,1,x\nB,2020,1,x\n" + ",,,\n" * 50
    assert read("panels", rows)[0].height == 2
    assert "limit of 6 cells to read" in refusal("panels", rows + "C,2020,1,x\n")


def test_markup_has_a_lower_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_MARKUP_BYTES", 100)
    assert "more than the limit" in refusal("ppd", gzip.compress(PPD_REPLY.encode()))
