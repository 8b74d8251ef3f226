"""The invented plans as the Public Plans Data would publish them, errors and all."""

from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

from pyengine.risk.rediscounting import rediscount
from warehouse.demo import planted
from warehouse.demo.history import AMORTIZATION_YEARS, PAYROLL_GROWTH, SMOOTHING_YEARS
from warehouse.demo.roster import PLAN_TYPES, spelt

YEAR = pl.col("fiscal_year")
AS_THEY_ARE = {
    "ppd_id": "number",
    "PlanName": "fund_name",
    "fy": "fiscal_year",
    "system_id": "number",
    "StateAbbrev": "state",
    "fye": "fiscal_year_end",
    "ActRptDate": "fiscal_year_end",
    "InvestmentReturnAssumption_GASB": "discount_rate",
    "InvestmentReturn_1yr": "investment_return",
    "ActiveAge_avg": "average_active_age",
    "ActiveTenure_avg": "average_active_tenure",
    "NormCostRate_tot": "normal_cost_rate",
    "NormCostRate_EE": "employee_normal_cost_rate",
}
# Money is in thousands, and what is paid out is negative.
WHOLE_NUMBERS = {
    "actives_tot": ("active_count", 1),
    "beneficiaries_tot": ("retiree_count", 1),
    "MktAssets_net": ("market_assets_usd", 1000),
    "BegMktAssets_net": ("opening_market_assets_usd", 1000),
    "ActAssets_GASB": ("actuarial_assets_usd", 1000),
    "ActLiabilities_GASB": ("actuarial_liability_usd", 1000),
    "payroll": ("payroll_usd", 1000),
    "contrib_tot": ("contributions_usd", 1000),
    "contrib_ER_tot": ("employer_contributions_usd", 1000),
    "contrib_ER_regular": ("employer_contributions_usd", 1000),
    "contrib_EE_regular": ("employee_contributions_usd", 1000),
    "RequiredContribution": ("required_contribution_usd", 1000),
    "expense_TotBenefits": ("benefits_usd", -1000),
    "expense_net": ("deductions_usd", -1000),
    "expense_investments_tot": ("investment_expense_usd", -1000),
}
CLASSES = {
    "EQTotal": ("us_equity", "non_us_equity"),
    "FITotal": ("us_bonds", "non_us_bonds"),
    "RETotal": ("real_estate",),
    "AltMiscTotal": ("other_alternatives",),
    "PETotal": ("private_equity",),
    "HFTotal": ("hedge_funds",),
    "COMDTotal": ("commodities",),
    "CashTotal": ("cash",),
    "OtherTotal": ("other",),
}
FIRST_GASB67_YEAR = 2014
LAST_REPORTED_DAY = date(2025, 6, 30)
CLASS_LUCK = 0.03


def write_ppd(inputs: Path, history: pl.DataFrame, random: np.random.Generator) -> None:
    """Two full releases, and the correction that the newer one needs."""
    clean = _release(_reported(history), random)
    older = clean.filter(pl.col("fy").is_between(2021, 2022))
    _with_cell(older, planted.RESTATED_VALUE).write_csv(inputs / "ppd" / "ppd-2023-07-03.csv")

    newer = clean
    for cell in (*planted.IMPOSSIBLE_VALUES, planted.CORRECTED_VALUE):
        newer = _with_cell(newer, cell)
    valuation = pl.col("ActAssets_GASB", "ActLiabilities_GASB")
    is_stale = _is_row(*planted.STALE_VALUATION)
    newer = newer.with_columns(pl.when(is_stale).then(valuation.shift()).otherwise(valuation))
    newer.write_csv(inputs / "ppd" / "ppd-2026-07-01.csv")

    cell = planted.CORRECTED_VALUE
    clean.filter(_is_row(cell.ppd_id, cell.fiscal_year)).select(
        fund_id=pl.format("ppd:{}", "ppd_id"),
        fiscal_year="fy",
        column=pl.lit(AS_THEY_ARE[cell.variable]),
        value=cell.variable,
        reason=pl.lit("A slipped digit: see the plan's own valuation."),
    ).write_csv(inputs / "corrections.csv")


