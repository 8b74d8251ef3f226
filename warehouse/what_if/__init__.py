"""A what-if for one plan of the published warehouse, which it only reads."""

import json
from dataclasses import dataclass
from pathlib import Path

import duckdb
import polars as pl

from pyengine.markets.assumptions import with_assumptions
from pyengine.outlook.positions import PositionSettings
from pyengine.outlook.what_if import Changes, Outlook, Published, outlook
from warehouse.errors import PensionsError
from warehouse.querying.plans import find_plan


@dataclass(frozen=True)
class Comparison:
    plan: dict
    """Its row of `plan_positions`, with its name and the source of the market's figures."""
    base: Outlook
    scenario: Outlook


def compare(
    connection: duckdb.DuckDBPyConnection, plan: str, changes: Changes, assumptions: Path | None
) -> Comparison:
    """A file of assumptions serves both cases, so that only the changes tell them apart."""
    fund_id = find_plan(connection, plan)
    try:
        published = _read(connection, fund_id, assumptions)
    except duckdb.CatalogException:
        raise PensionsError(
            "This warehouse was built before what-ifs. Run `pensions refresh --force`."
        ) from None
    try:
        base, scenario = outlook(published, Changes()), outlook(published, changes)
    except ValueError as error:
        raise PensionsError(str(error)) from None
    source = {"market_source": published.covariances["source"][0]}
    return Comparison(published.plan.row(0, named=True) | source, base, scenario)


def _read(
    connection: duckdb.DuckDBPyConnection, fund_id: str, assumptions: Path | None
) -> Published:
    def rows(sql: str, *values: object) -> pl.DataFrame:
        return connection.sql(sql, params=values or None).pl()

    plan = rows(
        "select plan_positions.*, fund_name from marts.plan_positions "
        "join marts.funds using (fund_id) where fund_id = ?",
        fund_id,
    )
    if plan.is_empty():
        reasons = rows(
            "select reason from audit.omissions where fund_id = ? and measure = 'nowcast'", fund_id
        )
        because = "".join(f": {reason}" for reason in reasons["reason"][:1])
        raise PensionsError(f"{fund_id} has no position today to start from{because}.")
    covariances, moments = rows("from marts.covariances"), rows("from marts.return_moments")
    if assumptions:
        from warehouse.readers import read_file

        given = read_file(assumptions, kind="assumptions", name=assumptions.name)
        covariances, moments = with_assumptions(covariances, moments, given["class_assumptions"])
    sections = rows("select section, settings from marts.projection_settings").rows()
    return Published(
        plan=plan,
        settings=PositionSettings(**{name: json.loads(text) for name, text in sections}),
        covariances=covariances,
        return_moments=moments,
        market_returns=rows(
            "from marts.market_returns "
            "where frequency = 'daily' and period_end > ?::date - interval 13 months",
            plan["as_of"][0],
        ),
        category_loadings=rows("from marts.category_loadings"),
    )
