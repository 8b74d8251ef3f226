"""Expected values come from statsmodels, or from a model in which the hypothesis is a term."""

import statsmodels.formula.api as smf
from pytest import approx

from pyengine.regression.study import Model
from tests.pyengine.regression.panels import fit, run_study, unbalanced

PANEL = unbalanced()


def result(equations, formula="y ~ x * z", cluster=("state",)):
    model = Model(name="m", formula=formula, cluster=cluster, tests={"test": equations})
    return run_study(PANEL, models=[model])["regression_tests"].row(0, named=True)


def test_a_joint_test_agrees_with_statsmodels():
    data = PANEL.to_pandas()
    theirs = smf.ols("y ~ x * z", data).fit(
        cov_type="cluster", cov_kwds={"groups": data["state"].factorize()[0]}, use_t=True
    )
    expected = theirs.f_test("x + 2 * z = 0.1, x:z = 0")
    ours = result(["x + 2 * z = 0.1", "z:x = 0"])
    assert (ours["f_statistic"], ours["p_value"]) == approx((expected.fvalue, expected.pvalue))
    assert ours["p_value"] < ours["robust_p_value"] < 1


def test_a_linear_test_is_that_of_the_term_in_a_model_written_to_hold_it():
    cluster = ("fund", "year")
    ours = result("x - 1 = -z", "y ~ x + z", cluster)
    term = fit(PANEL, "I(y - x) ~ x + I(z - x)", cluster=cluster)[1]["x"]
    names = ("estimate", "std_error", "p_value", "robust_p_value")
    assert [ours[name] for name in names] == approx([term[name] for name in names])


def test_a_false_joint_hypothesis_is_rejected_with_two_clusterings():
    assert result(["x = 0", "z = 0"], cluster=("fund", "year"))["robust_p_value"] < 0.01


def test_a_test_of_a_term_that_the_data_lack_says_so():
    ours = result("x = nothing", "y ~ x + nothing")
    assert (ours["p_value"], ours["reason"]) == (None, "the data do not identify nothing")
