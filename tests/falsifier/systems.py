"""A model, with its equilibria by exact elimination and its solutions by SciPy."""

import warnings
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np
import sympy as sp
from scipy.integrate import LSODA
from sympy.polys.groebnertools import groebner

from .formulas import TIME, TINY, Relation, abscissa, mp, ordered, real_roots, value

_END, _STEPS, _FAR = 1e9, 2000, 1e7
_SLICES = [sp.Rational(n, 8) for n in (1, 4, 8, 24)]


class Run(NamedTuple):
    """The end is "settled", "escaped", "left" (the orthant), "cycling" or "unknown"."""

    end: str
    states: np.ndarray


@dataclass(eq=False)
class System:
    rates: dict
    real: tuple = ()
    assume: tuple = ()
    total: Relation | None = None
    """The sum of all states, and the parameter that it equals."""
    is_total_declared: bool = True
    """If not, the start fixes it."""
    infected: tuple = ()
    r0: sp.Expr | None = None
    _known: dict = field(default_factory=dict)

    @cached_property
    def states(self):
        return tuple(self.rates)

    @cached_property
    def parameters(self):
        formulas = sp.Tuple(*self.rates.values(), self.total.right if self.total else 0)
        return ordered(formulas.free_symbols - {*self.states, TIME})

    @cached_property
    def is_autonomous(self):
        return not sp.Tuple(*self.rates.values()).has(TIME)

    @cached_property
    def faces(self):
        sizes = range(len(self.states) + 1)
        return [face for size in sizes for face in combinations(self.states, size)]

    @cached_property
    def jacobian(self):
        return sp.Matrix(list(self.rates.values())).jacobian(self.states)

    @cached_property
    def level(self):
        """The last state in terms of the others, if there is a total."""
        last = self.states[-1]
        return {last: last - self.total.gap} if self.total else {}

    @cached_property
    def reduced_jacobian(self):
        free = [x for x in self.states if x not in self.level]
        return sp.Matrix([self.rates[x].xreplace(self.level) for x in free]).jacobian(free)

    def along(self, function):
        return function.diff(TIME) + sum(function.diff(x) * f for x, f in self.rates.items())

    def growth(self, point):
        """The rate at which the fastest disturbance of an equilibrium grows, on its level set."""
        rows = self.reduced_jacobian.tolist()
        return abscissa([[value(entry, point) for entry in row] for row in rows])

    def _remembered(self, key, compute):
        if key not in self._known:
            self._known[key] = compute()
        return self._known[key]

    def _numbers(self, values):
        return tuple(values[p] for p in self.parameters)

    # Equilibria

    def resting(self, face):
        """Polynomials that vanish at rest on a face, and one that must not; None on a pole."""

        def compute():
            zeros = {x: sp.S.Zero for x in self.states if x not in face}
            rates = [*self.rates.values(), *([self.total.gap] if self.total else [])]
            poles = [p.base for p in sp.Tuple(*rates).atoms(sp.Pow) if p.exp.is_negative]
            if any(pole.xreplace(zeros) == 0 for pole in poles):
                return None
            tops = [sp.numer(sp.together(f.xreplace(zeros))) for f in (*rates, *poles)]
            zero = [_without(top, face) for top in tops[: len(rates)]]
            return zero, sp.Mul(*{*face, *tops[len(rates) :]})

        return self._remembered(face, compute)

    def equilibria(self, values, face):
        """The feasible ones with just these states present, and whether that list is complete."""

        def compute():
            if self.resting(face) is None:
                return [], True
            zero, nonzero = self.resting(face)
            roots, is_complete = _solutions(
                [p.xreplace(values) for p in zero], nonzero.xreplace(values), face
            )
            feasible = [r for r in roots if all(r[x] > TINY or x in self.real for x in face)]
            return [dict.fromkeys(self.states, mp.zero) | r for r in feasible], is_complete

        return self._remembered((self._numbers(values), face), compute)

    # Solutions

    @cached_property
    def _field(self):
        """A state that divides its rate is followed by its logarithm, so it keeps its sign."""
        heads = {x: sp.cancel(f / x) for x, f in self.rates.items()}
        logs = [x not in self.real and sp.denom(f).subs(x, 0) != 0 for x, f in heads.items()]
        rates = [heads[x] if is_log else self.rates[x] for x, is_log in zip(self.states, logs)]
        return np.array(logs), sp.lambdify([self.states, self.parameters], rates, "math")

    def run(self, values, start):
        numbers = tuple(map(float, self._numbers(values)))
        start = tuple(float(start[x]) for x in self.states)
        with warnings.catch_warnings(action="ignore"):
            return self._remembered((numbers, start, "run"), lambda: self._run(numbers, start))

    def _run(self, numbers, start):
        (logs, rates), start = self._field, np.array(start)
        held = logs & (start == 0)
        signed = np.array([x not in self.real for x in self.states])

        def state(u):
            return np.where(held, 0, np.where(logs, np.exp(u), u))

        def slope(_, u):
            return np.where(held, 0, rates(state(u), numbers))

        first = np.where(logs & ~held, np.log(start), start)
        solver, path = LSODA(slope, 0, first, _END, rtol=1e-8, atol=1e-11), [start]
        for _ in range(_STEPS):
            solver.step()
            now = state(solver.y)
            if solver.status == "failed" or not np.isfinite(now).all():
                return Run("unknown", np.array(path))
            path.append(now)
            if abs(now).max() > _FAR:
                return Run("escaped", np.array(path))
            if (now[signed] < -1e-4).any():
                return Run("left", np.array(path))
            if solver.status == "finished":
                return Run("settled", np.array(path))
        return Run("cycling" if _repeats(np.array(path)) else "unknown", np.array(path))


