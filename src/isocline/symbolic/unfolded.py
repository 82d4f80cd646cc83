"""A vector field at an equilibrium -> the derivatives that tell how it bifurcates there.

The formulas are exact, and as long as they come: `genericity` shortens them for print.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import sympy as sp

from isocline.algebra.ring import to_rational
from isocline.model.calculus import along, derivative
from isocline.model.expressions import substituted
from isocline.symbolic.conservation import Law, independent_states
from isocline.symbolic.field import Equations, Point
from isocline.symbolic.null_vectors import Chain, directional, in_steps, written_out
from isocline.symbolic.tidy import shortest


class FirstLyapunov(NamedTuple):
    """Kuznetsov's coefficient, for a unit eigenvector, is signed/(scale ω), and scale > 0."""

    signed: sp.Expr
    scale: sp.Expr


@dataclass(frozen=True)
class Unfolded:
    """The totals of the laws are held fixed, so a vector has the independent states alone."""

    equations: Equations
    point: Point
    laws: Sequence[Law]
    jacobian: sp.Matrix
    """At the point, in the independent states."""

    @property
    def states(self) -> list[sp.Symbol]:
        every = list(self.equations)
        return [every[i] for i in independent_states(len(every), self.laws)]

    def direction(self, vector: Sequence[sp.Expr]) -> Chain:
        """With the dependent states, which move so as to keep the totals."""
        every, moves = list(self.equations), dict(zip(self.states, vector))
        for law in self.laws:
            terms = [to_rational(c) * moves[x] for c, x in zip(law.weights, every) if x in moves]
            moves[every[law.dependent]] = -sp.Add(*terms)
        return moves

    def push(self, parameter: sp.Symbol) -> list[sp.Expr]:
        """f_p."""
        slopes = [derivative(self.equations[x], parameter) for x in self.states]
        return [substituted(slope, self.point) for slope in slopes]

    # Sotomayor's quantities, for right and left null vectors w and v: Perko (2001), section 4.2.

    def thrust(self, parameter: sp.Symbol, v: Sequence[sp.Expr]) -> sp.Expr:
        """v f_p."""
        return sp.Add(*(c * slope for c, slope in zip(v, self.push(parameter))))

    def crossing(self, parameter: sp.Symbol, w: Sequence[sp.Expr], v: Sequence[sp.Expr]) -> sp.Expr:
        """v Df_p w."""
        weights = {x: c for x, c in zip(self.states, v) if c != 0}
        slopes = [c * derivative(self.equations[x], parameter) for x, c in weights.items()]
        return directional(sp.Add(*slopes), self.point, self.direction(w))

    def bend(self, w: Sequence[sp.Expr], v: Sequence[sp.Expr]) -> sp.Expr:
        """v D²f(w, w)."""
        weighted = sp.Add(*(c * self.equations[x] for x, c in zip(self.states, v)))
        return directional(weighted, self.point, self.direction(w), 2)

    def along_branch(
        self, e: sp.Expr, parameter: sp.Symbol, vanishes: Callable[[sp.Expr], bool]
    ) -> sp.Expr | None:
        """de/dp as the equilibrium moves, by J dx/dp = -f_p. None if J is singular."""
        speeds = [sp.Dummy() for _ in self.states]
        rows = self.jacobian * sp.Matrix(speeds) + sp.Matrix(self.push(parameter))
        chain = in_steps(dict(zip(speeds, rows)), vanishes)
        if chain is None:
            return None
        solved = written_out(chain)
        moves = self.direction([solved[speed] for speed in speeds])
        flow = {self.point[x]: speed for x, speed in moves.items() if self.point[x] != 0}
        return derivative(e, parameter) + along(e, flow)

    def first_lyapunov(self) -> FirstLyapunov:
        """In the plane, where the trace is zero: Guckenheimer and Holmes (1983), (3.4.11).

        With J = [a b; c -a], the axes (b, -a) and (0, -ω) make J a rotation. Each power of ω is
        taken out of the derivatives, so that only ω² is left.
        """
        (first, b), (c, last) = self.jacobian.tolist()
        a = shortest(first, -last)
        square = -(a**2) - b * c
        s, t = sp.Dummy(), sp.Dummy()
        moves = self.direction([b * s, -a * s - t])
        plane = {x: value + moves[x] for x, value in self.point.items()}
        f, g = (self.equations[x].xreplace(plane) for x in self.states)

        def taylor(e: sp.Expr) -> Mapping[str, sp.Expr]:
            slopes = {"": e}
            for word in ("s", "t", "ss", "st", "tt", "sss", "sst", "stt", "ttt"):
                slopes[word] = derivative(slopes[word[:-1]], {"s": s, "t": t}[word[-1]])
            return {k: substituted(e, {s: sp.S.Zero, t: sp.S.Zero}) for k, e in slopes.items()}

        F, G = taylor(f / b), taylor(-g - a * f / b)
        cubic = F["sss"] + square * F["stt"] + G["sst"] + square * G["ttt"]
        quadratic = (
            F["st"] * (F["ss"] + square * F["tt"])
            - G["st"] * (G["ss"] / square + G["tt"])
            - F["ss"] * G["ss"] / square
            + square * F["tt"] * G["tt"]
        )
        return FirstLyapunov(cubic + quadratic, 4 * b * (b - c))
