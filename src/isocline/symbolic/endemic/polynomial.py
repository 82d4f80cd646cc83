"""The polynomial of a chain -> its coefficients, with the constant term written through R0.

The endemic branch meets the disease-free state where the variable is zero, and there the
next-generation matrix K has the eigenvalue 1. So det(I - K) divides the constant term.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from isocline.algebra.polynomials import Poly, coefficients, degree, factors, variables
from isocline.algebra.ring import Ring, factored, is_rational, is_zero
from isocline.symbolic.endemic.glossary import Glossary
from isocline.symbolic.endemic.nesting import nested
from isocline.symbolic.reproduction import Reproduction
from isocline.symbolic.tidy import shortest


@dataclass(frozen=True)
class Threshold:
    """det(I - K), which has the sign of 1 - R0."""

    through_r0: sp.Expr
    in_parameters: sp.Expr


def threshold(reproduction: Reproduction) -> Threshold | None:
    """Where K has one eigenvalue that is not zero, or two."""
    radius, symbol = reproduction.expression, reproduction.symbol
    if radius is None:
        return None
    if is_rational([radius]):
        return Threshold(1 - symbol, 1 - radius)
    if is_rational([radius**2]):
        return Threshold(1 - symbol**2, 1 - radius**2)
    return _of_two_rows(reproduction)


def _of_two_rows(reproduction: Reproduction) -> Threshold | None:
    """The other eigenvalue is the trace less R0. It is negative if the determinant is."""
    K = reproduction.next_generation
    rows = [i for i in range(K.rows) if any(entry != 0 for entry in K.row(i))]
    if len(rows) != 2 or not is_rational(K):
        return None
    (a, b), (c, d) = K.extract(rows, rows).tolist()
    if reproduction.disease_free.premises(reproduction.model).sign(a * d - b * c) >= 0:
        return None
    r0 = reproduction.symbol
    return Threshold((1 - r0) * (1 + r0 - a - d), (1 - a) * (1 - d) - b * c)


def through_r0(
    ring: Ring, p: Poly, variable: sp.Symbol, gap: Threshold, glossary: Glossary
) -> tuple[sp.Expr, ...] | None:
    """From the highest power down. None unless the last is a positive multiple of the gap."""
    constant, *upper = coefficients(p, ring.index[variable])
    if constant.is_zero() or not upper:
        return None
    multiple = _multiple(ring, constant, gap, glossary)
    sign = glossary.sign(multiple)
    if not sign:
        return None
    if sign < 0:
        multiple = _multiple(ring, -constant, gap, glossary)
    numbers = [*(nested(ring, sign * c) for c in reversed(upper)), multiple]
    common = [f for f in sp.Mul.make_args(multiple) if all(_has_factor(c, f) for c in numbers)]
    scale = sp.Mul(*(f for f in common if glossary.sign(f) > 0))
    *higher, last = (c / scale for c in numbers)
    return (*higher, last * gap.through_r0)


def _has_factor(e: sp.Expr, factor: sp.Expr) -> bool:
    return e == 0 or factor in sp.Mul.make_args(e)


def _multiple(ring: Ring, constant: Poly, gap: Threshold, glossary: Glossary) -> sp.Expr:
    """The constant term over the gap: in the names if it is a part of that term."""
    exact = factored(glossary.written_out(ring.expanded(constant)) / gap.in_parameters)
    plain = exact.xreplace({e: name for name, e in glossary.meanings.items() if e.is_Add})
    for part in _parts(constant):
        named = nested(ring, part)
        written = glossary.written_out(named)
        if written.free_symbols >= exact.free_symbols and is_zero(written - exact):
            return shortest(named, plain)
    return plain


def _parts(p: Poly) -> Iterator[Poly]:
    """What may be left of it without transmission: the terms of one sign, or without a symbol."""
    for sign in (1, -1):
        yield p.context().from_dict({m: c for m, c in p.terms() if sign * c > 0})
    for v in sorted(variables(p)):
        yield p.subs({v: 0})


def true_degree(ring: Ring, p: Poly, variable: sp.Symbol, glossary: Glossary) -> int:
    """With the names written out, and without the factors that have no positive root."""
    written = glossary.written_out(nested(ring, p, is_thorough=False))
    plain = Ring([variable], [written])
    numerator = plain.poly(written)
    if numerator.is_zero():
        return 0
    mixed = [f for f in factors(numerator) if len({c > 0 for c in f.coeffs()}) > 1]
    return sum(degree(f, 0) for f in mixed)
