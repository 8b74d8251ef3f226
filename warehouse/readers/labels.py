"""What a heading, a title, a row of units or a cell's format says about the values under it."""

import re
from collections.abc import Mapping
from typing import TypeVar

from warehouse.readers.mapping import SeriesKind, Unit

Meaning = TypeVar("Meaning")

# For each currency, its symbols and then its names.
CURRENCIES = {
    "CAD": (r"\b(?:c|ca|can|cdn)\$|\$ ?(?:cdn|can)\b", "canadian dollars?|canadian \\$|cdn"),
    "AUD": (r"\bau?\$", "australian dollars?"),
    "NZD": (r"\bnz\$", "new zealand dollars?"),
    "EUR": ("€", "euros|in euro"),
    "GBP": ("£", "pounds|sterling(?! [a-z])"),
    "JPY": ("¥", "yen"),
    "CHF": (r"\bsfr\b", "francs"),
    "SEK": ("", "kronor"),
    "NOK": ("", "kroner"),
    "KRW": ("₩", "korean won"),
    "MXN": (r"\bmx\$", "pesos"),
    "INR": ("₹", "rupees"),
    "BRL": (r"\br\$", "reais"),
    "HKD": (r"\bhk\$", "hong kong dollars?"),
    "SGD": (r"\bsg?\$", "singapore dollars?"),
    "CNY": ("", "yuan|renminbi|rmb"),
    **dict.fromkeys(("DKK", "ISK", "ZAR", "PLN", "CZK", "HUF", "ILS", "CLP", "TWD"), ("", "")),
}
_CODES = "|".join(("usd", *CURRENCIES)).lower()
_MONEY = rf"(?:[$€£¥]|(?<![a-z])(?:{_CODES})|\b(?:dollars?|euros?|pounds))"
_ZEROS = r"(?<![\d.,])['’]?000['’]?s?(?![\d.,]\d)"


def _scale(word: str, short: str, letters: str, zeros: str) -> str:
    """A figure such as "over $1 billion" states no scale, and "(b)" is a footnote's mark."""
    long = f"(?:{word}|{short})s?"
    return (
        rf"{_MONEY} ?(?:in )?(?:{long}|{letters})\b(?!&)|\bin (?:{long})\b"
        rf"|(?<![\d.])(?<![\d.] )\b(?:(?:{long}|{letters})\.? ?(?:of )?(?:u\.?s\.? ?)?"
        rf"(?:[$€£¥]|(?:{_CODES}|dollars|euros|pounds|persons|people)\b)(?! ?\d)"
        rf"|(?:{long})\.?(?= ?[)\],]| omitted|$))"
        rf"|\b{word}s\b(?! of)|\b{word}s of (?:\w+ ){{0,2}}(?:dollars|euros|pounds|{_CODES})\b"
        rf"|(?:\bin |\(|\bx ?|× ?)[$€£]? ?1{zeros}(?:['’]?s)?(?![\d.,]\d|\d| [a-z]+ion)"
    )


