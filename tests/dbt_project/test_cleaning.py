"""Each rule of the dbt project on small invented files. Expected values are by hand."""

from datetime import date

import pytest
from pytest import approx

from warehouse.build_database import connect
from warehouse.errors import PensionsError

FILES = {
    "ppd/ppd-2022-01-01.csv": """
ppd_id,PlanName,StateAbbrev,PlanType,fy,fye,MktAssets_net,ActAssets_GASB,ActLiabilities_GASB,InvestmentReturnAssumption_GASB,InvestmentReturn_1yr,TotFund_BnchmrkRtrn,payroll,expense_TotBenefits,beneficiaries_tot,EQTotal_Actl,FITotal_Actl,CashTotal_Actl
1,Elm Teachers,OH,2,1999,,50,,,,,,,,,,,
1,Elm Teachers,OH,2,2018,2018-09-30,800,810,1000,0.075,0.08,7.5,200,-60,40,0.6,0.4,0
1,Elm Teachers,OH,2,2019,2019-09-30,850,840,1050,0.075,1.15,6.5,2100,-62,0,0.6,0.38,0
1,Elm Teachers,OH,2,2020,,870,840,1050,0.07,0.03,2.5,220,-64,42,0,0,0
1,Elm Teachers,OH,2,2021,,,,,,,,,,,,,
1,Elm Teachers,OH,2,,,900,,,,,,,,,,,
2,Oak Police,OH,3,2018,2018-06-30,0,400,500,0.07,0.05,5.5,,-20,10,0.5,0.2,0
2,Oak Police,OH,3,2019,2009-06-30,420,41,520,0.07,0.06,5.5,,-21,11,0.7,0.35,-0.05
3,Ash County,NV,1,2018,2018-06-30,100,100,150,0.07,0.05,5.0,30,-9,5,0.9,0.4,0
""",
    "ppd/ppd-2019-01-01.csv": """
ppd_id,PlanName,StateAbbrev,fy,fye,ActLiabilities_GASB,payroll,actives_tot,equities_tot,equities_domestic,equities_international,FixedIncome_tot
1,Elm Teachers,OH,2017,2017-09-30,950,,70,0.6,0.4,0.2,0.4
1,Elm Teachers,OH,2018,2018-09-30,990,200.00001,71,0.6,0.45,0.15,0.4
2,Oak Police,OH,2017,2017-06-30,480,90,,0.5,0,0,0.5
2,Oak Police,OH,2018,2018-06-30,500,95,,0,0,0,0
""",
    # As the site's table export writes them: zeros for blanks.
    "ppd/ppd-2015-01-01.csv": """
ppd_id,PlanName,StateAbbrev,fy,ActLiabilities_GASB,InvestmentReturn_1yr,GrossReturns
4,Yew City,NV,2012,300,0,0
4,Yew City,NV,2013,0,0.11,1
""",
    # Plan 5 has a story of its own: an export of one class, and two fuller releases before it.
    "ppd/ppd-2014-01-01.csv": """
ppd_id,fy,InvestmentReturn_1yr,EQTotal_Actl
5,2005,0,0.97
""",
    "ppd/ppd-2013-01-01.csv": """
ppd_id,PlanName,PlanType,fy,MktAssets_net,ActAssets_GASB,ActLiabilities_GASB,InvestmentReturnAssumption_GASB,InvestmentReturn_1yr,EQTotal_Actl,FITotal_Actl,CashTotal_Actl
5,Fir City,5,2005,100,100,120,8,,97,0,3
5,Fir City,5,2006,110000,105,130,7.5,1.15,60,20,0.5
5,Fir City,5,2007,120,110,130,0.0725,0.1,0,0,0
""",
    "ppd/ppd-2012-01-01.csv": """
ppd_id,fy,InvestmentReturn_1yr,EQTotal_Actl,FITotal_Actl
5,2006,0.115,0.6,0.4
5,2007,1.5,0.5,0.5
""",
    # Plans 11 to 19 each need one figure reconciled with their others.
    "ppd/ppd-2011-01-01.csv": """
ppd_id,fy,fye,MktAssets_net,BegMktAssets_net,ActAssets_GASB,ActLiabilities_GASB,InvestmentReturn_1yr,TotFund_BnchmrkRtrn,contrib_tot,contrib_ER_tot,contrib_other,RequiredContribution,PercentReqContPaid,expense_net,income_net
11,2002,2002-03-31,110,100,,,0.25,0.24,10,,,,,-10,
12,2002,2002-03-31,130,100,,,0.11,,10,,,,,-10,
13,2002,2002-03-31,109,100,,,0.06,,10,,,,,-10,
14,2002,2002-04-30,130,100,,,0.11,,10,,,,,-10,21
14,2003,2003-04-30,169,130,,,0.11,,10,,,,,-10,
15,2002,,,,,,,,130,100,30,130,1,,
15,2003,,,,,,,,130,100,30,100,1,,
16,2002,,,,,,,,903,3,900,,,,
17,2002,,0,0,0,100,,,,,,,,,
17,2003,,0,0,0,108,,,,,,,,,
18,2002,,80,,81,100,,,,,,,,,
18,2003,,0,,0,108,,,,,,,,,
19,2002,,100,,100,120,,,10,8,,,,-20,
19,2003,,66,60,110,130,,,6,4.8,,,,-12,
""",
    # Plans 31 to 40 have class returns, in percent, and then an excerpt of a later release.
    "ppd/ppd-2010-01-01.csv": """
ppd_id,fy,fye,StateAbbrev,system_id,MktAssets_net,ActLiabilities_GASB,InvestmentReturn_1yr,PETotal_Rtrn,RETotal_Rtrn
31,2009,2009-06-30,WY,1,90,16777217,0.01,10,5
32,2009,2009-06-30,WY,1,90,,0.02,12,5
33,2009,2009-06-30,WY,2,90,,,11,5
34,2009,2009-07-01,VT,3,90,,,11,5
35,2009,2009-06-30,VT,4,90,,,14,5
36,2009,2009-06-30,VT,5,90,,,15,
37,2009,2009-06-30,VT,6,90,,,16,
38,2009,2009-06-30,VT,7,90,,,0,
39,2009,2009-06-30,VT,8,90,,,900,
40,2009,2009-06-30,VT,9,90,,,,
""",
    "ppd/ppd-2010-06-01.csv": """
ppd_id,fy,ActLiabilities_GASB,InvestmentReturn_1yr,contrib_ER_regular
31,2009,16777217,,7
32,2009,,0.03,
31,2010,16777216,-0.15,
"""
    + "".join(f"{plan},2010,,0.1,\n" for plan in range(32, 41)),
    "z1/new.csv": "date,FL222000075.Q\n2020:Q1,100\n2020:Q2,110\n",
    "z1/old.csv": "date,FL222000075.Q\n2019:Q4,90\n2020:Q1,100\n",
    "pivotalpath/index_return.csv": "date,id,mtd\n2020-01,iHFC,0.01\n",
    "series/hedge.csv": "date,hedge_funds_index\n2021-03-31,100\n2021-06-30,104\n",
    "gasb67/later.csv": """
ppd_id,fiscal_year,discount_rate,total_pension_liability_usd,net_liability_usd
3,2018,0.07,150000,50000
3,2020,0.065,170000,
3,2021,0.065,9000,1000
88,2020,0.07,170000,1000
""",
    # Market assets are 1.25 times the actuarial ones; unsteadily more; and more for a while.
    "panels/scope.csv": "fund_id,fiscal_year,market_assets_usd,actuarial_assets_usd,"
    "actuarial_liability_usd,contributions_usd,deductions_usd\n"
    + "".join(
        f"{fund},{2002 + n},{ratio * (1000 + n)},{1000 + n},{2000 + 2 * n},50,100\n"
        for fund, ratios in {
            "wide": [1.25] * 5,
            "unsteady": [1.1, 1.9, 1.4, 1.15, 1.8],
            "smoothed": [1.2, 1.25, 1.2, 1.1, 0.95],
        }.items()
        for n, ratio in enumerate(ratios)
    )
    + "joined,2002,1000,1000,2000,50,100\njoined,2003,1050,1400,2800,50,100\n",
    "panels/c.csv": """
fund_id,fiscal_year,actuarial_liability_usd,actual_equity,actual_us_equity,actual_fixed_income,actual_us_bonds,actual_tips
ppd:5,2007,140000,,,,,
ppd:6,2005,,0.6,0.5,0.4,0.36,0.04
ppd:6,2006,,0.6,,0.36,,0.04
ppd:6,2007,,0.6,,0.35,,
""",
    "panels/a.csv": """
fund_id,fiscal_year,fund_name,state,sponsor_type,ppd_id,market_assets_usd,actuarial_liability_usd,inactive_count,actual_equity,actual_fixed_income
w1,2018,Elm TRS,OH,public,1,999000,,7,0.1,0.9
w2,2018,Oak Police,OH,public,2,390000,,,0.55,0.45
c1,2018,Acme,,private,,5000,9000,,0.5,0.5
c1,2019,Acme,,private,,5100,9000,,0.5,0.5
""",
    "panels/b.csv": """
fund_id,fiscal_year,market_assets_usd,payroll_usd
c1,2018,7777,1000
""",
    "holdings/h.csv": """
fund_id,fiscal_year,asset_class,value_usd,cost
c1,2020,equity,60,0.002
c1,2020,us_equity,45,0.001
c1,2020,non_us_equity,15,0.005
c1,2020,tips,40,0.9
""",
    "holdings/i.csv": """
fund_id,fiscal_year,asset_class,value_usd,gross_return
c1,2020,equity,70,0.1
c1,2021,equity,70,0.2
c1,2021,fixed_income,,0.03
c1,2022,equity,,-0.1
""",
    "governance/g.csv": """
ppd_id,fiscal_year,board_size,participant_trustee_count
1,,10,4
1,2019,12,6
77,,9,3
1,2005,8,2
""",
    "gasb67/g.csv": """
ppd_id,fiscal_year,discount_rate,total_pension_liability_usd,net_liability_usd,net_liability_rate_down_usd,net_liability_rate_up_usd
1,2018,0.075,1000000,200000,320000,100000
1,2019,0.075,1050000,200000,100000,320000
2,2018,0.07,100000,20000,32000,10000
""",
    "states/s.csv": """
state,year,personal_income_usd,debt_usd,bond_rating
OH,2018,500000000000,50000000000,AA+
NV,2018,100000000000,900000000000,Aa3
""",
    "series/old.csv": """
date,my_index
2020-01-31,50
2020-02-29,51
2020-03-31,52
""",
    "series/prices.csv": """
date,cpi
2020-02-29,100
2020-03-31,101
""",
    "series/wages.csv": """
date,state_local_wage_index
2021-03-31,100
2021-06-30,101
""",
    "bls/indexes.txt": """
series_id\tyear\tperiod\tvalue
CUUR0000SA0\t2020\tM01\t198
CUUR0000SA0\t2020\tM02\t200
CUUR0000SA0\t2020\tM03\t202
CUUR0000SA0\t2020\tM04\t206
CIU3020000000000I\t2020\tQ01\t140
CIU3020000000000I\t2020\tQ02\t141
""",
    "corrections.csv": """
fund_id,fiscal_year,column,value,reason
ppd:3,2018,discount_rate,0.0725,Valuation page 4
ppd:3,2018,payroll_usd,,Not this plan's
ppd:3,2018,actual_equity,0.6,Misprint
ppd:99,2018,discount_rate,0.07,No such plan
ppd:3,2018,market_assets_usd,0,Meant as a blank
w2,2018,actual_equity,0.55,By the survey's id
ppd:2,2018,actual_equity,0.5,The same fund
ppd:3,2018,inflation_assumption,12%,Unusual
ppd:3,2018,foreign_equity_share,150%,Impossible
""",
}


