"""Expected values come from the textbook formula for a conditional normal, with dense matrices."""

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import block_diag

from pyengine.markets.observed import month_end
from pyengine.outlook.miss_parts import CLASS_PARTS, GROUP_MISS, Parts
from pyengine.outlook.shared_miss import Readings, SharedMiss, Spans

PARTS, QUARTERS = Parts(["US public"], []), 12
ENDS = month_end(np.datetime64("2009-12") + 3 * np.arange(QUARTERS + 1))
PART_COUNT = len(CLASS_PARTS) + 1


def random_spans(rng, count):
    """Spans of whole quarters, and the matrix that sums the quarterly misses over each."""
    first = rng.integers(0, QUARTERS - 4, count)
    last = first + rng.integers(1, 5, count)
    exposures = rng.uniform(0, 0.5, (count, PART_COUNT))
    inside = (np.arange(QUARTERS) >= first[:, None]) & (np.arange(QUARTERS) < last[:, None])
    design = np.array(
        [np.kron(held, during) for held, during in zip(exposures, inside, strict=True)]
    )
    return Spans(exposures, ENDS[first], ENDS[last]), design


def fit(returns, misses, readings=()):
    deviations = np.full(len(misses), 0.01)
    return SharedMiss.fit(
        returns, misses, deviations, readings, parts=PARTS, first=ENDS[0] + 1, last=ENDS[-1]
    )


@settings(max_examples=15)
@given(st.integers(0, 2**32), st.integers(0, 6))
def test_the_estimate_on_any_day_is_the_conditional_normal_of_what_is_published(seed, known):
    rng = np.random.default_rng(seed)
    (returns, of_returns), (read, of_readings), (asked, of_asked) = (
        random_spans(rng, count) for count in (9, 6, 5)
    )
    misses, seen = rng.normal(0, 0.002, 9), rng.normal(0, 0.02, 6)  # no outliers among the returns
    noise = 1e-4 * (np.eye(6) + 0.5)
    published = ENDS[-1] + rng.permutation(6)
    miss = fit(returns, misses, [Readings("x", pl.lit(True), read, seen, noise, published)])

    day = ENDS[-1] + known - 1
    is_out = published <= day
    root, design = PARTS.prior_root(QUARTERS), np.vstack([of_returns, of_readings[is_out]])
    prior = root @ root.T
    total = design @ prior @ design.T + block_diag(1e-4 * np.eye(9), noise[np.ix_(is_out, is_out)])
    gain = prior @ design.T @ np.linalg.inv(total)
    mean, covariance = gain @ np.r_[misses, seen[is_out]], prior - gain @ design @ prior
    known_on = np.full(5, day)
    assert miss.expected(asked, known_on=known_on) == pytest.approx(of_asked @ mean, abs=1e-10)
    assert miss.variance(asked, known_on=known_on) == pytest.approx(
        np.diag(of_asked @ covariance @ of_asked.T), abs=1e-10
    )


def test_with_no_evidence_a_years_miss_has_its_stated_size():
    nothing = fit(Spans(np.zeros((0, PART_COUNT)), ENDS[:0], ENDS[:0]), np.zeros(0))
    years = Spans(np.eye(PART_COUNT), ENDS[[4] * PART_COUNT], ENDS[[8] * PART_COUNT])
    sizes = np.sqrt(nothing.variance(years, known_on=years.ends))
    assert sizes == pytest.approx([*(size for _, size in CLASS_PARTS), GROUP_MISS])


def test_one_misprinted_return_among_twenty_moves_little():
    year = Spans(np.eye(PART_COUNT)[[-1] * 20], ENDS[[0] * 20], ENDS[[4] * 20])
    miss = fit(year, np.r_[0.5, np.zeros(19)])
    assert miss.expected(year, known_on=year.ends)[0] < 0.002  # their mean is 0.025
