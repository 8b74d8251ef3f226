"""The invented funds' members, cash flows and balance sheets, rolled forward year by year."""

from datetime import date

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.hedging.amortization import amortization_payment
from pyengine.risk.durations import COEFFICIENTS, predictors
from pyengine.risk.rediscounting import rediscount
from warehouse.demo.planted import RESIDUAL_VOLATILITY
from warehouse.demo.policy import Columns, Policy
from warehouse.demo.return_model import ReturnModel, year_ends

YEARS = range(1992, 2027)
# The markets end here, so a year that ends later is true only up to this day.
LAST_DAY = date(2026, 6, 30)
AMORTIZATION_YEARS, SMOOTHING_YEARS, PAYROLL_GROWTH = 25, 5, 0.03
# Annual fees, as a share of what is held.
COSTS = {
    "us_equity": 0.0025, "non_us_equity": 0.004, "us_bonds": 0.0015, "non_us_bonds": 0.003,
    "risky_bonds": 0.004, "real_estate": 0.008, "private_equity": 0.016, "hedge_funds": 0.013,
    "commodities": 0.005, "cash": 0.0005, "other": 0.003,
}  # fmt: skip


def simulate_history(
    random: np.random.Generator, roster: pl.DataFrame, model: ReturnModel
) -> pl.DataFrame:
    """One row a fund-year: the roster's columns, `fund_years`' own, and some for each class."""
    funds = _Funds(random, roster, model)
    years = [funds.advance(year) for year in YEARS]
    return pl.concat(years).sort("number", "fiscal_year")