@pytest.fixture(scope="module")
def build(clean, tmp_path_factory):
    inputs = tmp_path_factory.mktemp("inputs")
    for name, text in FILES.items():
        (inputs / name).parent.mkdir(exist_ok=True)
        (inputs / name).write_text(text.lstrip())
    return clean(inputs)


@pytest.fixture
def year(rows):
    return lambda fund, fiscal_year, columns: rows(
        f"select {columns} from fund_years where (fund_id, fiscal_year) = ('{fund}', {fiscal_year})"
    )[0]


@pytest.fixture
def weights(rows):
    return lambda fund, fiscal_year, table="allocations": dict(
        rows(
            f"""select asset_class, weight from {table}
            where (fund_id, fiscal_year, basis) = ('{fund}', {fiscal_year}, 'actual')"""
        )
    )


@pytest.fixture
def issues(rows):
    return lambda rule: rows(
        f"""select file, line, column_name, action from data_issues
        where rule = '{rule}' order by all"""
    )


NEWEST = "ppd/ppd-2022-01-01.csv"


def test_money_is_in_dollars_and_benefits_are_positive(year):
    assert year("ppd:1", 2018, "market_assets_usd, benefits_usd, funded_ratio") == (8e5, 6e4, 0.81)


def test_a_column_in_percent_becomes_fractions(year, issues):
    assert year("ppd:1", 2018, "benchmark_return, investment_return") == (0.075, 0.08)
    assert (NEWEST, None, "benchmark_return", "converted") in issues("percent_column")


