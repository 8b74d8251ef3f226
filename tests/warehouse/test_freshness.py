from datetime import date
from typing import get_args

import duckdb
import pytest

from warehouse.downloads.settings import SourceName
from warehouse.freshness import RHYTHMS, explain, source_ages
from warehouse.settings import Settings

TODAY = date(2026, 9, 10)
# An ordinary night: French six weeks behind, July's prices, and the wages of the second quarter.
USUAL = {
    ("treasury", "treasury_nominal", "daily"): "2026-09-09",
    ("treasury", "treasury_real", "daily"): "2026-09-09",
    ("french", "us_market_excess", "daily"): "2026-07-31",
    ("french", "developed_market_excess", "daily"): "2026-07-31",
    ("bls", "cpi", "monthly"): "2026-07-31",
    ("bls", "state_local_wage_index", "quarterly"): "2026-06-30",
    ("tsp", "tsp_c", "daily"): "2026-09-09",
    ("series", "corporate_yield", "monthly"): "2019-12-31",
}
OLD_TSP = {("tsp", "tsp_c", "daily"): "2026-06-01"}


def stale(changes, *, fiscal_year_end="2025-06-30", state_year=2025, **settings):
    settings = Settings.model_validate(settings)
    with duckdb.connect() as connection:
        connection.execute(
            f"""create schema marts;
            create table marts.market_series (source text, series text, frequency text, date date);
            create schema audit;
            create table audit.source_files as select 'bea' as kind, true as is_read;
            create table marts.state_years as select {state_year} as year, 1 as personal_income_usd;
            create table marts.fund_years as
            select 'ppd/a.csv' as source_file, date '{fiscal_year_end}' as fiscal_year_end"""
        )
        rows = [(*key, end) for key, end in (USUAL | changes).items()]
        connection.executemany("insert into marts.market_series values (?, ?, ?, ?)", rows)
        ages = source_ages(connection, settings, TODAY)
    return {age.source: explain(age, settings) for age in ages if age.is_stale}


def test_each_publishers_ordinary_lag_is_healthy():
    assert stale({}) == {}
    assert list(stale({}, fiscal_year_end="2023-06-30")) == ["ppd"]


@pytest.mark.parametrize("key", list(USUAL)[:6])
def test_one_needed_series_that_stops_is_noticed_beside_others_that_go_on(key):
    [(source, text)] = stale({key: "2026-03-31"}).items()
    assert source == key[0]
    assert f"2026-03-31 ({key[1]}), 163 days ago" in text
    assert "This affects" in text


def test_stale_share_prices_say_how_to_turn_cboe_on():
    assert '"cboe"] under [downloads]' in stale(OLD_TSP)["share_prices"]
    without_tsp = {"sources": ["ppd"]}
    assert (
        stale(OLD_TSP | {("cboe", "cboe_spx", "daily"): "2026-09-09"}, downloads=without_tsp) == {}
    )
    assert stale(OLD_TSP, guard={"stale_after_days": {"share_prices": 90, "tsp": 200}}) == {}


def test_every_source_that_can_be_downloaded_has_a_rhythm():
    assert set(get_args(SourceName)) <= set(RHYTHMS)
