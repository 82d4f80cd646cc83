"""Two polynomials and a variable -> what their common roots in it imply for the other variables.

FLINT has a resultant of its own, but it cannot be held to a budget, and gives no common root.
"""

from typing import NamedTuple

from isocline.algebra.polynomials import Poly, coefficients, degree, multiply, power


class Elimination(NamedTuple):
    resultant: Poly
    linear: Poly | None
    """The subresultant of degree one. Where its slope is not zero, it gives the common root."""


def eliminate(f: Poly, g: Poly, v: int) -> Elimination:
    """The resultant in v up to sign, by the subresultant sequence (Collins 1967).

    As in Cohen, A Course in Computational Algebraic Number Theory, algorithm 3.3.7.
    """
    x = f.context().gen(v)
    a, b = sorted((coefficients(f, v), coefficients(g, v)), key=len, reverse=True)
    lead = h = x**0
    linear = None
    while len(b) > 1:
        gap = len(a) - len(b)
        # Dividing by this known factor is what keeps the coefficients from growing exponentially.
        divisor = multiply(lead, power(h, gap))
        a, b = b, [c / divisor for c in _pseudo_remainder(a, b)]
        lead = a[-1]
        if gap:
            h = power(lead, gap) / power(h, gap - 1)
        if len(a) == 2 and gap <= 1:
            linear = _joined(a, x)
        elif len(a) == 2:  # degrees were skipped: the subresultant is the multiple led by h
            linear = _joined([multiply(c, h) / lead for c in a], x)
    if not b:
        return Elimination(0 * x, linear)
    n = len(a) - 1
    return Elimination(power(b[0], n) / power(h, max(n - 1, 0)), linear)


def resultant(f: Poly, g: Poly, v: int) -> Poly:
    """Up to sign."""
    return eliminate(f, g, v).resultant


def discriminant(f: Poly, v: int) -> Poly:
    """Up to sign."""
    return resultant(f, f.derivative(v), v) / coefficients(f, v)[-1]


def remainder(f: Poly, g: Poly, v: int) -> Poly:
    """f modulo g in the variable v, up to a power of the leading coefficient of g."""
    if degree(f, v) < degree(g, v):
        return f
    return _joined(_pseudo_remainder(coefficients(f, v), coefficients(g, v)), f.context().gen(v))


def _pseudo_remainder(f: list[Poly], g: list[Poly]) -> list[Poly]:
    """lc(g)^(deg f - deg g + 1) f modulo g, on lists of coefficients from the constant up."""
    *lower, lead = g
    rest = list(f)
    while len(rest) >= len(g):
        top = rest.pop()
        shift = len(rest) - len(lower)
        rest = [multiply(c, lead) for c in rest]
        for k, c in enumerate(lower):
            rest[shift + k] -= multiply(top, c)
    while rest and rest[-1].is_zero():
        rest.pop()
    return rest


def _joined(rising: list[Poly], x: Poly) -> Poly:
    return sum((c * x**k for k, c in enumerate(rising)), 0 * x)
