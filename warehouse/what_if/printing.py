"""A what-if as text: a table for people, or CSV."""

import csv
import re
from collections.abc import Iterator
from typing import TextIO

from warehouse.what_if import Comparison

# The measure with which each part of the table begins.
_HEADINGS = {
    "market_assets_usd": "Today",
    "expected_return": "Return and risk",
    "funded_ratio_year_1_": "Simulated",
    "low_funding_probability": "In any simulated year",
    "us_equity_weight": "Allocation",
    "hedge_us_equity_weight": "The hedging portfolio, which has the least tracking error",
}
_LABELS = {
    "rediscounted_funded_ratio": "Funded ratio at Treasury yields",
    "expected_return": "Expected compound return",
    "value_at_risk": "Value at risk, on the last year's markets",
    "value_at_risk_usd": "  in dollars",
    "assumed_value_at_risk": "Value at risk, on the assumed volatility",
    "tracking_error": "Tracking error, inflation-linked pensions",
    "nominal_tracking_error": "Tracking error, fixed pensions",
    "immunized_tracking_error": "Tracking error of the hedging portfolio",
    "low_funding_probability": "Chance of under 40% funded",
    "high_rate_probability": "Chance of paying over 30% of payroll",
    "sharp_rise_probability": "Chance of a 10-point rise in five years",
    "depletion_probability": "Chance that assets run out",
    "depletion_year_p05": "  on 5% of paths by",
    "depletion_year_p50": "  on half of paths by",
    "depletion_year_p95": "  on 95% of paths by",
    "pay_as_you_go_year": "Pay-as-you-go cost, in the year",
    "pay_as_you_go_usd": "  in dollars",
    "pay_as_you_go_rate": "  over payroll",
}
_RANKS = {"p05": "5th percentile", "p50": "median", "p95": "95th percentile"}
_ASSUMED = {
    "is_method_assumed": "amortisation method",
    "is_period_assumed": "amortisation period",
    "is_smoothing_assumed": "smoothing",
    "is_share_paid_assumed": "share of the bill paid",
    "is_allocation_assumed": "allocation",
    "is_flow_assumed": "cash flows or normal cost",
}


def write_csv(comparison: Comparison, stream: TextIO) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(["measure", "base", "scenario"])
    writer.writerows(_rows(comparison))


def notes(comparison: Comparison) -> list[str]:
    """Whose figures these are, and what they rest on."""
    plan, before, after = comparison.plan, comparison.base.policy, comparison.scenario.policy
    lines = [
        f"{plan['fund_name']} ({plan['fund_id']}), estimated on {plan['as_of']}.",
        f"Funding policy: {before}" + (f", then {after}." if after != before else "."),
        f"Source of the markets' risks: {plan['market_source']}.",
    ]
    if plan["is_closed"]:
        lines.append("The plan is closed and runs off, so its bills are in dollars.")
    if assumed := [words for flag, words in _ASSUMED.items() if plan[flag]]:
        lines.append(f"Not reported, and so assumed: {', '.join(assumed)}.")
    return ["".join(char if char.isprintable() else "?" for char in line) for line in lines]


def table(comparison: Comparison) -> Iterator[str]:
    """Measures that are blank in both cases are left out, as are classes that neither holds."""
    for name, base, scenario in _rows(comparison):
        for first, heading in _HEADINGS.items():
            if name.startswith(first) and (not first.endswith("_") or name.endswith("p50")):
                yield f"\n{heading}"
        is_weight = name.endswith("_weight")
        if any(x is not None and (not is_weight or abs(x) >= 5e-5) for x in (base, scenario)):
            before, after = _shown(name, base), _shown(name, scenario)
            change = ""
            if base is not None and scenario is not None and before != after:
                change = _shown(name, scenario - base, sign="+").replace("%", " pts")
            yield f"  {_label(name):<42}{before:>12}{after:>12}{change:>13}".rstrip()


def write_table(comparison: Comparison, stream: TextIO) -> None:
    header = f"\n{'':<44}{'Base':>12}{'Scenario':>12}{'Change':>13}"
    print(*notes(comparison), header + "\n".join(table(comparison)), sep="\n", file=stream)


def _rows(comparison: Comparison) -> list[tuple[str, float | None, float | None]]:
    after = comparison.scenario.measures
    return [(name, value, after[name]) for name, value in comparison.base.measures.items()]


def _label(name: str) -> str:
    if name in _LABELS:
        return _LABELS[name]
    plain = name.removeprefix("hedge_") if name != "hedge_funds_weight" else name
    plain = plain.removesuffix("_usd").removesuffix("_weight")
    words = re.sub(r"_(year_\d+)_(p\d\d)$", lambda m: f", {m[1]}, {_RANKS[m[2]]}", plain)
    words = re.sub(r"\b(us|tips)\b", lambda m: m[0].upper(), words.replace("_", " "))
    return words[0].upper() + words[1:].replace("on US", "on-US")


def _shown(name: str, value: float | None, sign: str = "") -> str:
    if value is None:
        return "-"
    if name.endswith("_usd"):
        size, unit = (1e9, "bn") if abs(value) >= 1e9 else (1e6, "m")
        return f"{'-' if value < 0 else sign}${abs(value) / size:,.2f}{unit}"
    if name.startswith("depletion_year") or name.endswith("_year"):
        return f"{value:{sign}.0f}"
    return (
        f"{value:{sign}.2%}"
        if name in ("discount_rate", "expected_return")
        else f"{value:{sign}.1%}"
    )
