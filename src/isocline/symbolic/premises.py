"""What a model's assumptions say of a sign, and the inequalities that must be asked beside them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from math import prod
from typing import NamedTuple

import sympy as sp

from isocline.algebra.polynomials import coefficients, degree, evident_sign, variables
from isocline.algebra.ring import Ratio, Ring
from isocline.algebra.signs import Region
from isocline.model import Model
from isocline.model.expressions import excess, is_defined
from isocline.symbolic.coordinates import inequality
from isocline.symbolic.field import positive_in
from isocline.symbolic.tidy import size, tidy

Numbers = Mapping[sp.Symbol, sp.Expr]

_LONGEST_BOUND = 12  # symbols; substituting a longer one costs more than it proves
_STRICT, _WEAK = (">", "<"), (">=", "<=")


class Requirement(NamedTuple):
    """That `quantity` is positive; if not `is_strict`, it may also be zero."""

    quantity: sp.Expr
    is_strict: bool = True


def holds(condition: sp.Rel, numbers: Numbers) -> bool | None:
    """None if a symbol has no number. An inequality fails where it is undefined or not real."""
    value = sp.sympify(excess(condition).xreplace(numbers))
    if not is_defined(value):
        return False
    if value.free_symbols:
        return None
    if not value.is_Rational:
        value = value.evalf(40, chop=True)
    if not value.is_real:
        return False
    if condition.rel_op in _STRICT:
        return bool(value > 0)
    return bool(value >= 0)


def failing(conditions: Iterable[sp.Rel], numbers: Numbers) -> tuple[sp.Rel, ...]:
    return tuple(c for c in conditions if holds(c, numbers) is False)


@dataclass(frozen=True)
class Premises:
    """The symbols that are positive, and inequalities that are given."""

    positive: frozenset[sp.Symbol]
    facts: tuple[sp.Rel, ...] = ()

    @staticmethod
    def of(model: Model) -> Premises:
        """The inequalities in parameters alone, less any that the model's own values break."""
        negative = {p for p, value in model.values.items() if value.is_negative}
        facts = [
            fact
            for fact in model.assume
            if fact.rel_op in (*_STRICT, *_WEAK)
            and fact.free_symbols <= set(model.parameters)
            and holds(fact, model.values) is not False
        ]
        return Premises(model.positive - negative, tuple(facts))

    def assuming(
        self, facts: Iterable[sp.Rel] = (), positive: Iterable[sp.Symbol] = ()
    ) -> Premises:
        return replace(self, positive=self.positive.union(positive), facts=(*self.facts, *facts))

    def sign(self, e: sp.Expr, strict: bool = True) -> int:
        """+1 or -1 if that is proved, else 0. If not `strict`, `e` may also be zero."""
        if e.is_Rational:
            return int(sp.sign(e))
        if e in self.positive or _is_square_root(e):
            return 1
        # By the parts first: multiplying out would hide a factor such as 1 - p.
        if e.is_Mul and (sign := prod(self.sign(part, strict) for part in e.args)):
            return sign
        if e.is_Pow and e.exp.is_Integer and (sign := self.sign(e.base, strict)):
            return sign if e.exp % 2 else 1
        if e.is_Add:
            signs = {self.sign(term, strict) for term in e.args}
            if signs in ({1}, {-1}):
                return signs.pop()
        return self._sign_of_whole(e, strict)

    def presumed_sign(self, e: sp.Expr) -> int:
        """The sign that an author means: in 1 - p, p is a fraction. A guide, and no proof."""
        if sign := self.sign(e, strict=False):
            return sign
        if e.is_Mul:
            return prod(map(self.presumed_sign, e.args))
        if e.is_Pow and e.exp.is_Integer:
            return int(self.presumed_sign(e.base) ** abs(e.exp))
        if e.is_Add:
            if constant := e.as_coeff_Add()[0]:
                return int(sp.sign(constant))
            signs = set(map(self.presumed_sign, e.args))
            if len(signs) == 1:
                return signs.pop()
        return 0

    def decided(self, e: sp.Expr) -> sp.Expr:
        """With the cases of a piecewise rate chosen, such as that treatment is below capacity."""
        signs = {test: self.sign(excess(test)) for test in e.atoms(sp.Lt, sp.Le, sp.Gt, sp.Ge)}
        return e.xreplace({test: sp.sympify(sign > 0) for test, sign in signs.items() if sign})

    def refutes(self, requirement: Requirement) -> bool:
        """Whether it fails throughout, but perhaps for an edge of the assumptions."""
        if not Ring((), [requirement.quantity]).ratio(requirement.quantity):
            return requirement.is_strict
        return self.sign(requirement.quantity, strict=False) < 0

    def conditions(self, requirements: Iterable[Requirement]) -> tuple[sp.Rel, ...]:
        """The requirements that are not proved, less those that follow from shorter ones."""
        left_open = [
            r
            for r in dict.fromkeys(requirements)
            if r.quantity != 0 and self.sign(r.quantity, r.is_strict) <= 0
        ]
        kept: list[sp.Rel] = []
        for r in sorted(left_open, key=lambda r: (size(self._condition(r)), not r.is_strict)):
            known = self.assuming(kept)
            if known.sign(r.quantity, r.is_strict) <= 0:
                kept.append(known._condition(r))
        strict = {excess(c) for c in kept if c.rel_op in _STRICT}
        needed = [c for c in kept if c.rel_op in _STRICT or excess(c) not in strict]
        return tuple(dict.fromkeys(needed))

    def _condition(self, requirement: Requirement) -> sp.Rel:
        """Without the factors whose signs are known."""
        ring = Ring((), [requirement.quantity])
        rest = sp.S.One
        for factor in sp.Mul.make_args(ring.factored(ring.ratio(requirement.quantity))):
            if sign := self.sign(factor):
                rest *= sign
            else:
                rest *= factor
        if rest.is_Pow and rest.exp == -1:
            return inequality(tidy(rest.base))
        return inequality(tidy(rest), requirement.is_strict)

    def _sign_of_whole(self, e: sp.Expr, strict: bool) -> int:
        slacks = [sp.Dummy() for _ in range(3 * len(self.facts))]
        ring = Ring(slacks, [e, *map(excess, self.facts)])
        roots = [s for s in ring.symbols if _is_square_root(s)]
        positive = frozenset(
            v for v, s in enumerate(ring.symbols) if _is_positive(s, self.positive)
        )
        value = ring.ratio(e)
        if not value:
            return 0
        facts = [(ring.ratio(excess(f)), f.rel_op in _STRICT) for f in self.facts]
        usable = [fact for fact, is_strict in facts if is_strict or not strict]
        if sign := Region(positive).assuming(*usable).sign(value, strict):
            return sign
        bounds = [fact for fact, f in zip(facts, self.facts) if size(f) <= _LONGEST_BOUND]
        if sign := _sign_by_slacks(value, bounds, positive, len(slacks), strict):
            return sign
        return self._sign_of_surd(ring, value, roots)

    def _sign_of_surd(self, ring: Ring, value: Ratio, roots: list[sp.Expr]) -> int:
        """a + b sqrt(D) has the sign of b if b^2 D > a^2, and that of a if b^2 D < a^2."""
        present = [root for root in roots if degree(value.num, ring.index[root]) > 0]
        if len(present) != 1 or degree(value.num, ring.index[present[0]]) != 1:
            return 0
        a, b = map(ring.factored, coefficients(value.num, ring.index[present[0]]))
        if a == 0 or present[0].base.has(*roots):
            return 0
        larger = {1: b, -1: a}.get(self.sign(b**2 * present[0].base - a**2))
        if larger is None:
            return 0
        return self.sign(larger) * self.sign(ring.factored(value.den))


