"""Optimal control over a finite time, by Radau collocation with CasADi and IPOPT.

A control on which the Hamiltonian depends linearly is first sought as a step function. That shows
its arcs. The problem is then solved again with the switching times as unknowns, the bang arcs
fixed and the singular arcs polynomials, which leaves nothing to chatter.
"""

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple

import casadi as ca
import numpy as np
import sympy as sp

from isocline import budget
from isocline.model.calculus import derivative
from isocline.symbolic.pontryagin import Problem

NODES = np.array(ca.collocation_points(3, "radau"))
_SLOPES, _, _WEIGHTS = (np.array(a) for a in ca.collocation_coeff(list(NODES)))
_DEGREE = 8
_OPERATORS: dict[Any, Any] = {
    sp.Add: operator.add,
    sp.Mul: operator.mul,
    sp.Pow: operator.pow,
    sp.And: ca.logic_and,
    sp.Or: ca.logic_or,
    sp.Lt: ca.lt,
    sp.Le: ca.le,
    sp.Gt: ca.gt,
    sp.Ge: ca.ge,
    sp.Eq: ca.eq,
    sp.Ne: ca.ne,
}


def _symbolic(e: sp.Basic, known: dict[Any, Any]) -> Any:
    if e in known:
        return known[e]
    if e.is_Atom:
        return ca.SX(float(bool(e) if e.is_Boolean else e))
    if isinstance(e, sp.Piecewise):
        return reduce(
            lambda rest, piece: ca.if_else(
                _symbolic(piece.cond, known), _symbolic(piece.expr, known), rest
            ),
            reversed(e.args),
            ca.SX(0),
        )
    parts = [_symbolic(argument, known) for argument in e.args]
    return (
        reduce(_OPERATORS[e.func], parts)
        if e.func in _OPERATORS
        else getattr(ca, e.func.__name__)(*parts)
    )


class Phase(NamedTuple):
    duration: float
    intervals: int
    modes: tuple[str, ...]
    """For each control: low, high, steps, polynomial, or nodes (free at every node)."""


@dataclass(frozen=True)
class Path:
    """Values at the collocation nodes, in columns. The adjoints are present values."""

    t: np.ndarray
    x: np.ndarray
    u: np.ndarray
    adjoints: np.ndarray
    gain: float
    phases: Sequence[Phase] = ()
    is_solved: bool = True


