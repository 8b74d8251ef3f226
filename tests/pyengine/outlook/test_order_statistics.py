import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from pyengine.outlook.order_statistics import order_statistics

AMOUNTS = st.floats(0, 2.0**60, width=32) | st.sampled_from([0.0, -0.0, 1.0])


@given(arrays(np.float32, array_shapes(min_dims=2, max_dims=2, max_side=40), elements=AMOUNTS))
@example(np.array([[2.4e12, 0, 1.7e-33]], dtype=np.float32))  # the last, scaled, underflows to zero
def test_every_rank_equals_that_of_a_sort(rows):
    np.testing.assert_array_equal(order_statistics(rows, np.arange(rows.shape[1])), np.sort(rows))


def test_a_few_ranks_of_long_skewed_rows_with_many_zeros():
    rows = np.expm1(np.random.default_rng(0).normal(size=(7, 10_000))).clip(0).astype(np.float32)
    ranks = np.array([500, 2500, 5000, 7500, 9499])
    np.testing.assert_array_equal(order_statistics(rows, ranks), np.sort(rows)[:, ranks])
