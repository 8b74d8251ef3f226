"""Exact order statistics of many long rows, for a fraction of the cost of sorting them."""

import numpy as np
from numpy.typing import NDArray

NUMBERS_A_BIN = 4


def order_statistics(rows: NDArray[np.float32], ranks: NDArray[np.int64]) -> NDArray[np.float32]:
    """`np.sort(rows)[:, ranks]`, for finite numbers that are not negative.

    A histogram of each row finds the few bins that hold the ranks, and only they are sorted. The
    first bin holds the row's minimum alone, so that a crowd of zeros is never sorted.
    """
    row_count, length = rows.shape
    bin_count, row = length // NUMBERS_A_BIN + 3, np.arange(row_count)[:, None]
    lowest = rows.min(axis=1, keepdims=True)
    span = rows.max(axis=1, keepdims=True) - lowest
    scaled = rows - lowest
    scaled *= (bin_count - 2) / np.maximum(span, 1)
    scaled += rows > lowest
    scaled += (row * bin_count).astype(np.float32)
    bins = scaled.ravel().astype(np.intp)
    counts = np.bincount(bins)
    running_counts = counts.cumsum()

    places = ranks + row * length
    holding_bins = np.searchsorted(running_counts, places, side="right")
    is_above_lowest = holding_bins > row * bin_count
    needed, which = np.unique(holding_bins[is_above_lowest], return_inverse=True)
    is_needed = np.zeros(len(counts), dtype=bool)
    is_needed[needed] = True
    candidates = np.flatnonzero(is_needed.take(bins))
    # Positive numbers order as their bits do, so one sort of integers serves every row.
    by_row_and_value = np.sort(candidates // length << 32 | rows.take(candidates).view(np.int32))
    passed_over = running_counts[needed] - counts[needed].cumsum()

    found = np.repeat(lowest, len(ranks), axis=1)
    bits = by_row_and_value[places[is_above_lowest] - passed_over[which]]
    found[is_above_lowest] = bits.astype(np.int32).view(np.float32)
    return found
