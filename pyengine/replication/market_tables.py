"""Pennacchi and Rastad's Tables 1 and 2, from the market data that are loaded.

Our sources are not the paper's, so rounding cannot be the standard. A figure matches when it
lies within a tenth of the printed estimate's own standard error. The window is the same, so there
is no sampling error to excuse more, and a wider band passes another index.
"""

from collections.abc import Iterator
from datetime import date
from itertools import combinations

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.hedging.settings import HedgingSettings
from pyengine.hedging.wage_correlations import significance, wage_correlations
from pyengine.markets.covariance import Estimate, estimate_covariance
from pyengine.markets.printed_moments import PRINTED_COVARIANCE, PRINTED_MEANS
from pyengine.replication.verdicts import Check, rounding_error

_STANDARD_ERRORS = 0.1
_WINDOW = date(1997, 2, 1), date(2010, 4, 30)
_MONTHS, _QUARTERS = 159, 52
_HALF_DIGIT = 0.00005

# Series that measure something other than the paper's do, whatever is loaded.
_OTHER_MARKETS = {
    "us_bonds": "us_bonds is the broad market, while the printed series has a duration near 10",
    "tips": "tips is built from constant-maturity yields, where the paper used a fund",
    **{
        name: f"{name} is bootstrapped from par yields and earns the roll down the curve, "
        "where the paper used the Federal Reserve's fitted curve"
        for name in ("nominal_bond_15y", "real_bond_15y")
    },
}

# The paper's fund, Vanguard Total International, held emerging markets. The paper does not say how
# much, so this share is our assumption.
_EMERGING_SHARE = 0.15
_BLENDED = f"non_us_equity is developed markets with an assumed {_EMERGING_SHARE:.0%} emerging"
_DEVELOPED = "non_us_equity has no emerging markets added, though the paper's fund held them"

_TABLE_2_SOURCES = {
    "us_equity": "us_equity is the whole market, where the paper used the S&P 500",
    "treasury_20y": "the paper used CRSP's 20-year Treasury bond",
    "treasury_10y": "the paper used CRSP's 10-year Treasury note",
}
# Table 2 by holding period: the correlation, its t statistic and its p-value.
_PERIOD_COUNTS = {1: 57, 3: 19, 5: 11, 7: 8, 9: 6}
_TABLE_2 = {
    "us_equity": {
        1: (-0.0389, -0.2890, 0.7737),
        3: (0.0246, 0.1014, 0.9205),
        5: (-0.4348, -1.4483, 0.1815),
        7: (-0.2860, -0.7312, 0.4922),
        9: (-0.4406, -0.9816, 0.3819),
    },
    "treasury_20y": {
        1: (-0.2163, -1.6427, 0.1061),
        3: (-0.3201, -1.3932, 0.1815),
        5: (-0.2645, -0.8228, 0.4319),
        7: (0.0859, 0.2113, 0.8397),
        9: (0.2449, 0.5053, 0.6399),
    },
    "treasury_10y": {
        1: (-0.1095, -0.8171, 0.4174),
        3: (-0.0961, -0.3979, 0.6957),
        5: (-0.0746, -0.2245, 0.8274),
        7: (0.2753, 0.7013, 0.5094),
        9: (0.4752, 1.0802, 0.3408),
    },
}


def moment_checks(market_returns: pl.DataFrame) -> Iterator[Check]:
    """Table 1's means, volatilities and correlations; none if the data miss its window.

    A series that is mostly a stand-in is left out. Stand-ins were chosen to resemble this very
    table, so a match would prove nothing.
    """
    printed, (start, end) = PRINTED_COVARIANCE, _WINDOW
    blended = _with_emerging_markets(market_returns)
    try:
        ours = estimate_covariance(
            market_returns if blended is None else blended,
            names=printed.names,
            start=start,
            end=end,
        )
    except ValueError:
        return
    caveats = [_caveats(ours, index) for index in range(len(ours.names))]
    caveats[ours.names.index("non_us_equity")].append(_DEVELOPED if blended is None else _BLENDED)
    kinds = np.where(ours.stand_in_shares > 0, "stand_in", "reproduced").tolist()
    counts = [_QUARTERS if n in ("private_equity", "wage_growth") else _MONTHS for n in ours.names]

    measured = np.flatnonzero(ours.stand_in_shares <= 0.5)

    for i in measured:
        name, volatility, note = printed.names[i], printed.volatilities[i], _note(caveats[i])
        tolerance = _STANDARD_ERRORS * volatility / np.sqrt(_MONTHS / 12)
        yield Check(
            "Table 1",
            f"mean: {name}",
            PRINTED_MEANS[name],
            ours.means[i],
            tolerance,
            note,
            kind=kinds[i],
        )
        tolerance = _STANDARD_ERRORS * volatility / np.sqrt(2 * counts[i]) + _HALF_DIGIT
        item = f"volatility: {name}"
        yield Check(
            "Table 1",
            item,
            round(volatility, 4),
            ours.volatilities[i],
            tolerance,
            note,
            kind=kinds[i],
        )

    for i, j in combinations(measured, 2):
        published = round(printed.correlations[i, j], 5)
        if np.isfinite(ours.correlations[i, j]):
            yield Check(
                "Table 1",
                f"correlation: {printed.names[i]}, {printed.names[j]}",
                published,
                ours.correlations[i, j],
                _correlation_tolerance(published, count=min(counts[i], counts[j])),
                _note(caveats[i] + caveats[j]),
                kind="stand_in" if "stand_in" in (kinds[i], kinds[j]) else "reproduced",
            )


