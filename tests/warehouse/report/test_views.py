"""The report in a browser. Expected figures come from SQL of the tests' own."""

import pytest

pytestmark = pytest.mark.slow

PAPERS = ["pennacchi_rastad", "lu_pritsker_zlate_anadu", "andonov_bauer_cremers", "yang"]
ROUTES = ["overview", "plans", "plan=ppd:9", "papers", "papers=studies", "quality", "terms"]
ROUTES += [f"papers={paper}" for paper in PAPERS]
WIDEST_CHART = """() => Math.max(0, ...[...document.querySelectorAll(".plot")].map(
    (plot) => plot.querySelector("svg").clientWidth))"""
PRESS_EVERY_CHOICE = """() => document.querySelectorAll(".choices button:last-child").forEach(
    (button) => button.isConnected && button.click())"""


def percents(connection, query):
    return [f"{value:.1%}" for value in connection.sql(query).fetchall()[0]]


@pytest.mark.parametrize("route", ROUTES)
def test_each_view_of_the_real_data_credits_its_sources(real_report, route):
    assert "Not found" not in real_report.show(route)
    real_report.page.evaluate(PRESS_EVERY_CHOICE)
    real_report.check()
    whole = real_report.page.inner_text("body")
    assert "Center for Retirement Research at Boston College" in whole
    assert "SYNTHETIC" not in whole


@pytest.mark.parametrize("route", ROUTES)
def test_each_view_of_the_demo_fits_a_phone_under_its_banner(demo_report, route):
    text, page = demo_report.show(route), demo_report.page
    assert "Not found" not in text
    assert "Public Plans Data" not in text
    assert page.evaluate("() => document.documentElement.scrollWidth") == 360
    page.evaluate("() => scrollTo(0, document.body.scrollHeight)")
    assert 0 <= page.get_by_text("SYNTHETIC DATA", exact=True).bounding_box()["y"] < 30
    assert "SYNTHETIC" in page.title()


def test_the_headline_is_the_last_full_year_of_public_plans_alone(real_report, real):
    text = real_report.show("overview")
    reported, at_treasury = percents(
        real,
        """select sum(actuarial_assets_usd) / sum(actuarial_liability_usd)
            filter (actuarial_assets_usd is not null),
            sum(market_assets_usd) filter (liability_usd is not null)
            / sum(liability_usd) filter (market_assets_usd is not null)
        from fund_years left join (from rediscounted_liabilities where curve = 'treasury')
            using (fund_id, fiscal_year)
        where fiscal_year = 2021 and fund_id like 'ppd:%'""",
    )
    [today] = percents(
        real,
        "select sum(market_assets_usd) / sum(actuarial_liability_usd) from nowcast where is_latest",
    )
    assert "228 plans" in text
    assert "In fiscal 2021" in text
    assert "under 90% of plans have reported in full (2022)" in text
    assert real_report.tile("Funded as reported") == reported
    assert real_report.tile("At Treasury yields") == at_treasury
    assert real_report.tile("Funded today") == today
    assert "No data for" not in text


def test_private_plans_have_their_own_picture(real_report, real):
    text = real_report.show("overview=US%20private")
    assert "2,404 plans" in text
    assert "No data for: Funded ratio" in text
    [(fund_id,)] = real.sql("select min(fund_id) from funds where source = 'panel'").fetchall()
    assert "No actuarial liability" in real_report.show(f"plan={fund_id}")


def test_a_plan_is_shown_at_its_last_sound_report(real_report, real):
    """California PERF repeats its 2021 valuation in 2022."""
    text = real_report.show("plan=ppd:9")
    history = real.sql(
        "select funded_ratio from fund_years where fund_id = 'ppd:9' order by fiscal_year"
    ).fetchall()
    [today] = percents(real, "select funded_ratio from nowcast where fund_id='ppd:9' and is_latest")
    drawn = real_report.page.locator(".plot").first.evaluate("(plot) => plot.data[0].y")

    assert drawn == [ratio and pytest.approx(ratio, rel=1e-5) for (ratio,) in history]
    assert real_report.tile("Funded as reported") == f"{history[-2][0]:.1%}"
    assert real_report.tile("Funded today") == today
    assert "For fiscal 2021 the plan reported liabilities of $588bn" in text
    assert "valuation for fiscal 2022 only repeats the year before" in text
    assert "ppd/ppd-2023-07-28.csv" in text
    assert "No data for" not in text


