"""How often a name finds its plan in the real Public Plans Data, and how often a wrong one.

`python -m tests.pyengine.linking.accuracy` prints the table in docs/linking.md.

model_labelled_names.csv holds names as a model recalled them, each with the plan that it means.
A blank ppd_id marks a plan that PPD lacks, or a system of several plans. Alternate states are
held out: their names were written before the rules were last changed, and took no part in that.
"""

import re
from pathlib import Path

import polars as pl

from pyengine.linking import link_funds
from pyengine.us_states import STATE_NAMES
from tests.pyengine.linking.tables import raw_tables
from tests.support import SHARED_DATA

LABELS = Path(__file__).with_name("model_labelled_names.csv")
PLAN = ["ppd_id", "state", "name", "full_name"]
RESPELLINGS = (
    (r"['’]", ""),
    (r"\band\b", "&"),
    (r"Retirement System", "Ret. Sys."),
    (r"Retirement (System|Fund|Association)", "Pension Plan"),
    (r"Employees['’]? Retirement System", "ERS"),
    (r"Teachers?['’]? Retirement System", "TRS"),
    (r"Police (and|&) Fire\b", "Fire and Police"),
    (r"^(.*) of (?:the )?(.*)$", r"\2 \1"),
    (r"^(.*?) ((?:Public |State )?(?:Employees|Teachers|Police).*)$", r"\2 of \1"),
)


def real_plans(shared_data):
    """A tuple of PLAN for each."""
    release = pl.scan_csv(shared_data / "inputs/ppd/ppd-2023-07-28.csv", infer_schema=False)
    names = release.select(pl.col("ppd_id").cast(int), "StateAbbrev", "PlanName", "PlanFullName")
    return names.drop_nulls().unique("ppd_id", keep="last", maintain_order=True).collect().rows()


def respelt(plans):
    """Each name under each rule that changes it, and with its state's code for its state."""
    rows = {
        (state, variant, ppd_id)
        for ppd_id, state, *names in plans
        for name in names
        for pattern, replacement in (*RESPELLINGS, (STATE_NAMES[state], state))
        if (variant := re.sub(pattern, replacement, name)) not in names
    }
    return pl.DataFrame(sorted(rows), ["state", "name", "ppd_id"], orient="row")


def linked(plans, names):
    """`names` with the outcome of each. Each has a file to itself, and so no rival."""
    boards = [
        {"fund_id": f"{row:05}", "fund_name": name, "state": state}
        for row, (state, name) in enumerate(names.select("state", "name").rows())
    ]
    tables = raw_tables(plans, [], boards)
    tables["governance"] = tables["governance"].with_columns(file="source_fund_id")
    links = link_funds(**tables)["fund_links"].drop("state")
    return names.hstack(links).with_columns(truth=pl.format("ppd:{}", "ppd_id"))


def with_own_plan_removed(plans):
    """Each plan's own names, against its state's other plans: any link is a wrong one."""
    outcomes = []
    for _, in_state in pl.DataFrame(plans, PLAN, orient="row").group_by(
        pl.int_range(pl.len()).over("state")  # one plan of every state at a time
    ):
        names = in_state.unpivot(["name", "full_name"], index="state", value_name="text")
        others = [plan for plan in plans if plan[0] not in in_state["ppd_id"]]
        outcomes.append(linked(others, names.select("state", name="text", ppd_id=None).unique()))
    return pl.concat(outcomes)


def score(outcomes):
    is_linked = pl.col("status") == "linked"
    is_right = pl.col("candidate_fund_id").eq_missing(pl.col("truth"))
    return outcomes.select(
        names=pl.len(),
        in_ppd=pl.col("truth").count(),
        right=(is_linked & is_right).sum(),
        wrong=(is_linked & ~is_right).sum(),
        right_in_review=((pl.col("status") == "review") & is_right).sum(),
    ).row(0, named=True)


if __name__ == "__main__":
    plans = real_plans(SHARED_DATA)
    for (split,), names in pl.read_csv(LABELS).sort("split").group_by("split", maintain_order=True):
        print(split, score(linked(plans, names)))
    print("respelt", score(linked(plans, respelt(plans))))
    print("own plan removed", score(with_own_plan_removed(plans)))
