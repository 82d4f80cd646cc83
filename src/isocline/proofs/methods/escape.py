"""An orbit that escapes: a forward-invariant region in which one state grows for ever.

The region is x >= M, with each other state at most a power of U, at least M, zero or free. It is
chosen by the signs of coefficients after x = M + s and y = U/(1 + s). With M >> U >> 1 left as
symbols, the leading coefficients decide.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from enum import Enum, auto
from itertools import product

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import Poly, coefficients, evident_sign, variables
from isocline.model.expressions import is_defined, substituted
from isocline.proofs.locus import Arithmetic
from isocline.proofs.setting import Setting
from isocline.symbolic.field import positive_in
from isocline.verify.checker import Proof
from isocline.verify.goals import Has, Not, Property
from isocline.verify.relations import EQ, GE, LE, Relation
from isocline.verify.rules.bounds import Escape

_FAR, _CAP = sp.Dummy("M"), sp.Dummy("U")


class Role(Enum):
    LARGE = auto()
    CAPPED = auto()
    FREE = auto()
    ABSENT = auto()


Layout = Mapping[sp.Symbol, Role]


def _layouts(setting: Setting) -> Iterator[tuple[sp.Symbol, Layout]]:
    roles = [Role.CAPPED, Role.FREE, Role.LARGE]
    if setting.statement.goal == Not(Has(Property.BOUNDED)):
        roles.append(Role.ABSENT)  # the other goals speak of interior starts only
    for role, x in product(roles, setting.states):
        if role is Role.FREE or setting.signed >= set(setting.states) - {x}:
            yield x, dict.fromkeys(setting.states, role) | {x: Role.LARGE}


def _cap(layout: Layout, y: sp.Symbol, base: sp.Expr) -> sp.Expr:
    """U, U^2, ...: a predator's ceiling must dwarf its prey's."""
    capped = [x for x, role in layout.items() if role is Role.CAPPED]
    return base ** (1 + capped.index(y))


def _demands(setting: Setting, x: sp.Symbol, layout: Layout) -> list[sp.Expr]:
    """What must be positive for all positive values of the states, which now stand for the s."""
    inside = {}
    for y, role in layout.items():
        if role is Role.LARGE:
            inside[y] = _FAR + y
        elif role is Role.CAPPED:
            inside[y] = _cap(layout, y, _CAP) / (1 + y)
        elif role is Role.ABSENT:
            inside[y] = sp.S.Zero
    demands = [substituted(setting.rates[x], inside) - 1 / _FAR]
    for y, role in layout.items():
        if role is Role.CAPPED:
            demands.append(-setting.rates[y].xreplace(inside | {y: _cap(layout, y, _CAP)}))
        elif role is Role.LARGE and y != x:
            demands.append(setting.rates[y].xreplace(inside | {y: _FAR}))
    return demands


def _eventual_sign(p: Poly, shifts: list[int], positive: frozenset[int]) -> int:
    """The sign that every coefficient in the shifts has, for M >> U >> 1 (variables 0 and 1)."""
    parts = [p]
    for v in shifts:
        parts = [c for part in parts for c in coefficients(part, v) if c]
    signs = {
        evident_sign(coefficients(coefficients(part, 0)[-1], 1)[-1], positive) for part in parts
    }
    return signs.pop() if len(signs) == 1 else 0


def _are_met(setting: Setting, demands: list[sp.Expr], layout: Layout) -> bool:
    charts = setting.locus.charts
    if len(charts) != 1 or not all(map(is_defined, demands)):
        return False
    on = Arithmetic(charts[0], demands, first=[_FAR, _CAP, *setting.states])
    atoms = [atom for atom in on.ring.symbols if not atom.is_Symbol]
    if any(atom.has(*setting.states, _FAR, _CAP) for atom in atoms):
        return False
    shifts = list(range(2, 2 + len(layout)))
    positive = positive_in(on.ring, charts[0].positive)
    unsigned = {
        v for v, y in zip(shifts, layout) if y not in setting.signed and layout[y] is Role.FREE
    }
    for value in map(on, demands):
        if not value or unsigned & (variables(value.num) | variables(value.den)):
            return False
        if (
            _eventual_sign(value.num, shifts, positive)
            * _eventual_sign(value.den, shifts, positive)
            <= 0
        ):
            return False
    return True


def _promising(setting: Setting) -> Iterator[tuple[sp.Symbol, Layout, list[sp.Expr]]]:
    for x, layout in _layouts(setting):
        is_met = False
        with suppress(budget.OverBudget, ZeroDivisionError), budget.cap(2e7):
            demands = _demands(setting, x, layout)
            is_met = _are_met(setting, demands, layout)
        if is_met:
            yield x, layout, demands


def escapes_always(setting: Setting) -> bool:
    """Whether the leading coefficients show such a region for every parameter set.

    That is exact, but has no certificate: it is a remark on a counterexample, and no verdict.
    """
    return next(_promising(setting), None) is not None


def _rule(setting: Setting, x: sp.Symbol, layout: Layout, far: int, cap: int) -> Escape:
    walls, start = [], {}
    for y, role in layout.items():
        state = setting.term(y)
        start[y] = {Role.LARGE: far, Role.ABSENT: 0}.get(role, 1)
        if role is Role.LARGE:
            walls.append(Relation(state, GE, setting.term(far)))
        elif role is Role.ABSENT:
            walls.append(Relation(state, EQ))
        elif y in setting.signed:
            walls.append(Relation(state, GE))
        if role is Role.CAPPED:
            walls.append(Relation(state, LE, setting.term(_cap(layout, y, sp.Integer(cap)))))
    speed = setting.term(sp.Rational(1, far))
    return Escape(tuple(walls), setting.by_name(start.items()), setting.names.name(x), speed)


def by_escape(setting: Setting) -> Proof | None:
    for x, layout, demands in _promising(setting):
        for cap, far in product((10**k for k in range(9)), (10**k for k in range(1, 20))):
            if _are_met(setting, [e.xreplace({_FAR: far, _CAP: cap}) for e in demands], layout):
                if proof := setting.complete(_rule(setting, x, layout, far, cap)):
                    return proof
                break
    return None
