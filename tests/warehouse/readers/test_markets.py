"""The publishers' market files: Treasury, French and BLS."""

from datetime import date

import polars as pl
import pytest

from tests.warehouse.readers.reading import BLS_REPLY, FACTORS, FEED, read, refusal, zipped
from warehouse.readers import read_file


def test_a_feed_keeps_zero_and_negative_yields_and_drops_the_placeholder():
    rows, _ = read("treasury", FEED)
    assert rows.select("line", "series", "date", "maturity_years", "value").rows() == [
        (6, "treasury_nominal", date(2020, 3, 25), 0.125, 0.0),
        (6, "treasury_nominal", date(2020, 3, 25), 10.0, -0.0011),
    ]


def test_a_stray_byte_in_a_feeds_comment_does_no_harm():
    content = FEED.encode().replace(b"<entry>", b"<!-- \x81\x8f --><entry>")
    assert read("treasury", content)[0].height == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (FEED.replace("<feed", '<!DOCTYPE feed [<!ENTITY a "1">]><feed'), "DOCTYPE"),
        (FEED.replace("-0.11", "&a;"), "undefined entity"),
        (FEED[:-30], "cut off"),
        ("<error>Try later</error>", "not one of the Treasury's XML feeds"),
        ("Date,4 WEEKS BANK DISCOUNT\n01/31/2020,1.5\n", "none of the Treasury's yield curves"),
        ("Date,5 YR,10 YR\n01/31/2020,1.5,1.6\n", "real or nominal"),
    ],
)
def test_treasury_refusals(content, cause):
    assert cause in refusal("treasury", content)


def test_a_treasury_csv_is_month_first_and_real_by_its_name():
    rows, issues = read("treasury", "Date,5 YR\n01/02/2020,0.5\n", name="par-real-yield.csv")
    assert rows.select("series", "date").row(0) == ("treasury_real", date(2020, 1, 2))
    assert issues["rule"].to_list() == ["assumed_date_order"]


def test_the_real_curve_as_the_treasurys_site_heads_it():
    rows, _ = read("treasury", "Date,5 YR,7 YR,10 YR\n01/31/2020,0.1,0.2,0.3\n")
    assert set(rows["series"]) == {"treasury_real"}


@pytest.mark.parametrize(
    ("sample", "year"),
    [("daily-treasury-rates_2025.csv", 2025), ("yield-curve-rates-1990-2024.csv", 1990)],
)
def test_the_treasurys_csv_agrees_with_its_xml(shared_data, sample, year):
    def yields(file):
        rows = read_file(shared_data / file, kind="treasury", name=file)["series"]
        rows = rows.filter(rows["date"].dt.year() == year)
        return set(rows.select("series", "date", "maturity_years", "value").rows())

    from_xml = yields(f"inputs/treasury/daily_treasury_yield_curve_{year}.xml")
    assert len(from_xml) > 2000 and yields(f"samples/treasury/{sample}") == from_xml


def test_french_takes_the_first_table_without_its_missing_codes():
    rows, _ = read("french", FACTORS, name="renamed.csv")
    january, february = date(2020, 1, 31), date(2020, 2, 29)
    assert set(rows["frequency"]) == {"monthly"}
    assert rows.select("series", "date", "value").rows() == [
        ("us_market_excess", january, 0.011),
        ("us_market_excess", february, -0.022),
        ("us_risk_free", january, 0.001),
        ("us_risk_free", february, 0.0012),
        ("us_small_minus_big", february, 0.005),
        ("us_high_minus_low", january, 0.003),
    ]


def test_frenchs_region_comes_from_the_name_and_is_never_guessed():
    text = FACTORS.replace("CRSP", "Bloomberg")
    rows, _ = read("french", zipped({"Developed_ex_US_3_Factors.csv": text}), name="a.zip")
    assert set(rows["series"]) == {"developed_market_excess", "developed_risk_free"}
    assert "published name" in refusal("french", text, name="Developed_5_Factors.csv")


def test_a_bls_flat_file_without_averages_and_other_series():
    text = (
        "series_id   \tyear\tperiod\t value\tfootnote_codes\n"
        "CUUR0000SA0 \t2020\tM12\t 101.5\t\nCUUR0000SA0 \t2020\tM13\t 100.5\t\n"
        "CUSR0000SA0 \t2020\tM12\t 102.5\t\nCIU3020000000000I\t2020\tQ01\t 140.1\n"
    )
    assert read("bls", text)[0].select("series", "frequency", "date", "value").rows() == [
        ("cpi", "monthly", date(2020, 12, 31), 101.5),
        ("state_local_wage_index", "quarterly", date(2020, 3, 31), 140.1),
    ]


def test_a_bls_reply_and_a_refusal():
    rows, issues = read("bls", BLS_REPLY)
    assert rows.select("date", "value").rows() == [(date(2020, 2, 29), 101.125)]
    assert "Year range has been reduced." in issues["value"]
    assert "BLS refused" in refusal("bls", BLS_REPLY.replace("SUCCEEDED", "NOT_PROCESSED"))
    assert "not a reply" in refusal("bls", '{"error": 1}')


def test_the_treasurys_archive_has_another_root():
    values = 'xmlns:d="http://schemas.microsoft.com/ado/2007/08/dataservices"'
    archive = f"""<pre><entry {values}><properties><d:NEW_DATE>2001-01-02T00:00:00</d:NEW_DATE>
        <d:BC_2YEAR>4.5</d:BC_2YEAR></properties></entry></pre>"""
    rows = read("treasury", archive)[0].select("series", "maturity_years", "value").rows()
    assert rows == [("treasury_nominal", 2, 0.045)]
    assert "not one of the Treasury's" in refusal("treasury", "<pre>Come back later.</pre>")


def test_cboes_dates_have_the_month_first():
    rows = read("cboe", "DATE,SPX\n01/02/2025,5000.500000\n01/03/2025,5100.250000\n")[0]
    assert rows.select("series", pl.col("date").cast(str), "value").rows() == [
        ("cboe_spx", "2025-01-02", 5000.5),
        ("cboe_spx", "2025-01-03", 5100.25),
    ]