def test_a_fraction_in_a_column_of_percentages_is_not_divided_again(year, issues):
    assert [year("ppd:5", y, "discount_rate") for y in (2006, 2007)] == [(0.075,), (None,)]
    assert [line for _, line, *_ in issues("fraction_among_percentages")] == [4]


def test_a_newer_releases_impossible_value_gives_way_to_an_older_one(year, weights, issues):
    assert year("ppd:5", 2006, "investment_return") == (0.115,)
    assert weights("ppd:5", 2006) == {"equity": 0.6, "fixed_income": 0.4}
    assert weights("ppd:5", 2007) == {}  # withdrawn
    assert "ppd/ppd-2012-01-01.csv" not in {file for file, *_ in issues("out_of_range")}


def test_an_export_of_a_few_classes_does_not_replace_a_whole_allocation(weights):
    assert weights("ppd:5", 2005) == approx({"equity": 0.97, "cash": 0.03})


def test_a_small_file_without_blanks_keeps_its_zeros_and_flags_them(year, issues):
    assert year("ppd:5", 2005, "investment_return") == (0,)
    flag = ("ppd/ppd-2014-01-01.csv", None, "investment_return", "flagged")
    assert flag in issues("zero_for_blank")


def test_a_spike_takes_no_sound_value_with_it(year):
    assert year("ppd:5", 2006, "market_assets_usd, actuarial_assets_usd") == (None, 105_000)


