"""Formulas and relations. Sixty digits tell a point on a boundary from one beside it."""

import re
from typing import NamedTuple

import mpmath
import sympy as sp

mp = mpmath.mp.clone()
mp.dps = 60
TINY = mp.mpf(10) ** -30
TIME, R0 = sp.symbols("t R_0")

_SIGNS = {"<": {-1}, "<=": {-1, 0}, "=": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
_FUNCTIONS = {sp.log: mp.log, sp.exp: mp.exp, sp.Abs: abs}


class Undefined(Exception):
    pass


def star(x):
    return sp.Symbol(f"{x}_star")


def ordered(symbols):
    return sorted(symbols, key=str)


def parse(text):
    names = {name: sp.Symbol(name) for name in re.findall(r"[A-Za-z]\w*\b(?!\()", text)}
    functions = {"rootof": sp.Function("rootof"), "abs": sp.Abs}
    return sp.sympify(text, names | functions, rational=True)


def show(formula):
    return re.sub(r"(\w+)_star", r"(\1^*)", str(formula))


def value(formula, point):
    """The point's values may be numbers of SymPy or of mpmath."""
    if not isinstance(formula, sp.Basic):
        return mp.mpmathify(formula)
    if formula.is_Symbol:
        return value(point[formula], point)
    if formula.is_Rational:
        return mp.mpf(formula.p) / formula.q
    if formula.is_Atom:
        if not formula.is_finite:
            raise Undefined
        return mp.mpmathify(formula.evalf(mp.dps))
    parts = [value(part, point) for part in formula.args]
    if formula.is_Add:
        total = mp.fsum(parts)
        return total if abs(total) > TINY * max(map(abs, parts)) else mp.zero
    if formula.is_Mul:
        return mp.fprod(parts)
    if formula.func.__name__ == "rootof":
        low, high, *coefficients = parts
        return next(r for r in real_roots(coefficients[::-1]) if low <= r <= high)
    if parts[0] == 0 and (formula.func is sp.log or (formula.is_Pow and parts[1] < 0)):
        raise Undefined
    return parts[0] ** parts[1] if formula.is_Pow else _FUNCTIONS[formula.func](*parts)


def real_roots(coefficients):
    """Of a polynomial without repeated roots, given from its highest power."""
    roots = mp.polyroots(coefficients, maxsteps=500, extraprec=300)
    return sorted(root.real for root in roots if abs(root.imag) < TINY)


class Relation(NamedTuple):
    left: sp.Expr
    sign: str
    right: sp.Expr = sp.S.Zero

    @property
    def gap(self):
        return self.left - self.right

    def holds(self, point):
        """None where it is undefined."""
        try:
            left, right = value(self.left, point), value(self.right, point)
        except Undefined:
            return None
        gap = left - right
        if abs(gap) <= TINY * (1 + abs(left)):
            return 0 in _SIGNS[self.sign]
        if abs(gap.imag) > TINY:
            return False if self.sign == "=" else None
        return (1 if gap.real > 0 else -1) in _SIGNS[self.sign]

    def negated(self):
        others = {-1, 0, 1} - _SIGNS[self.sign]
        return self._replace(sign=next(sign for sign in _SIGNS if _SIGNS[sign] == others))

    def replaced(self, values):
        return Relation(self.left.xreplace(values), self.sign, self.right.xreplace(values))

    def __str__(self):
        return f"{show(self.left)} {self.sign} {show(self.right)}"


def all_hold(relations, point):
    return all(relation.holds(point) for relation in relations)


def abscissa(rows):
    """The largest real part of a matrix's eigenvalues; exactly zero if it is on the axis."""
    if len(rows) == 1:
        largest = rows[0][0]
    else:
        largest = max(z.real for z in mp.eig(mp.matrix(rows), right=False))
    # A fourfold eigenvalue keeps a quarter of the digits.
    return float(largest) if abs(largest) > 1e-13 else 0.0
