"""Stand-ins for the classes that have no free series: fixed mixes of public ones.

The mixes were chosen so that, from February 1997 to April 2010, their volatilities and
correlations lie near those of Pennacchi and Rastad's Table 1. Whatever a mix does not invest is
held in cash. A mix has none of a class's own risk, so the covariance matrix adds it.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class StandIn:
    mix: dict[str, float]
    specific_volatility: float = 0.0


# Long-short factors, which tie up no cash.
FACTORS = ("small_minus_big", "high_minus_low")

# A later mix may hold an earlier one.
STAND_INS = {
    # Only before the Thrift Savings Plan's bond fund begins, or where its file is absent or old.
    "us_bonds": StandIn({"treasury_5y": 0.8, "us_equity": 0.03}),
    # Foreign less US stocks is the nearest daily measure of the currency.
    "non_us_bonds": StandIn({"treasury_10y": 0.45, "non_us_equity": 0.5, "us_equity": -0.4}, 0.055),
    "risky_bonds": StandIn({"us_bonds": 0.5, "us_equity": 0.25, "non_us_equity": 0.15}, 0.06),
    "real_estate": StandIn(
        {"us_equity": 0.9, "small_minus_big": 0.55, "high_minus_low": 1.0, "treasury_10y": 0.3},
        0.12,
    ),
    "private_equity": StandIn(
        {"us_equity": 0.5, "small_minus_big": 0.1, "high_minus_low": -0.25, "treasury_10y": -0.1},
        0.06,
    ),
    "hedge_funds": StandIn(
        {
            "us_equity": 0.03,
            "non_us_equity": 0.17,
            "small_minus_big": 0.12,
            "high_minus_low": -0.08,
        },
        0.025,
    ),
    "commodities": StandIn(
        {"non_us_equity": 0.7, "us_equity": -0.2, "high_minus_low": 0.2, "treasury_10y": -0.3}, 0.1
    ),
    "other_alternatives": StandIn(
        {"private_equity": 0.4, "hedge_funds": 0.4, "real_estate": 0.2}, 0.04
    ),
    "other": StandIn({"us_equity": 0.3, "non_us_equity": 0.15, "us_bonds": 0.45}, 0.04),
}
