"""Tables of states: users' own, the Bureau of Economic Analysis's and the Census Bureau's."""

import re
import zipfile

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.repeats import merge_repeats
from warehouse.readers.source import Source
from warehouse.readers.template_values import read_template

_PUBLISHERS_HEADINGS = {"geoname": "state", "debtatendoffiscalyear": "debt_usd"}
_BEA_SUMMARY = re.compile(r"(?i)(.*/)?SAINC1__ALL_AREAS_\d{4}_\d{4}\.csv")


def read_states(contents: Contents) -> list[pl.DataFrame]:
    table, frame = read_template(contents, "states", aliases=_PUBLISHERS_HEADINGS)
    frame = frame.filter(pl.any_horizontal(pl.exclude("line", "state", "year").is_not_null()))
    return [merge_repeats(table.source, frame, ["state", "year"])]


def find_bea_summary(source: Source, archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    """Income and population, among the tables of SAINC.zip. Its name ends with its last year."""
    parts = [part for part in archive.infolist() if part.filename.lower().endswith(".csv")]
    summaries = [part for part in parts if _BEA_SUMMARY.fullmatch(part.filename)]
    if not summaries and len(parts) != 1:
        raise source.error("the archive has no table SAINC1__ALL_AREAS.", "Download it again.")
    return max(summaries or parts, key=lambda part: part.filename)
