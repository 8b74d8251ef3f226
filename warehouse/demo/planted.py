"""What the demo's data hide for the pipeline to find. Rates, shares and risks are fractions."""

from typing import NamedTuple

# Each class's return over cash, as a mix of index returns over cash. A class that is not listed
# earns the market series of its own name.
LOADINGS = {
    "us_bonds": {"us_bonds": 1.0, "us_equity": 0.15},
    "real_estate": {"real_estate": 0.4, "us_equity_lagged_year": 0.3},
    "private_equity": {"private_equity": 1.0, "us_equity_lagged_quarter": 0.4},
}
RESIDUAL_VOLATILITY = 0.018

# Pennacchi and Rastad, Table 6, column 2; the board's term is from column 1. US public funds
# choose their tracking error against nominal liabilities so, until LAST_TRACKING_YEAR.
TRACKING_ERROR = {
    "lagged_market_funded_ratio": -0.0115,
    "lagged_return_less_peers": -0.0975,
    "lagged_discount_rate": 1.0515,
    "participant_share": 0.0125,
}
LAST_TRACKING_YEAR = 2009

# Lu, Pritsker, Zlate and Anadu, after the financial crisis: -0.0052 - 0.034. In each later year,
# this is the slope of US public funds' value at risk in their lagged, rediscounted funded ratio.
VALUE_AT_RISK_ON_FUNDING = -0.0392

# Andonov, Bauer and Cremers, Table B.2, column 2: the target share of risky assets.
RISKY_SHARE = {"retired_share": -0.182, "retired_share_if_us_public": 0.826}

# The same, Table C.1, column 6, which prints the discount rate and the yield in percent.
DISCOUNT_RATE = {
    "risky_share": 0.00753,
    "retired_share": -0.00516,
    "yield": 0.539,
    "yield_if_us_public": -0.608,
}

# In the twelve months to June 2026, which no full report covers, these classes fall behind what
# listed markets imply for them. It is a log return, spread evenly, and every fund shares it.
SHARED_MISS = {"private_equity": -0.2, "real_estate": -0.2}
SHARED_MISS_MONTHS = ("2025-07", "2026-06")
# A later release gives the next return of so many of the plans, and nothing else.
EARLY_REPORTERS_ONE_IN = 5
# The next year of this ppd_id has only a GASB 67 line, without the two sensitivities.
PLAN_WITH_ONLY_A_LINE = 4


class BadCell(NamedTuple):
    ppd_id: int
    fiscal_year: int
    variable: str
    value: float


IMPOSSIBLE_VALUES = (
    BadCell(3, 2012, "ActiveAge_avg", 61_250),
    BadCell(5, 2014, "InvestmentReturn_1yr", 1.27),
    BadCell(8, 2016, "MktAssets_net", 0),
)
# A slipped digit in the newest release, which inputs/corrections.csv mends.
CORRECTED_VALUE = BadCell(13, 2018, "InvestmentReturnAssumption_GASB", 0.0175)
# What the older release gave, and the newer one restates.
RESTATED_VALUE = BadCell(21, 2021, "actives_tot", 1_000)
# The rest are a ppd_id and a fiscal year. This one repeats the valuation of the year before.
STALE_VALUATION = (34, 2024)
# This one's liabilities at one point below and one point above its rate have changed places.
SWAPPED_SENSITIVITIES = (2, 2017)