class Transcription:
    """`problem` has numbers for its parameters."""

    def __init__(self, problem: Problem, start: np.ndarray, until: float) -> None:
        self.problem, self.start, self.until = problem, start, until
        t, x, u = (
            ca.SX.sym("t"),
            ca.SX.sym("x", len(problem.states)),
            ca.SX.sym("u", len(problem.controls)),
        )
        known = {
            problem.model.time: t,
            **dict(zip(problem.states, ca.vertsplit(x))),
            **dict(zip(problem.controls, ca.vertsplit(u))),
        }
        rates, limits = (
            ca.vertcat(*(_symbolic(e, known) for e in es))
            for es in (problem.equations.values(), problem.constraints)
        )
        gain = ca.exp(-float(problem.discount) * t) * _symbolic(problem.gain, known)
        self.flow = {"t": t, "x": x, "p": u, "ode": rates}
        self.node = ca.Function("node", [t, x, u], [rates, gain, limits])
        self.slopes = ca.Function(
            "slopes", [t, x, u], [ca.densify(ca.jacobian(ca.vertcat(rates, gain), u))]
        )
        self.low, self.high = np.array(
            [[float(b) for b in ends] for ends in problem.bounds.values()]
        ).T
        functions = [problem.gain, *problem.equations.values()]
        self.is_linear = [
            not any(derivative(f, u).has(u) for f in functions) for u in problem.controls
        ]

    def _controls(self, phase: Phase, guess: np.ndarray, unknowns: "_Unknowns") -> Any:
        places = (np.arange(phase.intervals)[:, None] + NODES).ravel() / phase.intervals
        rows = []
        for mode, low, high, near in zip(phase.modes, self.low, self.high, guess):
            if mode in ("low", "high"):
                rows.append(ca.DM.ones(1, len(places)) * (low if mode == "low" else high))
            elif (
                mode == "polynomial"
            ):  # Bernstein's basis stays between the bounds of its coefficients
                basis = [
                    math.comb(_DEGREE, k) * places**k * (1 - places) ** (_DEGREE - k)
                    for k in range(_DEGREE + 1)
                ]
                rows.append(
                    unknowns.new(np.full((1, _DEGREE + 1), np.median(near)), low, high)
                    @ ca.DM(np.array(basis))
                )
            else:
                repeat = 3 if mode == "steps" else 1
                rows.append(
                    ca.kron(
                        unknowns.new(near[None, repeat // 2 :: repeat], low, high),
                        ca.DM.ones(1, repeat),
                    )
                )
        return ca.vertcat(*rows)

    def solve(self, phases: Sequence[Phase], guess: Path, is_near: bool = True) -> Path:
        """With `is_near` it keeps to the hill that the guess is on."""
        unknowns, n = _Unknowns(), len(self.start)
        lengths = (
            unknowns.new(np.array([[p.duration] for p in phases]), 0, self.until)
            if phases[1:]
            else ca.DM([self.until])
        )
        times, widths, controls, near_times = [], [], [], []
        for k, phase in enumerate(phases):
            places = (np.arange(phase.intervals)[:, None] + NODES).ravel() / phase.intervals
            near_times.append(sum(p.duration for p in phases[:k]) + phase.duration * places)
            times.append(
                ca.sum1(lengths[:k]) + lengths[k] * ca.DM(places).T
                if k
                else lengths[0] * ca.DM(places).T
            )
            widths.append(ca.repmat(lengths[k] / phase.intervals, 1, len(places)))
            controls.append(
                self._controls(
                    phase,
                    np.array([np.interp(near_times[-1], guess.t, row) for row in guess.u]),
                    unknowns,
                )
            )
        t, h, u, count = (
            ca.horzcat(*times),
            ca.horzcat(*widths),
            ca.horzcat(*controls),
            sum(p.intervals for p in phases),
        )
        scale = np.abs(guess.x).max(axis=1)
        # A state that the guess leaves at zero has no size of its own.
        largest = scale.max() if scale.any() else 1.0
        scale = np.where(scale > 1e-12 * largest, scale, 1e-6 * largest)
        near = (
            np.array([np.interp(np.concatenate(near_times), guess.t, row) for row in guess.x])
            / scale[:, None]
        )
        floor = np.array(
            [[0.0 if s in self.problem.model.positive else -np.inf] for s in self.problem.states]
        )
        scaled = unknowns.new(near, floor - 1e-6, np.inf)
        x = ca.diag(scale) @ scaled
        rates, gains, limits = self.node.map(3 * count)(t, x, u)
        before = (
            ca.horzcat(ca.DM(self.start / scale), scaled[:, 2:-1:3])
            if count > 1
            else ca.DM(self.start / scale)
        )
        slopes = ca.kron(before, ca.DM(_SLOPES[:1])) + scaled @ ca.kron(
            ca.DM.eye(count), ca.DM(_SLOPES[1:])
        )
        defects = ca.repmat(h, n, 1) * (ca.diag(1 / scale) @ rates) - slopes
        weights = np.tile(_WEIGHTS.ravel(), count)
        gain, size = (h * gains) @ ca.DM(weights), (abs(guess.gain) or 1.0) / count
        equalities = ca.vertcat(
            ca.vec(defects), ca.sum1(lengths) - self.until if phases[1:] else ca.MX(0, 1)
        )
        options = {
            "print_level": 0,
            "sb": "yes",
            "tol": 1e-10,
            "acceptable_tol": 1e-7,
            "max_iter": 500,
            "mu_strategy": "adaptive",
            "max_wall_time": budget.remaining() + 0.1,
            "bound_relax_factor": 0,
            "mumps_permuting_scaling": 0,  # its permutations fill in a banded matrix
            "mumps_scaling": 0,
        }
        if is_near:  # IPOPT's usual start pushes each control a hundredth off its bound
            options |= {"bound_push": 1e-6, "bound_frac": 1e-6}
        nlp = {"x": unknowns.vector, "f": -gain / size, "g": ca.vertcat(equalities, ca.vec(limits))}
        solver = ca.nlpsol(
            "collocation",
            "ipopt",
            nlp,
            {
                "ipopt": options,
                "print_time": False,
                "show_eval_warnings": False,
                "calc_lam_p": False,
            },
        )
        upper = np.append(np.zeros(equalities.numel()), np.full(limits.numel(), np.inf))
        solution = solver(
            x0=np.concatenate(unknowns.guess),
            lbx=np.concatenate(unknowns.low),
            ubx=np.concatenate(unknowns.high),
            lbg=0,
            ubg=upper,
        )
        t_, x_, u_, gain_, lengths_ = (
            np.array(a)
            for a in ca.Function(
                "read", [unknowns.vector], [ca.MX(a) for a in (t, x, u, gain, lengths)]
            )(solution["x"])
        )
        adjoints = (
            -size
            * np.array(solution["lam_g"])[: defects.numel()].reshape(-1, n).T
            / weights
            / scale[:, None]
        )
        solved = [p._replace(duration=float(d)) for p, d in zip(phases, lengths_.ravel())]
        return Path(
            t_.ravel(), x_, u_, adjoints, gain_.item(), solved, bool(solver.stats()["success"])
        )

    def absolute_gain(self, path: Path) -> float:
        gains = np.array(self.node.map(len(path.t))(path.t[None], path.x, path.u)[1]).ravel()
        return float(np.trapezoid(np.abs(gains), path.t))

    def switching(self, path: Path) -> tuple[np.ndarray, np.ndarray]:
        """dH/du at each node, and the size of the terms that it is made of."""
        slopes = np.array(self.slopes.map(len(path.t))(path.t[None], path.x, path.u)).reshape(
            len(self.start) + 1, len(path.t), -1
        )
        terms = np.vstack([path.adjoints, np.ones(len(path.t))])[:, :, None] * slopes
        return terms.sum(axis=0).T, np.abs(terms).sum(axis=0).T


class _Unknowns:
    def __init__(self) -> None:
        self.symbols: list[Any] = []
        self.guess: list[np.ndarray] = []
        self.low: list[np.ndarray] = []
        self.high: list[np.ndarray] = []

    def new(self, guess: np.ndarray, low: Any, high: Any) -> Any:
        self.symbols.append(ca.MX.sym("v", *guess.shape))
        for values, given in ((self.guess, guess), (self.low, low), (self.high, high)):
            values.append(np.broadcast_to(given, guess.shape).ravel("F"))
        return self.symbols[-1]

    @property
    def vector(self) -> Any:
        return ca.veccat(*self.symbols)
