"""Three real PPD releases in one folder. The check values were computed independently of this
project, over plans with actuarial assets and a positive liability, before any cleaning."""

import shutil

import pytest
from pytest import approx


@pytest.fixture(scope="module")
def build(clean, shared_data, tmp_path_factory):
    inputs = tmp_path_factory.mktemp("inputs")
    shutil.copytree(shared_data / "inputs" / "ppd", inputs / "ppd", copy_function=shutil.copyfile)
    (inputs / "ppd").chmod(0o755)
    for release in (shared_data / "samples" / "ppd").glob("ppd-*"):
        shutil.copyfile(release, inputs / "ppd" / release.name)
    return clean(inputs)


@pytest.mark.parametrize(
    ("release", "year", "plans", "funded_ratio", "discount_rate"),
    [
        (2023, 2001, 213, 1.019383, 0.080224),
        (2023, 2010, 227, 0.757459, 0.077803),
        (2023, 2021, 220, 0.761353, 0.069979),
        (2020, 2010, 189, 0.758359, 0.078039),
        (2018, 2010, 170, 0.758132, 0.078199),
    ],
)
def test_check_values(rows, release, year, plans, funded_ratio, discount_rate):
    [totals] = rows(
        f"""select count(*), sum(actuarial_assets_usd) / sum(actuarial_liability_usd),
            avg(discount_rate)
        from (
            pivot (
                select fund_id, column_name, number from staging.stg_ppd_values
                where file like 'ppd/ppd-{release}-%' and fiscal_year = {year}
            ) on column_name in ('actuarial_assets_usd', 'actuarial_liability_usd', 'discount_rate')
            using max(number)
        ) where actuarial_assets_usd is not null and actuarial_liability_usd > 0"""
    )
    assert totals == approx((plans, funded_ratio, discount_rate), abs=5e-7)


def test_older_releases_change_nothing_that_the_newest_reports(rows, real):
    query = """select fund_id, fiscal_year, market_assets_usd, actuarial_liability_usd,
        discount_rate from fund_years where source_file like '%2023%' order by all"""
    assert rows(query) == real.sql(query).fetchall()


def test_restatements_are_real_changes_and_not_changes_of_unit(rows):
    medians = dict(
        rows(
            """select column_name, median(abs(relative_change)) from restatements
            group by 1 having count(relative_change) > 50"""
        )
    )
    assert {"actuarial_liability_usd", "investment_return"} <= set(medians)
    assert medians["actuarial_liability_usd"] < 0.1
    assert max(medians.values()) < 10


def test_the_oldest_release_gives_foreign_shares(rows):
    [(count, mean)] = rows(
        "select count(foreign_equity_share), avg(foreign_equity_share) from fund_years"
    )
    assert count > 1000
    assert 0.2 < mean < 0.4


def test_the_33_repeated_valuations_of_2022_are_set_aside(real):
    stale = real.sql(
        """select fund_id, actuarial_liability_usd, market_assets_usd from fund_years
        where fiscal_year = 2022 and is_actuarial_stale"""
    ).fetchall()
    assert len(stale) == 33
    assert all(liability is None for _, liability, _ in stale)
    assert {fund: assets for fund, _, assets in stale}["ppd:9"] > 4e11


def test_an_issue_names_the_line_that_holds_its_value(real, shared_data):
    [(file, line)] = real.sql(
        """select file, line from data_issues
        where column_name = 'average_active_age' and value like '79242%'"""
    ).fetchall()
    assert "79242" in (shared_data / "inputs" / file).read_text("utf-8").split("\n")[line - 1]


def test_the_known_bad_sensitivities_are_not_used(real):
    used = real.sql(
        """select count(*) from liability_sensitivities
        where fund_id = 'ppd:119' or (fund_id = 'ppd:5' and fiscal_year >= 2018)"""
    )
    assert used.fetchall() == [(0,)]


def test_only_plans_of_another_scope_are_scaled_and_by_about_the_actuarys_factor(rows, shared_data):
    """The actuary's smoothing table, which the rule never reads, has market over smoothed value."""
    scaled = rows("select distinct fund_id from fund_years where is_scope_matched")
    assert {fund for (fund,) in scaled} == {f"ppd:{n}" for n in (10, 110, 127, 144, 168)}
    errors = rows(
        f"""select
            median(abs(ln(market_assets_usd / actuarial_assets_usd * ActAssets_Smooth
                / MktAssets_Smooth))),
            median(abs(ln(reported_market_assets_usd / actuarial_assets_usd * ActAssets_Smooth
                / MktAssets_Smooth)))
        from fund_years inner join read_csv('{shared_data}/inputs/ppd/*.csv', sample_size = -1)
            on fund_id = 'ppd:' || ppd_id and fiscal_year = fy
        where is_scope_matched and ActAssets_Smooth > 0 group by fund_id"""
    )
    assert len(errors) == 4
    assert all(scaled < as_reported / 3 for scaled, as_reported in errors)


@pytest.mark.parametrize(
    ("fund", "year", "column", "expected"),
    [
        ("ppd:73", 2021, "employer_contributions_usd", 0.788 * 3_727_968e3),  # its own schedule
        ("ppd:110", 2021, "market_assets_usd", 41_603e6 * 1.256 - 1.4e9),  # 2020's, rolled on
        ("ppd:146", 2021, "investment_return", 0.11),  # by hand from its accounts; it reports 27%
        ("ppd:36", 2018, "investment_return", 0.093),  # as reported: a transfer lowered its assets
        ("ppd:229", 2015, "market_funded_ratio", 0),
    ],
)
def test_known_cases_are_reconciled(real, fund, year, column, expected):
    query = f"select {column} from fund_years where fund_id = '{fund}' and fiscal_year = {year}"
    assert real.sql(query).fetchall()[0][0] == approx(expected, rel=0.05)