_SCALES: dict[Unit, str] = {
    "trillions": _scale("trillion", "trn|tn", "tr", "(?:,000){4}"),
    "billions": _scale("billion", "bln|bn|bil|mrd", "b|bill", "(?:,000){3}"),
    "millions": _scale("million", "mln|mio|mil|mn|mm", "m|mill", "(?:,000){2}")
    + r"|[(\[]m[)\]]|\bin m$|\b10\^6\b|(?<![\d.,])000,000s?\b",
    "thousands": _scale("thousand", "thous|ths|tsd", "k", "[,.]?000")
    + rf"|{_ZEROS}(?!\w)|(?<!\d)(?<!\d )\(k\)|\bt(?:eur|chf|usd)\b"
    + rf"|\b10\^3\b|(?:\bunits?: ?| / ?)1,?000(?: (?:{_CODES}|dollars|persons))?$",
}
_RATE_UNITS: dict[Unit, str] = {
    "basis_points": r"(?<!\d)(?<!\d )\b(?:bps?|basis points)\b",
    "percent": r"(?<!\d)(?<!\d )(?:%|\b(?:per ?cent(?:ages?)?|pct)\b)",
}
_US_DOLLARS = r"\busd|\bu\.?s\.? ?(?:\$|dollars)"
_CURRENCY_LABELS = {
    "USD": rf"\b(?:in|to|into) (?:\w+ of )?(?:{_US_DOLLARS})",
    **{
        code: "|".join(
            filter(
                None,
                (
                    symbols,
                    names and rf"\b(?:{names})(?!\w)",
                    rf"\b[kmt]?{code.lower()}(?:mn?|bn|k)?\b",
                ),
            )
        )
        for code, (symbols, names) in CURRENCIES.items()
    },
}
_KINDS: dict[SeriesKind, str] = {
    "level": r"\breturn index\b|\b(?:index|price|level|nav|close|value)$",
    "return": r"\b(?:returns?|ror|irr|twr|performance|change)\b",
}
_SPANS = {
    "several years": r"\b(?:[2-9]|\d\d|three|five|ten)[- ]?(?:years?|yrs?|y)\b"
    r"|\binception\b|\bitd\b|\bcumulative\b",
    "annual": r"\b(?:annual(?:ly|i[sz]ed)?|yearly|f?ytd|year[- ]to[- ]date|yoy|ttm|p\.a)\b"
    r"|\b(?:1|one)[- ]?(?:year|yr|y)\b|\b(?:12|twelve)[- ]?(?:months?|mo|m)\b",
    "quarterly": r"\b(?:quarterly|qtd|quarter[- ]to[- ]date|(?:3|three)[- ]?(?:months?|mo|m))\b",
    "monthly": r"\b(?:monthly|mtd|month[- ]to[- ]date|(?:1|one)[- ]?(?:month|mo|m))\b",
    "daily": r"\bdaily\b",
}
_OF_BONDS = r"bill|treas|\b(?:bond|note|gov|tips|credit|corp|libor|sofr|ust\b)|\d ?[-–] ?\d"
_FISCAL = (
    r"\bfiscal\b(?! (?!y|q|period|month|basis)[a-z])"
    r"|\bfye?(?![a-z])|\b(?:financial|plan) (?:year|quarter)"
    r"|\byears? end(?:s|ed|ing)?\b(?! (?:value|level|index))"
    r"|\b(?:12|twelve)[- ]months? (?:to|through|end(?:ed|ing))\b"
    r"|\b(?:jul\w*\W+(?:to )?jun|oct\w*\W+(?:to )?sep|apr\w*\W+(?:to )?mar)"
)
_UNIT_WORD = (
    rf"%|{_MONEY}|\b(?:us|c|ca|a)(?=\$)|{_ZEROS}|(?<![a-z])(?:{_CODES})?"
    r"(?:(?:thousand|[mb]illion|trillion)s?|mln|mio|mil|m[mn]?|bl?n|b|k)\b"
    r"|\b(?:per ?cent(?:age)?|pct|bps?|basis points|fraction|decimal|in|of|us|units?|omitted"
    r"|persons|number|count|years|yyyy|dd|text)\b|#"
)
_FOOTNOTE_MARK = r"\s*(?:[*†‡¹²³]+|\s\d/|\s?\[\w\]|\s\([a-e1-9]\))$"


class Formatted(str):
    """A cell that comes with a label: its number format, or its variable's description."""

    PERCENT = "a fraction, shown as a percentage"
    label: str

    @classmethod
    def of(cls, text: str, label: str) -> "Formatted":
        cell = cls(text)
        cell.label = label
        return cell


def scale_in(text: str) -> Unit | None:
    return _first(_SCALES, text)


def heading_scale(heading: str) -> Unit | None:
    """A letter is enough at the end of a heading, as in assets_m, though not in a title."""
    heading = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", heading)  # AssetsMillions
    return scale_in(heading) or _first({"millions": r"\D m$", "thousands": r"\D k$"}, heading)


def rate_unit_in(text: str) -> Unit | None:
    return _first(_RATE_UNITS, text)


def currency_in(text: str) -> str | None:
    """A label "from CAD into USD" means US dollars, but "CAD (1 CAD = 0.79 USD)" does not."""
    return _first(_CURRENCY_LABELS, text) or _first({"USD": _US_DOLLARS}, text)


def kind_in(text: str) -> SeriesKind | None:
    return _first(_KINDS, without_units(text))


def spans_in(text: str) -> list[str]:
    """The lengths of period that a label gives to a return."""
    text = _plain(text)
    if re.search(_OF_BONDS, text):  # "3-month bills" gives a maturity
        text = re.sub(r"\b(?:\d+|one|three|five|ten)\b|\d+", "", text)
    return [span for span, pattern in _SPANS.items() if re.search(pattern, text)]


def is_fiscal(text: str) -> bool:
    return bool(re.search(_FISCAL, _plain(text)))


def is_of_money(text: str) -> bool:
    return bool(re.search(_MONEY, _plain(text)))


def is_unit(text: str) -> bool:
    """Whether a cell holds a unit and nothing else, as "$m" and "(in percent)" do."""
    return bool(text.strip()) and not re.search(r"\w", re.sub(_UNIT_WORD, "", _plain(text)))


def without_marks(text: str) -> str:
    return re.sub(_FOOTNOTE_MARK, "", text[:500])


def without_units(text: str) -> str:
    """A heading less its closing unit and footnote mark: "Payroll ($m) 1/" is "payroll"."""
    text = _plain(without_marks(text))
    for gap in re.finditer(r" (?!count|years|number)|(?=[(\[%$,])", text):
        if gap.start() and is_unit(text[gap.start() :]):
            return text[: gap.start()]
    return text


def _plain(text: str) -> str:
    return " ".join(text[:500].lower().replace("_", " ").split())


def _first(patterns: Mapping[Meaning, str], text: str) -> Meaning | None:
    text = _plain(text)
    return next((name for name, pattern in patterns.items() if re.search(pattern, text)), None)
