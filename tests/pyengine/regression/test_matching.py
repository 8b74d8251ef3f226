import numpy as np
import polars as pl
from pytest import approx

from pyengine.regression.matching import matched_pairs
from pyengine.regression.study import Match
from tests.pyengine.regression.panels import fit, unbalanced


def test_a_control_of_the_same_year_may_serve_twice():
    pairs = matched_pairs(
        np.array([[1.0], [2.0], [3.0], [9.0], [1.0], [5.0]]),
        is_treated=np.array([True, True, False, False, False, True]),
        years=np.array([1, 1, 1, 1, 2, 3]),
    )
    assert pairs.tolist() == [[0, 2], [1, 2]]


def test_a_matched_fit_equals_one_on_pairs_found_by_brute_force():
    panel, chosen = unbalanced().with_columns(pl.col("z") * 1e9), []
    for year in panel.partition_by("fiscal_year"):
        controls = year.filter(is_public=False)
        for fund in year.filter(is_public=True).iter_slices(1):
            distance = sum(((controls[c] - fund[c][0]) / year[c].std()) ** 2 for c in ("x", "z"))
            chosen += [fund, controls[distance.arg_min()]]
    pairs = pl.concat(chosen)

    model, terms = fit(panel, "y ~ x", match=Match(treated="is_public", on=["x", "z"]))
    assert terms["x"]["estimate"] == approx(np.polyfit(pairs["x"], pairs["y"], 1)[0])
    assert model["observation_count"] == len(pairs)
    assert model["unmatched_count"] == len(panel) - len(pairs.unique())
