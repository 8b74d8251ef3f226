"""What the guard holds back besides reported figures, and the input that it names."""

import pytest

TOUCH = "update audit.source_files set sha256 = 'other' where {};"
LATER = """update marts.nowcast set market_assets_usd = {} * market_assets_usd, as_of = as_of + {}
where is_latest;"""


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (
            "update marts.value_at_risk set value_at_risk = 2 * value_at_risk;",
            "The value at risk of US public funds would move by +100%",
        ),
        (
            "update marts.tracking_error set tracking_error = tracking_error / 2 "
            "where fiscal_year = 2015;",
            "-50% in fiscal 2015",
        ),
        (
            "delete from marts.value_at_risk where fiscal_year > 2010;",
            "value at risk of US public funds would be lost",
        ),
        (LATER.format(1.3, 1), "Today's assets of US public funds would move by +30%"),
    ],
)
def test_moved_estimates_are_held_back_and_the_likeliest_input_is_named(quick, change, reason):
    # Every file differs, as after a night's downloads, but only one rewrites a series.
    [(file,)] = quick.query("select max(file) from market_series")
    rewritten = (
        f"update marts.market_series set value = value * (2 + day(date)) where file = '{file}';"
    )
    quick.alter_build(change + rewritten + TOUCH.format("true"))
    said = quick.refresh().stderr
    assert reason in said
    assert f"The likeliest cause is {file}, which is changed" in said


@pytest.mark.parametrize(
    "change",
    [
        LATER.format(0.88, 1) + TOUCH.format("true"),  # a day like 19 October 1987
        LATER.format(0.72, 365) + TOUCH.format("true"),  # a year like 2008
        "update marts.value_at_risk set value_at_risk = 2 * value_at_risk",  # a new setting
    ],
)
def test_markets_and_settings_are_not_held_back(quick, change):
    quick.alter_build(change)
    assert quick.refresh().returncode == 0


@pytest.mark.parametrize(
    ("labels", "is_held"),
    [
        ("'panel' as source", True),
        ("'panel' as source, false as in_totals", False),
        ("'ppd' as source", False),
    ],
)
def test_funds_that_are_added_to_the_totals_are_watched(quick, labels, is_held):
    quick.alter_build(
        f"""insert into marts.funds select * replace ('new' || fund_id as fund_id, {labels})
        from marts.funds;
        insert into marts.fund_years select * replace ('new' || fund_id as fund_id)
        from marts.fund_years;
        insert into audit.source_files (file, sha256, is_read)
        values ('panels/cem.csv', 'a', true)"""
    )
    said = quick.refresh().stderr
    assert ("would add 100% to the assets of US public funds" in said) == is_held
    assert ("panels/cem.csv, which is new" in said) == is_held
