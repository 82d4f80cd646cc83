"""A horizon, its phases and a guess -> the optimal path near that guess, by IPOPT.

The method is direct collocation at Radau points: Biegler, Nonlinear Programming (2010), chapter 10.
The unknowns are the lengths of the phases, the controls in the shapes that the phases give them,
and the states at the nodes. The multipliers of the collocation equations give the adjoints.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import casadi as ca
import numpy as np

from isocline import budget
from isocline.control.horizon.paths import STAGES, Guess, Path, Phase, Shape
from isocline.control.horizon.problem import Horizon

_NODES = np.array(ca.collocation_points(STAGES, "radau"))
# From an interval's start and nodes, the slopes at its nodes; and the weights of its quadrature.
_SLOPES, _, _WEIGHTS = (np.array(a) for a in ca.collocation_coeff(list(_NODES)))

_DEGREE = 8  # on a singular arc: enough for a smooth control, and too few to chatter
_OVERDRAFT = 1e-6  # of its size, a stock may go below zero: IPOPT needs an interior to move in
_NEGLIGIBLE = 1e-12  # of the largest state: one that the guess leaves below it has no size
_BORROWED = 1e-6  # of the largest state: the size that such a one is given

_IPOPT = {
    "print_level": 0,
    "sb": "yes",  # no banner
    "tol": 1e-10,  # well below the change at which refining the mesh stops
    "acceptable_tol": 1e-7,  # a singular arc leaves the objective too flat for more
    "max_iter": 500,  # a problem that converges at all takes far fewer
    "mu_strategy": "adaptive",
    "bound_relax_factor": 0,  # a rate may be undefined just outside the bounds
    "mumps_permuting_scaling": 0,  # its permutations fill in a banded matrix
    "mumps_scaling": 0,
}
# IPOPT's usual start pushes each control a hundredth off its bound, which may be onto another hill.
_KEEP_NEAR = {"bound_push": 1e-6, "bound_frac": 1e-6}
_QUIET = {"print_time": False, "show_eval_warnings": False, "calc_lam_p": False}
_GRACE = 0.1  # seconds: IPOPT refuses a limit of zero


class _Unknowns:
    """The variables of the nonlinear programme, with their guesses and bounds."""

    def __init__(self) -> None:
        self._symbols: list[ca.MX] = []
        self.guess: list[np.ndarray] = []
        self.low: list[np.ndarray] = []
        self.high: list[np.ndarray] = []

    def new(self, guess: np.ndarray, low: float | np.ndarray, high: float) -> ca.MX:
        """A matrix of them, shaped like `guess`."""
        self._symbols.append(ca.MX.sym("v", *guess.shape))
        # CasADi stacks a matrix by its columns.
        self.guess.append(guess.ravel("F"))
        self.low.append(np.broadcast_to(low, guess.shape).ravel("F"))
        self.high.append(np.broadcast_to(high, guess.shape).ravel("F"))
        return self._symbols[-1]

    @property
    def vector(self) -> ca.MX:
        return ca.veccat(*self._symbols)


@dataclass(frozen=True)
class _Mesh:
    """The nodes, which move with the lengths of the phases."""

    lengths: ca.MX
    closure: ca.MX
    """Zero if the lengths add up to the horizon; empty for one phase."""
    t: ca.MX
    widths: ca.MX
    """Of the interval that each node lies in."""
    guessed: list[np.ndarray]
    """For each phase, the times of its nodes if the lengths stay as they are."""


@dataclass(frozen=True)
class _Solution:
    unknowns: ca.DM
    multipliers: np.ndarray
    """Of the equalities, and then of the inequalities."""
    is_solved: bool


def collocated(
    horizon: Horizon, phases: Sequence[Phase], guess: Guess, keeps_near: bool = True
) -> Path:
    """With `keeps_near` it stays on the hill that the guess is on."""
    intervals = sum(phase.intervals for phase in phases)
    unknowns = _Unknowns()
    mesh = _mesh(horizon, phases, unknowns)
    u = _controls(horizon, phases, mesh, guess, unknowns)
    scales = _state_scales(guess)
    scaled = _scaled_states(horizon, mesh, guess, scales, unknowns)
    x = ca.diag(scales) @ scaled

    rates, gains, constraints = horizon.node.map(STAGES * intervals)(mesh.t, x, u)
    steps = ca.repmat(mesh.widths, len(scales), 1) * (ca.diag(1 / scales) @ rates)
    defects = steps - _polynomial_slopes(horizon.start / scales, scaled, intervals)
    weights = np.tile(_WEIGHTS.ravel(), intervals)
    gain = (mesh.widths * gains) @ ca.DM(weights)
    # With each interval's part of the objective near 1, so are the multipliers, on any mesh.
    unit = (guess.gain_size if guess.gain_size != 0 else 1.0) / intervals

    equalities = ca.vertcat(ca.vec(defects), mesh.closure)
    solution = _minimised(-gain / unit, equalities, ca.vec(constraints), unknowns, keeps_near)
    times, states, controls, total, lengths = _values(
        [mesh.t, x, u, gain, mesh.lengths], unknowns, solution
    )
    multipliers = solution.multipliers[: defects.numel()].reshape(-1, len(scales)).T
    return Path(
        t=times.ravel(),
        x=states,
        u=controls,
        adjoints=-unit * multipliers / weights / scales[:, None],
        gain=total.item(),
        phases=tuple(replace(p, duration=float(d)) for p, d in zip(phases, lengths.ravel())),
        is_solved=solution.is_solved,
    )


def _places(phase: Phase) -> np.ndarray:
    """Its nodes, as shares of its length."""
    return (np.arange(phase.intervals)[:, None] + _NODES).ravel() / phase.intervals


def _mesh(horizon: Horizon, phases: Sequence[Phase], unknowns: _Unknowns) -> _Mesh:
    if len(phases) == 1:
        lengths, closure = ca.DM([horizon.until]), ca.MX(0, 1)
    else:
        lengths = unknowns.new(np.array([[p.duration] for p in phases]), 0, horizon.until)
        closure = ca.sum1(lengths) - horizon.until
    times, widths, guessed = [], [], []
    for k, phase in enumerate(phases):
        places = _places(phase)
        t = lengths[k] * ca.DM(places).T
        if k > 0:
            t = ca.sum1(lengths[:k]) + t
        times.append(t)
        widths.append(ca.repmat(lengths[k] / phase.intervals, 1, len(places)))
        guessed.append(sum(p.duration for p in phases[:k]) + phase.duration * places)
    return _Mesh(lengths, closure, ca.horzcat(*times), ca.horzcat(*widths), guessed)


def _controls(
    horizon: Horizon, phases: Sequence[Phase], mesh: _Mesh, guess: Guess, unknowns: _Unknowns
) -> ca.MX:
    """A row for each control, and a column for each node."""
    columns = []
    for phase, times in zip(phases, mesh.guessed):
        rows = []
        for shape, low, high, values in zip(phase.shapes, horizon.low, horizon.high, guess.u):
            near = np.interp(times, guess.t, values)
            rows.append(_control(shape, (low, high), _places(phase), near, unknowns))
        columns.append(ca.vertcat(*rows))
    return ca.horzcat(*columns)


def _control(
    shape: Shape,
    bounds: tuple[float, float],
    places: np.ndarray,
    near: np.ndarray,
    unknowns: _Unknowns,
) -> ca.MX:
    """One control at the nodes of one phase, where it is guessed to be `near`."""
    low, high = bounds
    match shape:
        case Shape.LOW:
            return ca.DM.ones(1, len(places)) * low
        case Shape.HIGH:
            return ca.DM.ones(1, len(places)) * high
        case Shape.NODES:
            return unknowns.new(near[None], low, high)
        case Shape.STEPS:
            heights = unknowns.new(near[None, STAGES // 2 :: STAGES], low, high)
            return ca.kron(heights, ca.DM.ones(1, STAGES))
        case Shape.POLYNOMIAL:
            coefficients = unknowns.new(np.full((1, _DEGREE + 1), np.median(near)), low, high)
            return coefficients @ ca.DM(_bernstein(places))


def _bernstein(s: np.ndarray) -> np.ndarray:
    """In this basis a polynomial stays between the bounds of its coefficients."""
    n = _DEGREE
    return np.array([math.comb(n, k) * s**k * (1 - s) ** (n - k) for k in range(n + 1)])


def _state_scales(guess: Guess) -> np.ndarray:
    sizes = np.abs(guess.x).max(axis=1)
    largest = sizes.max()
    if largest == 0:
        largest = 1.0
    return np.where(sizes > _NEGLIGIBLE * largest, sizes, _BORROWED * largest)


def _scaled_states(
    horizon: Horizon, mesh: _Mesh, guess: Guess, scales: np.ndarray, unknowns: _Unknowns
) -> ca.MX:
    times = np.concatenate(mesh.guessed)
    near = np.array([np.interp(times, guess.t, values) for values in guess.x])
    floors = np.where(horizon.is_signed, -_OVERDRAFT, -np.inf)
    return unknowns.new(near / scales[:, None], floors[:, None], np.inf)


def _polynomial_slopes(start: np.ndarray, states: ca.MX, intervals: int) -> ca.MX:
    """At each node, the slope of its interval's polynomial, times the interval's width."""
    starts = ca.DM(start)
    if intervals > 1:  # Radau's last node is the end of an interval, and the start of the next
        starts = ca.horzcat(starts, states[:, STAGES - 1 : -1 : STAGES])
    from_starts = ca.kron(starts, ca.DM(_SLOPES[:1]))
    return from_starts + states @ ca.kron(ca.DM.eye(intervals), ca.DM(_SLOPES[1:]))


def _minimised(
    objective: ca.MX, equalities: ca.MX, inequalities: ca.MX, unknowns: _Unknowns, keeps_near: bool
) -> _Solution:
    """Subject to `equalities` = 0 and `inequalities` ≥ 0."""
    options = {**_IPOPT, "max_wall_time": budget.remaining() + _GRACE}
    if keeps_near:
        options.update(_KEEP_NEAR)
    programme = {"x": unknowns.vector, "f": objective, "g": ca.vertcat(equalities, inequalities)}
    solver = ca.nlpsol("collocation", "ipopt", programme, {"ipopt": options, **_QUIET})
    answer = solver(
        x0=np.concatenate(unknowns.guess),
        lbx=np.concatenate(unknowns.low),
        ubx=np.concatenate(unknowns.high),
        lbg=0,
        ubg=np.append(np.zeros(equalities.numel()), np.full(inequalities.numel(), np.inf)),
    )
    return _Solution(answer["x"], np.array(answer["lam_g"]), bool(solver.stats()["success"]))


def _values(
    formulas: Sequence[ca.MX], unknowns: _Unknowns, solution: _Solution
) -> list[np.ndarray]:
    read = ca.Function("read", [unknowns.vector], [ca.MX(formula) for formula in formulas])
    return [np.array(value) for value in read(solution.unknowns)]
