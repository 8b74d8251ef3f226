"""In the panel, y rises by 2 with x, and has nothing to do with last year's z."""

import polars as pl
import pytest
from pytest import approx

from pyengine.regression.study import Grid, Model, Printed
from pyengine.regression.verdicts import verdict
from tests.pyengine.regression.panels import fit, run_study, unbalanced

PANEL = unbalanced()
MODEL = Model(name="m", formula="y ~ x + z + lag(z) + nothing", effects=["fund", "year"])


def judge(panel=PANEL, **printed):
    return run_study(panel, models=[MODEL], printed=[Printed(model="m", **printed)])


@pytest.mark.parametrize(
    ("term", "estimate", "significant", "expected"),
    [
        ("x", 3, True, ("confirmed", "matches")),
        ("x", -3, True, ("contradicted", "differs")),
        ("x", 0.1, False, ("contradicted", "differs")),
        ("lag(z)", 0, False, ("inconclusive", "differs")),
        ("lag(z)", 0.01, True, ("inconclusive", "differs")),
        ("lag(z)", 3, True, ("contradicted", "differs")),
        ("nothing", 3, True, ("not_identified", "not_identified")),
    ],
)
def test_the_verdict_and_its_released_value(term, estimate, significant, expected):
    tables = judge(term=term, estimate=estimate, significant=significant)
    assert (
        tables["findings"]["verdict"].item(),
        tables["replication_checks"]["verdict"].item(),
    ) == expected


def variant(estimate, margin):
    return {
        "estimate": estimate,
        "confidence_low": estimate - margin,
        "confidence_high": estimate + margin,
        "p_value": 0.01 if abs(estimate) > margin else 0.5,
    }


FOR, WEAK, WRONG_SIGN, AGAINST = variant(1, 0.5), variant(1, 2), variant(-0.1, 2), variant(0, 0.2)


@pytest.mark.parametrize(
    ("variants", "expected"),
    [
        ([FOR, FOR, WEAK], "confirmed"),
        ([FOR, WEAK], "inconclusive"),
        ([FOR, FOR, WRONG_SIGN], "inconclusive"),
        ([AGAINST, AGAINST, WEAK], "contradicted"),
        ([AGAINST, AGAINST, FOR], "inconclusive"),
    ],
)
def test_most_variants_must_agree_and_none_point_the_other_way(variants, expected):
    assert verdict(Printed(model="m", term="x", estimate=1, significant=True), variants) == expected


@pytest.mark.parametrize(
    ("printed", "ours", "expected"),
    [
        (0.97, 0.99, "confirmed"),
        (0.97, 0.0, "contradicted"),
        (0.97, 0.6, "inconclusive"),
        (0.075, 0.01, "confirmed"),
        (0.6, 0.6, "inconclusive"),
        (0.6, 0.99, "contradicted"),
    ],
)
def test_a_placebo_decides_whatever_the_stars(printed, ours, expected):
    figure = Printed(model="m", term="x", estimate=1, significant=True, placebo_share=printed)
    assert verdict(figure, [FOR | {"placebo_share_below": ours}]) == expected


def test_each_cell_of_the_grid_is_the_model_with_those_choices():
    grid = Grid(samples={"public": "is_public"}, effects=["state:year"], clusters=[["state"]])
    figure = Printed(model="m", term="x", estimate=2, significant=True)
    tables = run_study(PANEL, models=[MODEL], printed=[figure], grid=grid, paper_years=(2001, 2008))
    variants = tables["finding_variants"]
    assert variants["is_paper_form"].to_list() == [False] * 16 + [True]
    assert tables["findings"]["variant_count"].to_list() == [16]
    cell = variants.filter(
        period="2001-2008", subsample="public", effects="fund, state:year", clusters="state"
    )
    where, effects = "is_public and fiscal_year <= 2008", ["fund", "state:year"]
    alone = fit(PANEL, MODEL.formula, where=where, effects=effects, cluster=["state"])[1]["x"]
    assert cell.select("estimate", "p_value").row(0) == approx(
        (alone["estimate"], alone["robust_p_value"])
    )


def test_units_are_changed_in_the_open():
    tables = judge(term="x", estimate=200, significant=True, scale=100)
    ours = tables["regression_coefficients"].filter(term="x")["estimate"].item()
    assert tables["findings"].select("printed_estimate", "estimate").row(0) == (2, ours)
    check = tables["replication_checks"].row(0, named=True)
    assert check["computed"] == approx(100 * ours) and f"{ours:.4g} × 100" in check["note"]


def test_a_finding_names_the_column_that_its_estimate_is_from():
    sounder = Model(name="n", label="(1), by state", formula="y ~ x", effects=["state:year"])
    figure = Printed(model="m", term="x", estimate=2, significant=True, judged_on="n")
    tables = run_study(PANEL, models=[MODEL, sounder], printed=[figure])
    ours = tables["regression_coefficients"].filter(model="n", term="x")["estimate"].item()
    assert tables["findings"].select("heading", "estimate").row(0) == ("(1), by state", ours)


def test_synthetic_data_judge_no_paper():
    tables = judge(
        PANEL.with_columns(is_synthetic=pl.lit(True)), term="x", estimate=2, significant=True
    )
    assert tables["findings"].is_empty() and tables["replication_checks"].is_empty()
