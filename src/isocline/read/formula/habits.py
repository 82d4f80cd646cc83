r"""Refuses habits of writing that the grammar would accept, but not in their author's meaning.

Each habit is a pattern in the formula's shape, which has one character for each lexeme: n for a
number, s for a symbol, f for a function, F for \frac, R for a root, = for any relation, and < and >
for the bars of an absolute value. Signs and brackets stand for themselves.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from isocline.errors import InputError
from isocline.read.formula.equation_numbers import number_or_factor
from isocline.read.formula.functions import WITH_SEVERAL_ARGUMENTS
from isocline.read.formula.lexemes import Kind, Lexeme, partners
from isocline.read.formula.scope import Scope

_SHAPES = {
    Kind.NUMBER: "n",
    Kind.SYMBOL: "s",
    Kind.FUNCTION: "f",
    Kind.FRACTION: "F",
    Kind.ROOT: "R",
    Kind.RELATION: "=",
    Kind.POWER: "^",
    Kind.COMMA: ",",
    Kind.LEFT_BAR: "<",
    Kind.RIGHT_BAR: ">",
}

# Patterns in a shape.
_LEIBNIZ_QUOTIENT = re.compile(
    r"""
    F \{ (?P<upper_d>s) (?: \^n | \^\{n\} )? (?: s | \(.*?\) )? \}    # d, dx, d^2 x or d(x + y)
      \{ (?P<lower_d>s) s (?: \^n | \^\{n\} )? \}                     # dt or dt^2
    """,
    re.VERBOSE,
)
_COMMA_BETWEEN_NUMBERS = re.compile(r"n,(?=n)")
_MIXED_NUMBER = re.compile(r"(?<!\^)nF\{n\}\{n\}")
_LAST_BRACKETED_NUMBER = re.compile(r"(?<=[ns)\]}>])\(ns?\)$")
_FIRST_BRACKETED_NUMBER = re.compile(r"\(n\)(?=[sfFR])")
_BARE_ARGUMENT_DIVIDED = re.compile(r"fs(?:\^[ns])?/.")
# It looks ahead, so that matches may overlap.
_BARE_EXPONENT = re.compile(r"(?=.\^(?P<sign>[-+]?)(?P<exponent>[ns])(?P<following>.?))")
_POWER_OF_SYMBOL = re.compile(r"s\^(?:n|\{n\})")
_BRACKETED_EXPONENT = re.compile(r"s\^\{\(n\)\}")
_OPERATOR_THEN_SIGN = re.compile(r"s[*^][-+]")

# Patterns in the text.
_ONE_TOKEN = re.compile(r"\\?[\w.]+|.")
_ZERO_THEN_RELATION = re.compile(r"0 ?[<>\\]")
_LETTERED_LABEL = re.compile(r"\d[a-h] ?\)")


@dataclass(frozen=True)
class _Formula:
    lexemes: Sequence[Lexeme]
    shape: str
    text: str
    scope: Scope

    def matched(self, match: re.Match[str]) -> Sequence[Lexeme]:
        return self.lexemes[match.start() : match.end()]

    def values(self, match: re.Match[str]) -> list[sp.Expr]:
        """The numbers and symbols in a match."""
        return [lexeme.value for lexeme in self.matched(match) if lexeme.value is not None]

    def shown(self, match: re.Match[str]) -> str:
        """The text of a match, for a message."""
        lexemes = self.matched(match)
        last = _ONE_TOKEN.match(self.text, lexemes[-1].at)
        assert last  # any character is one
        return self.text[lexemes[0].at : last.end()][:40]


def refuse_misleading(lexemes: Sequence[Lexeme], scope: Scope, text: str) -> None:
    shape = "".join(_SHAPES.get(lexeme.kind, lexeme.mark) for lexeme in lexemes)
    formula = _Formula(lexemes, shape, text, scope)
    _refuse_derivative(formula)
    _refuse_decimal_comma(formula)
    _refuse_mixed_number(formula)
    _refuse_last_equation_number(formula)
    _refuse_first_equation_number(formula)
    _refuse_bare_argument(formula)
    _refuse_bare_exponent(formula)
    _refuse_counted_powers(formula)
    _refuse_raised_index(formula)
    _refuse_unraised_star(formula)


def _refuse_derivative(formula: _Formula) -> None:
    """In a model with a death rate d, dx/dt would come out as x/t."""
    for match in _LEIBNIZ_QUOTIENT.finditer(formula.shape):
        upper = formula.lexemes[match.start("upper_d")]
        lower = formula.lexemes[match.start("lower_d")]
        if _is_d(upper) and _is_d(lower):
            raise InputError(
                f"{formula.shown(match)} is a derivative, which a formula cannot hold",
                "Write out what it stands for.",
            )


def _is_d(symbol: Lexeme) -> bool:
    return str(symbol.value).lstrip("_") == "d"  # a Dummy prints with an underscore


def _refuse_decimal_comma(formula: _Formula) -> None:
    """0,089 x is not the list of 0 and 89 x."""
    partner = partners(formula.lexemes)
    for match in _COMMA_BETWEEN_NUMBERS.finditer(formula.shape):
        k = match.start()
        whole, comma, decimals = formula.lexemes[k : k + 3]
        if comma.is_spaced or decimals.is_spaced or _is_among_arguments(k, formula, partner):
            continue
        if decimals.value == 0 and _ZERO_THEN_RELATION.match(formula.text, decimals.at):
            continue  # a>0,0<b
        raise InputError(
            f"the comma in '{formula.text[whole.at : decimals.at + 6]}' is ambiguous",
            "Write decimals with a point and thousands without a comma. In a list, put a "
            "space after it.",
        )


def _is_among_arguments(k: int, formula: _Formula, partner: dict[int, int]) -> bool:
    """Whether the innermost bracket around the lexeme k is that of min, max or if."""
    around = [opening for opening, closing in partner.items() if 0 < opening < k < closing]
    if not around:
        return False
    return formula.lexemes[max(around) - 1].mark in WITH_SEVERAL_ARGUMENTS


def _refuse_mixed_number(formula: _Formula) -> None:
    """2½ may be five halves."""
    for match in _MIXED_NUMBER.finditer(formula.shape):
        whole, top, bottom = formula.values(match)
        if all(number.is_Integer for number in (whole, top, bottom)) and top < bottom:
            raise InputError(
                f"{formula.shown(match)} is ambiguous: it can be a sum or a product",
                "Put + or * before the fraction.",
            )


def _refuse_last_equation_number(formula: _Formula) -> None:
    """a - b (2) or a - b (3.1a), set off by no more than a space."""
    label = _LAST_BRACKETED_NUMBER.search(formula.shape)
    if label is None or "s" not in formula.shape[: label.start()]:
        return  # (2)(3) is arithmetic
    number, *letter = formula.values(label)
    if number < 1:
        return
    shown = formula.shown(label)
    is_lettered = formula.lexemes[label.start()].is_spaced and _LETTERED_LABEL.search(shown)
    if not letter or is_lettered:
        raise number_or_factor(shown)


def _refuse_first_equation_number(formula: _Formula) -> None:
    """(2) a - b."""
    label = _FIRST_BRACKETED_NUMBER.match(formula.shape)
    if label is None:
        return
    (number,) = formula.values(label)
    if number.is_Integer and formula.lexemes[label.end()].is_spaced:
        raise number_or_factor(formula.shown(label))


def _refuse_bare_argument(formula: _Formula) -> None:
    """ln x/K may be ln(x/K)."""
    match = _BARE_ARGUMENT_DIVIDED.search(formula.shape)
    if match:
        function = formula.lexemes[match.start()]
        raise InputError(
            f"it is ambiguous where the argument of {function.mark} ends", "Put it in brackets."
        )


def _refuse_bare_exponent(formula: _Formula) -> None:
    """S^e, x^1/2 and e^-kt."""
    for match in _BARE_EXPONENT.finditer(formula.shape):
        base = formula.lexemes[match.start()]
        exponent = formula.lexemes[match.start("exponent")]
        if exponent.value == sp.E and base.value in formula.scope.states:
            raise InputError(
                f"{base.value}^e is ambiguous: it can be a power or an equilibrium's value",
                f"For the latter, write {base.value}^*.",
            )
        if not match["following"]:
            continue
        following = formula.lexemes[match.start("following")]
        may_be_root = exponent.value == 1 and following.mark == "/" and not match["sign"]
        runs_on = following.kind == Kind.SYMBOL and not following.is_spaced
        if may_be_root or (runs_on and base.value == sp.E):
            raise InputError(
                f"it is ambiguous where the exponent in '{formula.text[base.at : base.at + 12]}' "
                "ends",
                "Put it in braces.",
            )


def _refuse_counted_powers(formula: _Formula) -> None:
    """After a_1 x^1, the x^0 of a_0 x^0 is a power and no equilibrium's value."""
    for match in _POWER_OF_SYMBOL.finditer(formula.shape):
        name, exponent = formula.values(match)
        if exponent == 1 and f"{name}^0" in formula.text:
            raise InputError(
                f"beside {name}^1, {name}^0 is ambiguous: it can be a power or a value at rest",
                "Leave out the first and zeroth powers, or define both names.",
            )


def _refuse_raised_index(formula: _Formula) -> None:
    """x^{(2)} is seldom a square."""
    for match in _BRACKETED_EXPONENT.finditer(formula.shape):
        _, exponent = formula.values(match)
        if exponent.is_Integer:
            raise InputError(
                f"{formula.shown(match)} is ambiguous: an index, a derivative or a power",
                "Write an index as a subscript, and a power without the brackets.",
            )


def _refuse_unraised_star(formula: _Formula) -> None:
    """S* - mu, copied from a page, is not S times -mu."""
    for match in _OPERATOR_THEN_SIGN.finditer(formula.shape):
        name, operator, sign = formula.matched(match)
        clings_to_name = not operator.is_spaced and sign.is_spaced
        is_asterisk = formula.text[operator.at] == "*"
        if is_asterisk and clings_to_name and name.value in formula.scope.states:
            raise InputError(
                f"{formula.shown(match)} is ambiguous: the star can be a product's or an "
                "equilibrium's",
                f"Write {name.value}^*, or put the negative factor in brackets.",
            )
