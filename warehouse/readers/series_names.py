"""What the name of a user's series says: which series it is, of what kind, and what it feeds."""

import re
from difflib import get_close_matches

from pyengine.asset_classes import PRICED_CLASSES
from warehouse.readers.mapping import SeriesKind, Unit

_WITH_MATURITY = re.compile(r"(.*yield|treasury_nominal|treasury_real)_(\d+(?:_\d+)?)([ym])")
_FRED_YIELD = re.compile(r"(?:d?gs|d?fii|hqmcb|dtb)(\d+)(mo|yr)?")
_KINDS: dict[SeriesKind, str] = {
    "yield": r".*yield|treasury_(nominal|real|real_long_term)",
    "level": r".*_(index|price|level)|cpi|tsp_[csif]",
    "return": r".*_(returns?|excess|risk_free|small_minus_big|high_minus_low)|real_estate_industry",
}
_SUFFIXES = ("return", "returns", "index", "price", "level")
_FRENCH = (
    *(
        f"{region}_{part}"
        for region in ("us", "developed", "emerging")
        for part in ("market_excess", "risk_free")
    ),
    *("us_small_minus_big", "us_high_minus_low", "real_estate_industry"),
)
FEEDS = {
    **{name: f"the returns and risk of {name}" for name in PRICED_CLASSES},
    "cpi": "inflation, and real liabilities",
    "national_wage_index": "national wage growth",
    "state_local_wage_index": "wage growth",
    "commodity_index": "the stand-in for commodities",
    "dollar_index": "marts.market_series and marts.market_returns",
    "corporate_yield": "the corporate yield curve",
    **dict.fromkeys(
        ("treasury_nominal", "treasury_real", "treasury_real_long_term"), "the Treasury curves"
    ),
    **dict.fromkeys((*_FRENCH, *(f"tsp_{fund}" for fund in "csif")), "the returns of the classes"),
}
SLOW_INDEXES = ("cpi", "national_wage_index", "state_local_wage_index")
KNOWN_COLUMNS = (*FEEDS, *(f"{name}_{suffix}" for suffix in _SUFFIXES for name in PRICED_CLASSES))
# Words that people use for our series, where they are not ours.
_SYNONYMS = {
    "us_equity": r"s_?p_?500|russell|wilshire|domestic_equit|^(stocks?|equit(y|ies))(_|$)",
    "non_us_equity": r"eafe|(international|intl|foreign)_(equit|stock)|ex_us",
    "us_bonds": r"^(core_)?(bonds?|fixed_income|agg)",
    "risky_bonds": r"high_yield",
    "real_estate": r"reit|ncreif|odce|property",
    "private_equity": r"buyout|^pe(_|$)",
    "hedge_funds": r"hfr|absolute_return|^hf(_|$)",
    "cash": r"t_?bill|money_market",
    "cpi": r"^cpi|inflation|consumer_price",
    "corporate_yield_10y": r"^hqm|corporate",
}


def snake_case(heading: str) -> str | None:
    name = re.sub(r"[\W_]+", "_", heading.lower()).strip("_")
    # Yahoo's page explains its two closing prices inside their headings.
    return re.sub(r"^((adj_)?close)_.*price_adjusted.*", r"\1", name) or None


def identify(column: str) -> tuple[str, float | None, Unit | None]:
    """A column's series, its maturity in years if it is a yield, and the unit that FRED uses."""
    if match := _WITH_MATURITY.fullmatch(column):
        count = float(match[2].replace("_", "."))
        return match[1], count / 12 if match[3] == "m" else count, None
    if match := _FRED_YIELD.fullmatch(column):
        is_months = match[2] == "mo" or (column.startswith("dtb") and not match[2])
        return column, int(match[1]) / (12 if is_months else 1), "percent"
    stem = re.sub(rf"_({'|'.join(_SUFFIXES)})$", "", column)
    return stem if stem in PRICED_CLASSES else column, None, None


def feeds(column: str) -> bool:
    return identify(column)[0] in FEEDS


def kind_by_name(column: str) -> SeriesKind | None:
    return next((kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, column)), None)


def nearest_series(column: str) -> str | None:
    core = re.sub(r"_(total|net|gross|returns?|index|price|level|tr|pct)(?=_|$)", "", column)[:100]
    meant = (name for name, pattern in _SYNONYMS.items() if re.search(pattern, column))
    within = (name for name in sorted(FEEDS, key=len, reverse=True) if name.rstrip("s") in core)
    close = get_close_matches(core, FEEDS, n=1, cutoff=0.75)
    return next(iter([*close, *meant, *within, *get_close_matches(core, FEEDS, n=1)]), None)
