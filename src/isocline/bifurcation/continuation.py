"""An equilibrium -> the curve of equilibria through it, as a path of points in floating point.

It serves for pictures, and where the algebra cannot go. A `Sheet` gives the equations of one face
in coordinates of order one, and a `Curve` follows their zeros by pseudo-arclength continuation:
Keller (1977); Allgower and Georg, Numerical Continuation Methods (1990).
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations, pairwise

import numpy as np
import sympy as sp

from isocline import budget
from isocline.algebra.floats import approximate
from isocline.algebra.matrices import blocks
from isocline.bifurcation.normal_forms import Kind
from isocline.model.calculus import jacobian, per_capita
from isocline.model.expressions import substituted
from isocline.steady_states.unfolding import Unfolding

Function = Callable[[np.ndarray], np.ndarray]
"""Of one point, or of several in columns."""
Domain = Callable[[np.ndarray], bool]

TINY = 1e-300  # added to a divisor that may be zero

# Newton's method.
_DIFFERENCE = 1e-6  # near the cube root of a float's precision, as suits central differences
_NEWTON_STEPS = 10  # from a good prediction it needs three or four
_CONVERGED = 1e-11  # a step this short is within a few digits of the rounding

# The length of a step, where the window has width 1.
_LONGEST = 0.02  # fifty points across a picture
_SHORTEST = 1e-8  # a curve that needs less has a corner or an end
_FIRST = 1 / 4  # of the longest, since the curvature is not known yet
_GROWTH = 1.5  # after a success; below 2, so that a halving is not undone at once
_LEAST_HEADWAY = 0.1  # so that no step is over ten times the longest
_ALIGNED = 0.995  # the cosine of 6°: a sharper turn may be a jump to another curve
_OVERSHOOT = 1.5  # of the step: a corrector that lands further off has left the curve
_MAX_STEPS = 1500  # thirty crossings of the window
_SHORTEST_LOOP = 10  # points; any earlier, a path is near its start because it has just left

# The zeros of a test function along a path.
_ZERO_WIDTH = 1e-13  # of one step: below the corrector's own error
_ZERO_HEIGHT = 1e-4  # of the values on either side; a change of sign that stays higher is a pole

# A sheet.
_FAR = 16  # sinh 16 is 4 million: a state that has grown so much is on its way to infinity
_EDGE = 1e-12  # rounding, so that the ends of the window belong to it
_LEAST_FREQUENCY = 1e-7  # of the largest eigenvalue: rounding splits a double zero by about 1e-8
_MOST_DAMPING = 1e-5  # of the frequency: the real part that the error of the point may leave


class Curve:
    """The zeros of m - 1 functions of m coordinates."""

    def __init__(self, equations: Function) -> None:
        self.equations = equations

    def _linearised(self, u: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The equations' values and slopes, each equation divided by its largest slope."""
        size = len(u)
        steps = _DIFFERENCE * np.eye(size)
        values = self.equations(u[:, None] + np.hstack([steps, -steps, np.zeros((size, 1))]))
        ahead, behind, here = values[:, :size], values[:, size:-1], values[:, -1]
        slopes = (ahead - behind) / (2 * _DIFFERENCE)
        scale = np.abs(slopes).max(axis=1, initial=0) + TINY
        return here / scale, slopes / scale[:, None]

    def tangent(self, u: np.ndarray, along: np.ndarray) -> np.ndarray:
        """The unit tangent that does not point against `along`."""
        _, slopes = self._linearised(u)
        null = np.ones(1)  # with no equation, the curve is the parameter's axis
        if len(slopes):
            null = np.linalg.svd(slopes).Vh[-1]
        if null @ along >= 0:
            return null
        return -null

    def corrected(self, u: np.ndarray, normal: np.ndarray) -> np.ndarray | None:
        """Where the curve meets the plane through u with this normal, if Newton's method tells."""
        with np.errstate(all="ignore"):
            for _ in range(_NEWTON_STEPS):
                values, slopes = self._linearised(u)
                try:
                    step = np.linalg.solve(np.vstack([slopes, normal]), np.append(values, 0))
                except np.linalg.LinAlgError:
                    return None
                u = u - step
                if np.abs(step).max() < _CONVERGED:
                    return u
        return None

    def _step(
        self, u: np.ndarray, tangent: np.ndarray, length: float
    ) -> tuple[np.ndarray, np.ndarray] | None:
        """The next point and its tangent; None if the step is too long to trust."""
        ahead = self.corrected(u + length * tangent, tangent)
        if ahead is None:
            return None
        turned = self.tangent(ahead, tangent)
        if turned @ tangent < _ALIGNED or np.linalg.norm(ahead - u) > _OVERSHOOT * length:
            return None
        return ahead, turned

    def follow(
        self, start: np.ndarray, along: np.ndarray, is_inside: Domain, longest: float = _LONGEST
    ) -> list[np.ndarray]:
        """To the first point outside, or round to the start."""
        path, tangent, length = [start], self.tangent(start, along), _FIRST * longest
        while len(path) < _MAX_STEPS and length > _SHORTEST and is_inside(path[-1]):
            budget.spend()
            step = self._step(path[-1], tangent, length)
            if step is None:
                length /= 2
                continue
            u, tangent = step
            path.append(u)
            # The parameters come last. Where they hardly move, steps may be longer.
            headway = max(_LEAST_HEADWAY, np.abs(tangent[-2:]).max())
            length = min(_GROWTH * length, longest / headway)
            if len(path) > _SHORTEST_LOOP and np.linalg.norm(u - start) < length:
                return [*path, start]
        return path

    def both_ways(
        self, start: np.ndarray, is_inside: Domain, longest: float = _LONGEST
    ) -> list[np.ndarray]:
        """The whole piece of the curve through `start`, from one end to the other."""
        try:
            along = self.tangent(start, np.ones(len(start)))
            forward = self.follow(start, along, is_inside, longest)
            is_loop = len(forward) > 1 and forward[-1] is start
            if is_loop:
                return forward
            backward = self.follow(start, -along, is_inside, longest)
        except np.linalg.LinAlgError:  # the equations are undefined beside the curve
            return [start]
        return [*reversed(backward[1:]), *forward]

    def zeros(self, path: Sequence[np.ndarray], test: Function) -> Iterator[np.ndarray]:
        """The points of the curve at which `test` passes through zero."""
        values = [test(u) for u in path]
        for (a, b), (left, right) in zip(pairwise(path), pairwise(values)):
            lands_on_zero = right == 0 and left != 0
            if left * right < 0 or lands_on_zero:
                u = self._change_of_sign(a, b, test)
                if u is not None and abs(test(u)) < _ZERO_HEIGHT * (abs(left) + abs(right)):
                    yield u

    def _change_of_sign(self, a: np.ndarray, b: np.ndarray, test: Function) -> np.ndarray | None:
        """By Brent's method, along the arc between two neighbours on a path."""
        from scipy.optimize import brentq  # slow to load, and printing a result imports this module

        def on_arc(share: float) -> np.ndarray:
            on_chord = a + share * (b - a)
            point = self.corrected(on_chord, b - a)
            if point is None:
                return on_chord
            return point

        try:
            return on_arc(brentq(lambda share: test(on_arc(share)), 0, 1, xtol=_ZERO_WIDTH))
        except ValueError:  # once corrected, the two ends have one sign
            return None