def _repeats(path):
    """Whether the last two thirds swing to and fro, between the same extremes."""
    _, before, after = np.array_split(path, 3)
    swing = np.ptp(after, axis=0)
    widest = after[:, swing.argmax()]
    turns = np.count_nonzero(np.diff(widest > widest.mean()))
    drift = abs(swing - np.ptp(before, axis=0)).max()
    return 4 <= turns < 60 and swing.max() > 1e-2 and drift < 1e-3 * swing.max()


def _without(polynomial, states):
    """The polynomial, less its factors that are these states."""
    polynomial = sp.expand(polynomial)
    for x in states:
        while polynomial != 0 and polynomial.xreplace({x: 0}) == 0:
            polynomial = sp.expand(polynomial / x)
    return polynomial


def _solutions(zero, nonzero, unknowns):
    """The real solutions, and whether they are finitely many. Of a continuum, a few points."""
    # w keeps `nonzero` from zero. The mixture u tells the solutions apart, so each unknown is a
    # polynomial in it.
    ring, w, *xs, u = sp.ring([sp.Dummy(), *unknowns, sp.Dummy()], sp.QQ)
    mixture = u - sum(x * sp.QQ(101, 37) ** k for k, x in enumerate(xs))
    basis = groebner([*filter(None, map(ring, zero)), w * ring(nonzero) - 1, mixture], ring)
    if basis == [ring.one]:
        return [], True
    if any(basis[-1].degrees()[:-1]):
        free = next(s for s, x in zip(unknowns, xs) if not x.rem(basis).is_ground)
        slices = (_solutions([*zero, free - number], nonzero, unknowns) for number in _SLICES)
        return [root for roots, _ in slices for root in roots], False
    if (simple := basis[-1].sqf_part()) != basis[-1]:
        basis = groebner([*basis, simple], ring)
    if len(basis) != ring.ngens:
        return [], False
    symbol = ring.symbols[-1]
    forms = {s: (x.rem(basis)).as_expr() for s, x in zip(unknowns, xs)}
    coefficients = [value(c, {}) for c in sp.Poly(basis[-1].as_expr(), symbol).all_coeffs()]
    roots = real_roots(coefficients)
    return [{x: value(f, {symbol: root}) for x, f in forms.items()} for root in roots], True
