"""A model with one or two parameters left free, as bifurcation analysis needs it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import product
from typing import Any, NamedTuple

import mpmath
import sympy as sp
from flint import arb, ctx

from isocline.algebra.intervals import ball
from isocline.algebra.polynomials import divides
from isocline.algebra.ring import Ratio, is_rational
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import derivative, exact
from isocline.names import find
from isocline.numeric.equilibria import at_values
from isocline.numeric.totals import totals_of
from isocline.numeric.values import Value
from isocline.symbolic.conservation import Law, laws, reduced
from isocline.symbolic.field import Field, require_autonomous

DIGITS = 60


class Range(NamedTuple):
    parameter: sp.Symbol
    low: sp.Rational
    high: sp.Rational


def ranges_of(model: Model, vary: Mapping[Any, Sequence[Any]]) -> list[Range]:
    ranges = []
    for name, ends in vary.items():
        p = find(name, model.parameters, "parameter")
        low, high = map(exact, ends) if len(ends) == 2 else (sp.S.One, sp.S.Zero)
        if not (low.is_Rational and high.is_Rational and low < high):
            raise InputError(
                f"the range of {p} is not a low and a higher number", f"Write --vary {p}=1:10."
            )
        ranges.append(Range(p, low, high))
    return ranges


@dataclass(frozen=True, eq=False)
class Unfolding:
    model: Model
    ranges: Sequence[Range]

    def __post_init__(self) -> None:
        require_autonomous(self.model)

    @cached_property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        return tuple(r.parameter for r in self.ranges)

    @cached_property
    def rates(self) -> dict[sp.Symbol, sp.Expr]:
        return at_values(self.model, but=self.parameters)

    @cached_property
    def positive(self) -> frozenset[sp.Symbol]:
        return self.model.positive.intersection(self.model.states) | {
            r.parameter for r in self.ranges if r.low >= 0
        }

    @cached_property
    def field(self) -> Field:
        return Field.of(self.rates, self.positive, more=self.parameters)

    @cached_property
    def totals(self) -> dict[Law, sp.Expr]:
        """A level that the varied parameters set moves with them."""
        return totals_of(self.model, laws(self.field), self.parameters)

    @cached_property
    def is_rational(self) -> bool:
        return is_rational([*self.rates.values(), *self.totals.values()])

    @cached_property
    def dependent(self) -> dict[sp.Symbol, sp.Expr]:
        """The states that conservation fixes, in terms of the others."""
        states = self.model.states
        return {
            states[law.dependent]: total + states[law.dependent] - law.total(states)
            for law, total in self.totals.items()
        }

    @cached_property
    def reduced(self) -> dict[sp.Symbol, sp.Expr]:
        return {
            x: rate.xreplace(self.dependent)
            for x, rate in self.rates.items()
            if x not in self.dependent
        }

    def jacobian_at_rest(self, absent: Sequence[int]) -> tuple[list[list[Ratio]], list[Ratio]]:
        """On a face, in the independent states; and the derivative by the first parameter.

        At an equilibrium (x g)' is x g' for a present state, and (a/b)' is a'/b.
        """
        field, zeros, rows = self.field, dict.fromkeys(absent, 0), []
        for i, (rate, x) in enumerate(zip(field.rates, field.ring.gens)):
            x = (
                x
                if i in field.positive and i not in absent and divides(x, rate.num)
                else field.ring.one
            )
            rows.append(
                [
                    Ratio.of((x * (rate.num / x).derivative(j)).subs(zeros), rate.den.subs(zeros))
                    for j in range(field.size + 1)
                ]
            )
        # A total that moves with the parameter takes its dependent state along.
        pulls = {
            law.dependent: field.ring.ratio(total).derivative(field.size)
            for law, total in self.totals.items()
        }
        drift = [
            sum((row[k] * pull for k, pull in pulls.items()), row[-1])
            for x, row in zip(self.model.states, rows)
            if x not in self.dependent
        ]
        return reduced([row[:-1] for row in rows], list(self.totals)), drift

    @cache  # noqa: B019 (an unfolding lives for one analysis, and there are few)
    def partials(self, by: tuple[sp.Symbol, ...]) -> tuple[sp.Expr, ...]:
        return (
            tuple(derivative(e, by[-1]) for e in self.partials(by[:-1]))
            if by
            else tuple(self.reduced.values())
        )


class Germ:
    """The derivatives of the reduced field at one point, to DIGITS digits, for normal forms."""

    def __init__(self, unfolding: Unfolding, point: Mapping[sp.Symbol, arb]) -> None:
        self.unfolding, self._point, self.states = unfolding, point, tuple(unfolding.reduced)
        self.mp = mpmath.mp.clone()
        self.mp.dps = DIGITS
        self._known: dict[tuple[sp.Symbol, ...], Any] = {}
        self.jacobian = self.mp.matrix([list(self.partial(x)) for x in self.states]).T

    def partial(self, *by: sp.Symbol) -> Any:
        by = tuple(sorted(by, key=str))
        if by not in self._known:
            with ctx.workprec(4 * DIGITS):
                values = [ball(e, self._point) for e in self.unfolding.partials(by)]
            self._known[by] = self.mp.matrix(
                [
                    self.mp.mpf(x.mid().str(DIGITS + 5, radius=False)) if x.is_finite() else 0
                    for x in values
                ]
            )
        return self._known[by]

    def form(self, *vectors: Any, also: Sequence[sp.Symbol] = ()) -> Any:
        """The multilinear form of that order."""
        total = self.mp.zeros(len(self.states), 1)
        for indices in product(range(len(self.states)), repeat=len(vectors)):
            by = (*(self.states[i] for i in indices), *also)
            if any(e != 0 for e in self.unfolding.partials(tuple(sorted(by, key=str)))):
                total += self.partial(*by) * self.mp.fprod(v[i] for v, i in zip(vectors, indices))
        return total

    def eigenpair(self, near: complex) -> tuple[Any, Any, Any]:
        """An eigenvalue, its unit eigenvector, and the left one with product 1."""
        if len(self.states) == 1:
            return self.jacobian[0, 0], self.mp.matrix([1]), self.mp.matrix([[1]])
        values, lefts, rights = self.mp.eig(self.jacobian, left=True, right=True)
        k = min(range(len(values)), key=lambda k: abs(values[k] - near))
        right = rights[:, k] / self.mp.norm(rights[:, k])
        return values[k], right, lefts[k, :] / (lefts[k, :] * right)[0]

    def hopf(self, frequency: float, noise: float) -> dict[str, Any]:
        """Kuznetsov's first Lyapunov coefficient, with his division by the frequency."""
        mp, A, (p,) = self.mp, self.jacobian, self.unfolding.parameters
        value, q, left = self.eigenpair(1j * frequency)
        omega, bar = value.imag, q.conjugate()
        try:
            parts = [
                self.form(q, q, bar),
                -2 * self.form(q, mp.lu_solve(A, self.form(q, bar))),
                self.form(bar, mp.lu_solve(2j * omega * mp.eye(A.rows) - A, self.form(q, q))),
            ]
            drift = self.form(q, also=[p]) - self.form(q, mp.lu_solve(A, self.partial(p)))
        except (ZeroDivisionError, TypeError):  # a zero eigenvalue as well, or a resonance
            return {"frequency": float(omega), "criticality": "degenerate"}
        terms = [(left * part)[0] for part in parts]
        coefficient = (
            sum(terms).real / (2 * omega)
            if abs(sum(terms).real) > noise * sum(map(abs, terms))
            else 0
        )
        criticality = "degenerate"
        if coefficient != 0:
            criticality = "supercritical" if coefficient < 0 else "subcritical"
        return {
            "frequency": float(omega),
            "transversality": float(mp.chop((left * drift)[0].real, 1e-40)),
            "lyapunov": float(coefficient),
            "criticality": criticality,
        }

    def direction(self, absent: Sequence[sp.Symbol], noise: float) -> str | None:
        """Forward if the crossing branch is feasible on the side where the critical eigenvalue is
        positive.
        """
        mp = self.mp
        try:
            _, v, left = self.eigenpair(0)
            entering = [v[k] for k, x in enumerate(self.states) if x in absent and abs(v[k]) > 1e-8]
            phase = (entering or [max(v, key=abs)])[0]
            v, left = v * (abs(phase) / phase), left * (phase / abs(phase))
            square = self.form(v, v)
            a = (left * square)[0].real
            if abs(a) <= noise * (1 + mp.norm(square)):  # a pitchfork: the cubic term decides
                a = (
                    left
                    * (
                        self.form(v, v, v)
                        - 3 * self.form(v, mp.lu_solve(self.jacobian + v * left, square))
                    )
                )[0].real
            elif not entering:
                return None
        except (ZeroDivisionError, TypeError):  # the zero eigenvalue is not simple
            return None
        if abs(a) <= noise:
            return None
        return "forward" if a < 0 else "backward"


