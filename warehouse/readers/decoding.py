"""Bytes as text: UTF-8, UTF-16 or UTF-32, and Windows-1252 wherever UTF-8 does not fit."""

import codecs
import io
from typing import IO

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# Byte by byte, because some of PPD's releases mix the two encodings in one file.
codecs.register_error("windows_1252", _as_windows_1252)


def open_text(
    stream: IO[bytes], encoding: str | None = None, *, newline: str | None = ""
) -> io.TextIOWrapper:
    """Decode lazily. A byte-order mark outranks `encoding`; bad bytes raise UnicodeError."""
    encoding = _marked_encoding(stream) or encoding
    errors = "windows_1252" if encoding in (None, "utf-8-sig") else "strict"
    return io.TextIOWrapper(stream, encoding or "utf-8", errors, newline)


def first_legacy_line(stream: IO[bytes]) -> tuple[int, str] | None:
    """The first line that `open_text` has to take for Windows-1252, and its odd word."""
    if _marked_encoding(stream) not in (None, "utf-8-sig"):
        return None
    for number, line in enumerate(stream, start=1):
        try:
            line.decode()
        except UnicodeDecodeError as error:
            around = line[max(error.start - 15, 0) : error.end + 15]
            return number, around.decode("cp1252", "replace").strip()
    return None


def _marked_encoding(stream: IO[bytes]) -> str | None:
    start = stream.read(64)
    stream.seek(0)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    # UTF-16 with no mark: every other byte of Latin text is zero.
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return encoding
    return None
