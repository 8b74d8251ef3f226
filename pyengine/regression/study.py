"""What a study declares: regressions, summary tables, and the figures that a paper prints."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from pyengine.analysis import Section

ALL_YEARS = "all years"
NET_WORTH_OUTCOMES = ("net_worth_to_assets_var", "net_worth_to_liabilities_var")


def _distinct(names: tuple[str, ...]) -> tuple[str, ...]:
    if len(set(names)) < len(names):
        raise ValueError("it names the same thing twice")
    return names


def _in_order(years: tuple[int, int]) -> tuple[int, int]:
    if years[0] > years[1]:
        raise ValueError("the first year comes after the last")
    return years


Name = Annotated[str, Field(min_length=1)]
Years = Annotated[tuple[int, int], AfterValidator(_in_order)]
Variables = Annotated[tuple[str, ...], Field(min_length=1), AfterValidator(_distinct)]
Effects = Annotated[tuple[Literal["fund", "year", "state"], ...], AfterValidator(_distinct)]
Clusters = Annotated[
    tuple[Literal["fund", "system", "state", "year"], ...],
    Field(max_length=2),
    AfterValidator(_distinct),
]


class Match(Section):
    treated: str
    """The funds to find a match for. The rest of the sample are the controls."""
    on: Variables


class Model(Section):
    name: Name
    formula: str
    where: str = "true"
    effects: Effects = ()
    cluster: Clusters = ()
    """With none, errors are robust to heteroskedasticity only."""
    by_year: bool = False
    needs: dict[Name, str] = Field(default_factory=dict)
    """Groups without which the model answers nothing: {"Canadian funds": "is_canada"}."""
    match: Match | None = None
    placebo: bool = False

    @model_validator(mode="after")
    def _options_agree(self) -> Self:
        if self.by_year and ("fund" in self.effects or "year" in self.cluster):
            raise ValueError("one year's fit can have neither fund effects nor year clusters")
        if self.placebo and self.match:
            raise ValueError("a placebo cannot run on a matched sample")
        if self.placebo and self.formula.partition("~")[0].strip() not in NET_WORTH_OUTCOMES:
            raise ValueError(f"a placebo needs the outcome {' or '.join(NET_WORTH_OUTCOMES)}")
        return self


class Summary(Section):
    name: Name
    variables: Variables
    where: str = "true"
    groups: dict[Name, str] = Field(default_factory=lambda: {"all": "true"}, min_length=1)
    """Filters by name. The means of exactly two groups are tested against each other."""
    by_year: bool = False


class Printed(Section):
    """A coefficient as a paper prints it."""

    model: str
    term: str
    estimate: float
    significant: bool
    """At 5%."""
    scale: float = Field(1, gt=0)
    """What our estimate, in fractions, is multiplied by to be in the paper's units."""
    year: int | None = None
    """The fit that is meant, of a model that runs year by year."""


class Study(Section):
    name: Name
    title: str = ""
    note: str = ""
    paper: str = ""
    exhibit: str = ""
    paper_years: Years | None = None
    """Everything runs on these years as well as on all."""
    models: tuple[Model, ...] = ()
    summaries: tuple[Summary, ...] = ()
    printed: tuple[Printed, ...] = ()
