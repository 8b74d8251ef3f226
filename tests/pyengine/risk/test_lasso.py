import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from pyengine.risk.lasso import cross_validated_post_lasso, lasso_path, post_lasso_path


def problem(seed, *, rows=60, columns=6):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(rows, columns)) + 2 * rng.normal(size=(rows, 1))
    y = x @ rng.normal(size=columns) + rng.normal(size=rows)
    return x.T @ x / rows, x.T @ y / rows


def test_orthonormal_terms_are_soft_thresholded():
    # By hand: each moment moves towards zero by the penalty, and the last may not be negative.
    path = lasso_path(
        np.eye(4),
        np.array([3.0, -2.0, 0.5, -2.0]),
        penalties=np.array([1.0, 3.0]),
        may_fall=np.array([True, True, True, False]),
    )
    assert path == pytest.approx(np.array([[2, -1, 0, 0], [0, 0, 0, 0]]))


@pytest.mark.parametrize("penalty", [0.01, 0.3, 2.0])
def test_agrees_with_a_general_optimiser(penalty):
    gram, moments = problem(0)

    def objective(parts):
        b = parts[:6] - parts[6:]
        return b @ gram @ b / 2 - moments @ b + penalty * parts.sum()

    best = minimize(objective, np.zeros(12), method="SLSQP", bounds=[(0, None)] * 12, tol=1e-14).x
    ours = lasso_path(gram, moments, penalties=np.array([penalty]), may_fall=np.full(6, True))
    assert ours[0] == pytest.approx(best[:6] - best[6:], abs=1e-5)


@given(st.integers(0, 1000), st.integers(3, 40), st.floats(0.001, 3), st.sampled_from([1e-6, 1]))
def test_meets_the_optimality_conditions_even_when_singular(seed, rows, penalty, unit):
    gram, moments = problem(seed, rows=rows, columns=8)
    may_fall = np.arange(8) < 4
    (b,) = lasso_path(
        unit * gram, unit * moments, penalties=np.array([unit * penalty]), may_fall=may_fall
    )
    slope, is_active = moments - gram @ b, np.abs(b) > 1e-9
    assert slope[is_active] == pytest.approx(penalty * np.sign(b[is_active]), abs=1e-7)
    assert np.where(may_fall, np.abs(slope), slope).max() <= penalty + 1e-7
    assert b[~may_fall].min() >= 0


def test_the_refit_undoes_shrinkage_keeps_the_prior_and_stops_at_zero():
    (fit,) = post_lasso_path(
        np.eye(4),
        np.array([3.0, 1.2, -2.0, 0.3]),
        prior=np.array([0.0, 1.0, 1.0, 0.0]),
        penalties=np.array([0.5]),
    )
    assert fit.coefficients == pytest.approx([3, 1, 0, 0])
    assert fit.is_selected.tolist() == [True, False, True, False]


def test_a_shock_that_a_whole_group_shares_is_not_mistaken_for_signal():
    # One term for each group explains its shock perfectly, and predicts no other group.
    rng = np.random.default_rng(0)
    groups = np.repeat(np.arange(12), 50)
    signal = rng.normal(size=600)
    outcome = 2 * signal + rng.uniform(0.5, 1, 12)[groups]
    terms = np.column_stack([signal, np.eye(12)[groups]])

    def selected(by):
        fit = cross_validated_post_lasso(
            terms, outcome, prior=np.zeros(13), groups=by, folds=4, seed=0
        )
        return fit.is_selected.sum()

    assert selected(groups) == 1
    assert selected(rng.permutation(groups)) == 13
