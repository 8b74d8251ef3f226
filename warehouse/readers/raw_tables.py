"""The tables that the readers fill. Every row keeps the file and line that it came from."""

import polars as pl

Tables = dict[str, pl.DataFrame]

_PLACE = {"file": pl.String, "line": pl.Int32}
_FUND_YEAR = {"fund_id": pl.String, "fiscal_year": pl.Int32}
_VALUE = {"number": pl.Float64, "text": pl.String}


def _texts(*names: str) -> dict:
    return dict.fromkeys(names, pl.String)


def _numbers(*names: str) -> dict:
    return dict.fromkeys(names, pl.Float64)


SCHEMAS: dict[str, dict] = {
    "source_files": {
        **_texts("file", "kind", "sha256"),
        "size_bytes": pl.Int64,
        "row_count": pl.Int64,
        "release_date": pl.Date,
        "is_read": pl.Boolean,
        "note": pl.String,
        "dataset": pl.String,
        "in_totals": pl.Boolean,
        "is_restricted": pl.Boolean,
    },
    "reader_issues": {**_PLACE, **_texts("column_name", "value", "rule", "detail")},
    "ppd_values": {
        **_PLACE,
        "ppd_id": pl.Int32,
        "fiscal_year": pl.Int32,
        "variable": pl.String,
        **_VALUE,
    },
    "panel_values": {**_PLACE, **_FUND_YEAR, "column_name": pl.String, **_VALUE},
    "holdings": {
        **_PLACE,
        **_FUND_YEAR,
        "asset_class": pl.String,
        **_numbers("value_usd", "target_weight", "gross_return", "benchmark_return", "cost"),
        **_numbers("passive_share", "external_share"),
    },
    "governance": {
        **_PLACE,
        **_texts("source_fund_id", "fund_name", "state"),
        "fiscal_year": pl.Int32,
        **_numbers("board_size", "participant_trustee_count", "participant_share"),
        "has_investment_council": pl.Boolean,
        "has_statutory_contributions": pl.Boolean,
        "has_inflation_protection": pl.Boolean,
    },
    "gasb67": {
        **_PLACE,
        **_FUND_YEAR,
        **_numbers("discount_rate", "total_pension_liability_usd", "net_liability_usd"),
        **_numbers("net_liability_rate_down_usd", "net_liability_rate_up_usd"),
    },
    "states": {
        **_PLACE,
        "state": pl.String,
        "year": pl.Int32,
        **_numbers("union_share", "personal_income_usd", "population", "debt_usd"),
        "bond_rating": pl.String,
    },
    "corrections": {
        **_PLACE,
        **_FUND_YEAR,
        "column_name": pl.String,
        **_VALUE,
        "reason": pl.String,
    },
    "links": {**_PLACE, **_texts("source_fund_id", "fund_name", "state", "fund_id")},
    "fed_quarters": {
        **_PLACE,
        "scenario": pl.String,
        "is_history": pl.Boolean,
        "date": pl.Date,
        **_numbers("stock_index", "property_index", "treasury_yield"),
    },
    "class_assumptions": {
        **_PLACE,
        **_texts("asset_class", "other_class"),
        **_numbers("compound_return", "volatility", "correlation"),
    },
    "series": {
        **_PLACE,
        **_texts("source", "series", "kind", "frequency"),
        "date": pl.Date,
        **_numbers("maturity_years", "value"),
    },
}


def stack(table: str, frames: list[pl.DataFrame], **labels: str) -> pl.DataFrame:
    """Put frames end to end as the raw table of that name; a column they lack is null."""
    schema = pl.Schema(SCHEMAS[table])
    blanks = {name: pl.lit(None) for name in schema}
    fixed = {name: pl.lit(label) for name, label in labels.items()}
    # One at a time, since a step over them all would copy them all.
    parts = (
        frame.with_columns(**{n: v for n, v in blanks.items() if n not in frame} | fixed)
        .select(*schema)
        .cast(schema)
        for frame in frames
        if frame.height
    )
    return pl.concat([pl.DataFrame(schema=schema), *parts], rechunk=False)


def to_long(frame: pl.DataFrame, *, key: list[str], name: str) -> list[pl.DataFrame]:
    """One frame for each column outside the key, with its non-blank cells as number or text."""
    return [
        frame.select("line", *key, as_value(frame[column]))
        .filter(frame[column].is_not_null())
        .with_columns(pl.lit(column).alias(name))
        for column in frame.columns
        if column not in ("line", *key) and frame[column].count()
    ]


def as_value(values: pl.Series) -> pl.Series:
    if values.dtype in (pl.String, pl.Date):
        return values.cast(pl.String).alias("text")
    return values.cast(pl.Float64).alias("number")
