"""The date of a release, from the name of its file."""

import re
from contextlib import suppress
from datetime import date
from pathlib import PurePosixPath

from warehouse.readers.source import Source

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_PARTS = {
    "Y": r"(?P<year>20\d\d)",
    "y": r"(?P<year>[12]\d)",
    "M": r"(?P<month>\d\d)",
    "m": r"(?P<month>\d\d?)",
    "D": r"(?P<day>\d\d)",
    "d": r"(?P<day>\d\d?)(?:st|nd|rd|th)?",
    "N": r"(?<![a-z])(?P<month>jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?"
    r"|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)(?![a-z])",
    "Q": r"q(?P<quarter>[1-4])",
    "-": r"[-_., ]+",
    "?": r"[-_., ]*",
}
# From the fullest spelling to the barest. Those in one group are rival readings.
_SPELLINGS = (
    ("Y?M?D",), ("Y-m-d",), ("Y?N?d",), ("d?N?Y",), ("N?d-Y",),
    ("m-d-Y", "d-m-Y"), ("MDY", "DMY"), ("N?Y",), ("Y?N",), ("Y?M",), ("Y?Q",), ("Q?Y",),
    ("M?Y",), ("m-Y",), ("Y",), ("d?N?y",), ("m-d-y", "d-m-y"), ("N?y",),
)  # fmt: skip


def release_date(name: str) -> date | None:
    """The date in a name such as ppd-2023-07-28.csv; a month or year alone gives its first day."""
    return next(iter(_readings(name)), None)


def refuse_doubtful_date(source: Source) -> None:
    """The newest release wins, so its date must not be a guess."""
    name = PurePosixPath(source.name)
    if len(readings := _readings(name.name)) > 1:
        raise source.error(
            f"the date in its name may be {' or '.join(map(str, readings))}.",
            f"Rename it with the year first, as in ppd-{readings[0]}{name.suffix}.",
        )


def _readings(name: str) -> list[date]:
    name = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=PPD)", " ", name).lower()
    name = re.sub(r"\(\d+\)|(?<![a-z])v\d\d?(?!\d)", " ", name)  # a copy's or a version's number
    for rivals in _SPELLINGS:
        latest = (max(_dates(spelling, name), default=None) for spelling in rivals)
        if found := list(dict.fromkeys(filter(None, latest))):
            return found
    return []


def _dates(spelling: str, name: str) -> list[date]:
    dates = []
    for match in re.finditer(rf"(?<!\d){''.join(map(_PARTS.__getitem__, spelling))}(?!\d)", name):
        parts = match.groupdict()
        month = parts.get("month") or str(3 * int(parts.get("quarter", 1)) - 2)
        number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        with suppress(ValueError):
            dates.append(date(2000 + int(parts["year"][-2:]), number, int(parts.get("day", 1))))
    return dates
