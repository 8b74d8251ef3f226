"""The invented funds: their names, their lasting traits, and the sources that cover them."""

from itertools import product

import numpy as np
import polars as pl

from pyengine.us_states import STATE_NAMES

STEMS = (
    "Fable", "Figment", "Mirage", "Phantom", "Whimsy", "Dream", "Riddle", "Myth", "Yarn", "Mock",
    "Sham", "Faux", "Pretend", "Notion", "Reverie", "Fib", "Fiction", "Unreal", "Nowhere",
)  # fmt: skip
ENDINGS = (
    "wood", "ton", "ville", "ford", "haven", "shire", "field", "burg",
    "dale", "port", "mouth", "bury", "stead", "gate", "land", "brook",
)  # fmt: skip
STATES = [code for code in STATE_NAMES if code != "DC"]
PLAN_TYPES = ("general", "teachers", "police_and_fire")

# How many funds, at scale 1; their country and sponsor; and the sources that cover them.
GROUPS = (
    (110, "US", "public", ("ppd", "state_survey")),
    (20, "US", "public", ("ppd",)),
    (15, "US", "public", ("state_survey",)),
    (30, "US", "public", ("cost_survey",)),
    (30, "US", "private", ("cost_survey",)),
    (10, "CA", "public", ("cost_survey",)),
    (10, "CA", "private", ("cost_survey",)),
    (8, "NL", "public", ("cost_survey",)),
    (8, "NL", "private", ("cost_survey",)),
)


def draw_roster(random: np.random.Generator, *, scale: int) -> pl.DataFrame:
    """One row a fund. PPD's plans come first, so that `number` is also their ppd_id."""
    groups = pl.DataFrame(GROUPS, ["count", "country", "sponsor_type", "sources"], orient="row")
    funds = groups[np.repeat(np.arange(len(GROUPS)), groups["count"] * scale)].drop("count")
    count = len(funds)
    number, place, in_cost_survey = map(pl.col, ("number", "place", "in_cost_survey"))
    board_size = random.integers(5, 17, count)
    participants = np.floor(board_size * random.uniform(0.15, 0.95, count))
    funds = funds.with_columns(
        *(
            pl.col("sources").list.contains(source).alias(f"in_{source}")
            for source in ("ppd", "state_survey", "cost_survey")
        ),
        number=np.arange(1, count + 1),
        place=_places(random, count),
        is_us_public=(pl.col("country") == "US") & (pl.col("sponsor_type") == "public"),
        plan_type=random.choice(PLAN_TYPES, count, p=(0.5, 0.25, 0.25)),
        year_end_month=random.choice((6, 9, 12), count, p=(0.65, 0.1, 0.25)),
        first_members=random.lognormal(10.6, 1.1, count),
        board_size=board_size,
        participant_share=(participants / board_size).round(4),
        has_investment_council=random.random(count) < 0.38,
        has_statutory_contributions=random.random(count) < 0.31,
        has_inflation_protection=random.random(count) < 0.5,
    )
    # The cost survey's few US public funds share states, or state effects would absorb them.
    state = number % pl.when(in_cost_survey).then(9).otherwise(len(STATES))
    return funds.drop("sources").with_columns(
        state=pl.when("is_us_public").then(state.replace_strict(dict(enumerate(STATES)))),
        plan_type=pl.when("is_us_public").then("plan_type"),
        year_end_month=pl.when(in_cost_survey).then(12).otherwise("year_end_month"),
        fund_name=pl.when("is_us_public")
        .then(spelt("{} Employees", "{} Teachers", "{} Police and Fire"))
        .when(sponsor_type="public")
        .then(place + " Civil Service Fund")
        .otherwise(place + " Industries Pension Plan"),
    )


def spelt(general: str, teachers: str, police_and_fire: str) -> pl.Expr:
    """A public plan's name as one source spells it: its place, in the pattern for its type."""
    patterns = zip(PLAN_TYPES, (general, teachers, police_and_fire), strict=True)
    return pl.coalesce(
        pl.when(plan_type=plan_type).then(pl.format(pattern, "place"))
        for plan_type, pattern in patterns
    )


def _places(random: np.random.Generator, count: int) -> pl.Series:
    """Distinct places, which are numbered once the names run out."""
    names = random.permutation([stem + ending for stem, ending in product(STEMS, ENDINGS)])
    laps = (divmod(index, len(names)) for index in range(count))
    return pl.Series([f"{names[at]} {lap + 1}" if lap else str(names[at]) for lap, at in laps])
