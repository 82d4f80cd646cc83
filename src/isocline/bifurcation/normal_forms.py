"""An unfolding and a critical point -> its kind and its normal form's coefficients."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import mpmath
import sympy as sp
from flint import arb, ctx

from isocline.algebra.intervals import ball
from isocline.algebra.values import Value
from isocline.display import Word
from isocline.steady_states.unfolding import Unfolding

DIGITS = 60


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


class Kind(Word):
    FOLD = "fold"
    BRANCH = "branch"
    HOPF = "hopf"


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
