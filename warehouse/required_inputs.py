"""The inputs without which there is no warehouse, and where to get each."""

from pathlib import Path

import polars as pl

from pyengine.analysis import Tables
from warehouse.downloads import where_to_get
from warehouse.errors import PensionsError

# source: the series that it must give, each as (name, frequency, what a user calls it)
REQUIRED_SERIES = {
    "treasury": [
        ("treasury_nominal", "daily", "daily nominal yield curve"),
        ("treasury_real", "daily", "daily real yield curve"),
    ],
    "french": [
        ("us_market_excess", "daily", "daily US factors"),
        ("developed_market_excess", "daily", "daily factors of developed markets outside the US"),
    ],
    "bls": [
        ("cpi", "monthly", "consumer price index"),
        ("state_local_wage_index", "quarterly", "index of state and local wages"),
    ],
}


def require_folder(inputs: Path) -> None:
    if not inputs.is_dir():
        raise PensionsError(
            f"There is no inputs folder at {inputs}.\n"
            "Name one with --inputs, leave out --offline to download the public sources, "
            "or try `pensions demo`."
        )


def require_sources(raw: Tables, inputs: Path) -> None:
    lacks = []
    if all(raw[table].is_empty() for table in ("ppd_values", "panel_values", "holdings")):
        lacks.append(f"{inputs / 'ppd'} has no funds, nor has panels. {where_to_get('ppd')}")
    loaded = set(raw["series"].select(pl.col("series", "frequency")).unique().rows())
    for source, required in REQUIRED_SERIES.items():
        missing = [title for *series, title in required if tuple(series) not in loaded]
        if missing:
            lacks.append(
                f"{inputs / source} has no {' and no '.join(missing)}. {where_to_get(source)}"
            )
    if lacks:
        raise PensionsError("A required input is missing.\n" + "\n".join(lacks))
