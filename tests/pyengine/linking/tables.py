"""Raw tables for the linking tests, from short lists."""

import polars as pl

from pyengine.linking import link_funds

PPD_VARIABLES = ("StateAbbrev", "PlanName", "PlanFullName", "MktAssets_net", "system_id")
TYPES = {"line": pl.Int32, "fiscal_year": pl.Int32, "ppd_id": pl.Int32, "number": pl.Float64}


def table(columns, rows):
    schema = {column: TYPES.get(column, pl.String) for column in columns.split()}
    return pl.DataFrame(rows, schema=schema, orient="row")


def raw_tables(plans, panels, boards=(), links=()):
    """Plans are (ppd_id, *PPD_VARIABLES), or fewer; links are (source id, name, fund id)."""
    ppd = [
        ("ppd/ppd.csv", 2, ppd_id, 2010, variable)
        + ((None, cell) if isinstance(cell, str) else (cell, None))
        for ppd_id, *cells in plans
        for variable, cell in zip(PPD_VARIABLES, cells, strict=False)
    ]
    values = [
        (fund.get("file", "panels/a.csv"), line, fund["fund_id"], fund.get("fiscal_year", 2010))
        + ((column, None, value) if isinstance(value, str) else (column, value, None))
        for line, fund in enumerate(panels, 2)
        for column, value in ({"market_assets_usd": 1e9} | fund).items()
        if column not in ("file", "fund_id", "fiscal_year") and value is not None
    ]
    governance = [
        ("governance/boards.csv", line, fund["fund_id"], fund["fund_name"], fund["state"], None)
        for line, fund in enumerate(boards, 2)
    ]
    overrides = [("links.csv", line, None, *row) for line, row in enumerate(links, 2)]
    return {
        "ppd_values": table("file line ppd_id fiscal_year variable number text", ppd),
        "panel_values": table("file line fund_id fiscal_year column_name number text", values),
        "governance": table("file line source_fund_id fund_name state fiscal_year", governance),
        "links": table("file line state source_fund_id fund_name fund_id", overrides),
    }


def link(plans, panels, boards=(), links=()):
    """The rows of fund_links, by source id."""
    rows = link_funds(**raw_tables(plans, panels, boards, links))["fund_links"]
    return {row["source_fund_id"]: row for row in rows.iter_rows(named=True)}