def wage_correlation_checks(market_returns: pl.DataFrame) -> Iterator[Check]:
    """Table 2's correlations, wherever the data hold all of its years."""
    table = wage_correlations(market_returns=market_returns, settings=HedgingSettings())
    rows = table["wage_correlations"].filter(
        sample="paper_years", wage_series="national_wage_growth"
    )
    for row in rows.iter_rows(named=True):
        asset, years = row["asset_series"], row["holding_years"]
        published, count = _TABLE_2[asset][years][0], _PERIOD_COUNTS[years]
        if row["period_count"] < count:
            continue
        caveats = [_TABLE_2_SOURCES[asset]]
        if _PERIOD_COUNTS[1] % years:
            caveats.append(
                f"the figure rests on {count} periods, and the paper does not say where they begin"
            )
        yield Check(
            "Table 2",
            f"correlation: {asset}, {years}-year",
            published,
            row["correlation"],
            _correlation_tolerance(published, count=count),
            _note(caveats),
            kind="reproduced",
        )


def significance_checks() -> Iterator[Check]:
    """Table 2's t statistics and p-values, which follow from its printed correlations alone."""
    for asset, by_period in _TABLE_2.items():
        for years, (correlation, *printed) in by_period.items():

            def tests(inputs: Floats, count: int = _PERIOD_COUNTS[years]) -> Floats:
                return np.array(significance(inputs[0], count=count))

            inputs = np.array([correlation])
            errors = rounding_error(tests, inputs, half_digits=np.array([_HALF_DIGIT]))
            for name, published, computed, error in zip(
                ("t statistic", "p-value"), printed, tests(inputs), errors, strict=True
            ):
                item = f"{name} of the printed correlation: {asset}, {years}-year"
                yield Check("Table 2", item, published, computed, error + _HALF_DIGIT)


def _with_emerging_markets(market_returns: pl.DataFrame) -> pl.DataFrame | None:
    """None unless emerging markets cover the window."""
    emerging = market_returns.filter(series="emerging_equity", frequency="monthly").select(
        "period_end", emerging="total_return"
    )
    if emerging["period_end"].is_between(*_WINDOW).sum() < _MONTHS:
        return None
    own, added = pl.col("total_return"), pl.col("emerging")
    is_foreign = (pl.col("series") == "non_us_equity") & (pl.col("frequency") == "monthly")
    blend = pl.when(is_foreign).then(own + _EMERGING_SHARE * (added - own))
    joined = market_returns.join(emerging, on="period_end", how="left", maintain_order="left")
    return joined.with_columns(total_return=pl.coalesce(blend, own)).drop("emerging")


def _correlation_tolerance(correlation: float, *, count: int) -> float:
    return _STANDARD_ERRORS * (1 - correlation**2) / np.sqrt(count - 1)


def _caveats(estimate: Estimate, index: int) -> list[str]:
    """The ways in which one of our series is known not to be the paper's."""
    name, count = estimate.names[index], int(estimate.observation_counts[index, index])
    whole = _QUARTERS if estimate.is_quarterly[index] else _MONTHS
    stand_in_share = estimate.stand_in_shares[index]
    caveats = [_OTHER_MARKETS[name]] if name in _OTHER_MARKETS else []
    if stand_in_share:
        caveats.append(f"{name} is a stand-in for {stand_in_share:.0%} of the window")
    if count < whole:
        caveats.append(f"{name} covers {count} of the window's {whole} periods")
    return caveats


def _note(caveats: list[str]) -> str | None:
    return f"Not like for like: {'; '.join(caveats)}." if caveats else None
