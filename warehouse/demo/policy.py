"""How the invented funds choose their portfolios and discount rates: by the planted rules."""

from collections.abc import Callable
from functools import partial

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES
from warehouse.demo import planted
from warehouse.demo.return_model import ReturnModel

Columns = dict[str, Floats]

# The typical mix of risky assets and of the rest, in 1995 and in 2020. On average the foreign
# shares are those that the warehouse assumes for PPD, or their gap would pass for a loading.
RISKY_MIX = {
    "us_equity": (0.55, 0.41),
    "non_us_equity": (0.296, 0.221),
    "real_estate": (0.07, 0.11),
    "private_equity": (0.05, 0.12),
    "hedge_funds": (0.005, 0.08),
    "commodities": (0.002, 0.02),
    "risky_bonds": (0.02, 0.04),
}
SAFE_MIX = {
    "us_bonds": (0.87, 0.84),
    "non_us_bonds": (0.033, 0.032),
    "cash": (0.06, 0.07),
    "other": (0.03, 0.04),
}
# A fund holds only classes that each of its sources has a column for.
NOT_REPORTED = {
    "in_ppd": ("risky_bonds",),
    "in_state_survey": ("risky_bonds", "commodities", "cash"),
    "in_cost_survey": ("non_us_bonds", "commodities", "other"),
}
LOWEST_RISKY_SHARE, HIGHEST_RISKY_SHARE = 0.2, 0.97


class Policy:
    """Each fund's lasting tastes, and its choices in a year."""

    def __init__(
        self, random: np.random.Generator, roster: pl.DataFrame, model: ReturnModel
    ) -> None:
        self._random, self._model, self._count = random, model, len(roster)
        self._is_us_public = roster["is_us_public"].to_numpy()
        # The state survey has ended by the time that value at risk is the rule.
        self._is_studied = (
            self._is_us_public & (roster["in_ppd"] | roster["in_cost_survey"]).to_numpy()
        )
        self._months = roster["year_end_month"].to_numpy()
        self._participant_share = roster["participant_share"].to_numpy()
        is_us = (roster["country"] == "US").to_numpy()
        self._appetite = self._noise(0.04) + np.where(self._is_us_public, 0.48, 0.63 + 0.08 * is_us)
        self._optimism = self._noise(0.002) + np.where(
            self._is_us_public, 0.08, 0.03 + 0.01 * is_us
        )
        self._whim = self._noise(0.002)
        spread = [0.15 if "us_equity" in name else 0.5 for name in PRICED_CLASSES]
        self._tastes = random.lognormal(0, spread, (self._count, len(PRICED_CLASSES)))
        for source, classes in NOT_REPORTED.items():
            self._tastes[np.outer(roster[source], np.isin(PRICED_CLASSES, classes))] = 0
        self._usual_error = model.tracking_error(self.weights(2003, self._appetite + 0.21))

    def target_risky_share(self, year: int, retired_share: Floats) -> Floats:
        effect = planted.RISKY_SHARE
        slope = effect["retired_share"] + effect["retired_share_if_us_public"] * self._is_us_public
        fashion = np.interp(year, (1992, 2005, 2025), (-0.03, 0.02, -0.03))
        share = self._appetite + fashion + slope * retired_share + self._noise(0.01)
        return share.clip(LOWEST_RISKY_SHARE, HIGHEST_RISKY_SHARE)

    def discount_rate(self, year: int, *, risky: Floats, retired: Floats, rate: float) -> Floats:
        # A board keeps its view for some years.
        is_reviewed = self._random.random(self._count) < 0.2
        self._whim = np.where(is_reviewed, self._noise(0.002), self._whim)
        effect = planted.DISCOUNT_RATE
        chosen = (
            self._optimism
            + self._whim
            + np.interp(year, (2001, 2022), (0, -0.013))
            + effect["risky_share"] * risky
            + effect["retired_share"] * retired
            + (effect["yield"] + effect["yield_if_us_public"] * self._is_us_public) * rate
        )
        return np.round(chosen / 0.0005) * 0.0005

    def weights(self, year: int, risky_share: Floats) -> Floats:
        return _blend(self._mix(RISKY_MIX, year), self._mix(SAFE_MIX, year), risky_share)

    def actual_weights(self, year: int, target: Floats, last_year: Columns) -> Floats:
        """US public funds leave their target as far as it takes to run the planted risk."""
        portfolio = partial(_blend, self._mix(RISKY_MIX, year), self._mix(SAFE_MIX, year))
        risk: Callable[[Floats], Floats]
        if year <= planted.LAST_TRACKING_YEAR:
            risk = self._model.tracking_error
            wanted = self._tracking_error(risk(portfolio(target)), last_year)
        else:
            risk = partial(self._model.value_at_risk, year=year, months=self._months)
            wanted = self._value_at_risk(risk(portfolio(target)), last_year)
        share = target
        for _ in range(4):  # Newton's method: risk is nearly linear in the risky share
            now = risk(portfolio(share))
            slope = (risk(portfolio(share + 0.01)) - now) / 0.01
            share = (share + (wanted - now) / slope).clip(LOWEST_RISKY_SHARE, HIGHEST_RISKY_SHARE)
        return portfolio(np.where(self._is_us_public, share, target + self._noise(0.015)))

    def _tracking_error(self, at_target: Floats, last_year: Columns) -> Floats:
        """A fund effect, a year effect, the planted terms and noise."""
        drivers = {f"lagged_{name}": values for name, values in last_year.items()}
        drivers["participant_share"] = self._participant_share
        error = self._usual_error + sum(
            effect * drivers[name] for name, effect in planted.TRACKING_ERROR.items()
        )
        return error + (at_target - error)[self._is_us_public].mean() + self._noise(0.0015)

    def _value_at_risk(self, at_target: Floats, last_year: Columns) -> Floats:
        """Targets have a slope of their own in funding, which gives way to the planted one."""
        funding = last_year["rediscounted_funded_ratio"]
        funding = funding - funding[self._is_studied].mean()
        own_slope = np.polyfit(funding[self._is_studied], at_target[self._is_studied], 1)[0]
        tilt = (planted.VALUE_AT_RISK_ON_FUNDING - own_slope) * funding
        return at_target + tilt + self._noise(0.002)

    def _mix(self, typical: dict[str, tuple[float, float]], year: int) -> Floats:
        shares = [np.interp(year, (1995, 2020), typical.get(n, (0, 0))) for n in PRICED_CLASSES]
        mix = self._tastes * shares
        return mix / mix.sum(axis=1, keepdims=True)

    def _noise(self, deviation: float) -> Floats:
        return self._random.normal(0, deviation, self._count)


def _blend(risky: Floats, safe: Floats, risky_share: Floats) -> Floats:
    return safe + risky_share[:, None] * (risky - safe)