def test_a_panel_speaks_where_ppd_is_stale(year):
    assert year("ppd:5", 2007, "actuarial_liability_usd, is_actuarial_stale") == (140_000, False)


def test_tips_are_taken_out_of_a_total_that_holds_them(weights, issues):
    assert weights("ppd:6", 2005) == approx({"equity": 0.6, "us_bonds": 0.36, "tips": 0.04})
    assert weights("ppd:6", 2006) == approx({"equity": 0.6, "fixed_income": 0.36, "tips": 0.04})
    assert issues("parts_differ_from_total") == [
        ("panels/c.csv", 3, "actual_us_equity", "set aside")
    ]


def test_holdings_without_values_are_kept_but_give_no_weights(rows, weights, issues):
    assert weights("c1", 2021) == {}
    assert issues("holdings_incomplete") == [("holdings/i.csv", 3, "actual_equity", "set aside")]
    assert rows("select gross_return from holdings where fiscal_year = 2022") == [(-0.1,)]
    assert issues("given_by_another_file") == [("holdings/i.csv", 2, "asset_class", "set aside")]


def test_a_users_levels_are_carried_on_by_the_publishers_only_if_they_meet(rows, issues):
    levels = dict(rows("select series, list(value order by date) from market_series group by 1"))
    assert levels["cpi"] == approx([99, 100, 101, 103])
    assert levels["state_local_wage_index"] == [140, 141]
    assert [file for file, *_ in issues("series_replaced")] == ["series/wages.csv", "z1/old.csv"]


