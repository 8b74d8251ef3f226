"""The tables that follow from printed inputs alone. Each check must also be able to fail."""

from collections import Counter

import pytest

from pyengine.hedging import entry_age_normal, immunization, surplus_allocations
from pyengine.replication.entry_age_tables import entry_age_checks
from pyengine.replication.immunization_table import immunization_checks
from pyengine.replication.market_tables import significance_checks
from pyengine.replication.surplus_tables import shift_checks, surplus_checks


def verdicts(checks):
    return Counter(check.verdict for check in checks)


def largest_miss(checks):
    return max(abs(check.computed - (check.corrected or check.published)) for check in checks)


def test_immunizing_weights_come_within_a_thousandth_and_one_error_is_a_misprint():
    checks = list(immunization_checks())
    assert verdicts(checks) == {"matches": 62, "misprint": 1}
    assert largest_miss(checks) < 0.001
    (misprint,) = (check for check in checks if check.verdict == "misprint")
    # 0.04135 was recomputed independently.
    assert (misprint.published, misprint.computed) == pytest.approx((0.06613, 0.04135), abs=5e-6)


def test_every_entry_age_cell_rounds_to_the_printed_one():
    checks = list(entry_age_checks())
    assert {check.exhibit for check in checks} == {f"Table A.{n}" for n in range(2, 8)}
    assert verdicts(checks) == {"matches": 394}
    assert largest_miss(checks) <= 0.005


@pytest.mark.parametrize(("assets", "bound"), [("2 assets", 0.0015), ("3 assets", 0.01)])
def test_surplus_weights_come_as_near_as_an_independent_recomputation(assets, bound):
    checks = [check for check in surplus_checks() if assets in check.item]
    assert verdicts(checks).keys() == {"matches", "misprint"}
    assert largest_miss(checks) <= bound


def test_surplus_misprints_are_the_cells_that_break_equation_9():
    misprints = {check.published for check in surplus_checks() if check.verdict == "misprint"}
    assert misprints == {0.4001, 0.5999, 0.1855, 0.6614}


def test_no_shift_due_to_liabilities_would_match_if_they_were_ignored():
    checks = list(shift_checks())
    assert verdicts(checks) == {"matches": 8}
    assert verdicts(check._replace(computed=0.0) for check in checks) == {"differs": 8}


def test_the_printed_correlations_give_the_printed_tests():
    assert verdicts(significance_checks()) == {"matches": 30}


@pytest.mark.parametrize(
    ("checks", "module", "name", "fault"),
    [
        (immunization_checks, immunization, "TYPICAL_ACTIVE_SHARE", 1.0),
        (entry_age_checks, entry_age_normal, "normal_cost", lambda career, rate: 1.0),
        (surplus_checks, surplus_allocations, "_loadings",
         lambda model: {"wage_loading": 0.0, "rate_loading": 0.0}),
    ],
)  # fmt: skip
def test_a_fault_in_the_production_code_shows(monkeypatch, checks, module, name, fault):
    monkeypatch.setattr(module, name, fault)
    assert verdicts(checks())["differs"] > 10
