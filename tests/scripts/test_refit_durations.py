import pytest

from pyengine.risk.durations import COEFFICIENTS
from scripts.refit_durations import fit, held_out_errors, reports_in


def test_the_shipped_coefficients_are_those_of_the_real_reports(real):
    assert fit(reports_in(real)) == pytest.approx(COEFFICIENTS, rel=0.02, abs=1e-4)


def test_the_errors_out_of_sample_are_those_in_the_docs(real):
    errors = held_out_errors(reports_in(real)).drop("report_count")
    assert errors.rows_by_key("case", unique=True) == {
        "mean of other plans": pytest.approx((1.03, 33, 0.049), rel=0.04),
        "no report of its own": pytest.approx((0.52, 18, 0.025), rel=0.04),
        "first year, from no report": pytest.approx((0.69, 25, 0.033), rel=0.04),
        "first year, from later ones": pytest.approx((0.53, 22, 0.025), rel=0.04),
    }
