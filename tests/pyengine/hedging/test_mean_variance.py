import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from pyengine.hedging.mean_variance import is_singular, optimal_weights


@given(st.integers(0, 10**6), st.integers(1, 7), st.booleans())
def test_weights_agree_with_a_general_optimiser(seed, count, allows_short_sales):
    random = np.random.default_rng(seed)
    covariance = np.atleast_2d(np.cov(random.normal(size=(count, 30))))
    pulls = random.normal(size=(4, count))
    found = optimal_weights(covariance, pulls, allows_short_sales=allows_short_sales)
    for weights, pull in zip(found, pulls, strict=True):
        expected = minimize(
            lambda w, pull=pull: w @ covariance @ w / 2 - w @ pull,
            np.full(count, 1 / count),
            bounds=None if allows_short_sales else [(0, None)] * count,
            constraints={"type": "eq", "fun": lambda w: w.sum() - 1},
            tol=1e-13,
        )
        assert weights == pytest.approx(expected.x, abs=1e-4)


@pytest.mark.parametrize("allows_short_sales", [False, True])
def test_a_duplicated_asset_changes_nothing(allows_short_sales):
    covariance = np.array([[0.04, 0.04, 0], [0.04, 0.04, 0], [0, 0, 0.01]])
    assert is_singular(covariance) and not is_singular(covariance[1:, 1:])
    [weights] = optimal_weights(covariance, np.zeros((1, 3)), allows_short_sales=allows_short_sales)
    # By hand: the least variance weights each risk by its inverse variance.
    assert (weights[:2].sum(), weights[2]) == pytest.approx((0.2, 0.8))