@dataclass(frozen=True)
class Bifurcation:
    kind: str
    """fold, branch or hopf; with two parameters, cusp or bogdanov-takens."""
    value: float
    point: Mapping[str, float]
    frequency: float | None = None
    transversality: float | None = None
    """The rate at which the critical real part grows with the parameter."""
    lyapunov: float | None = None
    criticality: str | None = None
    direction: str | None = None
    standing: str = "numerical"
    """Of the kind and the place: exact, or numerical if continuation in floats gave them."""
    _value: Value | None = field(default=None, repr=False, compare=False)
    """Of the parameter, if the standing is exact."""

    @property
    def present(self) -> tuple[str, ...]:
        return tuple(name for name, value in self.point.items() if value != 0)


def classified(
    unfolding: Unfolding,
    kind: str,
    balls: Sequence[arb],
    frequency: float = 0.0,
    noise: float = 1e-40,
) -> Bifurcation:
    """`balls`: the states, and then the parameter."""
    states = unfolding.model.states
    details: dict[str, Any] = {}
    if kind != "fold":
        germ = Germ(unfolding, dict(zip((*states, *unfolding.parameters), balls)))
        absent = [x for x, c in zip(states, balls) if c.is_zero() and x in unfolding.positive]
        details = (
            germ.hopf(frequency, noise)
            if kind == "hopf"
            else {"direction": germ.direction(absent, noise)}
        )
    return Bifurcation(
        kind,
        float(balls[len(states)]),
        {x.name: float(c) for x, c in zip(states, balls)},
        **details,
    )
