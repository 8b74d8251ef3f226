"""The settings of the nowcast, the stress tests and the simulation."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from pyengine.analysis import Section
from pyengine.asset_classes import PRICED_CLASSES

EXPECTED_RETURNS = {
    "us_equity": 0.07,
    "non_us_equity": 0.07,
    "us_bonds": 0.045,
    "non_us_bonds": 0.04,
    "risky_bonds": 0.06,
    "tips": 0.0425,
    "real_estate": 0.06,
    "private_equity": 0.085,
    "hedge_funds": 0.055,
    "commodities": 0.04,
    "other_alternatives": 0.06,
    "cash": 0.03,
    "other": 0.05,
}
BOND_DURATIONS = {"us_bonds": 6.0, "non_us_bonds": 7.0, "risky_bonds": 4.0, "tips": 7.0}


def _known_classes(values: Mapping[str, float]) -> Mapping[str, float]:
    if unknown := sorted(set(values) - set(PRICED_CLASSES)):
        raise ValueError(f"{unknown[0]} is not one of the classes {', '.join(PRICED_CLASSES)}")
    return values


def _refuse_repeats(names: Iterable[str]) -> None:
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise ValueError(f'the name "{repeated[0]}" is taken: choose another')


Name = Annotated[str, Field(pattern=r"\S")]
Return = Annotated[float, Field(ge=-1, le=1)]
YearlyReturn = Annotated[float, Field(ge=-0.15, le=0.15)]
Duration = Annotated[float, Field(ge=0, le=30)]
KnownClasses = AfterValidator(_known_classes)


class NowcastSettings(Section):
    """Rolling each plan's last report forward to the latest market day."""

    max_report_age_years: int = Field(default=7, ge=1, le=15)
    """A plan whose last sound report is older than this gets no nowcast."""
    first_backtest_year: int = Field(default=2011, ge=1990, le=2100)
    """The first fiscal year that the backtest predicts."""


class Scenario(Section):
    """A stress test: a replay of history, an instant shock, or a run of years at one return."""

    name: Name
    """The scenario's name in the tables."""
    start: date | None = None
    """A replay runs from this day's close."""
    end: date | None = None
    """A replay runs to this day's close."""
    equity_return: Return = 0.0
    """A shock to listed and private equity: -0.2 is a fall of 20%."""
    rate_change: float = Field(default=0.0, ge=-0.05, le=0.05)
    """A shock to all Treasury yields: 0.01 is a rise of one point."""
    returns: Annotated[dict[str, Return], KnownClasses] = Field(default={})
    """A shock by asset class, in place of what the two above imply for that class."""
    inflation: float = Field(default=0.0, ge=0, le=0.5)
    """A shock to prices, beyond what plans assume. Pay follows it, and liabilities half of it."""
    years: int | None = Field(default=None, ge=1, le=30)
    """The length of a run of years."""
    annual_return: YearlyReturn | None = None
    """What every portfolio earns in each of those years."""

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if (self.start is None) != (self.end is None):
            raise ValueError("a replay needs both start and end")
        if self.start and self.end and self.start >= self.end:
            raise ValueError("start must come before end")
        if (self.years is None) != (self.annual_return is None):
            raise ValueError("a run of years needs both years and annual_return")
        is_shock = bool(self.equity_return or self.rate_change or self.returns or self.inflation)
        if is_shock + bool(self.start) + bool(self.years) != 1:
            raise ValueError(
                "give exactly one of: start and end; a shock (equity_return, rate_change, "
                "returns, inflation); years and annual_return"
            )
        return self


# Each replay runs from the peak of US shares to their trough.
BUILT_IN_SCENARIOS = (
    Scenario(name="dot_com_2000_02", start=date(2000, 3, 24), end=date(2002, 10, 9)),
    Scenario(name="financial_crisis_2008", start=date(2007, 10, 9), end=date(2009, 3, 9)),
    Scenario(name="covid_march_2020", start=date(2020, 2, 19), end=date(2020, 3, 23)),
    Scenario(name="inflation_2022", start=date(2022, 1, 3), end=date(2022, 10, 12)),
    Scenario(name="equities_down_20", equity_return=-0.2),
    Scenario(name="rates_up_1", rate_change=0.01),
    Scenario(name="rates_down_1", rate_change=-0.01),
    Scenario(
        name="stagflation",
        equity_return=-0.3,
        rate_change=0.03,
        inflation=0.1,
        returns={"tips": 0.0, "real_estate": -0.1, "commodities": 0.3},
    ),
    Scenario(name="lost_decade", years=10, annual_return=0.05),
)


class StressSettings(Section):
    """Stress tests of today's portfolios and liabilities."""

    amortization_years: int = Field(default=25, ge=1, le=50)
    """The required contribution pays off the deficit over this long, as a level share of pay."""
    critical_funded_ratio: float = Field(default=0.4, gt=0, le=1)
    """The reverse stress test finds the equity fall that takes a plan to this funded ratio."""
    bond_durations: Annotated[dict[str, Duration], KnownClasses] = BOND_DURATIONS
    """How each class answers a shock to yields, in years. A class left out keeps its default."""
    scenarios: tuple[Scenario, ...] = Field(default=(), max_length=100)
    """Your own scenarios, which run beside the built-in ones, or in place of one so named."""

    @field_validator("bond_durations")
    @classmethod
    def _keep_other_durations(cls, given: dict[str, float]) -> dict[str, float]:
        return BOND_DURATIONS | given

    @field_validator("scenarios")
    @classmethod
    def _names_differ(cls, given: tuple[Scenario, ...]) -> tuple[Scenario, ...]:
        _refuse_repeats(scenario.name for scenario in given)
        return given


