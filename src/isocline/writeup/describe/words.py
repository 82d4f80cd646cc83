"""Small pieces of wording that the descriptions share."""

from typing import Any

import sympy as sp

from isocline.phrases import Rate, Row, assignments
from isocline.writeup.document import Strong
from isocline.writeup.math.typeset import number_text

TONES = {
    "stable": "good",
    "unstable": "bad",
    "correct": "good",
    "wrong": "bad",
    "proved": "good",
    "refuted": "bad",
}


def verdict(word: str) -> Strong:
    return Strong(word, TONES.get(word, "open"))


def counted(n: int, noun: str, plural: str = "") -> str:
    return f"{n or 'no':{',' if n else ''}} {noun if n == 1 else plural or noun + 's'}"


def rounded(x: Any, digits: int = 6) -> Any:
    return (
        complex(rounded(x.real, digits), rounded(x.imag, digits))
        if isinstance(x, complex)
        else float(f"{x:.{digits}g}")
    )


def decimal(value: sp.Expr) -> Any:
    """A value as a decimal where that is exact and short."""
    is_short = value.is_Rational and sp.Rational(number_text(float(value), 12)) == value
    return sp.Float(float(value)) if is_short and not value.is_Integer else value


def values_of(values: Any) -> list[sp.Eq]:
    return assignments({name: decimal(value) for name, value in values.items()})


def equation_rows(equations: Any) -> list[Row]:
    return [Row(Rate(x), rate) for x, rate in equations.items()]
