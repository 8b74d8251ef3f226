"""The yearly flows that a plan can be expected to repeat, as of each of its reports."""

import polars as pl

from pyengine.outlook.look_back import growth, last_known, recent_median

# For a plan that has never reported a flow: a typical US public plan's, as a share of liability.
TYPICAL_FLOWS = {"contributions_usd": 0.04, "benefits_usd": 0.055, "normal_cost_usd": 0.018}
TYPICAL_EMPLOYEE_SHARE = 0.5  # of the normal cost
# A flow this many times above or below its recent median is a one-off or a misprint.
ONE_OFF = 1.5
# A sponsor may pay far more than is due for a few years, with a surplus or a pension bond. What
# lasts is the amount due, or this multiple of its usual payment.
LASTING_MULTIPLE = 1.2


def with_lasting_flows(rows: pl.DataFrame) -> pl.DataFrame:
    """Take the one-offs out of the flows. One that is not reported has grown with the liability."""
    liability, cost_rate = pl.col("actuarial_liability_usd"), pl.col("normal_cost_rate")
    paid, by_members = pl.col("contributions_usd"), pl.col("employee_contributions_usd")
    due = pl.col("required_contribution_usd") + by_members
    most = pl.max_horizontal(due, LASTING_MULTIPLE * recent_median(paid, reports=5))
    lasting = {
        "contributions_usd": paid.clip(upper_bound=most),
        "benefits_usd": _usual(pl.col("benefits_usd")),
        "payroll_usd": _usual(pl.col("payroll_usd")),
        "employee_contributions_usd": _usual(by_members),
    }
    in_parts = pl.col("employer_normal_cost_rate") + pl.col("employee_normal_cost_rate")
    return (
        rows.with_columns(
            **lasting,
            contributions_growth=growth("contributions_usd"),
            benefits_growth=growth("benefits_usd"),
            payroll_growth=growth("payroll_usd"),
        )
        .with_columns(last_known(pl.col(*lasting) / liability) * liability)
        .with_columns(
            normal_cost_usd=last_known(cost_rate.fill_null(in_parts)) * pl.col("payroll_usd")
        )
        .with_columns(
            *(pl.col(name).fill_null(share * liability) for name, share in TYPICAL_FLOWS.items()),
            is_flow_assumed=pl.any_horizontal(pl.col(*TYPICAL_FLOWS).is_null()),
        )
        .with_columns(by_members.fill_null(TYPICAL_EMPLOYEE_SHARE * pl.col("normal_cost_usd")))
    )


def _usual(flow: pl.Expr) -> pl.Expr:
    median = recent_median(flow, reports=3)
    is_one_off = (flow > ONE_OFF * median) | (flow < median / ONE_OFF)
    return pl.when(is_one_off).then(median).otherwise(flow)
