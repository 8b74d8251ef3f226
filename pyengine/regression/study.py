"""What a study declares: regressions, summary tables, and the figures that a paper prints."""

from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from pyengine.analysis import Section

ALL_YEARS = "all years"
NET_WORTH_OUTCOMES = ("net_worth_to_assets_var", "net_worth_to_liabilities_var")
GROUP_COLUMNS = {
    "fund": "fund_id",
    "system": "system_id",
    "portfolio": "portfolio",
    "year": "fiscal_year",
    "month": "year_end_month",
}
"""Short names for what effects and clusters are most often on."""


def _distinct(names: tuple[str, ...]) -> tuple[str, ...]:
    if len(set(names)) < len(names):
        raise ValueError("it names the same thing twice")
    return names


def _in_order(years: tuple[int, int]) -> tuple[int, int]:
    if years[0] > years[1]:
        raise ValueError("the first year comes after the last")
    return years


def _short_names(group: str) -> str:
    """One spelling for each group, so that fund_id is known to be fund."""
    short = {column: name for name, column in GROUP_COLUMNS.items()}
    parts = (part.strip().lower() for part in group.split(":"))
    return ":".join(_distinct(tuple(short.get(part, part) for part in parts)))


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str) else value


Name = Annotated[str, Field(min_length=1)]
Years = Annotated[tuple[int, int], AfterValidator(_in_order)]
Variables = Annotated[tuple[str, ...], Field(min_length=1), AfterValidator(_distinct)]
Group = Annotated[str, AfterValidator(_short_names)]
"""A column of the panel, or an interaction of columns such as state:year."""
Effects = Annotated[tuple[Group, ...], AfterValidator(_distinct)]
Clusters = Annotated[tuple[Group, ...], Field(max_length=2), AfterValidator(_distinct)]
Tail = Annotated[float, Field(gt=0, lt=0.5)]
Equations = Annotated[Variables, BeforeValidator(_as_list)]


class Match(Section):
    treated: str
    """The funds to find a match for. The rest of the sample are the controls."""
    on: Variables


class Model(Section):
    name: Name
    label: str = ""
    """The heading of its column, in place of its number."""
    formula: str
    where: str = "true"
    effects: Effects = ()
    cluster: Clusters = ()
    """With none, errors are robust to heteroskedasticity only."""
    weights: str | None = None
    winsorize: Tail | None = None
    """The share of the sample, in each tail, that is pulled in to the value at its edge."""
    winsorize_only: Variables | None = None
    """By default, every variable that is not an indicator."""
    tests: dict[Name, Equations] = Field(default_factory=dict)
    """Linear hypotheses by name: {"equal slopes": "x = z", "neither": ["x = 0", "z = 0"]}."""
    by_year: bool = False
    needs: dict[Name, str] = Field(default_factory=dict)
    """Groups without which the model answers nothing: {"Canadian funds": "is_canada"}."""
    match: Match | None = None
    placebo: bool = False
    paper_form: bool = False
    """Keep years that lack a needed group, and let the placebo swap across months."""

    @model_validator(mode="after")
    def _options_agree(self) -> Self:
        if self.by_year and ("fund" in self.effects or "year" in self.cluster):
            raise ValueError("one year's fit can have neither fund effects nor year clusters")
        if any({"fund", "year"} <= set(group.split(":")) for group in self.effects):
            raise ValueError("effects on fund:year leave nothing to explain")
        if self.winsorize_only and not self.winsorize:
            raise ValueError("winsorize_only needs the share of each tail, as in winsorize = 0.01")
        if self.placebo and self.winsorize:
            raise ValueError("a placebo cannot be winsorized")
        if self.placebo and self.match:
            raise ValueError("a placebo cannot run on a matched sample")
        if self.placebo and self.formula.partition("~")[0].strip() not in NET_WORTH_OUTCOMES:
            raise ValueError(f"a placebo needs the outcome {' or '.join(NET_WORTH_OUTCOMES)}")
        return self

    @property
    def robust_clusters(self) -> tuple[str, ...]:
        """Plans that share a portfolio are one cluster."""
        wider = ("portfolio" if group in ("fund", "system") else group for group in self.cluster)
        return tuple(dict.fromkeys(wider))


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
    claim: str = ""
    """The finding in words."""
    judged_on: str | None = None
    """A sounder model with the same term, on which the verdict rests."""
    placebo_share: float | None = Field(None, ge=0, le=1)
    """The printed share of placebo estimates below it. The placebo then decides the verdict."""


class Grid(Section):
    """The choices over which printed figures are judged, besides the model's own."""

    years: tuple[Years, ...] = ()
    """Besides the paper's years and all years."""
    samples: dict[Name, str] = Field(
        default_factory=lambda: {"$1 billion or more": "market_assets_usd >= 1e9"}
    )
    """Further filters, by name."""
    effects: Effects = ("year:month",)
    """Each is added in turn."""
    clusters: tuple[Clusters, ...] = (("portfolio", "year"), ("state", "year"))


class Study(Section):
    name: Name
    title: str = ""
    note: str = ""
    paper: str = ""
    exhibit: str = ""
    dataset: str = ""
    """The dataset on whose own values it runs. By default, all sources together."""
    paper_years: Years | None = None
    """Everything runs on these years as well as on all."""
    labels: dict[str, Name] = Field(default_factory=dict)
    """Words for a column, a variable or a whole term."""
    grid: Grid = Grid()
    models: tuple[Model, ...] = ()
    summaries: tuple[Summary, ...] = ()
    printed: tuple[Printed, ...] = ()
