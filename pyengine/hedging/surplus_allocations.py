"""Allocations that maximise return, or surplus, less λ/2 times its variance (Yang, 2 and 7)."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats, Tables, first_reason, omissions, writes
from pyengine.hedging.mean_variance import optimal_weights
from pyengine.hedging.settings import HedgingSettings, SurplusAllocation
from pyengine.hedging.surplus_moments import PRINTED_MOMENTS, Moments, estimated_moments
from pyengine.risk.valuations import UNUSABLE_LIABILITY

WEIGHTS = ("foreign_equity_weight", "domestic_equity_weight", "domestic_bond_weight")
_LOADINGS = ("wage_loading", "rate_loading")


def surplus_weights(
    moments: Moments, cases: pl.DataFrame, *, asset_count: int, allows_short_sales: bool
) -> Floats:
    """The three weights for each row of `cases`: a risk aversion and the two loadings.

    The loadings are those of equation 6, and are zero for an asset-only investor.
    """
    aversion, wage, rate = cases.select("risk_aversion", *_LOADINGS).to_numpy().T
    covariance = moments.covariance
    pulls = moments.means / aversion[:, None] + np.c_[wage, rate, rate] @ covariance[3:, :3]
    weights = np.zeros(pulls.shape)
    weights[:, :asset_count] = optimal_weights(
        covariance[:asset_count, :asset_count],
        pulls[:, :asset_count],
        allows_short_sales=allows_short_sales,
    )
    return weights


def typical_cases(model: SurplusAllocation) -> pl.DataFrame:
    """The asset-only investor and the typical plan, at each risk aversion."""
    plan = pl.DataFrame([model.model_dump()]).select(
        approach=pl.lit("asset_liability"), **_loadings(model)
    )
    investor = pl.DataFrame({"approach": "asset_only", **dict.fromkeys(_LOADINGS, 0.0)})
    return _at_each_aversion(pl.concat([investor, plan]), model.risk_aversions)


@writes("surplus_allocations", "fund_surplus_allocations", "home_bias", "omissions")
def surplus_allocations(
    *,
    fund_years: pl.DataFrame,
    market_returns: pl.DataFrame,
    yield_curves: pl.DataFrame,
    settings: HedgingSettings,
) -> Tables:
    """Allocations of the typical plan and of each fund's latest year, and each home-bias gap."""
    model = settings.surplus_allocation
    estimated = estimated_moments(market_returns, yield_curves, curve=model.discount_curve)
    every_moments = [*PRINTED_MOMENTS, *estimated]
    plans = _plans(fund_years, model)
    latest = (
        plans.filter(pl.col("reason").is_null())
        .filter(pl.col("fiscal_year") == pl.col("fiscal_year").max().over("fund_id"))
        .drop("reason", "foreign_equity_share")
    )
    unreported = fund_years.with_columns(
        first_reason((pl.col("foreign_equity_share").is_null(), "no reported foreign share"))
    )
    reporting = plans.drop_nulls("foreign_equity_share")
    return {
        "surplus_allocations": _allocations(typical_cases(model), every_moments),
        "fund_surplus_allocations": _allocations(
            _at_each_aversion(latest, model.risk_aversions), every_moments
        ),
        "home_bias": pl.concat(_home_bias(reporting, moments, model) for moments in every_moments),
        "omissions": pl.concat(
            [omissions(plans, "fund_surplus_allocations"), omissions(unreported, "home_bias")]
        ),
    }


def _loadings(model: SurplusAllocation) -> dict[str, pl.Expr]:
    """How next year's liability, net of contributions, moves with wages and with the rate."""
    accrued = (1 + 1 / pl.col("tenure_years")) / pl.col("funded_ratio")
    contributions = model.contribution_rate * pl.col("payroll_to_assets")
    return {"wage_loading": accrued - contributions, "rate_loading": accrued}


def _plans(fund_years: pl.DataFrame, model: SurplusAllocation) -> pl.DataFrame:
    """Each fund-year's own funding, payroll and tenure, or the reason that it lacks them."""
    tenure = pl.when(pl.col("average_active_tenure") > 0).then("average_active_tenure")
    return fund_years.select(
        *FUND_YEAR,
        "foreign_equity_share",
        first_reason(
            (pl.col("market_assets_usd").fill_null(0) <= 0, "no market assets"),
            *UNUSABLE_LIABILITY,
            (pl.col("payroll_usd").is_null(), "no payroll"),
        ),
        funded_ratio=pl.col("market_assets_usd") / pl.col("actuarial_liability_usd"),
        payroll_to_assets=pl.col("payroll_usd") / pl.col("market_assets_usd"),
        tenure_years=tenure.fill_null(model.tenure_years),
        is_tenure_assumed=tenure.is_null(),
    ).with_columns(**_loadings(model))


def _at_each_aversion(cases: pl.DataFrame, aversions: Sequence[float]) -> pl.DataFrame:
    return cases.join(pl.DataFrame({"risk_aversion": np.array(aversions, float)}), how="cross")


def _labels(moments: Moments) -> dict[str, pl.Expr]:
    return {
        "moments": pl.lit(moments.source),
        "basis": pl.lit(moments.basis),
        "first_year": pl.lit(moments.first_year, pl.Int32),
        "last_year": pl.lit(moments.last_year, pl.Int32),
    }


def _allocations(cases: pl.DataFrame, every_moments: Sequence[Moments]) -> pl.DataFrame:
    """Each case on each set of moments, with two and three assets, with and without shorting."""
    tables = []
    for moments, count, is_short in product(every_moments, (2, 3), (True, False)):
        weights = surplus_weights(moments, cases, asset_count=count, allows_short_sales=is_short)
        tables.append(
            cases.drop(_LOADINGS).with_columns(
                **_labels(moments),
                asset_count=count,
                allows_short_sales=is_short,
                **dict(zip(WEIGHTS, weights.T, strict=True)),
            )
        )
    return pl.concat(tables)


def _home_bias(plans: pl.DataFrame, moments: Moments, model: SurplusAllocation) -> pl.DataFrame:
    """The best long-only foreign share of equity less the reported one, by both approaches."""
    plans = _at_each_aversion(plans, [model.home_bias_risk_aversion])
    has_inputs = pl.col("reason").is_null()

    def foreign_share(*, hedges: pl.Expr) -> pl.Expr:
        cases = plans.with_columns(pl.when(hedges).then(pl.col(_LOADINGS)).otherwise(0.0))
        weights = surplus_weights(moments, cases, asset_count=2, allows_short_sales=False)
        return pl.lit(weights[:, 0])

    return plans.select(
        *FUND_YEAR,
        "risk_aversion",
        "foreign_equity_share",
        "is_tenure_assumed",
        **_labels(moments),
        asset_only_share=foreign_share(hedges=pl.lit(False)),
        asset_liability_share=pl.when(has_inputs).then(foreign_share(hedges=has_inputs)),
    ).with_columns(
        asset_only_gap=pl.col("asset_only_share") - pl.col("foreign_equity_share"),
        asset_liability_gap=pl.col("asset_liability_share") - pl.col("foreign_equity_share"),
    )
