"""Any file ends in data or a named error. The examples are what fuzz/ has found."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.warehouse.readers.reading import CLEAN, PPD_REPLY, read, refusal, rewritten, workbook
from warehouse.errors import InputError

BOOK = workbook(Data=[["fund_id", "fiscal_year", "payroll_usd"], ["A", 2020, 5]])
DIRECTORY = BOOK.index(b"PK\x01\x02")


@pytest.mark.parametrize(
    "content",
    [
        BOOK[:100] + BOOK[101:],  # its parts then start before the file does
        BOOK[: DIRECTORY + 6] + b"\x49" + BOOK[DIRECTORY + 7 :],  # zip version 7.3
        BOOK[: DIRECTORY + 8] + b"\x01" + BOOK[DIRECTORY + 9 :],  # encrypted
        b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600),
        b"PAR1xx",
    ],
    ids=["byte lost", "unknown version", "password", "old Excel", "Parquet"],
)
def test_a_damaged_binary_file(content):
    assert "cut off, damaged or protected" in refusal("panels", content)


def test_a_workbook_that_would_abort_the_process():
    book = rewritten(BOOK, b'uniqueCount="4"', b'uniqueCount="4000000000000000"')
    assert "the workbook is damaged" in refusal("panels", book)


@pytest.mark.parametrize(
    "mapping", ["[constants]\nfiscal_year = 2020", '[columns]\ndate = { unit = "percent" }']
)
def test_a_mapping_cannot_change_a_publishers_values(mapping):
    assert "may only rename" in refusal("treasury", CLEAN["treasury"], mapping)


def test_half_a_surrogate_pair_in_json():
    _, issues = read("ppd", PPD_REPLY.replace("1500.5", "\\ud800"))
    assert issues.filter(rule="placeholder")["value"].to_list() == ["?"]


@given(kind=st.sampled_from(list(CLEAN)), start=st.integers(0, 150), junk=st.binary(max_size=8))
def test_any_bytes_anywhere(kind, start, junk):
    clean = CLEAN[kind].encode()
    with suppress(InputError):
        rows, _ = read(kind, clean[:start] + junk + clean[start + len(junk) :])
        assert all(column.is_finite().all() for column in rows if column.dtype.is_float())