def test_a_valuation_without_market_assets_is_not_the_headline(real_report):
    """Wisconsin's 2022 row has a valuation and no market assets."""
    assert "For fiscal 2021 the plan reported" in real_report.show("plan=ppd:125")


def test_a_plan_whose_assets_were_scaled_says_so_and_gives_the_reported_figure(real_report):
    """PPD gives California Teachers $300,056 million for 2022."""
    assert "The accounts for 2022 show $300" in real_report.show("plan=ppd:10")
    assert "scaled to the plan" not in real_report.show("plan=ppd:9")


@pytest.mark.parametrize(
    ("route", "plans"), [("overview", "fund_id like 'ppd:%'"), ("plan=ppd:9", "fund_id = 'ppd:9'")]
)
@pytest.mark.parametrize(
    ("title", "measure"),
    [("Assets, from", "market_assets_usd"), ("Liabilities, from", "actuarial_liability_usd")],
)
def test_a_bridge_leads_from_the_last_reports_to_today(
    later_report, later, route, plans, title, measure
):
    later_report.show(route)
    [(opening, today)] = later.sql(
        f"""select sum(opening), sum(today) from (
            select arg_min({measure}, as_of) as opening, arg_max({measure}, as_of) as today
            from nowcast where {plans} group by fund_id having bool_or(is_latest))"""
    ).fetchall()
    plot = later_report.figure(title).locator(".plot")
    bases, lengths = plot.evaluate("(plot) => [plot.data[0].base, plot.data[0].x]")
    ends = [base + length for base, length in zip(bases, lengths, strict=True)]
    assert [ends[0], *ends[-2:]] == pytest.approx([opening, today, today], rel=1e-4)
    assert bases[1:-1] == pytest.approx(ends[:-2], rel=1e-4)
    assert "Correction by" in plot.text_content()


def test_the_overview_says_how_much_is_reported_and_credits_the_evidence(later_report, later):
    text = later_report.show("overview")
    [(reported, today)] = later.sql(
        """select sum(reported_assets_usd) / 1e12, sum(market_assets_usd) / 1e12
        from nowcast where is_latest"""
    ).fetchall()
    assert (
        f"Of today’s ${today:.2f}tn of assets, ${reported:.2f}tn is as last reported "
        f"and +${today - reported:.2f}tn is the estimated change since"
    ) in text
    assert "In fiscal 2021" in text  # the later years have valuations but no accounts
    whole = later_report.page.inner_text("body")
    assert "PivotalPath (CC BY 4.0)" in whole
    assert "Federal Reserve, Financial Accounts" in whole


def test_a_plan_shows_its_evidence_and_its_unreported_returns(later_report, later):
    """The later release has California PERF's return to 2023, and Z.1 ends in June 2026."""
    later_report.show("plan=ppd:9")
    evidence = later_report.figure("What today’s estimate rests on").locator("tbody tr")
    reaches = {
        name: rest for name, *rest in (row.split("\t") for row in evidence.all_inner_texts())
    }
    assert reaches["Its return"] == ["30 June 2023", "3.1 years"]
    assert reaches["The national accounts"] == ["30 June 2026", "2 months"]

    rows = later_report.figure("Returns that the plan has not reported").locator("tbody tr")
    expected = later.sql(
        """select fiscal_year, investment_return, investment_return_low, investment_return_high
        from estimated_returns where fund_id = 'ppd:9' order by 1"""
    ).fetchall()
    assert [year for year, *_ in expected] == [2024, 2025, 2026]
    assert [row.split("\t")[:3] for row in rows.all_inner_texts()] == [
        [str(year), f"{value:.1%}", f"{low:.1%} to {high:.1%}"]
        for year, value, low, high in expected
    ]


