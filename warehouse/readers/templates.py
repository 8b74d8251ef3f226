"""The columns of each table that a user can bring, and the empty files that show them."""

from dataclasses import dataclass, replace
from pathlib import Path

from warehouse.readers.fields import (
    FLAG,
    FUND_FIELDS,
    ID,
    MONEY,
    SHARE,
    TEXT,
    WEIGHT,
    YEAR,
    Field,
    ranged,
)


@dataclass(frozen=True)
class Template:
    fields: dict[str, Field]
    keys: tuple[tuple[str, ...], ...]
    """The sets of columns that can identify a row. A file needs one of them."""


_FUND_YEAR = {"fund_id": ID, "fiscal_year": YEAR}
_NAMED_FUND = {name: FUND_FIELDS[name] for name in ("fund_name", "state")}
_CLASS_RETURN = ranged("rate", "class_return")

TEMPLATES = {
    "panels": Template(
        _FUND_YEAR | FUND_FIELDS, (("fund_id", "fiscal_year"), ("ppd_id", "fiscal_year"))
    ),
    "holdings": Template(
        {
            **_FUND_YEAR,
            "asset_class": Field("asset_class"),
            "value_usd": ranged("money", "holding"),
            "target_weight": WEIGHT,
            "gross_return": _CLASS_RETURN,
            "benchmark_return": _CLASS_RETURN,
            "cost": replace(ranged("rate", "class_cost"), least=0.02),
            "passive_share": SHARE,
            "external_share": SHARE,
        },
        (("fund_id", "fiscal_year", "asset_class"),),
    ),
    "governance": Template(
        {
            "fund_id": ID,
            "ppd_id": FUND_FIELDS["ppd_id"],
            **_NAMED_FUND,
            "fiscal_year": YEAR,
            "board_size": ranged("number", "board_size"),
            "participant_trustee_count": ranged("number", "trustee_count"),
            "participant_share": SHARE,
            "has_investment_council": FLAG,
            "has_statutory_contributions": FLAG,
            "has_inflation_protection": FLAG,
        },
        (("fund_id",), ("ppd_id",), ("fund_name", "state")),
    ),
    "gasb67": Template(
        {
            "ppd_id": FUND_FIELDS["ppd_id"],
            **_FUND_YEAR,
            "discount_rate": FUND_FIELDS["blended_discount_rate"],
            "total_pension_liability_usd": MONEY,
            "net_liability_usd": MONEY,
            "net_liability_rate_down_usd": MONEY,
            "net_liability_rate_up_usd": MONEY,
        },
        (("fund_id", "fiscal_year"), ("ppd_id", "fiscal_year")),
    ),
    "states": Template(
        {
            "state": FUND_FIELDS["state"],
            "year": YEAR,
            "union_share": SHARE,
            "personal_income_usd": ranged("money", "state_income"),
            "population": ranged("count", "population"),
            "debt_usd": ranged("money", "state_debt"),
            "bond_rating": Field("rating"),
        },
        (("state", "year"),),
    ),
    "corrections": Template(
        {**_FUND_YEAR, "column_name": TEXT, "value": TEXT, "reason": TEXT},
        (("fund_id", "column_name", "value"),),
    ),
    "links": Template(
        {"source_fund_id": ID, **_NAMED_FUND, "fund_id": ID},
        (("source_fund_id", "fund_id"), ("fund_name", "fund_id")),
    ),
}

LONE_FILES = ("corrections", "links")
"""These lie in the inputs folder itself; every other kind has a folder."""


def write_templates(inputs: Path) -> list[Path]:
    """Write a header for each kind of table that has no template yet; return the new files."""
    headers = {kind: list(template.fields) for kind, template in TEMPLATES.items()}
    headers["series"] = ["date", "private_equity", "hedge_funds", "real_estate"]
    written = []
    for kind, header in headers.items():
        path = inputs / (f"{kind}.csv" if kind in LONE_FILES else f"{kind}/template.csv")
        path.parent.mkdir(parents=True, exist_ok=True)
        if not any(other.stem.lower() == path.stem for other in path.parent.iterdir()):
            with path.open("x", encoding="utf-8") as stream:
                stream.write(",".join(header) + "\n")
            written.append(path)
    return written