class _Funds:
    """Every fund at its latest year end, as arrays."""

    def __init__(
        self, random: np.random.Generator, roster: pl.DataFrame, model: ReturnModel
    ) -> None:
        self._random, self._roster, self._model = random, roster, model
        self._policy = Policy(random, roster, model)
        self._months = roster["year_end_month"].to_numpy()
        self._duration_quirk = self._draw(1, 0.05)
        self._duration, self._convexity = 13 * self._duration_quirk, 250 * self._duration_quirk**2
        is_us_public = roster["is_us_public"].to_numpy()
        self._peers = self._months * is_us_public
        self._ageing = self._draw(np.where(is_us_public, 0.006, 0.009), 0.002)
        self._discipline = self._draw(np.where(is_us_public, 0.95, 1.2), 0.2).clip(0.5)
        self._actuarial_loss = self._draw(0, 0.009)  # some assumptions are wrong year after year
        self._normal_cost_rate = self._draw(0.13, 0.02).clip(0.08)
        self._employee_rate = self._normal_cost_rate * np.where(is_us_public, 0.45, 0.1)
        self._tenure = self._draw(10.5, 1.2)

        self._members = roster["first_members"].to_numpy()
        self._retired = self._draw(0.25, 0.04).clip(0.1)
        self._salary = self._draw(31_000, 3_500)
        self._liability = self._members * self._salary * (0.9 + 5.5 * self._retired)
        self._assets = self._liability * self._draw(0.86, 0.13).clip(0.4)
        self._actuarial_assets = self._assets
        self._gains = np.zeros((SMOOTHING_YEARS - 1, len(roster)))
        risky = self._policy.target_risky_share(YEARS[0], self._retired)
        self._weights = self._policy.weights(YEARS[0], risky)
        self._rate = self._discount_rate(YEARS[0], risky)
        self._signals = self._read_signals(YEARS[0], earned=np.zeros(len(roster)))

    def advance(self, year: int) -> pl.DataFrame:
        ends = year_ends(year, self._months)
        members = self._age()
        flows = self._cash_flows(members["payroll_usd"])
        class_returns = self._model.class_returns(ends)
        benchmark = (self._weights * class_returns).sum(axis=1)
        earned = self._draw(benchmark, RESIDUAL_VOLATILITY).round(4)
        fees = self._assets * (self._weights @ [COSTS.get(name, 0) for name in PRICED_CLASSES])
        opening_assets, held = self._assets, self._weights
        self._roll_assets(earned, flows["contributions_usd"] - flows["deductions_usd"])

        risky = self._policy.target_risky_share(year, self._retired)
        accrual = self._normal_cost_rate * members["payroll_usd"] - flows["benefits_usd"]
        self._roll_liability(accrual, self._discount_rate(year, risky))
        self._measure_duration(flows["benefits_usd"], members["average_active_age"])
        self._weights = self._policy.actual_weights(year, risky, self._signals)
        self._signals = self._read_signals(year, earned=earned)

        by_class = {
            "held": held,
            "actual": self._weights,
            "target": self._policy.weights(year, risky),
            "index": class_returns,
        }
        return self._roster.with_columns(
            **members,
            **flows,
            **{
                f"{prefix}_{name}": values[:, column]
                for prefix, values in by_class.items()
                for column, name in enumerate(PRICED_CLASSES)
            },
            fiscal_year=year,
            fiscal_year_end=ends,
            opening_market_assets_usd=opening_assets,
            market_assets_usd=self._assets,
            actuarial_assets_usd=self._actuarial_assets,
            actuarial_liability_usd=self._liability,
            discount_rate=self._rate.round(4),
            duration=self._duration,
            convexity=self._convexity,
            investment_return=earned,
            benchmark_return=benchmark.round(4),
            investment_expense_usd=fees,
            normal_cost_rate=self._normal_cost_rate.round(4),
            employee_normal_cost_rate=self._employee_rate.round(4),
        )

    def _age(self) -> Columns:
        self._members = self._members * self._draw(1.017, 0.012)
        self._retired = (self._retired + self._draw(self._ageing, 0.006)).clip(0.05, 0.9)
        self._salary = self._salary * self._draw(1.027, 0.012)
        actives = (self._members * (1 - self._retired)).round()
        tenure = self._draw(self._tenure + 2 * self._retired, 0.1)
        return {
            "active_count": actives,
            "retiree_count": (self._members * self._retired).round(),
            "payroll_usd": actives * self._salary,
            "average_active_tenure": tenure.round(1),
            "average_active_age": (tenure + 34).round(1),
        }

    def _cash_flows(self, payroll: Floats) -> Columns:
        """Employers owe their normal cost and a payment on the deficit, and some pay less."""
        catch_up = amortization_payment(
            self._liability - self._actuarial_assets,
            rate=self._rate,
            years=AMORTIZATION_YEARS,
            growth=PAYROLL_GROWTH,
        )
        employee = self._employee_rate * payroll
        required = np.maximum(
            self._normal_cost_rate * payroll - employee + catch_up, 0.01 * payroll
        )
        employer = required * self._draw(self._discipline, 0.04)
        benefits = self._liability * (0.012 + 0.11 * self._retired)
        return {
            "required_contribution_usd": required,
            "employee_contributions_usd": employee,
            "employer_contributions_usd": employer,
            "contributions_usd": employee + employer,
            "benefits_usd": benefits,
            "deductions_usd": benefits * 1.015,  # with the cost of administration
        }

    def _roll_assets(self, earned: Floats, cash_flow: Floats) -> None:
        """Cash moves at mid-year. A gain over the assumed return is recognised in equal parts."""
        expected = with_interest(self._assets, cash_flow, self._rate)
        self._assets = with_interest(self._assets, cash_flow, earned)
        self._gains = np.vstack([self._gains[1:], self._assets - expected])
        deferred = np.arange(1, SMOOTHING_YEARS) / SMOOTHING_YEARS @ self._gains
        self._actuarial_assets = self._assets - deferred

    def _roll_liability(self, accrual: Floats, new_rate: Floats) -> None:
        # Part of a surplus is spent on better benefits, as it was in the late 1990s.
        enhancement = 0.15 * np.maximum(self._actuarial_assets - self._liability, 0)
        expected = with_interest(self._liability, accrual, self._rate) + enhancement
        experience = self._draw(1 + self._actuarial_loss, 0.012)
        self._liability = self._revalued(expected * experience, new_rate)
        self._rate = new_rate

    def _measure_duration(self, benefits: Floats, age: Floats) -> None:
        """Duration falls with the payout and the discount rate, as it does among real plans."""
        traits = pl.DataFrame(
            {
                "discount_rate": self._rate,
                "benefits_usd": benefits,
                "actuarial_liability_usd": self._liability,
                "average_active_age": age,
            }
        )
        typical, shape = np.exp(predictors(traits) @ COEFFICIENTS).T
        self._duration = typical * self._duration_quirk
        self._convexity = shape * self._duration**2

    def _discount_rate(self, year: int, risky: Floats) -> Floats:
        rate = self._model.mean_ten_year_yield(year)
        return self._policy.discount_rate(year, risky=risky, retired=self._retired, rate=rate)

    def _read_signals(self, year: int, *, earned: Floats) -> Columns:
        """What a board looks back on when it sets next year's portfolio."""
        ends = year_ends(year, self._months)
        market_rate = self._model.zero_yield(ends, self._duration)
        peer = np.unique(self._peers, return_inverse=True)[1]
        return {
            "market_funded_ratio": self._assets / self._liability,
            "rediscounted_funded_ratio": self._actuarial_assets
            / self._revalued(self._liability, market_rate),
            "return_less_peers": earned - (np.bincount(peer, earned) / np.bincount(peer))[peer],
            "discount_rate": self._rate,
        }

    def _revalued(self, liability: Floats, rate: Floats) -> Floats:
        change = rate - self._rate
        return rediscount(
            liability, duration=self._duration, convexity=self._convexity, rate_change=change
        )

    def _draw(self, mean: Floats | float, deviation: float) -> Floats:
        return self._random.normal(mean, deviation, len(self._roster))


def with_interest(balance: Floats, mid_year_flow: Floats, rate: Floats) -> Floats:
    return balance * (1 + rate) + mid_year_flow * np.sqrt(1 + rate)
