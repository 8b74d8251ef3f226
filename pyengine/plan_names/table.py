"""The names that no rule can derive: those in common use, and the user's own."""

import polars as pl
from pydantic import Field

from pyengine.analysis import Section, Tables, writes
from pyengine.plan_names.common_names import COMMON_NAMES


class NameSettings(Section):
    """Names for plans, wherever a plan is asked for."""

    plans: dict[str, str] = Field(default={})
    """Your own names, each with its plan's id, as in {"Big Sacramento" = "ppd:9"}."""


class PlanNameSettings(Section):
    names: NameSettings = NameSettings()


@writes("plan_names")
def plan_names(*, funds: pl.DataFrame, settings: PlanNameSettings) -> Tables:
    real = funds.filter(~pl.col("is_synthetic")).select("fund_id", "ppd_id").rows()
    rows = {
        (fund_id, name): "model-labelled"
        for fund_id, ppd_id in real
        for name in COMMON_NAMES.get(ppd_id, "").split("|")
        if name
    }
    for name, fund_id in settings.names.plans.items():
        if fund_id not in funds["fund_id"]:
            raise ValueError(
                f'names.plans gives "{name}" to {fund_id}, but no fund has that id. Correct it in '
                "pensions.toml: `pensions sql find_plan name=WORD` shows the ids."
            )
        rows[fund_id, name] = "user"
    schema = dict.fromkeys(("fund_id", "name", "source"), pl.String)
    named = [(*key, source) for key, source in rows.items()]
    return {"plan_names": pl.DataFrame(named, schema=schema, orient="row")}
