import numpy as np
import polars as pl
import pytest
from pytest import approx

from pyengine.regression.study import Model, Printed
from tests.pyengine.regression.panels import fit, run_study, unbalanced

PANEL = unbalanced()
MODEL = Model(name="m", formula="y ~ x + z + lag(z) + nothing", effects=["fund", "year"])


def test_the_papers_years_run_beside_all_years_and_a_lag_reaches_before_them():
    full = unbalanced(funds=10, kept=1)
    models = run_study(full, models=[MODEL], paper_years=(2005, 2007))["regression_models"]
    assert models.select("model", "period", "observation_count").rows() == [
        ("m_2005_2007", "2005-2007", 30),
        ("m", "all years", 110),
    ]


def test_a_group_that_comes_after_the_papers_years_is_named():
    model = Model(name="m", formula="y ~ x", needs={"late funds": "fiscal_year > 2010"})
    models = run_study(PANEL, models=[model], paper_years=(2001, 2005))["regression_models"]
    assert models["reason"].to_list() == ["no late funds loaded for 2001-2005", None]


def test_by_year_fits_each_year_that_has_the_variables():
    full = unbalanced(years=3, kept=1)
    tables = run_study(full, models=[Model(name="m", formula="y ~ lag(x)", by_year=True)])
    assert tables["regression_models"]["model"].to_list() == ["m_2002", "m_2003"]
    slope = np.polyfit(full.filter(fiscal_year=2002)["x"], full.filter(fiscal_year=2003)["y"], 1)[0]
    row = tables["regression_coefficients"].filter(model="m_2003", term="lag(x)")
    assert row["estimate"].item() == approx(slope)


def test_demean_takes_off_each_years_mean_in_the_sample():
    public = PANEL.filter("is_public")
    deviation = public.select(pl.col("x") - pl.col("x").mean().over("fiscal_year"))["x"]
    _, terms = fit(PANEL, "y ~ demean(x)", where="is_public")
    assert terms["demean(x)"]["estimate"] == approx(np.polyfit(deviation, public["y"], 1)[0])


def check(panel=PANEL, **printed):
    tables = run_study(panel, models=[MODEL], printed=[Printed(model="m", **printed)])
    return tables["replication_checks"]


@pytest.mark.parametrize(
    ("term", "estimate", "significant", "expected"),
    [
        ("x", 3, True, ("matches", True, True)),
        ("x", -3, True, ("differs", False, True)),
        ("x", 3, False, ("differs", True, False)),
        ("lag(z)", 0, False, ("matches", None, True)),
        ("nothing", 3, True, ("not_identified", None, None)),
    ],
)
def test_a_printed_figure_is_judged_by_sign_and_significance(term, estimate, significant, expected):
    """The panel's y rises with x, and has nothing to do with last year's z."""
    row = check(term=term, estimate=estimate, significant=significant)
    assert row.select("verdict", "sign_agrees", "significance_agrees").row(0) == expected


def test_our_figure_is_put_into_the_papers_units():
    row = check(term="x", estimate=200, significant=True, scale=100)
    assert row["computed"].item() == approx(200, rel=0.15)


def test_synthetic_data_judge_no_paper():
    synthetic = PANEL.with_columns(is_synthetic=True)
    assert check(synthetic, term="x", estimate=2, significant=True).is_empty()