def write_gasb67(inputs: Path, history: pl.DataFrame) -> None:
    """Sensitivities for two plans in three, which leaves the others' to be imputed."""
    rows = _reported(history).filter(YEAR >= FIRST_GASB67_YEAR, pl.col("number") % 3 != 0)
    liability, assets, duration, convexity = (
        rows.select("actuarial_liability_usd", "market_assets_usd", "duration", "convexity")
        .to_numpy()
        .T
    )
    ppd_id, year = planted.SWAPPED_SENSITIVITIES
    is_swapped = (rows["number"] == ppd_id) & (rows["fiscal_year"] == year)
    point = 0.01 - 0.02 * is_swapped.to_numpy()
    down, up = (
        rediscount(liability, duration=duration, convexity=convexity, rate_change=change)
        for change in (-point, point)
    )
    rows.select(
        pl.col("number").alias("ppd_id"),
        "fiscal_year",
        "discount_rate",
        total_pension_liability_usd=liability.astype(int),
        net_liability_usd=(liability - assets).astype(int),
        net_liability_rate_down_usd=(down - assets).astype(int),
        net_liability_rate_up_usd=(up - assets).astype(int),
    ).write_csv(inputs / "gasb67" / "sensitivities.csv")


def is_reported() -> pl.Expr:
    """As in every real release, many plans have yet to report the latest year."""
    return pl.col("fiscal_year_end") <= LAST_REPORTED_DAY


def _reported(history: pl.DataFrame) -> pl.DataFrame:
    return history.filter("in_ppd", YEAR >= 2001, is_reported())


def _class_returns(rows: pl.DataFrame, random: np.random.Generator) -> dict[str, pl.Expr]:
    """What each plan earned in the private classes: what all did, with luck of its own."""
    return {
        f"{total}_Rtrn": (
            pl.col(f"index_{CLASSES[total][0]}") + random.normal(0, CLASS_LUCK, len(rows))
        ).round(4)
        for total in ("PETotal", "RETotal", "HFTotal")
    }


def _release(rows: pl.DataFrame, random: np.random.Generator) -> pl.DataFrame:
    return rows.select(
        **AS_THEY_ARE,
        **_class_returns(rows, random),
        PlanFullName=spelt(
            "{} Employees' Retirement System",
            "{} Teachers' Retirement System",
            "{} Police and Fire Pension Fund",
        ),
        PlanType=pl.col("plan_type").replace_strict(PLAN_TYPES, (1, 2, 3)),
        TotFund_BnchmrkRtrn=pl.when(pl.col("number") % 4 != 0).then("benchmark_return"),
        GrossReturns=1,
        InvestmentReturn_1yr_est=0,
        InflationAssumption_GASB=(pl.col("discount_rate") - 0.045).round(4),
        PayrollGrowthAssumption=PAYROLL_GROWTH,
        FundingMethCode1_GASB=1,  # a level share of pay
        FundingMethCode2_GASB=1,  # open
        UAALAmortPeriod_GASB=AMORTIZATION_YEARS,
        AssetSmoothingPeriod_GASB=SMOOTHING_YEARS,
        NormCostRate_ER=(pl.col("normal_cost_rate") - pl.col("employee_normal_cost_rate")).round(4),
        **{
            variable: (pl.col(column) / unit).round().cast(pl.Int64)
            for variable, (column, unit) in WHOLE_NUMBERS.items()
        },
        **{
            f"{total}_{suffix}": pl.sum_horizontal(f"{basis}_{name}" for name in names).round(4)
            for total, names in CLASSES.items()
            for basis, suffix in (("actual", "Actl"), ("target", "Trgt"))
        },
    ).with_columns(
        TotalPensionLiability=pl.when(pl.col("fy") >= FIRST_GASB67_YEAR).then("ActLiabilities_GASB")
    )


def _is_row(ppd_id: int, fiscal_year: int) -> pl.Expr:
    return (pl.col("ppd_id") == ppd_id) & (pl.col("fy") == fiscal_year)


def _with_cell(release: pl.DataFrame, cell: planted.BadCell) -> pl.DataFrame:
    is_cell = _is_row(cell.ppd_id, cell.fiscal_year)
    value = pl.when(is_cell).then(cell.value).otherwise(cell.variable)
    return release.with_columns(value.alias(cell.variable))