class Policy(Section):
    """A funding policy: how the employer's bill is set, and how much of it is paid."""

    name: Name
    """The policy's name in the tables."""
    amortization: Literal["open", "closed", "fixed_end"] = "open"
    """Open restarts the period yearly; closed gives each year's loss a period of its own;
    fixed_end pays off everything by one date, and any later loss within a year."""
    payments: Literal["level_dollar", "level_percent"] = "level_percent"
    """Whether payments on the deficit stay level or grow with payroll."""
    amortization_years: int = Field(default=30, ge=1, le=50)
    """The length of the period."""
    smoothing_years: int = Field(default=1, ge=1, le=15)
    """Investment gains and losses enter the bill over this many years; 1 is no smoothing."""
    share_paid: float = Field(default=1.0, ge=0, le=1)
    """The share of its bill that the employer pays."""


DEFAULT_POLICIES = (
    Policy(name="closed_20", amortization="closed", amortization_years=20, smoothing_years=5),
    Policy(name="open_30", smoothing_years=5),
    Policy(name="open_30_underpaid", smoothing_years=5, share_paid=0.8),
)


# These two take their rules from each plan.
OWN_POLICY, CURRENT_RATE = "own_policy", "current_rate"

# The simulation's arrays, in bytes for each year of each path: the market's, a task's working
# space, and the sums that a task keeps for each policy.
MARKET_BYTES, TASK_BYTES, SUMS_BYTES = 52, 40, 24
USUAL_MEMORY, MOST_MEMORY = 1.5e9, 3e9


def name_of(policy: Policy | str) -> str:
    return policy if isinstance(policy, str) else policy.name


class SimulationSettings(Section):
    """The simulation of every plan's funding, from the nowcast on."""

    paths: int = Field(default=10_000, ge=1, le=1_000_000)
    """The number of market paths, which all plans share. With the default years and policies,
    about 300,000 fit in memory."""
    years: int = Field(default=30, ge=1, le=50)
    """The length of each path."""
    seed: int = Field(default=1, ge=0)
    """The same seed gives the same paths."""
    payroll_growth: float = Field(default=0.03, ge=0, le=0.08)
    """Yearly growth of payroll, here and in the stress tests."""
    expected_returns: Annotated[dict[str, YearlyReturn], KnownClasses] = EXPECTED_RETURNS
    """Assumed compound yearly return of each class. A class left out keeps its default."""
    volatility_scale: float = Field(default=1.0, ge=0, le=2)
    """Multiplies every class's historical volatility; 0 gives one certain path."""
    policies: tuple[Policy, ...] = Field(default=DEFAULT_POLICIES, max_length=100)
    """The funding policies to simulate, in place of the default ones. Two more always run, unless
    one of these takes the name: own_policy and current_rate."""
    dask: str = Field(default="off", pattern=r"^(off|local|(tcp|tls)://[\w.\-\[\]:]+:\d+)$")
    """Where it runs: "off" (in this process), "local" (a Dask cluster on this machine) or a
    Dask scheduler's address, such as "tcp://scheduler:8786"."""
    tasks: int = Field(default=4, ge=1, le=1000)
    """The plans are split into this many tasks: on a cluster, at least one for each worker."""

    @field_validator("expected_returns")
    @classmethod
    def _keep_other_returns(cls, given: dict[str, float]) -> dict[str, float]:
        return EXPECTED_RETURNS | given

    @field_validator("policies")
    @classmethod
    def _names_differ(cls, given: tuple[Policy, ...]) -> tuple[Policy, ...]:
        _refuse_repeats(policy.name for policy in given)
        return given

    @model_validator(mode="after")
    def _fits_in_memory(self) -> Self:
        most = int(MOST_MEMORY / self.years / sum(self._bytes_a_cell()))
        if self.paths > most:
            raise ValueError(
                f"paths = {self.paths} with years = {self.years} and {len(self.all_policies)} "
                f"policies needs over {MOST_MEMORY / 1e9:.0f} GB of memory. "
                f"Lower paths to {most} or fewer, or lower years"
            )
        return self

    @property
    def all_policies(self) -> tuple[Policy | str, ...]:
        taken = {policy.name for policy in self.policies}
        return (*(name for name in (OWN_POLICY, CURRENT_RATE) if name not in taken), *self.policies)

    @property
    def tasks_at_once(self) -> int:
        shared, each = self._bytes_a_cell()
        return max(int((USUAL_MEMORY / self.years / self.paths - shared) // each), 1)

    def _bytes_a_cell(self) -> tuple[int, int]:
        """What the whole simulation holds, and what each task adds."""
        sums = SUMS_BYTES * len(self.all_policies)
        return MARKET_BYTES + sums, TASK_BYTES + sums


class OutlookSettings(Section):
    """One field for each table of `pensions.toml`."""

    nowcast: NowcastSettings = NowcastSettings()
    stress: StressSettings = StressSettings()
    simulation: SimulationSettings = SimulationSettings()