def test_early_empty_and_yearless_rows_are_skipped_by_line(rows, issues):
    years = rows(
        "select list(fiscal_year order by fiscal_year) from fund_years where fund_id = 'ppd:1'"
    )
    assert years == [([2017, 2018, 2019, 2020],)]
    lines = {rule: issues(rule)[0][1] for rule in ("before_2001", "empty_row", "no_fiscal_year")}
    assert lines == {"before_2001": 2, "empty_row": 6, "no_fiscal_year": 7}


def test_an_impossible_value_is_set_aside_and_the_rest_of_its_row_kept(year, issues):
    assert year("ppd:1", 2019, "investment_return, market_assets_usd") == (None, 850_000)
    assert (NEWEST, 4, "investment_return", "set aside") in issues("out_of_range")


def test_a_repeated_valuation_is_set_aside_for_ppd_and_flagged_for_a_panel(year, issues):
    columns = "is_actuarial_stale, actuarial_liability_usd, market_assets_usd"
    assert year("ppd:1", 2020, columns) == (True, None, 870_000)
    assert year("c1", 2019, columns) == (True, 9000, 5100)
    assert ("panels/a.csv", 5, "actuarial_liability_usd", "flagged") in issues("stale_value")


def test_values_that_contradict_their_neighbours_are_set_aside(year):
    assert year("ppd:1", 2019, "payroll_usd, retiree_count") == (None, None)
    assert year("ppd:2", 2019, "actuarial_assets_usd, market_assets_usd") == (None, 420_000)
    assert year("ppd:2", 2019, "actuarial_liability_usd") == (None,)


def test_wider_accounts_are_scaled_to_the_valuation_with_their_net_outflow(year):
    columns = "market_assets_usd, reported_market_assets_usd, market_funded_ratio, is_scope_matched"
    assert year("wide", 2002, columns) == approx((1000, 1250, 0.5, True))
    assert year("wide", 2002, "contributions_usd, deductions_usd") == approx((50, 90))
    assert year("smoothed", 2002, columns) == approx((1200, 1200, 0.6, False))


def test_accounts_that_lose_members_are_scaled_up_from_the_break(year):
    columns = "market_assets_usd, opening_market_assets_usd, employer_contributions_usd"
    assert year("ppd:19", 2003, columns) == approx((110_000, 100_000, 8000), rel=1e-3)
    assert year("ppd:19", 2002, "market_assets_usd, is_scope_matched") == (100_000, False)


def test_accounts_are_scaled_up_to_a_valuation_that_takes_in_more_members(year):
    columns = "market_assets_usd, is_scope_matched"
    assert year("joined", 2003, columns) == approx((1400, True), rel=1e-3)
    assert year("joined", 2002, columns) == (1000, False)


def test_a_scope_that_no_one_factor_fits_is_not_scaled(rows):
    actions = "select distinct rule, action from data_issues where fund_id = 'unsteady'"
    assert rows(actions) == [("assets_differ_in_scope", "flagged")]


@pytest.mark.parametrize(
    ("fund", "fiscal_year", "paid"),
    [("ppd:15", 2002, 130_000), ("ppd:15", 2003, 100_000), ("ppd:16", 2002, 903_000)],
    ids=["in the schedule", "a transfer", "the mainstay"],
)
def test_other_contributions_count_if_they_were_paid_for_employers(year, fund, fiscal_year, paid):
    assert year(fund, fiscal_year, "employer_contributions_usd") == (paid,)


