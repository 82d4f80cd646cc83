"""Verdicts, counts, numbers and equations -> the pieces of wording that the descriptions share."""

from collections.abc import Mapping
from typing import overload

import sympy as sp

from isocline.phrases import Rate, Row, assignments
from isocline.writeup.document import Strong, Tone
from isocline.writeup.math.typeset import number_text

_TONES: dict[str, Tone] = {
    "stable": "good",
    "unstable": "bad",
    "correct": "good",
    "wrong": "bad",
    "proved": "good",
    "refuted": "bad",
}
_TYPED_DIGITS = 12  # more than anyone types, and few enough to hide the rounding of a float


def verdict(word: str) -> Strong:
    """In the colour of its meaning. Any word that decides nothing is `open`."""
    return Strong(word, _TONES.get(word, "open"))


def counted(n: int, noun: str, plural: str = "") -> str:
    """As in no points, 1 point and 1,200 points."""
    if n == 1:
        return f"1 {noun}"
    if not plural:
        plural = f"{noun}s"
    if n == 0:
        return f"no {plural}"
    return f"{n:,} {plural}"


@overload
def rounded(x: float, digits: int = ...) -> float: ...
@overload
def rounded(x: complex, digits: int = ...) -> complex: ...
def rounded(x: complex, digits: int = 6) -> complex:
    """To so many significant digits, in the real and the imaginary part alike."""
    if isinstance(x, complex):
        return complex(rounded(x.real, digits), rounded(x.imag, digits))
    return float(f"{x:.{digits}g}")


def decimal(value: sp.Expr) -> sp.Expr:
    """A fraction as a decimal where that is exact and short: 9/20 as 0.45, but 1/3 as it is."""
    if value.is_Integer or not value.is_Rational:
        return value
    if sp.Rational(number_text(float(value), _TYPED_DIGITS)) != value:
        return value
    return sp.Float(float(value))


def values_of(values: Mapping[sp.Symbol, sp.Expr]) -> list[sp.Eq]:
    return assignments({name: decimal(value) for name, value in values.items()})


def equation_rows(equations: Mapping[sp.Symbol, sp.Expr]) -> list[Row]:
    return [Row(Rate(x), rate) for x, rate in equations.items()]