class Sheet:
    """The face that an equilibrium lies on, times a window of the parameters.

    A point u has asinh(x/scale) for each present state x, which is linear near zero and logarithmic
    far off; and then each parameter, as a share of its window.
    """

    def __init__(
        self,
        unfolding: Unfolding,
        point: Mapping[str, float],
        window: Sequence[tuple[float, float]],
    ) -> None:
        self.unfolding = unfolding
        self.window = np.array(window, float)
        states = unfolding.model.states
        self.absent = {
            x: sp.S.Zero for x in states if x in unfolding.positive and point[x.name] == 0
        }
        self.present = [x for x in states if x not in self.absent]
        self.signed = np.array([x in unfolding.positive for x in self.present], bool)
        self.scales = np.array([abs(point[x.name]) for x in self.present], float)
        self.scales[self.scales == 0] = 1.0  # a real state at zero has no size of its own
        self._rates = self._equations()
        self._jacobian = [
            [substituted(e, self.absent) for e in row]
            for row in jacobian(unfolding.reduced.values(), unfolding.reduced)
        ]
        self.blocks = blocks([[e != 0 for e in row] for row in self._jacobian])

    def _equations(self) -> list[sp.Expr]:
        """One for each present state.

        A total binds them even if its dependent state is absent, and then stands in for a rate that
        vanishes all over the face.
        """
        unfolding = self.unfolding
        equations = {}
        for x, rate in unfolding.rates.items():
            if x in unfolding.dependent:
                rate = x - unfolding.dependent[x]
            elif x in unfolding.positive and x in self.present:
                rate = per_capita(rate, x)
            equations[x] = substituted(rate, self.absent)
        binding = [e for e in equations.values() if e != 0]
        if len(binding) == len(self.present):
            return binding
        return [equations[x] for x in self.present]

    def coordinates(self, point: Mapping[str, float], values: Sequence[float]) -> np.ndarray:
        """The point u with these states, and these values of the parameters."""
        states = np.array([point[x.name] for x in self.present])
        shares = (np.array(values) - self.window[:, 0]) / np.ptp(self.window, axis=1)
        return np.append(np.arcsinh(states / self.scales), shares)

    def known(self, u: np.ndarray) -> dict[sp.Symbol, np.ndarray]:
        """The states and the parameters at u: the inverse of `coordinates`."""
        values = dict.fromkeys(self.absent, 0 * u[-1])
        with np.errstate(all="ignore"):
            for x, scale, row in zip(self.present, self.scales, u):
                values[x] = scale * np.sinh(row)
        shares = u[len(self.present) :]
        for p, (low, high), share in zip(self.unfolding.parameters, self.window, shares):
            values[p] = low + (high - low) * share
        return values

    def _evaluated(self, expressions: Sequence[sp.Expr], u: np.ndarray) -> np.ndarray:
        known, zero = self.known(u), 0 * u[-1]  # adding it gives a constant the others' shape
        return np.array([approximate(e, known) + zero for e in expressions])

    def rates(self, u: np.ndarray) -> np.ndarray:
        """Zero at the equilibria of the face."""
        return self._evaluated(self._rates, u).reshape(-1, *u.shape[1:])

    def block(self, part: Sequence[int], u: np.ndarray) -> np.ndarray:
        """A diagonal block of the Jacobian, in the last two axes. An undefined entry is 0."""
        entries = self._evaluated([self._jacobian[i][j] for i in part for j in part], u)
        matrix = entries.reshape(len(part), len(part), *u.shape[1:])
        return np.nan_to_num(np.moveaxis(matrix, (0, 1), (-2, -1)), nan=0, posinf=0, neginf=0)

    def _determinant(self, part: Sequence[int], u: np.ndarray) -> np.ndarray:
        return np.linalg.det(self.block(part, u))

    def _product_of_pair_sums(self, part: Sequence[int], u: np.ndarray) -> np.ndarray:
        spectrum = np.linalg.eigvals(self.block(part, u))
        sums = [spectrum[..., i] + spectrum[..., j] for i, j in combinations(range(len(part)), 2)]
        return np.prod(sums, axis=0).real

    def test_function(self, kind: Kind, part: Sequence[int]) -> Function:
        """Zero where the block has such a bifurcation. Folds and branch points share theirs."""
        if kind is Kind.HOPF:
            return partial(self._product_of_pair_sums, part)
        return partial(self._determinant, part)

    def frequency(self, part: Sequence[int], u: np.ndarray) -> float | None:
        """Of an imaginary pair of the block's eigenvalues, if it has one."""
        spectrum = np.linalg.eigvals(self.block(part, u)).astype(complex)
        least = _LEAST_FREQUENCY * np.abs(spectrum).max()
        for z in spectrum:
            if z.imag > least and abs(z.real) < _MOST_DAMPING * z.imag:
                return z.imag
        return None

    def is_feasible(self, u: np.ndarray, margin: float = 0.0) -> bool:
        return bool((u[: len(self.present)][self.signed] > margin).all())

    def is_inside(self, u: np.ndarray) -> bool:
        """Whether u is feasible, not far off, and in the window."""
        states, shares = u[: len(self.present)], u[len(self.present) :]
        is_near = (np.abs(states) < _FAR).all()
        is_in_window = (np.abs(shares - 0.5) <= 0.5 + _EDGE).all()
        return bool(self.is_feasible(u) and is_near and is_in_window)

    def is_invasion(self, part: Sequence[int]) -> bool:
        """Whether the block is that of absent states."""
        states = list(self.unfolding.reduced)
        return all(states[i] in self.absent for i in part)