@pytest.mark.parametrize(
    ("fund", "fiscal_year", "held", "actions"),
    [
        ("ppd:11", 2002, (0.1, True, None), ["mended"]),
        ("ppd:12", 2002, (0.11, None, None), ["flagged"]),
        ("ppd:13", 2002, (0.06, None, None), []),
        ("ppd:14", 2002, (0.11, None, None), ["flagged"]),
        ("ppd:14", 2003, (None, None, None), ["set aside"]),
    ],
    ids=["accounts", "peers bear it out", "near enough", "income bears it out", "nothing tells"],
)
def test_a_return_is_held_against_the_accounts(year, rows, fund, fiscal_year, held, actions):
    columns = "round(investment_return, 9), is_return_estimated, benchmark_return"
    assert year(fund, fiscal_year, columns) == held
    assert rows(
        f"""select action from data_issues where column_name = 'investment_return'
        and (fund_id, fiscal_year) = ('{fund}', {fiscal_year})"""
    ) == [(action,) for action in actions]


def test_no_assets_are_a_value_unless_the_plan_had_some(year, rows):
    columns = "market_assets_usd, funded_ratio, market_funded_ratio"
    assert year("ppd:17", 2003, columns) == (0, 0, 0)
    assert rows("from data_issues where fund_id = 'ppd:17'") == []
    assert year("ppd:18", 2003, columns) == (None, None, None)


def test_zeros_of_an_export_without_blanks_are_blanks(year):
    columns = "actuarial_liability_usd, investment_return, is_return_net"
    assert year("ppd:4", 2012, columns) == (300_000, None, None)
    assert year("ppd:4", 2013, columns) == (None, 0.11, True)


def test_a_missing_or_impossible_year_end_is_assumed_and_says_so(year):
    columns = "fiscal_year_end, is_year_end_assumed"
    assert year("ppd:1", 2019, columns) == (date(2019, 9, 30), False)
    assert year("ppd:1", 2020, columns) == (date(2020, 9, 30), True)
    assert year("ppd:2", 2019, columns) == (date(2019, 6, 30), True)
    assert year("c1", 2018, columns) == (date(2018, 12, 31), True)


def test_the_newest_release_wins_and_an_older_one_fills_only_what_it_lacks(year):
    assert year("ppd:1", 2018, "actuarial_liability_usd, active_count") == (1_000_000, 71)
    assert year("ppd:1", 2017, "actuarial_liability_usd") == (950_000,)
    assert year("ppd:2", 2018, "payroll_usd") == (None,)


def test_restatements_list_changes_and_withdrawals_but_not_rounding(rows):
    assert rows(
        """select fund_id, column_name, old_value, new_value from restatements
        where fiscal_year = 2018 order by 1"""
    ) == [
        ("ppd:1", "actuarial_liability_usd", "990000.0", "1000000.0"),
        ("ppd:2", "payroll_usd", "95000.0", None),
    ]


def test_precedence_is_ppd_then_panels_by_name_and_the_source_is_kept(rows):
    sources = rows(
        """select fund_id, column_name, value, file, line from value_sources
        where fiscal_year = 2018 and column_name = 'market_assets_usd' and fund_id != 'ppd:3'
        order by 1"""
    )
    assert sources == [
        ("c1", "market_assets_usd", "5000.0", "panels/a.csv", 4),
        ("ppd:1", "market_assets_usd", "800000.0", NEWEST, 3),
        ("ppd:2", "market_assets_usd", "390000.0", "panels/a.csv", 3),  # PPD's zero is set aside
    ]


def test_a_linked_fund_is_one_fund(rows, year):
    assert rows(
        """select fund_id, fund_name, peer_group, plan_type from funds
        where regexp_full_match(fund_id, '(ppd:|c|w)[0-9]') order by 1"""
    ) == [
        ("c1", "Acme", "US private", None),
        ("ppd:1", "Elm Teachers", "US public", "teachers"),
        ("ppd:2", "Oak Police", "US public", "police_and_fire"),
        ("ppd:3", "Ash County", "US public", "general"),
        ("ppd:4", "Yew City", "US public", None),
        ("ppd:5", "Fir City", "US public", "general"),
        ("ppd:6", "ppd:6", "US public", None),
    ]
    assert year("ppd:1", 2018, "inactive_count") == (7,)


