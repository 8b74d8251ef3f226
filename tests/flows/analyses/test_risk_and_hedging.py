"""All the risk and hedging analyses in a row, on tables that lack whatever a table can lack."""

from datetime import date
from functools import partial
from itertools import combinations

import polars as pl
import pytest
import yaml
from polars.testing import assert_frame_equal

from flows.build import call_analysis
from flows.steps import Step, run_steps
from pyengine.analysis import FUND_YEAR
from pyengine.hedging.settings import HedgingSettings
from pyengine.markets.moments import covariances
from pyengine.markets.settings import MarketSettings
from pyengine.risk.settings import RiskSettings
from tests.pyengine.risk import world
from tests.support import ROOT
from warehouse.graph import find_analyses

MODELS = {
    path.stem: yaml.safe_load(path.read_text(encoding="utf-8"))["models"][0]
    for area in ("risk", "hedging")
    for path in sorted((ROOT / "dbt_project/models/marts" / area).glob("*.yml"))
    if path.stem != "replication_checks"
}
# Each table of fund-years, the rows that stand for it, and the measure that its omissions name.
FIGURES = [
    ("rediscounted_liabilities", {"curve": "treasury"}, "treasury_liability"),
    ("rediscounted_liabilities", {"curve": "corporate"}, "corporate_liability"),
    *(
        ("value_at_risk", {"measure": name}, f"value_at_risk_{name}")
        for name in ("assets", "active", "net_worth_to_assets", "net_worth_to_liabilities")
    ),
    ("risky_shares", {}, "risky_share"),
    *(
        (name, {}, name)
        for name in (
            "value_at_risk_backtest",
            "fund_immunizing_allocations",
            "optimal_deviations",
            "plan_obligations",
            "discount_rate_cuts",
            "home_bias",
        )
    ),
    ("sponsor_choices", {"liability_basis": "treasury"}, "sponsor_choices"),
]


class Settings(RiskSettings, HedgingSettings):
    pass


def flawed_plans():
    """A sound plan, and one for each blank or zero, alone and in pairs."""
    amounts = [name for name, value in world.YEAR.items() if isinstance(value, float)]
    flaws = [{name: value} for name in amounts for value in (None, 0.0)]
    yield from ({}, *flaws, *(a | b for a, b in combinations(flaws[::3], 2)))
    yield dict.fromkeys(world.YEAR)
    yield {"is_actuarial_stale": True}
    yield {"fiscal_year_end": date(2030, 6, 30)}
    yield {"fiscal_year_end": date(1980, 6, 30)}


@pytest.fixture(scope="module")
def inputs():
    years = [
        flaw | {"fund_id": str(i), "fiscal_year": year}
        for i, flaw in enumerate(flawed_plans())
        for year in (2014, 2015)
    ]
    mixes = ({"us_equity": 0.6, "us_bonds": 0.4}, {"us_equity": 1.4, "cash": -0.4}, {"other": 1.0})
    weights = world.weights(
        *({key: year[key] for key in FUND_YEAR} | mixes[i % 3] for i, year in enumerate(years[:-9]))
    )
    holding = dict.fromkeys(["gross_return", "benchmark_return", "cost"], 0.01)
    holding |= {
        "asset_class": "cash",
        "value_usd": 0.0,
        "passive_share": 0.0,
        "external_share": 0.0,
    }
    state = {"state": "OH", "year": 2013, "personal_income_usd": 1e6, "debt_usd": 5e4}
    return {
        "funds": world.funds(*years[::2]),
        "fund_years": world.fund_years(*years),
        "allocations": weights,
        "risk_weights": weights,
        "holdings": world.table(world.KEY | holding, [{"fund_id": "0"}]),
        "liability_sensitivities": world.sensitivities(*years[1::4]),
        "state_years": pl.DataFrame([state]),
        "market_returns": world.market(**world.random_returns()).with_columns(is_bridged=False),
        "yield_curves": world.curve(level=0.03 + world.random_returns()["tips"] / 10),
        "tracking_error": world.table(world.KEY | {"benchmark": "", "tracking_error": 0.0}, []),
    } | covariances(
        market_returns=pl.DataFrame(), settings=MarketSettings(covariance={"source": "paper"})
    )


def run(inputs):
    given, tables = inputs | {"settings": Settings()}, {}
    steps = [
        Step(
            analysis.name,
            partial(call_analysis, analysis, given),
            reads=set(analysis.reads) - set(given),
            writes=analysis.writes,
        )
        for analysis in find_analyses()
        if analysis.area in ("risk", "hedging")
    ]
    written = {name for step in steps for name in step.writes}
    run_steps([*steps, Step("collect", lambda made: tables.update(made) or {}, reads=written)])
    return inputs | tables


def published(tables, name):
    return tables[name].select(column["name"] for column in MODELS[name]["columns"])


def fund_years_of(table):
    return set(table.select(FUND_YEAR).rows())


@pytest.fixture(scope="module")
def results(inputs):
    return run(inputs)


def assert_publishable(tables):
    for name, model in MODELS.items():
        table, key = published(tables, name), model["data_tests"][0]["grain"]["arguments"]["key"]
        assert len(table.select(key).drop_nulls().unique()) == len(table), name
        for column in table.select(pl.selectors.float()):
            assert column.is_finite().all(), (name, column.name)
    assert tables["omissions"].select(*FUND_YEAR, "measure").is_unique().all()
    for name, rows, measure in FIGURES:
        figures = fund_years_of(tables[name].filter(True, **rows))
        omitted = fund_years_of(tables["omissions"].filter(measure=measure))
        assert figures ^ omitted == fund_years_of(tables["fund_years"]), measure


def test_every_fund_year_has_a_finite_figure_or_a_reason(results):
    assert_publishable(results)
    assert all(len(results[name]) for name, _, _ in FIGURES)


@pytest.mark.parametrize(
    "name",
    ["rediscounted_liabilities", "sponsor_choices", "optimal_deviations", "discount_rate_cuts"],
)
def test_a_zero_or_stale_liability_gives_no_figure(results, name):
    is_unusable = (pl.col("actuarial_liability_usd") == 0) | pl.col("is_actuarial_stale")
    unusable = fund_years_of(results["fund_years"].filter(is_unusable))
    assert unusable
    assert unusable.isdisjoint(fund_years_of(results[name]))


@pytest.mark.parametrize(
    "kept",
    [(), ("funds", "fund_years"), ("funds", "fund_years", "allocations", "risk_weights")],
    ids=["no funds", "no weights", "a panel alone"],
)
def test_tables_may_be_empty(inputs, kept):
    markets = ("market_returns", "yield_curves", "covariances", "return_moments")
    assert_publishable(
        run({name: t if name in (*markets, *kept) else t.clear() for name, t in inputs.items()})
    )


def test_the_order_of_rows_changes_nothing(inputs, results):
    shuffled = run({name: t.sample(fraction=1, shuffle=True, seed=0) for name, t in inputs.items()})
    for name, model in MODELS.items():
        key = model["data_tests"][0]["grain"]["arguments"]["key"]
        assert_frame_equal(*(published(t, name).sort(key) for t in (shuffled, results)))


def test_no_figure_uses_market_data_from_after_its_year(inputs, results):
    end = date(2015, 6, 30)
    cut = run(
        inputs
        | {
            "market_returns": inputs["market_returns"].filter(pl.col("period_end") <= end),
            "yield_curves": inputs["yield_curves"].filter(pl.col("date") <= end),
        }
    )
    for name in MODELS:
        assert_frame_equal(published(cut, name), published(results, name), check_row_order=False)
