from datetime import date

import numpy as np
import pytest

from pyengine.hedging.plan_obligations import member_obligations, plan_obligations
from pyengine.hedging.settings import BenefitObligation, HedgingSettings


def test_only_workers_carry_wage_risk():
    table = member_obligations(settings=HedgingSettings())["member_obligations"]
    worker = table.filter(member="worker", years_left=15).row(0, named=True)
    retiree = table.filter(member="retiree", years_left=1).row(0, named=True)
    # The check value of 31.7050 is for three times final average pay.
    assert (worker["obligation_usd"], worker["wage_exposure"]) == pytest.approx(
        (31.7050 / 3, 1), abs=2e-5
    )
    # By hand: one payment is a one-year bond, whose exposure is B(1) / B(15).
    assert retiree["bond_exposure"] == pytest.approx(np.expm1(-0.15) / np.expm1(-2.25))
    assert retiree["wage_exposure"] == 0


def test_a_plan_with_certain_rates_by_hand(funds, plans, flat_curve):
    model = BenefitObligation(rate_volatility=0, wage_shortfall=0, final_pay_years=1)
    row = plan_obligations(
        funds=funds,
        fund_years=plans({}),
        yield_curves=flat_curve({date(2020, 6, 30): 0.04, date(2020, 7, 1): 0.09}),
        settings=HedgingSettings(benefit_obligation=model),
    )["plan_obligations"].row(0, named=True)
    # Wages grow at the rate of interest, so waiting costs nothing. The next day's curve is unused.
    annuities = (1 - 1.04 ** -np.arange(1, 21)) / 0.04
    workers, retirees = 0.02 * 10 * 20 * annuities[-1], 6 * annuities.mean()
    assert row["worker_obligation_usd"] == pytest.approx(workers)
    assert row["retiree_obligation_usd"] == pytest.approx(retirees)
    assert row["obligation_to_reported"] == pytest.approx((workers + retirees) / 100)
    assert row["wage_exposure"] == pytest.approx(workers / (workers + retirees))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"fiscal_year_end": date(2021, 6, 30)}, "no year-end yield curve"),
        ({"average_active_age": None}, "no average age"),
        ({"payroll_usd": 0, "benefits_usd": 0}, "no payroll or benefits"),
        ({"fund_id": "abroad"}, "not a US plan"),
    ],
)
def test_a_missing_input_gives_a_reason(funds, plans, flat_curve, change, reason):
    tables = plan_obligations(
        funds=funds,
        fund_years=plans(change),
        yield_curves=flat_curve({date(2020, 6, 30): 0.04}),
        settings=HedgingSettings(),
    )
    assert tables["plan_obligations"].is_empty()
    assert tables["omissions"]["reason"].to_list() == [reason]
