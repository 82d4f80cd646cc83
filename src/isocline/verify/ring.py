"""Terms as rational functions, in which each name and each call of a function is a variable.

The invariant: where a term is defined, the denominator of its Ratio is not zero, and the two have
the same value.
"""

from __future__ import annotations

import copy
from collections.abc import Iterable
from dataclasses import dataclass

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from isocline.verify.refusal import Refused, TooLarge, require
from isocline.verify.terms import FUNCTIONS, MAX_BITS, Term, parts

# A file of certificates may come from a stranger, and a call into FLINT cannot be interrupted.
MAX_WORK = 30_000_000  # products of two terms, in one product of polynomials
MAX_TERMS = 200_000  # of a factor of such a product
MAX_DEGREE = 10_000  # of the product


def times(p: fmpq_mpoly, q: fmpq_mpoly) -> fmpq_mpoly:
    if p.is_zero() or q.is_zero():
        return p * q
    bits = p.leading_coefficient().height_bits() + q.leading_coefficient().height_bits()
    is_large = len(p) * len(q) > MAX_WORK or max(len(p), len(q)) > MAX_TERMS
    if is_large or bits > MAX_BITS or p.total_degree() + q.total_degree() > MAX_DEGREE:
        raise TooLarge("a polynomial is too large")
    return p * q


def coefficients(p: fmpq_mpoly, v: int) -> list[fmpq_mpoly]:
    """Those of the powers of variable v."""
    x, listed = p.context().gen(v), []
    while not p.is_zero():
        p, constant = divmod(p, x)
        listed.append(constant)
    return listed


@dataclass(frozen=True)
class Ratio:
    """In lowest terms."""

    num: fmpq_mpoly
    den: fmpq_mpoly

    @staticmethod
    def of(p: fmpq_mpoly) -> Ratio:
        return Ratio(p, p.context().constant(1))

    def __add__(self, other: Ratio) -> Ratio:
        common = self.den.gcd(other.den)
        mine, theirs = self.den / common, other.den / common
        num = times(self.num, theirs) + times(other.num, mine)
        if num.is_zero():
            return Ratio.of(num)
        cancelled = num.gcd(common)
        return Ratio(num / cancelled, times(self.den / cancelled, theirs))

    def __sub__(self, other: Ratio) -> Ratio:
        return self + Ratio(-other.num, other.den)

    def __mul__(self, other: Ratio) -> Ratio:
        g, h = self.num.gcd(other.den), other.num.gcd(self.den)
        return Ratio(times(self.num / g, other.num / h), times(self.den / h, other.den / g))

    def __pow__(self, n: int) -> Ratio:
        if n < 0:
            require(not self.num.is_zero(), "a formula divides by zero")
            scale = self.num.leading_coefficient()
            return Ratio(self.den / scale, self.num / scale) ** -n
        num = den = self.den.context().constant(1)
        for _ in range(n):
            num, den = times(num, self.num), times(den, self.den)
        return Ratio(num, den)

    def has(self, v: int) -> bool:
        return self.num.degrees()[v] > 0 or self.den.degrees()[v] > 0

    def at(self, v: int, value: Ratio) -> Ratio:
        """With `value` for variable v."""
        if not self.has(v):
            return self
        return _horner(self.num, v, value) * _horner(self.den, v, value) ** -1


def _horner(p: fmpq_mpoly, v: int, value: Ratio) -> Ratio:
    total = Ratio.of(p.context().constant(0))
    for c in reversed(coefficients(p, v)):
        total = total * value + Ratio.of(c)
    return total


class Ring:
    """For the variables of some terms. A variable that is `solved` stands for its Ratio."""

    def __init__(self, terms: Iterable[Term]) -> None:
        self.variables = [p for p in parts(terms, skip="if") if p.op == "name" or p.op in FUNCTIONS]
        self.index = {variable: v for v, variable in enumerate(self.variables)}
        self.context = fmpq_mpoly_ctx.get(("v", len(self.variables) + 1), "lex")
        self.solved: dict[int, Ratio] = {}
        self.facts: dict[int, Term] = {}
        self._values: dict[Term, Ratio] = {}
        for v, variable in enumerate(self.variables):
            if variable.op not in ("name", "if"):
                self._identify(v, variable)

    def _identify(self, v: int, call: Term) -> None:
        """A function has one value at equal arguments, and a rational one at a few."""
        arguments = [self.value(argument) for argument in call.args]
        special = _special_value(call, arguments)
        if special is not None:
            self.solved[v] = self.constant(special)
            return
        for other in self.variables[:v]:
            if other.op == call.op and arguments == [self.value(a) for a in other.args]:
                self.solved[v] = self.value(other)
                return

    def copy(self) -> Ring:
        other = copy.copy(self)
        other.facts, other._values = dict(self.facts), dict(self._values)
        return other

    def constant(self, value: fmpq | int) -> Ratio:
        return Ratio.of(self.context.constant(value))

    def solve(self, v: int, value: Ratio) -> None:
        self.solved = {u: old.at(v, value) for u, old in self.solved.items()} | {v: value}
        self._values = {term: old for term, old in self._values.items() if not old.has(v)}

    def value(self, term: Term) -> Ratio:
        if term not in self._values:
            self._values[term] = self._convert(term)
        return self._values[term]

    def _convert(self, term: Term) -> Ratio:
        if term in self.index:
            v = self.index[term]
            if v in self.solved:
                return self.solved[v]
            return Ratio.of(self.context.gen(v))
        match term.op:
            case "number":
                return self.constant(term.number)
            case "fact" if int(term.number.p) in self.facts:
                return self.value(self.facts[int(term.number.p)])
            case "power":
                return self.value(term.args[0]) ** int(term.number.p)
            case "sum":
                return sum(map(self.value, term.args), self.constant(0))
            case "product":
                total = self.constant(1)
                for factor in term.args:
                    total *= self.value(factor)
                    if total.num.is_zero():
                        break
                return total
        raise Refused(f"{term.name or term.op} has no meaning here")


def _special_value(call: Term, arguments: list[Ratio]) -> fmpq | None:
    if not arguments or not (arguments[0].num.is_constant() and arguments[0].den.is_constant()):
        return None
    u = sum(arguments[0].num.coeffs(), fmpq(0)) / arguments[0].den.leading_coefficient()
    if call.op == "root" and u >= 0:
        n = int(call.args[1].number.p)
        root = fmpq(u.p.root(n), u.q.root(n))
        if root**n == u:
            return root
        return None
    if u == 0 and call.op in ("sin", "atan", "abs", "pow"):
        return fmpq(0)
    if (call.op, u) in (("exp", 0), ("cos", 0), ("pow", 1)):
        return fmpq(1)
    if (call.op, u) == ("log", 1):
        return fmpq(0)
    return None
