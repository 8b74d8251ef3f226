"""The invented markets, laid out as each publisher lays out its own."""

from pathlib import Path

import polars as pl

FEED = """<?xml version="1.0" encoding="utf-8" standalone="yes" ?>
<feed xmlns:d="http://schemas.microsoft.com/ado/2007/08/dataservices" \
xmlns:m="http://schemas.microsoft.com/ado/2007/08/dataservices/metadata" \
xmlns="http://www.w3.org/2005/Atom">
<title type="text">{title}</title>
{entries}
</feed>
"""
FRENCH_FILES = {
    "F-F_Research_Data_Factors_daily.csv": {
        "us_market_excess": "Mkt-RF",
        "us_small_minus_big": "SMB",
        "us_high_minus_low": "HML",
        "us_risk_free": "RF",
    },
    "Developed_ex_US_5_Factors_Daily.csv": {
        "developed_market_excess": "Mkt-RF",
        "developed_risk_free": "RF",
    },
    "Emerging_5_Factors.csv": {"emerging_market_excess": "Mkt-RF", "emerging_risk_free": "RF"},
}
THRIFT_FUNDS = {"tsp_f": "F Fund", "tsp_c": "C Fund", "tsp_s": "S Fund", "tsp_i": "I Fund"}

DATE, TENOR = pl.col("date"), pl.col("maturity_years")
WHOLE_YEARS = TENOR.cast(pl.Int32)
IN_PERCENT = pl.exclude("date") * 100


def write_market_files(inputs: Path, market_series: pl.DataFrame) -> None:
    _write_treasury(inputs / "treasury", market_series)
    for file, columns in FRENCH_FILES.items():
        _write_french(inputs / "french" / file, market_series, columns)
    prices = _named(market_series, THRIFT_FUNDS).reverse().rename({"date": "Date"})
    prices.write_csv(inputs / "tsp" / "fund-price-history.csv", float_precision=4)
    _write_bls(inputs / "bls", market_series)
    market_series.filter(source="pivotalpath").select(
        DATE.dt.strftime("%Y-%m"), id=pl.lit("iHFC"), mtd="value"
    ).write_csv(inputs / "pivotalpath" / "index_return.csv")
    own = market_series.filter(source="series")
    column = pl.coalesce(pl.format("{}_{}y", "series", WHOLE_YEARS), "series")
    for (name,), rows in own.group_by("series"):
        _wide(rows, column).write_csv(inputs / "series" / f"{name}.csv")


def _wide(rows: pl.DataFrame, column: pl.Expr) -> pl.DataFrame:
    return rows.with_columns(column=column).pivot("column", index="date", values="value")


def _named(market_series: pl.DataFrame, columns: dict[str, str]) -> pl.DataFrame:
    series = pl.col("series")
    return _wide(market_series.filter(series.is_in(list(columns))), series.replace(columns))


def _write_treasury(folder: Path, market_series: pl.DataFrame) -> None:
    """The nominal curve as the site's CSV archive, and the real ones as its XML feeds."""
    months = pl.format("{} Mo", (TENOR * 12).cast(pl.Int32))
    tenor = pl.when(TENOR < 1).then(months).otherwise(pl.format("{} Yr", WHOLE_YEARS))
    nominal = _wide(market_series.filter(series="treasury_nominal"), tenor).reverse()
    nominal.with_columns(IN_PERCENT).rename({"date": "Date"}).write_csv(
        folder / "yield-curve-rates.csv", float_precision=2, date_format="%m/%d/%Y"
    )
    _write_feed(
        folder / "daily_treasury_real_yield_curve.xml",
        _wide(market_series.filter(series="treasury_real"), pl.format("TC_{}YEAR", WHOLE_YEARS)),
        title="DailyTreasuryRealYieldCurveRateData",
        date_tag="NEW_DATE",
    )
    _write_feed(
        folder / "daily_treasury_real_long_term.xml",
        _named(market_series, {"treasury_real_long_term": "RATE"}),
        title="DailyTreasuryRealLongTermRateAverageData",
        date_tag="QUOTE_DATE",
    )


def _write_feed(path: Path, yields: pl.DataFrame, *, title: str, date_tag: str) -> None:
    cells = [f'<d:{date_tag} m:type="Edm.DateTime">{{}}T00:00:00</d:{date_tag}>']
    cells += [f'<d:{tag} m:type="Edm.Double">{{:.2%}}</d:{tag}>' for tag in yields.columns[1:]]
    entry = (
        '<entry><content type="application/xml"><m:properties>{}</m:properties></content></entry>'
    )
    entries = "\n".join(entry.format("".join(cells).format(*row)) for row in yields.iter_rows())
    path.write_text(FEED.format(title=title, entries=entries.replace("%", "")), encoding="utf-8")


def _write_french(path: Path, market_series: pl.DataFrame, columns: dict[str, str]) -> None:
    period = DATE.dt.strftime("%Y%m%d" if "daily" in path.name.lower() else "%Y%m")
    table = _named(market_series, columns).with_columns(IN_PERCENT, date=period)
    rows = table.write_csv(float_precision=2).removeprefix("date")
    preamble = "This file holds synthetic returns.\n\nMissing data are indicated by -99.99.\n\n"
    path.write_text(preamble + rows, encoding="utf-8")


def _write_bls(folder: Path, market_series: pl.DataFrame) -> None:
    files = {
        "cu.data.1.AllItems": ("cpi", "CUUR0000SA0", DATE.dt.strftime("M%m")),
        "ci.data.1.AllData": (
            "state_local_wage_index",
            "CIU3020000000000I",
            pl.format("Q0{}", DATE.dt.quarter()),
        ),
    }
    for file, (series, series_id, period) in files.items():
        market_series.filter(series=series).select(
            series_id=pl.lit(series_id),
            year=DATE.dt.year(),
            period=period,
            value="value",
            footnote_codes=None,
        ).write_csv(folder / file, separator="\t", float_precision=3)