def _is_square_root(e: sp.Expr) -> bool:
    return bool(e.is_Pow and e.exp == sp.S.Half)


@lru_cache(maxsize=2**12)  # SymPy is slow to sign a function, and the same few come up each time
def _is_positive(generator: sp.Expr, positive: frozenset[sp.Symbol]) -> bool:
    if generator.is_Symbol:
        return generator in positive
    if _is_square_root(generator):
        return True
    return 0 in positive_in(Ring([generator], [generator]), positive)


def _sign_by_slacks(
    value: Ratio,
    facts: list[tuple[Ratio, bool]],
    positive: frozenset[int],
    slacks: int,
    strict: bool,
) -> int:
    """Write each bound k p < c as p = c/(k (1 + t)) with t > 0, and read the sign off the terms.

    This uses many bounds at once, as a determinant in several fractions needs. The first `slacks`
    variables of the ring serve as the t.
    """
    gens = value.num.context().gens()
    may_vanish: set[int] = set()
    for t in range(slacks):
        if not facts:
            break
        (fact, is_strict), *facts = facts
        bound = fact.num * evident_sign(fact.den, positive, may_vanish)
        for p in sorted(variables(bound) & positive):
            if p < slacks or degree(bound, p) != 1:
                continue
            c, slope = coefficients(bound, p)
            if c and evident_sign(slope, positive, may_vanish) < 0:
                below = Ratio.of(c, -slope * (1 + gens[t]))
                value = value.at(p, below)
                facts = [(other.at(p, below), is_so) for other, is_so in facts]
                facts.append((Ratio.of(c), True))
                if is_strict or not strict:
                    positive |= {t}
                else:
                    may_vanish.add(t)
                break
    return prod(evident_sign(part, positive, may_vanish) for part in (value.num, value.den))
