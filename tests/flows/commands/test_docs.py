import json
import re
import shutil
from functools import cache

import pytest
from playwright.sync_api import sync_playwright

from tests.support import pensions, require


@pytest.fixture(scope="module")
def catalogue(demo_home, tmp_path_factory):
    folder = tmp_path_factory.mktemp("home")
    shutil.copy(demo_home.warehouse, folder)
    result = pensions("docs", "--no-open", "--home", folder)
    assert result.returncode == 0, result.stderr
    (page,) = folder.rglob("*.html")
    assert str(page) in result.stdout
    return page


def test_the_lineage_of_every_table_of_funds_reaches_the_inputs(catalogue, demo):
    text = catalogue.read_text(encoding="utf-8")
    parents, _ = json.JSONDecoder().raw_decode(text, re.search(r'"parent_map": ?', text).end())

    @cache
    def reaches_inputs(node):
        return node.startswith("source.") or any(map(reaches_inputs, parents[node]))

    tables = demo.sql(
        """select table_name from audit.data_dictionary
        where table_schema = 'marts' and column_name in ('fund_id', 'peer_group', 'study')"""
    ).fetchall()
    assert len(tables) > 30
    for (name,) in tables:
        assert reaches_inputs(f"model.pension_warehouse.{name}"), name
    read = {node.rpartition(".")[2] for node in parents["model.pension_warehouse.nowcast"]}
    assert {"funds", "nowcast_backtest"} <= read


def test_the_page_describes_columns_and_asks_nothing_of_the_network(catalogue):
    chromium = shutil.which("chromium")
    require(chromium, "Chromium is not installed")
    requests = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(offline=True)
        page.set_default_timeout(120_000)
        page.on("request", lambda request: requests.append(request.url))
        page.goto(catalogue.as_uri())
        page.get_by_role("cell", name="fund_years").get_by_role("link").click()
        page.get_by_text("Market assets over the actuarial liability.").first.wait_for()
    assert {url.partition(":")[0] for url in requests} <= {"file", "data"}