def test_plans_are_searched_sorted_and_opened(real_report, real):
    real_report.show("plans")
    page = real_report.page
    page.get_by_role("button", name="Show more").click()
    assert len(real_report.column(1)) == 228

    for is_descending in (True, False):
        page.get_by_role("button", name="Funded today").click()
        cells = real_report.column(7)
        ratios = [float(cell.rstrip("%")) for cell in cells if cell != "–"]
        assert ratios == sorted(ratios, reverse=is_descending)
        assert set(cells[len(ratios) :]) == {"–"}

    page.get_by_role("searchbox").fill("CA")
    assert real_report.column(2) == ["CA"] * len(real.sql("from funds where state = 'CA'"))
    page.get_by_role("searchbox").fill("perf calif")
    page.get_by_role("link", name="California PERF").click()
    page.get_by_role("heading", name="California PERF").wait_for()
    assert page.url.endswith("#plan=ppd:9")


def test_every_study_has_a_page(real_report, real):
    studies = real.sql(
        "select study from regression_models union select study from regression_summaries"
    ).fetchall()
    assert len(studies) > 20
    for (study,) in studies:
        assert f"pensions study {study}" in real_report.show(f"study={study}")


def test_a_regression_table_shows_the_estimates(real_report, real):
    real_report.show("study=lu_funding_and_rates")
    [(estimate, error)] = real.sql(
        """select estimate, std_error from regression_coefficients
        where study = 'lu_funding_and_rates' and model = 'column_1_2001_2016'
            and term = 'constant'"""
    ).fetchall()
    cell = real_report.page.locator("tr", has_text="constant").first.locator("td").nth(1)
    assert cell.inner_text().split()[:3] == [f"{estimate:#.3g}***", f"({error:#.3g})", "p"]


def test_the_scoreboard_keeps_its_kinds_apart_and_links_each_verdict(real_report, real):
    real_report.show("papers")
    matches = "replication_checks where verdict = 'matches'"
    for name, rows in {
        "Findings confirmed": "findings where verdict = 'confirmed'",
        "Recomputed from printed inputs": f"{matches} and kind = 'recomputed'",
        "Reproduced from the data loaded": f"{matches} and kind = 'reproduced'",
    }.items():
        assert int(real_report.tile(name)) == len(real.sql(f"from {rows}"))
    real_report.page.get_by_role("link", name="More underfunded plans are more mature").click()
    real_report.page.get_by_role("heading", name="How each verdict depends").wait_for()
    assert real_report.page.url.endswith("#study=andonov_e3")


@pytest.mark.parametrize("route", ["plan=ppd:0", "plan=%", "plan", "constructor", "overview=x"])
def test_an_unknown_address_says_so(real_report, route):
    assert "This report has no" in real_report.show(route)


def test_charts_are_redrawn_for_paper(real_report):
    real_report.show("plan=ppd:9")
    page = real_report.page
    page.evaluate(
        f"() => addEventListener('beforeprint', () => window.printed = ({WIDEST_CHART})())"
    )
    page.pdf(format="A4")
    real_report.check()
    assert 600 < page.evaluate("() => window.printed") <= 703  # A4 less its margins, in pixels
    assert page.evaluate(WIDEST_CHART) > 1000


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("CalPERS", "California PERF"),
        ("Chicago (IL) Fire", "Chicago Fire"),
        ("Teachers’ Retirement System of Alabama", "Alabama Teachers"),
    ],
)
def test_the_search_knows_the_names_that_people_use(real_report, query, name):
    real_report.show("terms")
    real_report.show("plans")
    real_report.page.get_by_role("searchbox").fill(query)
    assert real_report.column(1) == [name]
    real_report.page.get_by_role("searchbox").fill("California")
    assert real_report.column(2) == ["CA"] * 15


def test_a_plans_outlook_leads_with_its_own_policy_and_shows_the_baseline(real_report, real):
    real_report.show("plan=ppd:159")  # Jacksonville's, which is closed
    risks = real_report.figure("Chances of trouble")
    assert risks.locator("tbody td:first-child").all_inner_texts()[:2] == [
        "Own policy",
        "Current rate",
    ]
    assert "Dollars a year" in real_report.figure("future employer contributions").inner_text()
    plot = real_report.figure("Funding in the years after").locator(".plot")
    plot.scroll_into_view_if_needed()
    path = real.sql(
        "select baseline_funded_ratio, funded_ratio from stress_paths "
        "where fund_id = 'ppd:159' and scenario = 'financial_crisis_2008' order by year"
    ).pl()
    drawn = plot.evaluate("(plot) => plot.data.map((trace) => trace.y)")
    assert drawn == [pytest.approx(column.to_list(), abs=6e-4) for column in path]
