"""The settings of this package."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from pyengine.analysis import Section

MOST_VALUES = 30  # in a list: each multiplies the rows of a table


def _distinct(values: tuple) -> tuple:
    if not 1 <= len(set(values)) == len(values) <= MOST_VALUES:
        raise ValueError(f"give at least one value and at most {MOST_VALUES}, and none twice")
    return values


Distinct = AfterValidator(_distinct)
Fraction = Annotated[float, Field(ge=0, le=1)]
Rate = Annotated[float, Field(ge=-0.05, le=0.2)]
FundedRatio = Annotated[float, Field(gt=0, le=3)]
RiskAversion = Annotated[float, Field(ge=0.1, le=50)]
Years = Annotated[int, Field(ge=1, le=60)]


class SponsorChoice(Section):
    """The sponsor's choice of a risky share. The paper gives no values, so these are ours."""

    risk_aversion: RiskAversion = 5.0
    """The taxpayer's relative risk aversion."""
    horizon_years: Years = 10
    """Years until the pensions fall due."""
    volatility: float = Field(default=0.16, gt=0, le=1)
    """The risky asset's annual volatility."""
    risk_premium: Rate = 0.04
    """The risky asset's expected excess return at the reference rate."""
    reference_rate: Rate = 0.03
    """The risk-free rate at which the premium and the grid's funded ratios are stated."""
    premium_sensitivity: Fraction = 0.5
    """How far the premium rises when the risk-free rate falls by one point, in points."""
    default_penalty: float = Field(default=3.0, ge=0, le=1000)
    """The utility lost for each unit of state debt repudiated."""
    pension_debt: float = Field(default=0.2, gt=0, lt=1)
    """Pension liabilities over income, in the grid."""
    funded_ratios: Annotated[tuple[FundedRatio, ...], Distinct] = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
    """The grid's funded ratios."""
    risk_free_rates: Annotated[tuple[Rate, ...], Distinct] = (0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06)
    """The grid's risk-free rates."""
    state_debts: Annotated[tuple[Fraction, ...], Distinct] = (0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3)
    """The grid's ratios of other state debt to income."""

    @model_validator(mode="after")
    def _leave_something_to_consume(self) -> Self:
        if self.pension_debt + max(self.state_debts) >= 1:
            raise ValueError("pension_debt plus the largest of state_debts must be below 1")
        return self


class WageCorrelations(Section):
    """Correlations of wage growth with stock and bond returns."""

    holding_years: Annotated[tuple[Years, ...], Distinct] = (1, 3, 5, 7, 9)
    """The lengths of the holding periods."""


class OptimalDeviation(Section):
    """The best tilt from the immunizing portfolio to US equity. The paper gives no values."""

    excess_return: Rate = 0.04
    """The expected return of US equity less that of the liabilities."""
    risk_aversion: RiskAversion = 5.0
    """The taxpayer's relative risk aversion, 1 - γ in the paper."""
    other_wealth: float = Field(default=1.0, ge=-1e9, le=1e9)
    """The taxpayer's wealth apart from the plan, w. Below zero, underfunding lowers the tilt."""
    liability_per_taxpayer: float = Field(default=1.0, ge=1e-6, le=1e9)
    """Pension liabilities for each taxpayer, λ, in the same units as other_wealth."""


class BenefitObligation(Section):
    """The projected benefit obligation under Vasicek rates and random wages."""

    mean_reversion: float = Field(default=0.15, ge=0.01, le=2)
    """The short rate's speed of mean reversion, α."""
    rate_volatility: float = Field(default=0.015, ge=0, le=0.05)
    """The short rate's annual volatility."""
    wage_volatility: float = Field(default=0.02, ge=0, le=0.5)
    """The annual volatility of wage growth."""
    wage_rate_correlation: float = Field(default=0.3, ge=-1, le=1)
    """The correlation of shocks to wages and to the short rate, ρ."""
    wage_shortfall: Rate = 0.01
    """The short rate less risk-neutral wage growth, δ."""
    short_rate: Rate = 0.03
    """The short rate for single members. Plans are valued on their year end's yield curve."""
    long_run_rate: Rate = 0.05
    """The risk-neutral mean of the short rate, for single members."""
    final_pay_years: int = Field(default=3, ge=1, le=10)
    """How many last years of pay set the pension, N."""
    pension_years: Years = 20
    """How many years a pension is paid, m."""
    accrual_rate: float = Field(default=0.02, gt=0, le=0.1)
    """The pension earned by a year of service, as a fraction of final average pay."""
    retirement_age: int = Field(default=62, ge=40, le=80)
    """The age at which a plan's workers retire."""


class EntryAge(Section):
    """The stylised entry-age-normal funds, and the cut in real plans' discount rates."""

    working_years: Years = 30
    """Years from entry to retirement."""
    retired_years: Years = 20
    """Years for which the pension is paid."""
    pension: float = Field(default=10.0, gt=0, le=1e9)
    """The annual pension, in dollars."""
    years_since_entry: Annotated[tuple[Years, ...], Distinct] = (1, 15, 30)
    """One stylised fund for each value: the paper's A, B and C."""
    opening_rate: Rate = 0.08
    """The discount rate at which the opening funded ratio is stated."""
    opening_funded_ratio: FundedRatio = 88.70 / 98.18
    """Opening assets over liabilities, which the paper rounds to 0.90."""
    discount_rates: Annotated[tuple[Rate, ...], Distinct] = (0.06, 0.07, 0.08, 0.09)
    """The discount rates that the stylised funds adopt."""
    low_return: Rate = 0.055
    """The return on assets in the low-return scenario."""
    horizon_years: Years = 10
    """How far the stylised funds are projected."""
    amortization_years: Years = 20
    """The period over which stylised and real plans pay off a deficit, in level dollars."""
    rate_cut: float = Field(default=0.01, gt=0, le=0.05)
    """The cut in each real plan's discount rate."""

    @model_validator(mode="after")
    def _owe_a_pension(self) -> Self:
        if max(self.years_since_entry) >= self.working_years + self.retired_years:
            raise ValueError("years_since_entry must be below working_years plus retired_years")
        return self


class SurplusAllocation(Section):
    """Asset-only and asset-liability allocations, and home bias."""

    risk_aversions: Annotated[tuple[RiskAversion, ...], Distinct] = (1, 2, 3, 10)
    """The values of λ at which allocations are found."""
    home_bias_risk_aversion: RiskAversion = 3.0
    """The value of λ at which the home-bias gap is measured."""
    contribution_rate: Fraction = 0.1
    """Contributions over payroll, for every plan."""
    funded_ratio: FundedRatio = 1.0
    """The typical plan's assets over liabilities."""
    payroll_to_assets: float = Field(default=0.2, ge=0, le=100)
    """The typical plan's payroll over assets."""
    tenure_years: float = Field(default=15.0, ge=1, le=45)
    """The typical plan's average service, also assumed where a fund reports none."""
    discount_curve: Literal["nominal", "corporate"] = "nominal"
    """The curve whose 20-year yield is the discount rate: Treasury (nominal) or corporate."""


class HedgingSettings(Section):
    """One field for each table of `pensions.toml`."""

    sponsor_choice: SponsorChoice = SponsorChoice()
    wage_correlations: WageCorrelations = WageCorrelations()
    optimal_deviation: OptimalDeviation = OptimalDeviation()
    benefit_obligation: BenefitObligation = BenefitObligation()
    entry_age: EntryAge = EntryAge()
    surplus_allocation: SurplusAllocation = SurplusAllocation()
