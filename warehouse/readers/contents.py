"""What a file holds, told by its first bytes and never by its extension, within size limits."""

import gzip
import io
import json
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import IO, Any, Literal

from warehouse.errors import InputError
from warehouse.readers import limits
from warehouse.readers.decoding import first_legacy_line, open_text
from warehouse.readers.source import Source, quoted

Format = Literal["delimited", "workbook", "parquet", "stata", "json", "xml"]
Chooser = Callable[[Source, zipfile.ZipFile], zipfile.ZipInfo]
"""Finds the file to read in a publisher's archive of many."""

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_STATA = re.compile(rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01")
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


@dataclass(frozen=True)
class Contents:
    source: Source
    format: Format
    name: str
    """The file's own name, or that of the one file in its archive."""
    unpacked: bytes | None

    def binary(self) -> IO[bytes]:
        return _open(self.source, self.unpacked)

    def text(self) -> io.TextIOWrapper:
        return open_text(self.binary(), self.source.mapping.encoding)

    def whole_text(self) -> str:
        with self.text() as text:
            return text.read()

    def json(self) -> Any:
        try:
            return json.loads(self.whole_text(), parse_int=str)
        except (json.JSONDecodeError, RecursionError) as error:
            problem = f"the JSON is cut off or damaged ({error})."
            raise self.source.error(problem, "Download it again.") from None


def open_contents(source: Source, choose: Chooser | None = None) -> Contents:
    size = source.path.stat().st_size
    limits.check_size(source, size, limits.MAX_BYTES, "it holds")
    with unpacking(source):
        name, unpacked = _unpack(source, choose)
    contents = Contents(source, _format(source, unpacked), name, unpacked)
    if contents.format in ("json", "xml"):
        limits.check_size(source, len(unpacked or "") or size, limits.MAX_MARKUP_BYTES, "it holds")
    elif contents.format == "delimited":
        with contents.binary() as stream:
            source.row_count = limits.count_filled_lines(source, stream)
    if contents.format in ("delimited", "json") and not source.mapping.encoding:
        with contents.binary() as stream:
            legacy = first_legacy_line(stream)
        if legacy:
            detail = f"Read as Windows-1252. If it is not, set encoding in {source.mapping_name}."
            source.note("assumed_encoding", detail, line=legacy[0], value=legacy[1])
    return contents


@contextmanager
def unpacking(source: Source) -> Iterator[None]:
    """Around a library that opens archives or workbooks, which has many ways to fail."""
    try:
        yield
    except (InputError, PermissionError, MemoryError):
        raise
    except BaseException as error:
        # A panic in fastexcel's Rust is no Exception, and its class cannot be imported.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        reason = quoted(str(error).partition("\n")[0])
        problem = f"it is cut off, damaged or protected by a password: {reason}."
        raise source.error(problem, "Save or download it again.") from None


def _open(source: Source, unpacked: bytes | None) -> IO[bytes]:
    return source.path.open("rb") if unpacked is None else io.BytesIO(unpacked)


def _unpack(source: Source, choose: Chooser | None) -> tuple[str, bytes | None]:
    name = PurePosixPath(source.name).name
    with source.path.open("rb") as stream:
        start = stream.read(4)
    if start.startswith(b"\x1f\x8b"):
        with gzip.open(source.path) as packed:
            # Counted before it is kept, since gzip's own record of the size cannot be trusted.
            while packed.read(1 << 20):
                limits.check_size(source, packed.tell(), limits.MAX_BYTES)
            packed.seek(0)
            return name, packed.read()
    if start not in (b"PK\x03\x04", b"PK\x05\x06"):
        return name, None
    with zipfile.ZipFile(source.path) as archive:
        if _WORKBOOK_PARTS & set(archive.namelist()):
            return name, None
        parts = [
            part
            for part in archive.infolist()
            if not part.is_dir() and not PurePosixPath(part.filename).name.startswith(".")
        ]
        if choose:
            parts = [choose(source, archive)]
        if len(parts) != 1:
            problem = f"the archive holds {len(parts)} files, where one was expected."
            raise source.error(problem, "Unpack it, and keep the files that you need.")
        limits.check_size(source, parts[0].file_size, limits.MAX_BYTES)
        with archive.open(parts[0]) as part:
            return parts[0].filename, part.read(parts[0].file_size)


def _format(source: Source, unpacked: bytes | None) -> Format:
    with _open(source, unpacked) as stream:
        start = stream.read(4)
        if start in (b"PK\x03\x04", _OLD_EXCEL):
            return "workbook"
        if start == b"PAR1":
            return "parquet"
        if _STATA.match(start + stream.read(7)):
            return "stata"
        stream.seek(0)
        text = open_text(stream, source.mapping.encoding).read(4096).strip().lower()
    if not text:
        raise source.error("the file is empty.", "Save or download it again, or remove it.")
    if "\0" in text or text.startswith("%pdf"):
        fix = "Save it as CSV, Excel or Parquet, or remove it."
        raise source.error("it holds binary data, such as NUL bytes, and not a table.", fix)
    if text.startswith("<"):
        if any(tag in text for tag in ("<html", "<!doctype html", "<body", "<table")):
            fix = "Download the data again, or open the page in Excel and save it as CSV."
            raise source.error("it is a web page, not a data file.", fix)
        return "xml"
    is_json = text.startswith("{") or text.removeprefix("[").lstrip().startswith(("{", "]"))
    return "json" if is_json else "delimited"
