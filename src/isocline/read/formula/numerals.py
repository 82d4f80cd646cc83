"""Digits in plain text -> an exact number: 0.1 is 1/10."""

import re
from decimal import Decimal

import sympy as sp

from isocline.errors import InputError
from isocline.model.expressions import exact
from isocline.read.formula.lexemes import ENDS_OPERAND, Kind
from isocline.read.formula.source import Source

NUMERAL = re.compile(
    r"""
    (?P<digits> [0-9]+ (?: \{,\} [0-9]+ )* \.? [0-9]*    # a comma in braces belongs to its number
              | \. [0-9]+ )
    (?P<exponent> [eE] [-+]? [0-9]+ )?
    """,
    re.VERBOSE,
)
_LEADING_ZERO = re.compile(r"0\d")
_IN_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?")
_WITH_DECIMAL_COMMA = re.compile(r"\d+,\d+")
# In characters. Decimal fails on a very long exponent, and `exact` refuses one of this length.
_LONGEST_EXPONENT = 8


def read_number(
    numeral: re.Match[str], source: Source, previous: Kind | None
) -> tuple[sp.Expr, int]:
    """The number that `NUMERAL` matched after a token of the kind `previous`, and where it ends."""
    digits = numeral["digits"]
    exponent = _exponent(numeral, source)
    _refuse_misplaced(numeral, source, previous)
    end = numeral.start() + len(digits) + len(exponent)
    return exact(Decimal(_without_commas(digits) + exponent[:_LONGEST_EXPONENT])), end


def _exponent(numeral: re.Match[str], source: Source) -> str:
    """The e-3 of 2e-3; empty if there is none, or if it is a name."""
    digits, exponent = numeral["digits"], numeral["exponent"]
    if exponent is None or source.scope.knows(exponent):  # 2E1, where E1 is an effort
        return ""
    letter, sign = exponent[0], exponent[1]
    # With a parameter e, 2e-3 may be 2*e - 3. Nobody writes that as 1e-3 or 2.5e-3.
    may_be_coefficient = digits != "1" and "." not in digits
    if sign in "+-" and may_be_coefficient and source.by_letters and source.scope.knows(letter):
        raise InputError(
            f"{numeral[0]} is ambiguous, since {letter} is declared", "Use * or a power of 10."
        )
    return exponent


def _refuse_misplaced(numeral: re.Match[str], source: Source, previous: Kind | None) -> None:
    digits = numeral["digits"]
    if previous == Kind.POWER and source.is_latex and len(digits) > 1:
        raise InputError(
            f"^{digits} is ambiguous: LaTeX raises only the first digit", f"Write ^{{{digits}}}."
        )
    if previous == Kind.NUMBER:
        raise InputError(
            f"{digits[:20]} follows another number", "Put * or another sign between them."
        )
    touches_operand = previous in ENDS_OPERAND and source.text[numeral.start() - 1] != " "
    if digits.startswith(".") and touches_operand:
        raise InputError(
            f"the point in {digits[:20]} is ambiguous: it can be a product's or a decimal's",
            "Write * for a product, or a zero before the point.",
        )
    if _LEADING_ZERO.match(digits):
        raise InputError(
            f"the leading zero of {digits[:20]} is ambiguous",
            "Write decimals with a point, not a comma, and the square of S^0 as (S^0)^2.",
        )


def _without_commas(digits: str) -> str:
    """A comma in braces is a decimal point, or it parts thousands."""
    if "," not in digits:
        return digits
    number = digits.replace("{,}", ",")
    may_be_thousands = _IN_THOUSANDS.fullmatch(number) is not None
    may_be_decimal = _WITH_DECIMAL_COMMA.fullmatch(number) is not None
    # Nobody writes 1,000 for one.
    if may_be_thousands and (not may_be_decimal or number.endswith(",000")):
        return number.replace(",", "")
    if may_be_decimal and not may_be_thousands:
        return number.replace(",", ".")
    raise InputError(
        f"the comma in {number[:20]} is ambiguous",
        "Write decimals with a point, and thousands without a comma.",
    )
