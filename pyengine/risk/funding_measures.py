"""How mature a plan is, what would stop its deficit growing, and that deficit per member."""

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Tables, first_reason, omissions, writes
from pyengine.markets.yield_curves import yield_at
from pyengine.risk.fiscal_years import with_previous_year
from pyengine.risk.settings import RiskSettings, UnderfundingSettings
from pyengine.risk.valuations import UNUSABLE_LIABILITY

_PARTICIPANTS = pl.col("active_count") + pl.col("retiree_count")
_VALUATION = ("actuarial_liability_usd", "actuarial_assets_usd", "discount_rate")


@writes("funding_measures", "omissions")
def funding_measures(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    yield_curves: pl.DataFrame,
    settings: RiskSettings,
) -> Tables:
    """Each measure wherever its own inputs exist, and what it lacks wherever they do not."""
    treasury_yield = yield_at(
        yield_curves,
        curve="nominal",
        dates=fund_years["fiscal_year_end"],
        maturities=np.full(len(fund_years), settings.underfunding.duration),
        column="par_yield",
    )
    # US yields do not price another country's liability.
    is_us = pl.col("fund_id").is_in(funds.filter(country="US")["fund_id"].implode())
    is_usable = first_reason(*UNUSABLE_LIABILITY).is_null()
    rows = fund_years.with_columns(pl.when(is_usable).then("actuarial_liability_usd"))
    rows = with_previous_year(rows, *_VALUATION).with_columns(
        treasury_yield=pl.when(is_us).then(pl.Series(treasury_yield, nan_to_null=True)),
        employer_contributions_usd=pl.coalesce(
            "employer_contributions_usd",
            pl.col("contributions_usd") - pl.col("employee_contributions_usd"),
        ),
        employer_normal_cost_rate=pl.coalesce(
            "employer_normal_cost_rate",
            pl.col("normal_cost_rate") - pl.col("employee_normal_cost_rate"),
        ),
    )
    measures = _measures(settings.underfunding)
    table = rows.select(*FUND_YEAR, **measures)
    return {
        "funding_measures": table.filter(pl.any_horizontal(pl.col(*measures).is_not_null())),
        "omissions": pl.concat(
            omissions(rows.select(*FUND_YEAR, reason=_why_missing(measure)), name)
            for name, measure in measures.items()
        ),
    }


def _measures(underfunding: UnderfundingSettings) -> dict[str, pl.Expr]:
    assets, payroll = pl.col("market_assets_usd"), pl.col("payroll_usd")
    return {
        "assets_to_payroll": _ratio(assets, payroll),
        "liabilities_to_payroll": _ratio(pl.col("actuarial_liability_usd"), payroll),
        "retirees_per_active": _ratio(pl.col("retiree_count"), pl.col("active_count")),
        "retired_share": _ratio(pl.col("retiree_count"), _PARTICIPANTS),
        "net_cash_flow_to_assets": _ratio(
            pl.col("contributions_usd") - pl.col("deductions_usd"), assets
        ),
        "tread_water_usd": _tread_water(),
        "tread_water_paid_share": _ratio(pl.col("employer_contributions_usd"), _tread_water()),
        "underfunding_per_participant_usd": _ratio(_underfunding(underfunding), _PARTICIPANTS),
    }


def _tread_water() -> pl.Expr:
    """The employer's normal cost, plus interest on the opening unfunded liability."""
    liability, assets, rate = (pl.col(f"previous_{column}") for column in _VALUATION)
    return pl.col("employer_normal_cost_rate") * pl.col("payroll_usd") + rate * (liability - assets)


def _underfunding(settings: UnderfundingSettings) -> pl.Expr:
    """Accrued benefits, as one payment discounted at the Treasury yield, less assets."""
    liability, assets, rate = map(pl.col, _VALUATION)
    revaluation = ((1 + rate) / (1 + pl.col("treasury_yield"))) ** settings.duration
    return settings.accrued_share * liability * revaluation - assets


def _ratio(numerator: pl.Expr, denominator: pl.Expr) -> pl.Expr:
    return pl.when(denominator > 0).then(numerator / denominator)


def _why_missing(measure: pl.Expr) -> pl.Expr:
    """The first input of `measure` that is null; with all present, its divisor is at fault."""
    inputs = sorted(set(measure.meta.root_names()))
    lacking = (pl.when(pl.col(name).is_null()).then(pl.lit(f"no {name}")) for name in inputs)
    return pl.when(measure.is_null()).then(
        pl.coalesce(*lacking, pl.lit("its divisor is not positive"))
    )
