"""Expected values come from pyfixest's CRV3, or from refitting without each cluster."""

import numpy as np
import polars as pl
import pyfixest
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from benchmarks.inference import rejection_rate
from pyengine.regression.design import estimate_model
from pyengine.regression.jackknife import Jackknife
from pyengine.regression.panel import Panel, Period
from pyengine.regression.samples import complete_sample
from pyengine.regression.study import Model
from tests.pyengine.regression.panels import fit, unbalanced

TABLE = unbalanced(funds=24, years=8).with_columns(size=pl.col("z").abs() + 0.2)


def spreads(table, clusters, **options):
    panel, model = Panel(table), Model(name="m", formula="y ~ x + z", **options)
    sample = complete_sample(panel, model, Period())
    estimates = estimate_model(panel, model, sample)
    slopes = np.eye(len(estimates.terms))[-2:]
    return Jackknife(estimates, panel, sample.rows).spreads(clusters, slopes, estimates.residuals)


@pytest.mark.parametrize("weights", [None, "size"])
@pytest.mark.parametrize("effects", [[], ["fund"], ["fund", "year"], ["state", "year"]])
def test_each_shift_is_that_of_a_refit_without_the_cluster(effects, weights):
    panel = Panel(TABLE)
    dummies = [np.eye(99)[panel.codes(group)] for group in effects] or [np.ones(len(TABLE))]
    roots = np.sqrt(TABLE["size"].to_numpy()) if weights else np.ones(len(TABLE))
    x = np.column_stack([TABLE["x"], TABLE["z"], *dummies]) * roots[:, None]
    x, y = x[:, x.any(axis=0)], TABLE["y"].to_numpy() * roots

    def slopes(kept):
        return np.linalg.lstsq(x[kept], y[kept])[0][:2]

    ours = spreads(TABLE, ["system", "year"], effects=effects, weights=weights)
    for spread, group in zip(ours, ["system", "year", "system:year"], strict=True):
        codes = panel.codes(group)
        expected = [slopes(codes > 0) - slopes(codes != code) for code in np.unique(codes)]
        assert spread.shifts == approx(np.array(expected), abs=1e-6)


@pytest.mark.parametrize(("group", "column"), [("year", "fiscal_year"), ("state", "state")])
def test_agrees_with_pyfixests_jackknife(group, column):
    theirs = pyfixest.feols(
        "y ~ x + z | fund_id + fiscal_year",
        TABLE.drop("nothing").to_pandas(),
        vcov={"CRV3": column},
        ssc=pyfixest.ssc(k_adj=False, G_adj=False),
    )
    (spread,) = spreads(TABLE, [group], effects=["fund", "year"])
    assert np.linalg.norm(spread.shifts, axis=0) == approx(theirs.se().to_numpy(), rel=1e-4)


def test_of_a_mean_in_equal_clusters_it_is_students_test_of_their_means():
    full = unbalanced(years=6, kept=1)
    theirs = stats.ttest_1samp(full.group_by("fiscal_year").agg(pl.mean("y"))["y"], 0)
    row = fit(full, "y ~ 1", cluster=["year"])[1]["constant"]
    assert row["robust_p_value"] == approx(theirs.pvalue)
    assert (row["robust_low"], row["robust_high"]) == approx(theirs.confidence_interval())


def test_a_term_that_one_cluster_holds_has_no_robust_p_value():
    _, terms = fit(TABLE, "y ~ x + I(state = 'S1')", cluster=["state"])
    assert terms["I(state = 'S1')"]["robust_p_value"] is None
    assert terms["x"]["robust_p_value"] < 0.05


@given(seed=st.integers(0, 999))
def test_two_clusterings_never_say_more_than_the_smaller_alone(seed):
    table = unbalanced(funds=30, years=6, seed=seed)
    both, alone = (
        fit(table, "y ~ z + rate", cluster=cluster)[1]["rate"]["robust_p_value"]
        for cluster in (["fund", "year"], ["year"])
    )
    assert both >= alone - 1e-12


@pytest.mark.parametrize(
    ("regressor", "errors"),
    [("year", "common"), ("year", "independent"), ("fund and year", "common")],
)
def test_a_true_null_is_rejected_about_one_time_in_twenty(regressor, errors):
    panel = Panel(unbalanced(funds=40, years=20))
    rate = rejection_rate(panel, "true", ("fund",), regressor=regressor, errors=errors, designs=30)
    assert 0.02 <= rate <= 0.09
