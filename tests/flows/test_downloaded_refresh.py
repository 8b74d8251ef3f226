"""From an empty home to a published warehouse through downloads alone, and then a bad night."""

import sys

import pytest

import warehouse
from tests.publishers import WEB_PAGE, Publishers
from tests.support import ROOT, pensions, run
from warehouse.home import Home

pytestmark = pytest.mark.slow

# The real files end in August 2026. In a later year the Treasury's feed would rightly be stale.
REFRESH_IN_AUGUST_2026 = """
import datetime, flows.cli, flows.refresh
flows.refresh._today = lambda: datetime.date(2026, 8, 31)
flows.cli.main()
"""
FROM_FILES_AND_DOWNLOADS_ALIKE = (
    "select * exclude (source_file) from marts.fund_years where fund_id like 'ppd:%' order by all",
    """select series, date, maturity_years, value from marts.market_series
    where source not in ('series', 'z1', 'pivotalpath')
        and (source != 'bls' or year(date) >= 1980) order by all""",
)


def refresh(home):
    result = run(
        [sys.executable, "-c", REFRESH_IN_AUGUST_2026, "refresh", "--home", home.root],
        env={"no_proxy": "127.0.0.1", "PYTHONPATH": str(ROOT)},
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result


def test_an_empty_home_is_filled_by_downloads_and_outlasts_a_bad_night(shared_data, real, tmp_path):
    home = Home(tmp_path)
    with Publishers(shared_data) as publishers:
        home.settings.write_text(
            f"{publishers.toml()}\n[simulation]\npaths = 100\n[placebo]\ndraws = 20",
            encoding="utf-8",
        )
        first = refresh(home)
        assert "treasury: 80 of 88 files" in first.stdout
        assert "The data of ppd end on" in first.stderr  # the release in hand is of 2023
        assert "The source" not in pensions("status", "--home", home.root).stdout
        assert home.report.exists()
        with warehouse.connect(home) as downloaded:
            # Expected: the warehouse that is built from the same files, laid in a folder by hand.
            for query in FROM_FILES_AND_DOWNLOADS_ALIKE:
                assert downloaded.sql(query).pl().equals(real.sql(query).pl())
            sources = downloaded.sql("select distinct source from marts.market_series").fetchall()
            assert {("z1",), ("pivotalpath",)} < set(sources)
            funds_at_risk = "select distinct fund_id from marts.tracking_error"
            assert ("ppd:9",) in downloaded.sql(funds_at_risk).fetchall()
        published = home.warehouse.read_bytes()

        publishers.fail("/french/", 401)
        publishers.fail("/ppd/", WEB_PAGE)
        refresh(home)

    status = pensions("status", "--home", home.root)
    assert status.returncode == 1
    assert [line for line in status.stdout.splitlines() if line.startswith("The source")] == [
        "The source ppd is stale.",
        "The source french is stale.",
    ]
    assert "401 Unauthorized" in status.stdout
    assert home.warehouse.read_bytes() == published
