import csv
import io

import duckdb
import numpy as np
import polars as pl
import pytest
from click.testing import CliRunner

from flows.cli import cli
from tests.warehouse.readers.reading import CLEAN, follow, months
from tests.warehouse.readers.test_folder import fill
from warehouse.errors import InputError, each_fault
from warehouse.readers import read_inputs
from warehouse.readers.templates import LONE_FILES, write_templates

PANEL = "fund_id,fiscal_year,Payroll ($m),average_active_age\nA,2020,12.5,44\nB,2020,3,400\n"
MARKET = np.random.default_rng(1).normal(0.01, 0.04, 24).round(4)
CPI = (250 * 1.003 ** np.arange(12)).round(3)
PUBLISHERS = {
    "inputs/french/researchdata.csv": months("Mkt-RF,RF", [f"{100 * r:.2f},0" for r in MARKET]),
    "inputs/bls/cu.csv": "series_id,year,period,value\n"
    + "".join(f"CUUR0000SA0,2021,M{n:02},{level}\n" for n, level in enumerate(CPI, 1)),
    "inputs/treasury/rates.csv": "Date,3 Mo,10 Yr\n"
    + "".join(f"{day},4.8,4.0\n" for day in np.arange("2020-12", "2021-08", dtype="datetime64[D]")),
}


def check(home, *arguments):
    return CliRunner().invoke(cli, ["check", *arguments, "--home", str(home)])


def test_it_says_what_it_understood_and_writes_nothing(tmp_path):
    files = {"inputs/panels/a.csv": PANEL, "inputs/series/b.csv": months("tips", ["1%", "2%"])}
    fill(tmp_path, files | {"pensions.toml": "[peers]\nminimum_count = 7"})
    before = sorted(tmp_path.rglob("*"))
    result = check(tmp_path)
    assert result.exit_code == 0 and sorted(tmp_path.rglob("*")) == before
    assert '"Payroll ($m)" is payroll_usd, in millions\n      "A" 2020: 12,500,000' in result.stdout
    assert "monthly returns, in percent, 2021-01-31 to 2021-02-28. Feeds the" in result.stdout
    assert "peers.minimum_count" in result.stdout
    assert "line 3: average_active_age is 400, outside 20 to 75" in result.stderr
    assert "only in a refresh" in result.stderr


@pytest.mark.parametrize("named", ["a.csv", "a.toml", ""])
def test_csv_has_the_values_that_would_load_from_the_named_file(tmp_path, named):
    fill(tmp_path / "inputs", {"panels/a.csv": PANEL, "panels/a.toml": "", "series/bad.csv": "x"})
    result = check(tmp_path, f"panels/{named}", "--format", "csv")
    assert result.exit_code == 0
    assert list(csv.reader(io.StringIO(result.stdout))) == [
        ["file", "key", "period", "name", "kind", "value"],
        ["panels/a.csv", "A", "2020", "payroll_usd", "", "12500000"],
        ["panels/a.csv", "A", "2020", "average_active_age", "", "44"],
        ["panels/a.csv", "B", "2020", "payroll_usd", "", "3000000"],
    ]


def test_every_fault_is_listed_at_once_as_a_refresh_lists_it(tmp_path):
    inputs = {
        "panels/a.csv": "fund_id,fiscal_year,payroll_usd,discount_rate\nA,2020,x,7\nB,2020,y,8\n",
        "series/b.csv": months("tips_index,cash_return", ["1,3", "-2,4", "3,5"]),
        "states/stray.toml": "",
    }
    fill(tmp_path / "inputs", inputs)
    fill(
        tmp_path, {"pensions.toml": "[peers]\nfew = 1", "studies/c.toml": "", "studies/d.toml": "="}
    )
    result = check(tmp_path)
    assert result.exit_code == 1 and "8 faults" in result.stderr
    with pytest.raises(InputError) as caught:
        read_inputs(tmp_path / "inputs")
    faults = each_fault(caught.value)
    assert len(faults) == 5 and all(str(fault) in result.stderr for fault in faults)


@pytest.mark.parametrize("file_format", ["text", "csv"])
def test_every_kind_of_file_is_shown_beside_the_empty_templates(tmp_path, file_format):
    write_templates(tmp_path / "inputs")
    names = {
        kind: f"{kind}.csv" if kind in LONE_FILES else f"{kind}/researchdata.csv" for kind in CLEAN
    }
    fill(tmp_path / "inputs", {names[kind]: text for kind, text in CLEAN.items()})
    result = check(tmp_path, "--format", file_format)
    assert result.exit_code == 0 and all(name in result.stdout for name in names.values())


def test_a_file_outside_the_home_is_explained(tmp_path):
    fill(tmp_path, {"loose.csv": PANEL})
    assert "put it in" in str(check(tmp_path, "loose.csv").exception)
    assert "no file" in str(check(tmp_path, "absent.csv").exception)


@pytest.mark.parametrize(
    ("name", "like", "unlike", "cause"),
    [
        ("us_equity_return", 1.1 * MARKET, MARKET[1:], "one period early"),
        ("us_equity_return", MARKET, MARKET / 10, "0.1 times as much"),
        ("cpi", CPI / 2.5, 100 * 1.02 ** np.arange(12), "the published index"),
        ("cash_return", [0.0038] * 6, [0.00004] * 6, "Treasury bills"),
        ("treasury_nominal_10y", [0.041] * 3, [0.0004] * 3, "4.0 points"),
    ],
)
def test_a_series_has_to_resemble_the_one_that_it_replaces(tmp_path, name, like, unlike, cause):
    fill(tmp_path, PUBLISHERS | {"inputs/series/own.csv": months(name, like)})
    assert check(tmp_path, "series/own.csv").exit_code == 0
    fill(tmp_path, {"inputs/series/own.csv": months(name, unlike)})
    with pytest.raises(InputError, match=cause) as caught:
        read_inputs(tmp_path / "inputs")
    assert str(caught.value) in check(tmp_path, "series/own.csv").stderr
    fill(tmp_path, {"inputs/series/own.toml": follow(str(caught.value))})
    accepted = check(tmp_path, "series/own.csv")
    assert accepted.exit_code == 0 and "Accepted, though" in accepted.stderr


def test_overlaps_are_compared_with_the_published_warehouse(tmp_path):
    fill(tmp_path / "elsewhere", PUBLISHERS)
    series = read_inputs(tmp_path / "elsewhere/inputs")["series"]
    with duckdb.connect(tmp_path / "warehouse.duckdb") as connection:
        connection.register("series", series.with_columns(pl.col("maturity_years").fill_null(0)))
        connection.execute("create schema marts; create schema audit")
        connection.execute("create table marts.market_series as from series")
    fill(tmp_path, {"inputs/series/own.csv": months("us_equity_return", -MARKET)})
    result = check(tmp_path, "series/own.csv")
    assert result.exit_code == 1 and "market is -1.00" in result.stderr
