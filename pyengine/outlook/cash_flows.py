"""Each report's yearly flows, and the level at which they can be expected to last."""

import polars as pl

from pyengine.outlook.look_back import growth, last_known, positive, recent_median

GROWTH_OF = {
    "contributions_usd": "contributions_growth",
    "benefits_usd": "benefits_growth",
    "normal_cost_usd": "payroll_growth",
    "employee_contributions_usd": "payroll_growth",
    "payroll_usd": "payroll_growth",
}
# For a plan that has never reported a flow: a typical US public plan's, as a share of liability.
TYPICAL_FLOWS = {"contributions_usd": 0.04, "benefits_usd": 0.055, "normal_cost_usd": 0.018}
TYPICAL_EMPLOYEE_SHARE = 0.5  # of the normal cost
# A flow this many times above or below its recent median is a one-off or a misprint.
ONE_OFF = 1.5
# A sponsor may pay far more than is due for a few years, with a surplus or a pension bond. What
# lasts is the amount due, or this multiple of its usual payment.
LASTING_MULTIPLE = 1.2
AMORTIZED = 0.07  # of the unfunded liability, what a typical schedule asks for in a year


def with_whole_flows(rows: pl.DataFrame) -> pl.DataFrame:
    """Complete a report that gives only the main parts of a flow, by what the rest last was."""

    def completed(parts: pl.Expr, lasting_total: pl.Expr) -> pl.Expr:
        return parts + last_known(lasting_total - parts).fill_null(0).clip(0)

    by_members, paid = pl.col("employee_contributions_usd"), _lasting_contributions()
    # All that leaves the fund, refunds and running costs too, must be funded.
    deductions = positive("deductions_usd")
    return rows.with_columns(
        contributions_usd=pl.coalesce(
            "contributions_usd",
            completed(by_members + pl.col("employer_contributions_usd"), paid),
            completed(by_members + pl.col("regular_employer_contributions_usd"), paid),
        ),
        benefits_usd=pl.coalesce(
            deductions, completed(positive("benefits_usd"), _usual(deductions))
        ),
    )


def with_lasting_flows(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `lasting_` flows, without one-offs. One that is left out grew with the liability."""
    liability, cost_rate = pl.col("actuarial_liability_usd"), pl.col("normal_cost_rate")
    paid, by_members = pl.col("contributions_usd"), pl.col("employee_contributions_usd")
    lasting = {
        "contributions_usd": _lasting_contributions(),
        "benefits_usd": _usual(pl.col("benefits_usd")),
        "payroll_usd": _usual(pl.col("payroll_usd")),
        "employee_contributions_usd": _usual(by_members),
    }
    shares = {name: last_known(flow / liability) for name, flow in lasting.items()}
    in_parts = pl.col("employer_normal_cost_rate") + pl.col("employee_normal_cost_rate")
    shares["normal_cost_usd"] = last_known(cost_rate.fill_null(in_parts)) * shares["payroll_usd"]
    is_assumed = pl.any_horizontal(shares[name].is_null() for name in TYPICAL_FLOWS)
    shares |= {name: shares[name].fill_null(share) for name, share in TYPICAL_FLOWS.items()}
    shares["employee_contributions_usd"] = shares["employee_contributions_usd"].fill_null(
        TYPICAL_EMPLOYEE_SHARE * shares["normal_cost_usd"]
    )
    valued, deficit = pl.col("sound_liability"), 1 - pl.col("market_assets_usd") / liability
    needed = (shares["normal_cost_usd"] + AMORTIZED * deficit).clip(shares["normal_cost_usd"] / 2)
    return rows.with_columns(
        *(
            pl.coalesce(lasting.get(name), share * valued).alias(f"lasting_{name}")
            for name, share in shares.items()
        ),
        normal_cost_share=shares["normal_cost_usd"],
        benefits_share=shares["benefits_usd"],
        shortfall=(needed / shares["contributions_usd"]).clip(1 / 3, 3).log(),
        is_flow_assumed=is_assumed,
    ).with_columns(
        contributions_growth=pl.when(paid.is_not_null()).then(growth("lasting_contributions_usd")),
        benefits_growth=growth("benefits_usd"),
        payroll_growth=growth("payroll_usd"),
    )


def _lasting_contributions() -> pl.Expr:
    paid = pl.col("contributions_usd")
    due = last_known(pl.col("required_contribution_usd") + pl.col("employee_contributions_usd"))
    usual = recent_median(paid, reports=5)
    return paid.clip(upper_bound=pl.max_horizontal(due, LASTING_MULTIPLE * usual))


def _usual(flow: pl.Expr) -> pl.Expr:
    median = recent_median(flow, reports=3)
    is_one_off = (flow > ONE_OFF * median) | (flow < median / ONE_OFF)
    return pl.when(is_one_off).then(median).otherwise(flow)
