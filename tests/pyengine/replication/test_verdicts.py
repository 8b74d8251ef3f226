import numpy as np
import pytest

from pyengine.replication.verdicts import Check, judged, rounding_error


@pytest.mark.parametrize(
    ("computed", "corrected", "verdict"),
    [
        (1.09, None, "matches"),
        (0.89, None, "differs"),
        (np.nan, None, "differs"),
        (2.05, 2.0, "misprint"),
        (3.0, 2.0, "differs"),  # calling a figure a misprint excuses nothing
    ],
)
def test_verdicts(computed, corrected, verdict):
    check = Check("Table 9", "x", 1.0, computed, tolerance=0.1, corrected=corrected)
    assert judged("paper", [check])["verdict"].to_list() == [verdict]


def test_rounding_errors_add_up_whatever_their_sign():
    # By hand: 2a - 3b moves by 2 x 0.05 + 3 x 0.005.
    error = rounding_error(
        lambda x: np.array([2, -3]) @ x, np.ones(2), half_digits=np.array([0.05, 0.005])
    )
    assert error == pytest.approx(0.115)
