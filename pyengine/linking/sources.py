"""Each fund as each file describes it."""

from dataclasses import dataclass
from functools import cached_property

import polars as pl

from pyengine.linking.names import Name, parse_name, state_named_in

PPD_COLUMNS = {"PlanName": "fund_name", "PlanFullName": "full_name", "StateAbbrev": "state"}
DESCRIPTIONS = ("fund_name", "full_name", "state", "country", "sponsor_type", "ppd_id")


@dataclass(frozen=True)
class Fund:
    fund_id: str
    file: str
    line: int
    years: frozenset[int | None]
    fund_name: str | None = None
    full_name: str | None = None
    state: str | None = None
    country: str | None = None
    sponsor_type: str | None = None
    ppd_id: str | None = None

    @property
    def label(self) -> str | None:
        return self.fund_name or self.full_name

    @cached_property
    def place(self) -> str | None:
        """Where to look for its namesakes: its state, or its country outside the US."""
        if self.country not in (None, "US"):
            return f"country {self.country}"
        return self.state or state_named_in(self.label or "")

    @cached_property
    def names(self) -> list[Name]:
        """The short name, then the full one."""
        given = (self.fund_name, self.full_name)
        names = (parse_name(name, self.place) for name in given if name)
        return [name for name in names if name.text]

    def contradicts(self, other: "Fund") -> bool:
        """Whether the two differ in state, country or kind of sponsor, where both give it."""
        pairs = (
            (self.state, other.state),
            (self.country, other.country),
            (self.sponsor_type, other.sponsor_type),
        )
        return any(ours and theirs and ours != theirs for ours, theirs in pairs)


def ppd_funds(ppd_values: pl.DataFrame) -> list[Fund]:
    """One for each plan and release, so that a plan's former names still find it."""
    rows = ppd_values.filter(pl.col("variable").is_in(list(PPD_COLUMNS))).with_columns(
        fund_id=pl.format("ppd:{}", "ppd_id"), column_name=pl.col("variable").replace(PPD_COLUMNS)
    )
    described = _describe(rows).with_columns(country=pl.lit("US"), sponsor_type=pl.lit("public"))
    return _funds(described)


def ppd_systems(ppd_values: pl.DataFrame) -> dict[str, tuple[str, ...]]:
    """Each plan's fellows in its investment system, itself among them."""
    systems = (
        ppd_values.filter(pl.col("variable") == "system_id", pl.col("number") > 0)
        .group_by(fund_id=pl.format("ppd:{}", "ppd_id"))
        .agg(pl.col("number").sort_by("fiscal_year", "file").last())
        .group_by("number")
        .agg(pl.col("fund_id").sort())
    )
    return {plan: tuple(plans) for plans in systems["fund_id"].to_list() for plan in plans}


def panel_funds(panel_values: pl.DataFrame) -> list[Fund]:
    number = pl.col("number").cast(pl.Int64, strict=False).cast(pl.String)
    is_ppd_id = pl.col("column_name") == "ppd_id"
    text = pl.when(is_ppd_id).then(number).otherwise("text")
    return _funds(_describe(panel_values.with_columns(text=text)))


def governance_funds(governance: pl.DataFrame) -> list[Fund]:
    rows = governance.rename({"source_fund_id": "fund_id"}).unpivot(
        ["fund_name", "state"],
        index=["file", "line", "fund_id", "fiscal_year"],
        variable_name="column_name",
        value_name="text",
    )
    return _funds(_describe(rows))


def _describe(rows: pl.DataFrame) -> pl.DataFrame:
    """One row for each file and fund, with the latest of each description."""
    key = ["file", "fund_id"]
    funds = rows.group_by(key).agg(pl.col("line").min(), years=pl.col("fiscal_year").unique())
    for column in DESCRIPTIONS:
        given = rows.filter(pl.col("column_name") == column, pl.col("text").is_not_null())
        latest = given.group_by(key).agg(
            pl.col("text").sort_by("fiscal_year", "text").last().alias(column)
        )
        funds = funds.join(latest, on=key, how="left")
    return funds.drop_nulls("fund_id").sort(key)


def _funds(described: pl.DataFrame) -> list[Fund]:
    return [
        Fund(**row | {"years": frozenset(row["years"])}) for row in described.iter_rows(named=True)
    ]
