"""How a source fared tonight, and what to do when there is no copy of it."""

import logging
from dataclasses import dataclass
from datetime import date
from typing import Literal

Outcome = Literal["fetched", "unchanged", "stale", "missing"]

progress_log = logging.getLogger("pensions.downloads")
"""Lines for whoever watches a long download."""

_BY_HAND = {
    "ppd": "Download the full data set from "
    "https://publicplansdata.org/public-plans-database/download-full-data-set/ "
    "and save it in inputs/ppd/ with its date in its name, as in ppd-2023-07-28.csv.",
    "treasury": "Download the daily par yield curve rates, par real yield curve rates and real "
    "long-term rates, as CSV or XML, from "
    "https://home.treasury.gov/policy-issues/financing-the-government/interest-rate-statistics "
    "and save them in inputs/treasury/.",
    "french": "Download F-F_Research_Data_Factors_daily_CSV.zip, "
    "Developed_ex_US_5_Factors_Daily_CSV.zip, Emerging_5_Factors_CSV.zip and "
    "49_Industry_Portfolios_CSV.zip from "
    "https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/data_library.html "
    "and save them in inputs/french/.",
    "bls": "Download cu/cu.data.1.AllItems and ci/ci.data.1.AllData from "
    "https://download.bls.gov/pub/time.series/ and save them in inputs/bls/.",
    "tsp": "Open https://www.tsp.gov/data/fund-price-history.csv in a browser "
    "and save it as inputs/tsp/fund-price-history.csv. "
    "Cboe's index can stand in, as docs/downloads.md explains.",
    "cboe": "Read Cboe's terms of use, download "
    "https://cdn.cboe.com/api/global/us_indices/daily_prices/SPX_History.csv "
    "and save it in inputs/cboe/.",
    "bea": "Download https://apps.bea.gov/regional/zip/SAINC.zip "
    "and save it in inputs/bea/ as it is.",
    "z1": "Download https://www.federalreserve.gov/releases/z1/current/z1_csv_files.zip "
    "and save it in inputs/z1/ as it is.",
    "pivotalpath": "Download index_return.csv from https://github.com/pivotalpath/publicdata "
    "and save it in inputs/pivotalpath/.",
    "form5500": "Download each year's F_5500, F_SCH_SB, F_SCH_H and F_SCH_R from the Department "
    "of Labor's page of Form 5500 datasets, and save them in inputs/form5500/ as they are.",
    "ppd_investments": "Download PensionInvestmentPerformanceDetailed.xlsx from "
    "https://publicplansdata.org/ and save it in inputs/ppd_investments/.",
}


@dataclass(frozen=True)
class SourceStatus:
    """A source whose download failed is `stale` when its folder can stand in, else `missing`."""

    source: str
    is_required: bool
    status: Outcome
    detail: str
    last_success: date | None
    warning: str = ""
    """What a download that was kept lacks."""


def where_to_get(source: str) -> str:
    """Where a user finds a source's files, and where they belong."""
    return _BY_HAND[source]
