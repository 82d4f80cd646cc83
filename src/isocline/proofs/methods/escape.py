"""An orbit that escapes: a forward-invariant region in which one state grows for ever.

The region is x >= M, with each other state at most a power of U, at least M, zero or free. It is
invariant by Nagumo's theorem, and in it x' > 1/M. After x = M + s and y = U/(1 + s), those
conditions are on all positive s, so the signs of coefficients may show them. With M >> U >> 1 left
as symbols, the leading coefficients decide; and then numbers are sought that are large enough.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from itertools import product

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import Poly, coefficients, evident_sign, variables
from isocline.algebra.ring import Ratio
from isocline.model.expressions import is_defined, substituted
from isocline.proofs.locus import Arithmetic
from isocline.proofs.methods.table import refutes
from isocline.proofs.setting import Setting
from isocline.symbolic.field import positive_in
from isocline.verify.checker import Proof
from isocline.verify.goals import Has, Not, Property
from isocline.verify.relations import EQ, GE, LE, Relation
from isocline.verify.rules.bounds import Escape

_FAR, _CAP = sp.Dummy("M"), sp.Dummy("U")
# The numbers that are tried for U and M. M must dwarf the powers of U, so it goes further.
_CAPS = [10**k for k in range(9)]
_FARS = [10**k for k in range(1, 20)]
_MOST_WORK = 2e7  # products of two terms in one step, as for an implication


class Role(Enum):
    LARGE = auto()
    CAPPED = auto()
    FREE = auto()
    ABSENT = auto()


@dataclass(frozen=True)
class _Region:
    growing: sp.Symbol
    roles: Mapping[sp.Symbol, Role]

    def having(self, role: Role) -> list[sp.Symbol]:
        return [y for y, own in self.roles.items() if own is role]

    def ceiling(self, y: sp.Symbol, cap: sp.Expr) -> sp.Expr:
        """U, U^2, ...: a predator's ceiling must dwarf its prey's."""
        return cap ** (1 + self.having(Role.CAPPED).index(y))


@refutes(Property.BOUNDED, Property.GLOBALLY_STABLE, Property.PERMANENT)
def by_escape(setting: Setting) -> Proof | None:
    for region, demands in _promising(setting):
        rule = _with_numbers(setting, region, demands)
        if rule is None:
            continue
        proof = setting.complete(rule)
        if proof is not None:
            return proof
    return None


def escapes_always(setting: Setting) -> bool:
    """Whether the leading coefficients show such a region for every parameter set.

    That is exact, but has no certificate: it is a remark on a counterexample, and no verdict.
    """
    return next(_promising(setting), None) is not None


def _promising(setting: Setting) -> Iterator[tuple[_Region, list[sp.Expr]]]:
    """The regions that serve if M >> U >> 1, each with its demands."""
    for region in _regions(setting):
        are_met = False
        with suppress(budget.OverBudget, ZeroDivisionError), budget.cap(_MOST_WORK):
            demands = _demands(setting, region)
            are_met = _are_met(setting, region, demands)
        if are_met:
            yield region, demands


def _regions(setting: Setting) -> Iterator[_Region]:
    """One state grows, and all the others have one role."""
    roles = [Role.CAPPED, Role.FREE, Role.LARGE]
    if setting.statement.goal == Not(Has(Property.BOUNDED)):
        roles.append(Role.ABSENT)  # the other goals speak of interior starts only
    for role, x in product(roles, setting.states):
        if role is Role.FREE or setting.signed >= set(setting.states) - {x}:
            yield _Region(x, dict.fromkeys(setting.states, role) | {x: Role.LARGE})


def _demands(setting: Setting, region: _Region) -> list[sp.Expr]:
    """What must be positive for all positive values of the states, which now stand for the s."""
    inside = {y: _FAR + y for y in region.having(Role.LARGE)}
    inside |= {y: region.ceiling(y, _CAP) / (1 + y) for y in region.having(Role.CAPPED)}
    inside |= dict.fromkeys(region.having(Role.ABSENT), sp.S.Zero)
    demands = [substituted(setting.rates[region.growing], inside) - 1 / _FAR]
    for y in region.having(Role.CAPPED):  # it falls at its ceiling
        demands.append(-setting.rates[y].xreplace(inside | {y: region.ceiling(y, _CAP)}))
    for y in region.having(Role.LARGE):  # it rises at its floor
        if y != region.growing:
            demands.append(setting.rates[y].xreplace(inside | {y: _FAR}))
    return demands


def _are_met(setting: Setting, region: _Region, demands: list[sp.Expr]) -> bool:
    charts = setting.locus.charts
    if len(charts) != 1 or not all(map(is_defined, demands)):
        return False
    on = Arithmetic(charts[0], demands, first=[_FAR, _CAP, *setting.states])
    functions = [g for g in on.ring.symbols if not g.is_Symbol]
    if any(function.has(*setting.states, _FAR, _CAP) for function in functions):
        return False
    shifts = on.ring.indices(setting.states)
    positive = positive_in(on.ring, charts[0].positive)
    real = set(on.ring.indices(y for y in region.having(Role.FREE) if y not in setting.signed))
    return all(_is_eventually_positive(on(e), shifts, positive, real) for e in demands)


def _is_eventually_positive(
    value: Ratio, shifts: Sequence[int], positive: frozenset[int], real: set[int]
) -> bool:
    if not value or real & (variables(value.num) | variables(value.den)):
        return False
    top, bottom = (_eventual_sign(p, shifts, positive) for p in (value.num, value.den))
    return top * bottom > 0


def _eventual_sign(p: Poly, shifts: Sequence[int], positive: frozenset[int]) -> int:
    """The sign that every coefficient in the shifts has, or 0. M and U are variables 0 and 1."""
    parts = [p]
    for v in shifts:
        parts = [c for part in parts for c in coefficients(part, v) if not c.is_zero()]
    leading_in_far = [coefficients(part, 0)[-1] for part in parts]
    signs = {evident_sign(coefficients(part, 1)[-1], positive) for part in leading_in_far}
    if len(signs) != 1:
        return 0
    return signs.pop()


def _with_numbers(setting: Setting, region: _Region, demands: list[sp.Expr]) -> Escape | None:
    """With the least U, and then the least M, that meet the demands."""
    for cap, far in product(_CAPS, _FARS):
        if _are_met(setting, region, [e.xreplace({_FAR: far, _CAP: cap}) for e in demands]):
            return _rule(setting, region, far, cap)
    return None


def _rule(setting: Setting, region: _Region, far: int, cap: int) -> Escape:
    term, walls, start = setting.term, [], {}
    for y, role in region.roles.items():
        if role is Role.LARGE:
            start[y] = far
            walls.append(Relation(term(y), GE, term(far)))
        elif role is Role.ABSENT:
            start[y] = 0
            walls.append(Relation(term(y), EQ))
        else:
            start[y] = 1
            if y in setting.signed:
                walls.append(Relation(term(y), GE))
            if role is Role.CAPPED:
                walls.append(Relation(term(y), LE, term(region.ceiling(y, sp.Integer(cap)))))
    names, speed = setting.names, term(sp.Rational(1, far))
    return Escape(tuple(walls), names.by_name(start.items()), names.name(region.growing), speed)
