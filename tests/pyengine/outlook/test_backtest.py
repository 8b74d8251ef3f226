import numpy as np
import polars as pl
import polars.selectors as cs
import pytest
from polars.testing import assert_frame_equal

from pyengine.outlook.backtest import nowcast_backtest
from tests.pyengine.outlook import plans
from tests.pyengine.outlook.positions import run
from tests.pyengine.risk import world


@pytest.fixture(scope="module")
def tables():
    return run(nowcast_backtest, plans.panel())


def test_changing_later_reports_cannot_change_an_earlier_prediction(tables):
    """Every figure of 2014 and after is scrambled, so 2014's predictions must stand as well."""
    rng, inputs = np.random.default_rng(0), dict(plans.panel())
    for name in ("fund_years", "risk_weights"):
        rows = inputs[name]
        inputs[name] = rows.with_columns(
            pl.col(column)
            * np.where(rows["fiscal_year"] >= 2014, rng.uniform(0.5, 1.5, len(rows)), 1)
            for column in rows.select(cs.float()).columns
        )
    before, after = (
        result["nowcast_backtest"].drop(cs.starts_with("reported_"))
        for result in (tables, run(nowcast_backtest, inputs))
    )
    is_early = pl.col("fiscal_year") <= 2014
    assert_frame_equal(before.filter(is_early), after.filter(is_early), check_exact=True)
    later = [rows.filter(~is_early)["predicted_return"] for rows in (before, after)]
    assert (later[0] != later[1]).all()


def test_every_report_from_the_first_year_on_is_predicted(tables):
    rows = tables["nowcast_backtest"].drop_nulls(["predicted_return", "predicted_funded_ratio"])
    assert len(rows) == 60 * len(range(2011, 2017))


def test_intervals_narrow_to_the_errors_once_there_are_enough(tables):
    """The made-up liabilities miss by 1% a year, far less than the default spread of 3.5%."""
    rows = tables["nowcast_backtest"].with_columns(
        width=(pl.col("predicted_funded_ratio_high") / pl.col("predicted_funded_ratio_low")).log()
    )
    first, last = (rows.filter(fiscal_year=year)["width"].median() for year in (2011, 2016))
    assert last < first


def test_accuracy_summarises_the_published_rows(tables):
    rows = tables["nowcast_backtest"].filter(fiscal_year=2015)
    error = (rows["no_change_funded_ratio"] - rows["reported_funded_ratio"]).to_numpy()
    summary = tables["nowcast_accuracy"].filter(
        measure="funded_ratio", method="no_change", years_ahead=1, period="2015"
    )
    assert summary.select("prediction_count", "median_error", "mean_error", "bias").row(0) == (
        pytest.approx((60, np.median(abs(error)), np.mean(abs(error)), np.median(error)))
    )


def test_the_total_is_judged_as_summed_assets_over_summed_liabilities(tables):
    sums = plans.panel()["fund_years"].group_by("fiscal_year").agg(cs.ends_with("_usd").sum())
    before, after = (
        (row["market_assets_usd"] / row["actuarial_liability_usd"]).item()
        for row in (sums.filter(fiscal_year=year) for year in (2014, 2015))
    )
    rows = tables["nowcast_accuracy"].filter(
        measure="total_funded_ratio", years_ahead=1, period="2015"
    )
    assert rows.filter(method="no_change")["bias"].item() == pytest.approx(before - after)
    each = tables["nowcast_backtest"].filter(fiscal_year=2015)
    total = np.average(each["predicted_funded_ratio"], weights=each["actuarial_liability_usd"])
    assert rows.filter(method="nowcast")["bias"].item() == pytest.approx(total - after)


def test_a_report_after_a_gap_is_predicted_and_a_first_one_is_explained():
    inputs = plans.reported({"fiscal_year": 2012}, {"fiscal_year": 2015})
    tables = run(nowcast_backtest, inputs)
    assert tables["nowcast_backtest"]["fiscal_year"].to_list() == [2015]
    assert world.reasons(tables, "nowcast_backtest") == ["no earlier report with a liability"]


@pytest.mark.parametrize(("measure", "target"), [("return", 0.0113), ("funded_ratio", 0.0131)])
def test_real_errors_meet_their_targets_and_beat_the_baselines(real, measure, target):
    rows = real.sql("from marts.nowcast_accuracy where period = 'all' and years_ahead = 1").pl()
    best = rows.filter(measure=measure).sort("median_error").row(0, named=True)
    assert best["method"] == "nowcast"
    assert best["median_error"] <= target
    assert 0.85 <= best["interval_coverage"] <= 0.95


def test_real_intervals_hold_for_five_years_and_the_fourth_meets_its_target(real):
    rows = real.sql("from marts.nowcast_accuracy where period = 'all'").pl()
    coverage = rows.filter(measure="funded_ratio", method="nowcast")["interval_coverage"]
    assert coverage.is_between(0.85, 0.95).to_list() == [True] * 5
    four_years = rows.filter(measure="funded_ratio", method="nowcast", years_ahead=4)
    assert four_years["median_error"].item() <= 0.039


def test_real_national_intervals_hold_and_the_total_beats_no_change(real):
    rows = real.sql("from marts.nowcast_accuracy where period = 'all' order by years_ahead").pl()
    ours, baseline = (
        rows.filter(measure="total_funded_ratio", method=name) for name in ("nowcast", "no_change")
    )
    assert (ours["interval_coverage"] >= 0.85).to_list() == [True] * 5
    assert (ours["mean_error"] < baseline["mean_error"]).all()


def test_real_backtest_leaves_out_no_hard_years(real):
    share = (
        real.sql("""
        select count(predicted_return) / count(*)
        from marts.fund_years left join marts.nowcast_backtest using (fund_id, fiscal_year)
        where fund_id like 'ppd:%' and fiscal_year >= 2011 and investment_return is not null
    """)
        .pl()
        .item()
    )
    assert share > 0.99
