"""Several datasets side by side, on small invented files. Expected values are by hand."""

import pytest
from pytest import approx

PPD = (
    "ppd_id,PlanName,StateAbbrev,system_id,fy,MktAssets_net,ActAssets_GASB,ActLiabilities_GASB,"
    "InvestmentReturnAssumption_GASB,GrossReturns\n"
)
PANEL = (
    "fund_id,fiscal_year,fund_name,state,sponsor_type,market_assets_usd,actuarial_assets_usd,"
    "actuarial_liability_usd,discount_rate,investment_return\n"
)
# Plan 1 has half the money, and no report for 2018. Plan 2's assets for 2020 are blank.
SIZES = {1: 20_000, **dict.fromkeys(range(2, 12), 2000)}
FILES = {
    "ppd/ppd-2021-01-01.csv": PPD
    + "".join(
        f"{plan},Town{chr(96 + plan)} Police,OH,{min(plan, 10)},{year},"
        f"{'' if (plan, year) == (2, 2020) else size + step},"
        f"{size + step},{2 * size + step},0.07,0\n"
        for plan, size in SIZES.items()
        for step, year in enumerate((2017, 2018, 2019, 2020))
        if (plan, year) != (1, 2018)
    ),
    "panels/survey.csv": PANEL
    + "s2,2019,Everything,OH,public,6000000,,12000000,0.08,\n"
    + "s2,2020,Everything,OH,public,6100000,,12100000,0.08,0.05\n"
    + "s3,2020,Townc Police,OH,public,2040000,,,0.0725,\n"
    + "s3,2021,Townc Police,OH,public,2100000,,4200000,0.07,\n"
    + "s10,2020,Townj Police,OH,public,4000000,4000000,8000000,0.07,\n"
    + "s99,2020,,,public,9000000,9000000,9900000,0.07,\n",
    "panels/mine.csv": PANEL + "ppd:4,2020,,,,,,,0.06,\n",
    "panels/new.csv": PANEL + "n1,2026,,,public,1000000,1000000,1000000,0.07,\n",
    "panels/new.toml": "in_totals = true",
    "panels/apart.csv": PANEL + "x1,2020,Marrow Water,UT,public,5000000,5000000,6000000,0.07,\n",
    "panels/apart.toml": "in_totals = false",
    "governance/cem.csv": "fund_id,board_size\n",
    "governance/cem.toml": "restricted = true",
    "panels/twice.csv": PANEL + "t1,2020,,,private,1250000,,,,\n",
    "panels/twice - Copy.csv": PANEL + "t1,2020,,,private,900000,,,,\n",
    "governance/boards.csv": "fund_id,board_size\ns10,9\n",
    "links.csv": "source_fund_id,fund_id\ns2,ppd:2\n",
    "holdings/cem.csv": """
fund_id,fiscal_year,asset_class,value_usd,gross_return,cost
m1,2020,us_equity,3e8,0.1,0.002
m1,2020,us_equity,1e8,0.2,0.006
m1,2020,us_bonds,4e8,0.02,0.001
m1,2021,us_equity,3e8,0.1,
m1,2021,us_equity,1e8,,
m1,2021,us_bonds,4e8,0.02,
m2,2020,private_equity,1e8,0.3,
ppd:5,2020,private_equity,100000,0.3,
ppd:5,2020,real_estate,100000,0.1,
""",
}


@pytest.fixture(scope="module")
def build(clean, tmp_path_factory):
    inputs = tmp_path_factory.mktemp("inputs")
    for name, text in FILES.items():
        (inputs / name).parent.mkdir(exist_ok=True)
        (inputs / name).write_text(text.lstrip(), encoding="utf-8")
    return clean(inputs, datasets={"precedence": ["mine", "mnie"]})


def figures(rows, columns, fund_id, year):
    [row] = rows(f"select {columns} from fund_years where (fund_id, fiscal_year) = {fund_id, year}")
    return row


def test_twins_systems_and_funds_that_a_mapping_leaves_out_are_in_no_total(rows):
    assert rows("select fund_id, peer_group from funds where not in_totals order by 1") == [
        ("s10", "US public, system of loaded plans"),
        ("s99", "US public, link in doubt"),
        ("x1", "US public, not in totals"),
    ]
    assert rows(
        """select peer_group, actuarial_liability_usd, left_out_count from annual_totals
        where peer_group like 'US public%' and fiscal_year = 2020"""
    ) == [("US public", 80_033_000, 3)]


