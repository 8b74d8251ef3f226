"""The number formats of a workbook that say something about its values."""

import re
import zipfile
from pathlib import PurePosixPath
from xml.etree import ElementTree

from warehouse.readers.labels import Formatted, currency_in, heading_scale, rate_unit_in

_BUILT_IN = {"9": "0%", "10": "0.00%"}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([€£¥])')
_PLACE = re.compile(rb' r="([A-Z]{1,3})(\d+)"')

Labels = dict[int, dict[int, str]]
"""By line, and then by position in the row."""


def label_of(number_format: str) -> str:
    """A closing comma divides by a thousand for show, so the scale after it is not the value's."""
    first = number_format.partition(";")[0]
    code = _LITERAL.sub("", first)
    if "%" in code:
        return Formatted.PERCENT
    text = "".join("".join(groups) for groups in _LITERAL.findall(first)).strip()
    scale = None if re.search(r"[0#],+(?![0#,])", code) else heading_scale(f"in {text}")
    return " ".join(filter(None, (currency_in(text), scale, rate_unit_in(text)))).replace("_", " ")


def sheet_labels(archive: zipfile.ZipFile, sheet: str) -> Labels:
    """Of one sheet of an .xlsx workbook, which fastexcel reads without its formats."""
    parts = {"xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"}
    if not parts <= set(archive.namelist()) or not (styles := _telling_styles(archive)):
        return {}
    [relation] = [
        value
        for element in _parse(archive, "xl/workbook.xml").iterfind(".//{*}sheet")
        if element.get("name") == sheet
        for key, value in element.items()
        if key.endswith("}id")
    ]
    targets = {
        e.get("Id"): e.get("Target", "") for e in _parse(archive, "xl/_rels/workbook.xml.rels")
    }
    xml = archive.read(str(PurePosixPath("/xl", targets[relation])).lstrip("/"))
    labels: Labels = {}
    styled = rb'<(?:\w+:)?c\b[^<>]*? s="(%b)"[^<>/]*>' % b"|".join(styles)
    for cell in re.finditer(styled, xml):
        if place := _PLACE.search(cell[0]):
            labels.setdefault(int(place[2]), {})[column_number(place[1]) - 1] = styles[cell[1]]
    return labels


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _telling_styles(archive: zipfile.ZipFile) -> dict[bytes, str]:
    root = _parse(archive, "xl/styles.xml")
    own = {e.get("numFmtId", ""): e.get("formatCode", "") for e in root.iterfind("{*}numFmts/*")}
    labels = {number: label_of(code) for number, code in (_BUILT_IN | own).items()}
    styles = (labels.get(style.get("numFmtId", "")) for style in root.iterfind("{*}cellXfs/*"))
    return {b"%d" % number: label for number, label in enumerate(styles) if label}


def _parse(archive: zipfile.ZipFile, part: str) -> ElementTree.Element:
    return ElementTree.fromstring(archive.read(part))
