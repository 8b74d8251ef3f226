"""Invented licensed surveys of each style, made to lie beside a real release of the PPD.

Every amount in them ends in MARK, so that a search can tell where they went.
"""

import numpy as np
import polars as pl

MARK = 4217
RATE_EFFECT = 1.2  # of the state survey's discount rate on its risky share
MATURITY_EFFECT = 0.4  # of the cost survey's retired share on its target risky share
ANONYMOUS_COUNT = 50
RESTRICTED = 'dataset = "{}"\nrestricted = true\n'
MANDATES = {"Large cap": 0.3, "Small cap": 0.1, "Buyout": 0.4, "Venture": 0.2}
CLASSES = """[values.asset_class]
"Large cap" = "us_equity"
"Small cap" = "us_equity"
Buyout = "private_equity"
Venture = "private_equity"
"""


def write_surveys(inputs):
    random = np.random.default_rng(13)
    for folder in ("panels", "holdings", "governance"):
        (inputs / folder).mkdir(exist_ok=True)
    _write_state_survey(inputs, random)
    _write_cost_survey(inputs, random)


def _marked(dollars):
    return (dollars // 10_000 * 10_000 + MARK).cast(pl.Int64)


def _write_state_survey(inputs, random):
    """The PPD's plans, but for Colorado's system as one fund. Every tenth has an unlikely name."""
    release = pl.read_csv(next((inputs / "ppd").glob("*.csv")), infer_schema_length=None)
    is_pera = pl.col("PlanName").is_in(["Colorado State", "Colorado School", "Colorado Municipal"])
    number = pl.col("ppd_id")
    name = pl.when(number % 10 == 3).then(pl.lit("Zyxwort Trust")).otherwise("PlanFullName")
    rows = (
        release.filter(pl.col("fy").is_between(2001, 2009), pl.col("MktAssets_net") > 0)
        .filter(pl.col("ActLiabilities_GASB") > 0)
        .group_by(
            fund_id=pl.when(is_pera).then(pl.lit("w:pera")).otherwise(pl.format("w:{}", number)),
            fiscal_year="fy",
            maintain_order=True,
        )
        .agg(
            fund_name=pl.when(is_pera).then(pl.lit("Colorado State")).otherwise(name).first(),
            state=pl.col("StateAbbrev").first(),
            market_assets_usd=_marked(1020 * pl.col("MktAssets_net").sum()),
            actuarial_liability_usd=_marked(1020 * pl.col("ActLiabilities_GASB").sum()),
        )
    )
    rates = random.uniform(0.06, 0.09, len(rows))
    equity = 0.5 + RATE_EFFECT * rates + random.normal(0, 0.003, len(rows))
    rows.with_columns(
        sponsor_type=pl.lit("public"),
        discount_rate=rates,
        actual_us_equity=equity,
        actual_us_bonds=1 - equity,
    ).write_csv(inputs / "panels" / "state_survey.csv")
    boards = rows.select("fund_id").unique(maintain_order=True)
    boards.with_columns(participant_share=random.uniform(0.2, 0.8, len(boards))).write_csv(
        inputs / "governance" / "boards.csv"
    )
    (inputs / "panels" / "state_survey.toml").write_text(RESTRICTED.format("wilshire"))
    (inputs / "governance" / "boards.toml").write_text(RESTRICTED.format("crr"))


def _write_cost_survey(inputs, random):
    """Anonymous funds, whose assets and returns are only in their mandates."""
    keys = [(f"cem:{n}", year) for n in range(ANONYMOUS_COUNT) for year in range(2018, 2022)]
    retired = random.integers(2000, 6000, len(keys))
    size = np.repeat(random.uniform(1e10, 9e10, ANONYMOUS_COUNT), 4)
    rows = pl.DataFrame(keys, ["fund_id", "fiscal_year"], orient="row").with_columns(
        sponsor_type=pl.lit("public"),
        retiree_count=retired,
        active_count=10_000 - retired,
        discount_rate=0.07,
        actuarial_assets_usd=_marked(pl.Series(size * random.uniform(0.95, 1.05, len(keys)))),
        actuarial_liability_usd=_marked(pl.Series(size * random.uniform(1.2, 1.3, len(keys)))),
    )
    rows.write_csv(inputs / "panels" / "cem.csv")
    risky = 0.5 + MATURITY_EFFECT * retired / 10_000 + random.normal(0, 0.003, len(keys))
    weights = {name: share * risky for name, share in MANDATES.items()} | {"us_bonds": 1 - risky}
    pl.concat(
        rows.select(
            "fund_id",
            "fiscal_year",
            asset_class=pl.lit(name),
            value_usd=_marked(pl.Series(size * weight * random.uniform(0.95, 1.05, len(keys)))),
            target_weight=weight,
            gross_return=random.normal(0.08, 0.05, len(keys)),
            cost=0.004,
        )
        for name, weight in weights.items()
    ).write_csv(inputs / "holdings" / "cem.csv")
    (inputs / "panels" / "cem.toml").write_text(RESTRICTED.format("cem"))
    (inputs / "holdings" / "cem.toml").write_text(RESTRICTED.format("cem") + CLASSES)