def test_corrections_replace_or_blank_a_value_and_are_audited(year, weights, rows):
    assert year("ppd:3", 2018, "discount_rate, payroll_usd") == (0.0725, None)
    assert weights("ppd:3", 2018) == approx({"equity": 0.6, "fixed_income": 0.4})
    assert rows(
        "select line, action, detail from data_issues where file = 'corrections.csv' order by 1"
    ) == [
        (2, "corrected", "Valuation page 4 (was 0.07)"),
        (3, "corrected", "Not this plan's (was 30000.0)"),
        (4, "corrected", "Misprint (was 0.9)"),
        (5, "set aside", "No fund of marts.funds has this id."),
        (6, "set aside", "It must be between 1 and 10,000,000,000,000."),
        (7, "corrected", "By the survey's id (was 0.5)"),
        (8, "set aside", "An earlier row, linked to the same fund, gives it."),
        (9, "corrected", "Unusual"),
        (10, "set aside", "It must be between 0 and 1."),
    ]


def test_weights_near_one_are_rescaled_and_borrowing_is_kept(weights):
    assert weights("ppd:6", 2007)["equity"] == approx(0.6 / 0.95)
    assert weights("ppd:1", 2019) == approx({"equity": 0.6 / 0.98, "fixed_income": 0.38 / 0.98})
    assert weights("ppd:2", 2019) == approx({"equity": 0.7, "fixed_income": 0.35, "cash": -0.05})


def test_zero_weights_are_missing_and_a_bad_allocation_gives_way_whole(weights, issues):
    assert weights("ppd:1", 2020) == {}
    assert weights("ppd:2", 2018) == approx({"equity": 0.55, "fixed_income": 0.45})
    assert (NEWEST, 8, "actual_weights", "set aside") in issues("weights_do_not_sum_to_one")


def test_a_total_and_its_parts_are_never_both_counted(weights, rows):
    assert weights("ppd:1", 2017) == approx(
        {"us_equity": 0.4, "non_us_equity": 0.2, "fixed_income": 0.4}
    )
    assert weights("ppd:2", 2017) == approx({"equity": 0.5, "fixed_income": 0.5})
    assert weights("c1", 2020) == approx({"us_equity": 0.45, "non_us_equity": 0.15, "tips": 0.4})
    assert rows("select asset_class, cost from holdings where fiscal_year = 2020 order by 1") == [
        ("non_us_equity", 0.005),
        ("tips", None),
        ("us_equity", 0.001),
    ]


def test_totals_are_split_by_the_funds_own_share_or_else_the_assumed_one(weights):
    own, assumed = (weights("ppd:1", 2018, "risk_weights"), weights("ppd:2", 2017, "risk_weights"))
    assert own["non_us_equity"] == approx(0.15)
    assert assumed == approx(
        {"us_equity": 0.325, "non_us_equity": 0.175, "us_bonds": 0.48, "non_us_bonds": 0.02}
    )


def test_a_governance_row_for_one_year_beats_the_row_for_all(rows, issues):
    shares = dict(rows("select fiscal_year, participant_share from governance"))
    assert shares == {2017: 0.4, 2018: 0.4, 2019: 0.5, 2020: 0.4}
    assert ("governance/g.csv", 4, "fund_name", "set aside") in issues("unknown_fund")
    assert ("governance/g.csv", 5, "fund_name", "set aside") in issues("unknown_fund_year")


def test_sensitivities_get_their_assets_back_and_bad_rows_are_set_aside(rows):
    assert rows("from liability_sensitivities") == [("ppd:1", 2018, 0.075, 1e6, 1.12e6, 0.9e6)]
    assert rows("select line, rule from data_issues where file = 'gasb67/g.csv' order by 1") == [
        (3, "sensitivity_not_monotone"),
        (4, "liability_of_another_plan"),
    ]


def test_state_ratings_become_notches_and_impossible_debt_is_set_aside(rows):
    assert rows("select state, debt_to_income, rating_notch from state_years order by 1") == [
        ("NV", None, 4),
        ("OH", 0.1, 2),
    ]


