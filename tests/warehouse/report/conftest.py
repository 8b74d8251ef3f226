import shutil
from dataclasses import dataclass, field

import duckdb
import pytest
from playwright.sync_api import Page, sync_playwright

from tests.support import require
from warehouse.report import write_report

OFFLINE_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
SHOW = """(route) => new Promise((shown) => {
    if (location.hash === route) return shown();
    addEventListener("hashchange", () => shown(), { once: true });
    location.hash = route;
})"""
# What a missing value looks like when it slips past the formats.
LEAKS = r"""() => [
    document.body.innerText,
    ...[...document.querySelectorAll(".plot")].flatMap(
        (plot) => plot.data.flatMap((trace) => trace.hovertext ?? [])),
].join("\n").match(/.*(\bundefined\b|NaN|\[object|Infinity|(?<!not )\bnull\b).*/g)"""


@dataclass
class Reader:
    """An open report. Showing a view fails on any error, request or unformatted value."""

    page: Page
    faults: list[str] = field(default_factory=list)

    def show(self, route):
        self.page.evaluate(SHOW, f"#{route}")
        self.check()
        return self.page.inner_text("main")

    def check(self):
        assert self.faults == []
        assert self.page.evaluate(LEAKS) is None

    def tile(self, name):
        tile = self.page.locator(".tile", has=self.page.get_by_text(name, exact=True))
        return tile.locator(".value").inner_text().removesuffix("Estimate").strip()

    def figure(self, title):
        return self.page.locator("figure", has=self.page.locator("h3", has_text=title))

    def column(self, number):
        return self.page.locator(f"tbody td:nth-child({number})").all_inner_texts()


@pytest.fixture(scope="module")
def open_report():
    """Closed after each module: its event loop would break later tests that start their own."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    require(chromium, "chromium is not on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE_FLAGS)
        context = browser.new_context(offline=True)  # a tab costs less than a window

        def opened(path, route="terms", width=1240):
            page = context.new_page()
            page.set_viewport_size({"width": width, "height": 900})
            page.set_default_timeout(120_000)
            reader = Reader(page)
            note = reader.faults.append
            page.on("console", lambda message: note(message.text))
            page.on("pageerror", lambda error: note(error.stack))
            page.on("request", lambda sent: sent.url.startswith(path.as_uri()) or note(sent.url))
            page.goto(f"{path.as_uri()}#{route}")
            reader.check()
            return reader

        yield opened
        browser.close()


@pytest.fixture(scope="module")
def report_of(tmp_path_factory):
    """Writes the report of a copy of a home's warehouse, after `alter` has had the copy."""

    def written(home, alter=None):
        folder = tmp_path_factory.mktemp("report")
        database = shutil.copyfile(home.warehouse, folder / "copy.duckdb")
        if alter:
            with duckdb.connect(database) as connection:
                alter(connection)
        write_report(database, folder / "index.html")
        database.unlink()
        return folder / "index.html"

    return written


@pytest.fixture(scope="module")
def real_report(real_home, report_of, open_report):
    return open_report(report_of(real_home))


@pytest.fixture(scope="module")
def later_report(later_home, report_of, open_report):
    return open_report(report_of(later_home))


@pytest.fixture(scope="module")
def demo_report(demo_home, report_of, open_report):
    """On a phone's screen."""
    return open_report(report_of(demo_home), width=360)
