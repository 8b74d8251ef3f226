"""The Department of Labor's files of Form 5500: one for each schedule, joined by filing.

They list every benefit plan in the country, so only the columns that we use are parsed.
"""

from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import IO
from zipfile import ZipFile, ZipInfo

import polars as pl

from warehouse.errors import InputError
from warehouse.readers.contents import Contents, open_contents
from warehouse.readers.source import Source, quoted
from warehouse.readers.table import Table

FORM, FUNDING, ALLOCATION = "F_5500", "F_SCH_SB", "F_SCH_R"
# Schedule R changed its classes in 2023.
WEIGHTS = {
    "PEN_STOCK_PRCNT": "equity",
    "PEN_PUBLIC_EQUITY_PRCNT": "equity",
    "PEN_PRIVATE_EQUITY_PRCNT": "private_equity",
    "PEN_INVST_GRADE_DEBT_PRCNT": "fixed_income",
    "PEN_HI_YLD_DEBT_PRCNT": "risky_bonds",
    "PEN_REAL_ESTATE_PRCNT": "real_estate",
    "PEN_REAL_ASSETS_PRCNT": "real_estate",
    "PEN_CASH_EQUIVALENT_PRCNT": "cash",
    "PEN_OTH_ASSET_PRCNT": "other",
}
# For each file: the headings that it must have, and those that it may.
SCHEDULES = {
    FORM: (
        ("SPONS_DFE_EIN", "SPONS_DFE_PN", "FORM_PLAN_YEAR_BEGIN_DATE"),
        (
            *("FORM_TAX_PRD", "SPONSOR_DFE_NAME", "SPONS_DFE_MAIL_US_STATE"),
            *("TOT_ACTIVE_PARTCP_CNT", "RTD_SEP_PARTCP_RCVG_CNT", "BENEF_RCVG_BNFT_CNT"),
        ),
    ),
    FUNDING: (("SB_EFF_INT_RATE_PRCNT", "SB_TOT_FNDNG_TGT_AMT"), ("SB_ACTRL_VALUE_AST_AMT",)),
    "F_SCH_H": (
        (),
        ("NET_ASSETS_BOY_AMT", "NET_ASSETS_EOY_AMT", "TOT_CONTRIB_AMT", "TOT_DISTRIB_BNFT_AMT"),
    ),
    ALLOCATION: ((), tuple(WEIGHTS)),
}
HEADINGS = list(dict.fromkeys(name for both in SCHEDULES.values() for name in sum(both, ())))
_FILING = "ACK_ID"  # begins with the time of filing


def find_filings(source: Source, archive: ZipFile) -> ZipInfo:
    """The Department's archives hold a description of the layout too."""
    tables = [part for part in archive.infolist() if part.filename.lower().endswith(".csv")]
    if len(tables) != 1:
        problem = f"the archive holds {len(tables)} CSV files, where one was expected."
        raise source.error(problem, "Unpack it, and keep the files that you need.")
    return tables[0]


def read_schedule(schedule: str, stream: IO[bytes], *, name: str) -> pl.DataFrame:
    """Its columns that we use, as text. `name` is the file's, for errors."""
    required, optional = SCHEDULES[schedule]
    try:
        rows = pl.scan_csv(stream.read(), infer_schema=False, encoding="utf8-lossy")
        headings = {heading.strip().upper(): heading for heading in rows.collect_schema()}
        if absent := [heading for heading in (_FILING, *required) if heading not in headings]:
            raise InputError(name, f"it has no column {', '.join(absent)}.", "Download it again.")
        if not required and headings.keys().isdisjoint(optional):
            raise InputError(name, f"it has no column such as {optional[0]}.", "Download it again.")
        return rows.select(
            pl.col(headings[heading]).str.strip_chars().replace("", None).alias(heading)
            for heading in dict.fromkeys([_FILING, *required, *optional])
            if heading in headings
        ).collect()
    except pl.exceptions.PolarsError as error:
        problem = f"it is cut off or damaged: {quoted(str(error).splitlines()[0])}."
        raise InputError(name, problem, "Download it again.") from None


def join_schedules(schedules: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """The filings that have a Schedule SB, oldest first, with their lines in the main form."""
    filings = schedules[FORM].with_row_index("line", offset=2)
    for schedule, rows in schedules.items():
        if schedule != FORM:
            once = rows.unique(_FILING, keep="last")
            filings = filings.join(once, on=_FILING, how="inner" if schedule == FUNDING else "left")
    return filings.sort(_FILING, "line")


def departments_table(contents: Contents) -> Table | None:
    """The main form with the schedules beside it. None for a schedule, which is read with it."""
    source, name = contents.source, PurePosixPath(contents.source.name)
    own = next((key for key in SCHEDULES if name.name.upper().startswith(f"{key}_2")), None)
    if own is None:
        fix = f"Keep only {', '.join(SCHEDULES)}, named as in F_SCH_SB_2024_Latest.zip."
        raise source.error("it is not a part of Form 5500 that we read.", fix)
    ending = name.name[len(own) :]
    beside = {path.name.upper(): path for path in source.path.parent.iterdir()}
    paths = {key: beside.get(key + ending.upper()) for key in SCHEDULES}
    for needed in (FORM, FUNDING):
        if paths[needed] is None:
            raise source.error(f"it is read with {needed}{ending}.", "Save that beside it.")
    if own != FORM:
        return None

    schedules = {}
    for key, path in paths.items():
        if path is not None:
            other = Source(path, str(name.with_name(path.name)))
            with (
                contents if key == FORM else open_contents(other, find_filings)
            ).binary() as stream:
                schedules[key] = read_schedule(key, stream, name=other.name)
    filings = join_schedules(schedules)
    if filings.is_empty():
        problem = f"none of its filings is in {FUNDING}{ending}."
        raise source.error(problem, "Download both again, for the same year.")
    cells = filings.drop("line", _FILING).to_dict()
    return Table(source, filings["line"].cast(pl.Int32), cells, {name: name for name in cells})
