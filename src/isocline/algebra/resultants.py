"""Subresultants: eliminating one variable from two polynomials."""

from typing import NamedTuple

from isocline.algebra.polynomials import Poly, coefficients, degree, multiply, power


class Elimination(NamedTuple):
    resultant: Poly
    linear: Poly | None
    """The subresultant of degree one. Where its slope is not zero, it gives the common root."""


def _pseudo_remainder(f: list[Poly], g: list[Poly]) -> list[Poly]:
    """lc(g)^(deg f - deg g + 1) f modulo g, on lists of coefficients from the constant up."""
    f, lead = list(f), g[-1]
    while len(f) >= len(g):
        top = f.pop()
        shift = len(f) - len(g) + 1
        f = [multiply(c, lead) for c in f]
        for k, c in enumerate(g[:-1]):
            f[shift + k] -= multiply(top, c)
    while f and f[-1].is_zero():
        f.pop()
    return f


def _joined(cs: list[Poly], x: Poly) -> Poly:
    return sum((c * x**k for k, c in enumerate(cs)), 0 * x)


def remainder(f: Poly, g: Poly, v: int) -> Poly:
    """f modulo g in the variable v, up to a power of the leading coefficient of g."""
    if degree(f, v) < degree(g, v):
        return f
    return _joined(_pseudo_remainder(coefficients(f, v), coefficients(g, v)), f.context().gen(v))


def eliminate(f: Poly, g: Poly, v: int) -> Elimination:
    """The resultant in v up to sign, by Collins's subresultant sequence, within the budget."""
    x = f.context().gen(v)
    a, b = sorted((coefficients(f, v), coefficients(g, v)), key=len, reverse=True)
    lead = h = x**0
    linear = None
    while len(b) > 1:
        gap = len(a) - len(b)
        divisor = multiply(lead, power(h, gap))
        a, b = b, [c / divisor for c in _pseudo_remainder(a, b)]
        lead = a[-1]
        if gap:
            h = power(lead, gap) / power(h, gap - 1)
        if len(a) == 2:
            linear = _joined(a if gap <= 1 else [multiply(c, h) / lead for c in a], x)
    if not b:
        return Elimination(0 * x, linear)
    n = len(a) - 1
    return Elimination(power(b[0], n) / power(h, max(n - 1, 0)), linear)


def resultant(f: Poly, g: Poly, v: int) -> Poly:
    return eliminate(f, g, v).resultant


def discriminant(f: Poly, v: int) -> Poly:
    """The discriminant up to sign."""
    return resultant(f, f.derivative(v), v) / coefficients(f, v)[-1]
