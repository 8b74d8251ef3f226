import numpy as np
import polars as pl
from pytest import approx

from pyengine.regression.study import Model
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


def test_a_contrast_of_two_groups_uses_the_years_that_have_both():
    late = PANEL.filter(pl.col("is_public") | (pl.col("fiscal_year") > 2008))
    needs = {"public funds": "is_public", "private funds": "not is_public"}
    model, terms = fit(late, "y ~ x * is_public", needs=needs)
    assert terms == fit(late.filter(pl.col("fiscal_year") > 2008), "y ~ x * is_public")[1]
    assert model["first_year"] == 2009
    assert model["unshared_count"] == (late["fiscal_year"] <= 2008).sum()
    assert fit(late, "y ~ x * is_public", needs=needs, paper_form=True)[0]["first_year"] == 2001

    apart = late.remove(pl.col("is_public") & (pl.col("fiscal_year") > 2008))
    assert (
        "no year has public funds and private funds"
        in fit(apart, "y ~ x", needs=needs)[0]["reason"]
    )


def test_groups_of_years_are_not_asked_to_share_one():
    needs = {"early": "fiscal_year < 2005", "late": "fiscal_year >= 2005"}
    assert fit(PANEL, "y ~ x", needs=needs)[0]["observation_count"] == len(PANEL)


def test_the_sample_names_each_peer_group_with_its_own_years():
    group = pl.when("is_public").then(pl.lit("US public")).otherwise(pl.lit("US private"))
    full = unbalanced(funds=6, kept=1).with_columns(peer_group=group)
    model, _ = fit(full.filter(pl.col("is_public") | (pl.col("fiscal_year") == 2012)), "y ~ x")
    assert model["sample"] == "4 US private funds in 2012 and 2 US public funds in 2001-2012"
