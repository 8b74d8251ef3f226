"""Warehouses with markup in their names, or with little in them."""

from urllib.parse import quote

import pytest

pytestmark = pytest.mark.slow

NAME = "</script><script>window.ran=1</script><!--<img src=x onerror=window.ran=1><b>&amp; %{x} é"
FUND_ID = "<a>\"'#%=/ é"
PAGES = ["overview", "plans", "papers", "papers=studies", "quality"]
PAGES += ["papers=pennacchi_rastad", "papers=lu_pritsker_zlate_anadu"]
PAGES += ["papers=andonov_bauer_cremers", "papers=yang"]


def tables_with(connection, column):
    return connection.execute(
        """select distinct table_schema || '.' || table_name from information_schema.columns
        where table_schema in ('marts', 'audit') and column_name like ?""",
        [column],
    ).fetchall()


def put_markup_in_names(connection):
    connection.execute("update marts.funds set fund_name = $1, full_name = $1", [NAME])
    renamed = {
        "fund_id": ("ppd:9", FUND_ID),
        "scenario": ("lost_decade", NAME),
        "policy": ("closed_20", NAME),
        "asset_class": ("us_bonds", NAME),
        "study": ("lu_cross_sections", NAME),
    }
    for column, (old, new) in renamed.items():
        for (table,) in tables_with(connection, column):
            connection.execute(f"update {table} set {column} = ? where {column} = ?", [new, old])
    connection.execute("update audit.data_issues set value = $1, detail = $1, file = $1", [NAME])


@pytest.fixture(scope="module")
def marked_up(demo_home, report_of, open_report):
    """Opened straight at the plan, as from a link in an e-mail."""
    path = report_of(demo_home, put_markup_in_names)
    return open_report(path, f"plan={quote(FUND_ID, safe='')}")


@pytest.mark.parametrize(
    "route",
    [f"plan={quote(FUND_ID, safe='')}", "plans", "overview", "quality", f"study={quote(NAME)}"],
    ids=["plan", "plans", "overview", "quality", "study"],
)
def test_names_stay_text(marked_up, route):
    assert NAME in marked_up.show(route)
    assert marked_up.page.locator("main :is(script, img, b)").count() == 0
    assert marked_up.page.evaluate("() => window.ran") is None


def test_names_stay_text_on_an_axis(marked_up):
    marked_up.show(f"plan={quote(FUND_ID, safe='')}")
    ticks = marked_up.figure("Where the risk comes from").locator(".ytick").all_text_contents()
    assert any(tick.startswith("</script><script>") for tick in ticks)


def test_names_stay_text_in_a_hover(marked_up):
    marked_up.show("papers=pennacchi_rastad")
    figure = marked_up.figure("Figure 2.")
    figure.locator(".point").first.hover(force=True)
    assert figure.locator(".hovertext").text_content().startswith(NAME)
    marked_up.check()


def empty_all_but(*kept):
    def alter(connection):
        for (table,) in tables_with(connection, "%"):
            if table not in kept:
                connection.execute(f"delete from {table}")

    return alter


def test_an_empty_warehouse_says_so(demo_home, report_of, open_report):
    reader = open_report(report_of(demo_home, empty_all_but()))
    for route in PAGES:
        text = reader.show(route)
        assert "No data for" in text or "holds no plans" in text


def test_plans_with_no_analysis_show_what_they_reported(demo_home, report_of, open_report):
    reader = open_report(report_of(demo_home, empty_all_but("marts.funds", "marts.fund_years")))
    for route in PAGES:
        reader.show(route)
    assert "No data for: What a bad market would do today" in reader.show("plan=ppd:9")
    assert reader.tile("Funded as reported").endswith("%")


def test_a_panel_alone_is_the_overview(real_home, report_of, open_report):
    def keep_private_plans(connection):
        for (table,) in tables_with(connection, "fund_id"):
            connection.execute(f"delete from {table} where fund_id like 'ppd:%'")
        for (table,) in tables_with(connection, "peer_group"):
            connection.execute(f"delete from {table} where peer_group = 'US public'")
        connection.execute("delete from audit.source_files where kind = 'ppd'")

    reader = open_report(report_of(real_home, keep_private_plans))
    assert "US private pension plans" in reader.show("overview")
    assert "Public Plans Data" not in reader.page.inner_text("body")
    assert "No data for: Figure 1." in reader.show("papers=pennacchi_rastad")


def test_an_older_warehouse_names_what_it_lacks(demo_home, report_of, open_report):
    path = report_of(
        demo_home, lambda connection: connection.execute("drop table marts.nowcast_totals")
    )
    text = open_report(path).show("overview")
    assert "(group_nowcast, state_nowcast)" in text
    assert "Funded as reported" in text
