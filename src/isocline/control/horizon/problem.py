"""A control problem at numbers, a start and a length -> its formulas as CasADi functions."""

import operator
from collections.abc import Callable, Iterable, Mapping
from functools import reduce

import casadi as ca
import numpy as np
import sympy as sp

from isocline.control.horizon.paths import TINY, Path
from isocline.model.calculus import derivative
from isocline.symbolic.pontryagin import Problem

_OPERATORS: dict[type, Callable[[ca.SX, ca.SX], ca.SX]] = {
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


class Horizon:
    """Maximise the discounted gain from `start`, over the times from 0 to `until`."""

    def __init__(self, problem: Problem, start: np.ndarray, until: float) -> None:
        self.problem, self.start, self.until = problem, start, until
        self.low = np.array([float(low) for low, _ in problem.bounds.values()])
        self.high = np.array([float(high) for _, high in problem.bounds.values()])
        self.is_signed = np.array([x in problem.model.positive for x in problem.states])
        self.is_linear = [_enters_linearly(problem, u) for u in problem.controls]

        t = ca.SX.sym("t")
        x = ca.SX.sym("x", len(problem.states))
        u = ca.SX.sym("u", len(problem.controls))
        variables = {problem.model.time: t}
        variables.update(zip(problem.states, ca.vertsplit(x)))
        variables.update(zip(problem.controls, ca.vertsplit(u)))
        rates = _column(problem.equations.values(), variables)
        constraints = _column(problem.constraints, variables)
        gain = ca.exp(-float(problem.discount) * t) * _translated(problem.gain, variables)
        self.node = ca.Function("node", [t, x, u], [rates, gain, constraints])
        """(t, x, u) -> the rates, the gain in present value, and the constraints."""
        slopes = ca.densify(ca.jacobian(ca.vertcat(rates, gain), u))
        self._slopes = ca.Function("slopes", [t, x, u], [slopes])

    def gains(self, t: np.ndarray, x: np.ndarray, u: np.ndarray) -> np.ndarray:
        _, gains, _ = self.node.map(len(t))(t[None], x, u)
        return np.array(gains).ravel()

    def constraints(self, t: np.ndarray, x: np.ndarray, u: np.ndarray) -> np.ndarray:
        _, _, constraints = self.node.map(len(t))(t[None], x, u)
        return np.array(constraints)

    def slopes(self, t: np.ndarray, x: np.ndarray, u: np.ndarray) -> np.ndarray:
        """Of the rates and then the gain, in the controls: (states + 1, times, controls)."""
        slopes = np.array(self._slopes.map(len(t))(t[None], x, u))
        return slopes.reshape(len(self.start) + 1, len(t), -1)

    def spans(self, path: Path) -> np.ndarray:
        """The size of each control: its range, or with no range its largest value on the path."""
        ranges = self.high - self.low
        return np.where(np.isfinite(ranges), ranges, np.abs(path.u).max(axis=1)) + TINY


def _enters_linearly(problem: Problem, u: sp.Symbol) -> bool:
    """Whether the Hamiltonian is linear in u, whose arcs are then bang or singular."""
    return not any(derivative(f, u).has(u) for f in (problem.gain, *problem.equations.values()))


def _column(formulas: Iterable[sp.Expr], variables: Mapping[sp.Symbol, ca.SX]) -> ca.SX:
    return ca.vertcat(*(_translated(e, variables) for e in formulas))


def _translated(e: sp.Basic, variables: Mapping[sp.Symbol, ca.SX]) -> ca.SX:
    if e in variables:
        return variables[e]
    if e.is_Atom and e.is_Boolean:
        return ca.SX(float(bool(e)))
    if e.is_Atom:
        return ca.SX(float(e))
    if isinstance(e, sp.Piecewise):
        value = ca.SX(0)
        for piece, test in reversed(e.args):
            value = ca.if_else(_translated(test, variables), _translated(piece, variables), value)
        return value
    arguments = [_translated(argument, variables) for argument in e.args]
    if e.func in _OPERATORS:
        return reduce(_OPERATORS[e.func], arguments)
    if isinstance(e, sp.ITE):  # SymPy's form for a condition on a formula that has a corner
        return ca.if_else(*arguments)
    if isinstance(e, sp.Not):
        return ca.logic_not(*arguments)
    return getattr(ca, e.func.__name__)(*arguments)  # exp, log, sin and the like share their names