def test_coverage_is_judged_against_the_usual_size_in_funds_and_in_money(rows):
    years = rows(
        """select fiscal_year, reporting_count, fund_count, money_coverage, is_partial
        from annual_totals where peer_group = 'US public' and fiscal_year in (2018, 2019, 2026)
        order by 1"""
    )
    assert years == [
        (2018, 10, 11, approx(0.5, abs=0.001), True),
        (2019, 11, 11, 1, False),
        (2026, 1, 12, approx(1 / 81.2, abs=0.001), True),
    ]


def test_amounts_of_another_scope_fill_no_gap_but_rates_do(rows):
    columns = "market_assets_usd, actuarial_liability_usd, investment_return"
    assert figures(rows, columns, "ppd:2", 2020) == (None, 4_003_000, 0.05)
    assert figures(rows, columns, "ppd:3", 2021) == (2_100_000, 4_200_000, None)
    assert rows(
        "select count(*) from data_issues where rule = 'other_scope' and fund_id = 'ppd:2'"
    ) == [(4,)]


def test_one_sources_fee_basis_does_not_describe_anothers_return(rows):
    assert figures(rows, "is_return_net", "ppd:2", 2020) == (None,)
    assert figures(rows, "is_return_net", "ppd:2", 2019) == (False,)


def test_a_system_and_its_plans_share_a_board(rows):
    boards = rows("select distinct fund_id, board_size from governance order by 1")
    assert boards == [("ppd:10", 9), ("ppd:11", 9), ("s10", 9)]


def test_the_user_sets_the_precedence_and_the_loser_is_listed(rows):
    assert figures(rows, "discount_rate", "ppd:4", 2020) == (0.06,)
    assert rows(
        """select fund_id, column_name, value, dataset, other_value, other_dataset
        from disagreements where fund_id in ('ppd:3', 'ppd:4') order by all"""
    ) == [
        ("ppd:3", "discount_rate", "0.07", "ppd", "0.0725", "survey"),
        ("ppd:3", "market_assets_usd", "2003000.0", "ppd", "2040000.0", "survey"),
        ("ppd:4", "discount_rate", "0.06", "mine", "0.07", "ppd"),
    ]


@pytest.mark.parametrize(
    ("fund_id", "year", "labels"),
    [
        ("ppd:3", 2020, ("ppd", "ppd", "ppd/ppd-2021-01-01.csv")),
        ("ppd:3", 2021, ("panel", "survey", "panels/survey.csv")),
        ("ppd:2", 2020, ("mixed", "ppd, survey", "ppd/ppd-2021-01-01.csv")),
    ],
)
def test_a_row_names_the_sources_of_its_values(rows, fund_id, year, labels):
    assert figures(rows, "source, datasets, source_file", fund_id, year) == labels


def test_a_stray_copy_a_half_restricted_dataset_and_a_misspelt_one_are_flagged(rows):
    assert rows(
        """select rule, file, value from data_issues
        where rule in ('conflicting_files', 'unrestricted_fellow', 'unknown_dataset') order by 1"""
    ) == [
        ("conflicting_files", "panels/twice - Copy.csv", "panels/twice.csv"),
        ("unknown_dataset", "pensions.toml", "mnie"),
        ("unrestricted_fellow", "holdings/cem.csv", "governance/cem.csv"),
    ]


def test_mandates_add_up_and_a_mean_needs_them_all(rows):
    assert rows(
        """select value_usd, gross_return, cost from holdings
        where fund_id = 'm1' and asset_class = 'us_equity' order by fiscal_year"""
    ) == [(4e8, approx(0.125), approx(0.003)), (4e8, None, None)]


def test_only_complete_holdings_give_assets_and_a_return(rows):
    columns = "market_assets_usd, investment_return, is_return_net"
    assert figures(rows, columns, "m1", 2020) == (8e8, approx(0.0725 - 0.002), True)
    assert figures(rows, columns, "m1", 2021) == (8e8, None, None)
    assert figures(rows, columns, "m2", 2020) == (None, None, None)
    assert figures(rows, columns, "ppd:5", 2020) == (2_003_000, None, False)