def test_totals_keep_groups_apart_and_show_their_coverage(rows):
    totals = rows(
        """select fiscal_year, reporting_count, fund_count, is_partial, funded_ratio
        from annual_totals where peer_group = 'US public' and fiscal_year in (2018, 2019)
        order by 1"""
    )
    assert totals == [(2018, 3, 3, False, approx(1310 / 1650)), (2019, 1, 3, True, 0.8)]


@pytest.mark.parametrize(
    ("fault", "complaint"),
    [
        (
            "insert into marts.state_years (state, year) values ('OH', 2018)",
            "state OH, year 2018: another row has the same key",
        ),
        (
            "insert into marts.state_years (state, year) values (null, 2030)",
            "state null, year 2030: the key is blank",
        ),
        (
            "insert into marts.state_years (state, year, debt_usd) values ('OH', 2030, 'nan')",
            "state OH, year 2030: debt_usd is nan, but must be finite",
        ),
        (
            "insert into marts.allocations values ('c1', 2018, 'actual', 'cash', 0.1, false)",
            "fund_id c1, fiscal_year 2018, basis actual: it breaks the rule abs",
        ),
    ],
)
def test_the_data_tests_fail_on_a_broken_table(build, fault, complaint):
    table = fault.split()[2]
    with connect(build.database) as connection:
        connection.execute(f"create or replace table main.kept as from {table}; {fault}")
    try:
        with pytest.raises(PensionsError, match=f"has 1 impossible row.*\n.*{complaint}"):
            build.dbt.invoke("test", "--select", table.removeprefix("marts."))
    finally:
        with connect(build.database) as connection:
            connection.execute(f"create or replace table {table} as from main.kept")


def test_an_excerpt_restates_values_but_withdraws_none(year, rows):
    assert year("ppd:31", 2009, "investment_return, regular_employer_contributions_usd") == (
        0.01,
        7e3,
    )
    assert rows("select fund_id, new_value from restatements where fiscal_year = 2009") == [
        ("ppd:32", "0.03")
    ]


def test_a_repeat_rounded_to_single_precision_is_stale(year):
    assert year("ppd:31", 2010, "actuarial_liability_usd, is_actuarial_stale") == (None, True)


def test_a_lone_return_far_from_its_peers_is_set_aside(issues):
    assert issues("return_far_from_peers") == [
        ("ppd/ppd-2010-06-01.csv", 4, "investment_return", "set aside")
    ]


def test_a_private_index_counts_each_portfolio_once(rows):
    # 11% (plans 31 to 33), 11%, 14%, 15% and 16%. Real estate has only two portfolios.
    assert rows("from private_asset_indexes") == [
        ("private_equity", date(2009, 6, 30), 2009, approx(0.14), 5)
    ]


def test_the_newest_z1_is_used_alone(rows):
    assert rows("select value from market_series where source = 'z1' order by date") == [
        (100e6,),
        (110e6,),
    ]


def test_a_users_hedge_fund_levels_load_beside_pivotalpaths_returns(rows):
    assert rows(
        "select source, kind from market_series where series = 'hedge_funds' order by date"
    ) == [
        ("pivotalpath", "return"),
        *[("series", "level")] * 2,
    ]


def test_gasb67_balances_need_no_sensitivities_and_no_other_report(rows):
    assert rows("from intermediate.int_gasb67_lines order by all") == [
        ("ppd:1", 2018, 0.075, 1e6, 8e5),
        ("ppd:3", 2018, 0.07, 150e3, 100e3),
        ("ppd:3", 2020, 0.065, 170e3, None),
    ]
    assert rows("select max(fiscal_year) from fund_years where fund_id = 'ppd:3'") == [(2018,)]
    assert rows(
        """select line, rule, contains(detail, 'inform the nowcast') from data_issues
        where file = 'gasb67/later.csv' order by line"""
    ) == [
        (2, "incomplete_sensitivity", True),
        (3, "unknown_fund_year", True),
        (4, "liability_of_another_plan", False),
        (5, "unknown_fund_year", False),
    ]
