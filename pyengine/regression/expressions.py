"""The small language of filters and variables, parsed here into polars expressions.

It reads like SQL, but no SQL engine sees it: those can open files from inside a filter.
"""

import operator
import re
from collections.abc import Callable, Iterable
from datetime import date
from difflib import get_close_matches

import polars as pl

LONGEST_LAG = 30

_TEXT = "'(?:[^']|'')*'"
_NEEDLESS_SPACE = re.compile(_TEXT + r"|(?<=\w) (?=\()|(?<=\() | (?=[),])")
_TOKEN = re.compile(_TEXT + r"|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\w+|[<>!=]=|<>|\S")
_COMPARISONS = {
    "=": operator.eq,
    "==": operator.eq,
    "<>": operator.ne,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_FUNCTIONS: dict[str, Callable[[pl.Expr], pl.Expr]] = {
    "log": lambda value: _finite(_number(value).log()),
    "sqrt": lambda value: _finite(_number(value).sqrt()),
    "abs": lambda value: _number(value).abs(),
    "diff": lambda value: _number(value) - _number(lag(value, 1)),
    "i": lambda value: value,
}


def nearest(name: str, names: Iterable[str]) -> str:
    """A sentence that offers the right name nearest to a wrong one."""
    (best,) = get_close_matches(name.lower(), list(names), n=1, cutoff=0)
    return f'Did you mean "{best}"?'


def lag(value: pl.Expr, years: int) -> pl.Expr:
    """The same fund's value `years` fiscal years before, in a panel sorted by fund and year."""
    fund, year = pl.col("fund_id"), pl.col("fiscal_year")
    # After a gap that year lies fewer than `years` rows back, or nowhere.
    return pl.coalesce(
        pl.when(fund.shift(rows) == fund, year.shift(rows) == year - years).then(value.shift(rows))
        for rows in range(1, years + 1)
    )


def parse_expression(text: str) -> pl.Expr:
    """A filter or a variable. Raises ValueError for anything outside the language."""
    parser = Parser(text)
    expression = parser.expression()
    parser.finish()
    return expression


def tidy(text: str) -> str:
    """An expression, spaced as a formula's variables are."""
    parser = Parser(text)
    return parser.read(parser.expression)


def _number(value: pl.Expr) -> pl.Expr:
    return value.cast(pl.Float64)


def _finite(value: pl.Expr) -> pl.Expr:
    return pl.when(value.is_finite()).then(value)


class Parser:
    """Recursive descent: each method reads one level of precedence, the loosest first."""

    def __init__(self, text: str) -> None:
        self.tokens: list[str] = _TOKEN.findall(text)
        self.position = 0

    def peek(self) -> str:
        return self.tokens[self.position] if self.position < len(self.tokens) else ""

    def accept(self, *choices: str) -> str:
        """Take the next token if it is one of `choices`; else give an empty string."""
        token = self.peek().lower()
        if token not in choices:
            return ""
        self.position += 1
        return token

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.unexpected(f'"{token}"')

    def finish(self) -> None:
        if self.peek():
            raise self.unexpected("the end")

    def unexpected(self, wanted: str) -> ValueError:
        if self.peek() == '"':
            return ValueError("text takes single quotes, and columns take none.")
        found = f'"{self.peek()}"' if self.peek() else "the end"
        return ValueError(f"expected {wanted} but found {found}.")

    def read(self, rule: Callable[[], pl.Expr]) -> str:
        """The text that `rule` reads, evenly spaced, to serve as a label."""
        start = self.position
        rule()
        text = " ".join(self.tokens[start : self.position])
        return _NEEDLESS_SPACE.sub(lambda found: found[0].strip(), text)

    def expression(self) -> pl.Expr:
        value = self._conjunction()
        while self.accept("or"):
            value = value | self._conjunction()
        return value

    def _conjunction(self) -> pl.Expr:
        value = self._negation()
        while self.accept("and"):
            value = value & self._negation()
        return value

    def _negation(self) -> pl.Expr:
        return ~self._negation() if self.accept("not") else self._comparison()

    def _comparison(self) -> pl.Expr:
        value = self._sum()
        if sign := self.accept(*_COMPARISONS):
            return _COMPARISONS[sign](value, self._sum())
        if self.accept("is"):
            is_negated = self.accept("not")
            wanted = self.accept("null", "true", "false")
            if not wanted:
                raise self.unexpected("null, true or false")
            holds = value.is_null() if wanted == "null" else value.eq_missing(wanted == "true")
            return ~holds if is_negated else holds
        if self.accept("not"):
            return ~self._membership(value)
        is_membership = self.peek().lower() in ("between", "in", "like")
        return self._membership(value) if is_membership else value

    def _membership(self, value: pl.Expr) -> pl.Expr:
        if self.accept("between"):
            lowest = self._sum()
            self.expect("and")
            return (value >= lowest) & (value <= self._sum())
        if self.accept("like"):
            pattern = pl.escape_regex(self._text()).replace("%", ".*").replace("_", ".")
            return value.str.contains(f"^{pattern}$")
        self.expect("in")
        self.expect("(")
        choices = [self._sum()]
        while self.accept(","):
            choices.append(self._sum())
        self.expect(")")
        return pl.any_horizontal(value == choice for choice in choices)

    def _sum(self) -> pl.Expr:
        value = self._product()
        while sign := self.accept("+", "-"):
            value = _ARITHMETIC[sign](_number(value), _number(self._product()))
        return value

    def _product(self) -> pl.Expr:
        value = self._power()
        while sign := self.accept("*", "/"):
            value = _finite(_ARITHMETIC[sign](_number(value), _number(self._power())))
        return value

    def _power(self) -> pl.Expr:
        if self.accept("-"):
            return -_number(self._power())
        value = self._literal()
        return _finite(_number(value) ** self._power()) if self.accept("^") else value

    def _literal(self) -> pl.Expr:
        if self.accept("("):
            value = self.expression()
            self.expect(")")
            return value
        if truth := self.accept("true", "false"):
            return pl.lit(truth == "true")
        if self.accept("date"):
            return pl.lit(date.fromisoformat(self._text()))
        if self.peek().startswith("'"):
            return pl.lit(self._text())
        if re.match(r"\.?\d", token := self.peek()):
            self.position += 1
            return pl.lit(float(token))
        return self.variable()

    def _text(self) -> str:
        token = self.peek()
        if len(token) < 2 or not token.startswith("'"):
            raise self.unexpected("text between single quotes")
        self.position += 1
        return token[1:-1].replace("''", "'")

    def variable(self) -> pl.Expr:
        """A column, or a function of an expression."""
        name = self.peek().lower()
        if name == "select":
            raise ValueError("a study reads the analysis panel only, so it takes no subquery.")
        if not name.isidentifier():
            raise self.unexpected("a column")
        self.position += 1
        if not self.accept("("):
            return pl.col(name)
        if name != "lag" and name not in _FUNCTIONS:
            raise ValueError(
                f'"{name}" cannot be called here. The functions are lag, diff, log, sqrt, abs '
                "and I, and demean around a whole variable of a formula."
            )
        argument = self.expression()
        value = lag(argument, self._years()) if name == "lag" else _FUNCTIONS[name](argument)
        self.expect(")")
        return value

    def _years(self) -> int:
        if not self.accept(","):
            return 1
        if years := self.accept(*map(str, range(1, LONGEST_LAG + 1))):
            return int(years)
        raise self.unexpected(f"a lag of 1 to {LONGEST_LAG} years")
