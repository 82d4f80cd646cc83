"""Pseudo-arclength continuation, in floating point: for pictures, and where the
algebra cannot go.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations, pairwise

import numpy as np
import sympy as sp
from flint import arb
from scipy.optimize import brentq

from isocline import budget
from isocline.algebra.floats import approximate
from isocline.algebra.matrices import blocks
from isocline.bifurcation.normal_forms import Bifurcation, classified
from isocline.model.calculus import per_capita
from isocline.model.expressions import substituted
from isocline.steady_states.unfolding import Unfolding

Function = Callable[[np.ndarray], np.ndarray]
"""Of points in columns."""
_LONGEST, _SHORTEST, _MAX_STEPS = 0.02, 1e-8, 1500


class Curve:
    """The zeros of m - 1 functions of m coordinates."""

    def __init__(self, equations: Function) -> None:
        self.equations = equations

    def _linearised(self, u: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        steps = 1e-6 * np.eye(len(u))
        values = self.equations(u[:, None] + np.hstack([steps, -steps, 0 * steps[:, :1]]))
        slopes = (values[:, : len(u)] - values[:, len(u) : -1]) / 2e-6
        scale = np.abs(slopes).max(axis=1, initial=0) + 1e-300
        return values[:, -1] / scale, slopes / scale[:, None]

    def tangent(self, u: np.ndarray, along: np.ndarray) -> np.ndarray:
        slopes = self._linearised(u)[1]
        null = np.linalg.svd(slopes)[2][-1] if len(slopes) else np.ones(1)
        return null if null @ along >= 0 else -null

    def corrected(self, u: np.ndarray, normal: np.ndarray) -> np.ndarray | None:
        with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
            for _ in range(10):
                values, slopes = self._linearised(u)
                step = np.linalg.solve(np.vstack([slopes, normal]), np.append(values, 0))
                u = u - step
                if np.abs(step).max() < 1e-11:
                    return u
        return None

    def follow(
        self,
        start: np.ndarray,
        along: np.ndarray,
        is_inside: Callable[[np.ndarray], bool],
        longest: float = _LONGEST,
    ) -> list[np.ndarray]:
        """To the first point outside, or round to the start."""
        path, tangent, h = [start], self.tangent(start, along), longest / 4
        while len(path) < _MAX_STEPS and h > _SHORTEST and is_inside(path[-1]):
            budget.spend()
            u = self.corrected(path[-1] + h * tangent, tangent)
            turned = None if u is None else self.tangent(u, tangent)
            if (
                u is None
                or turned is None
                or turned @ tangent < 0.995
                or np.linalg.norm(u - path[-1]) > 1.5 * h
            ):
                h /= 2
                continue
            path.append(u)
            # Far from the window's own scale, steps may be longer.
            tangent, h = turned, min(1.5 * h, longest / max(0.1, np.abs(turned[-2:]).max()))
            if len(path) > 10 and np.linalg.norm(u - start) < h:
                return [*path, start]
        return path

    def both_ways(
        self, start: np.ndarray, is_inside: Callable[[np.ndarray], bool], longest: float = _LONGEST
    ) -> list[np.ndarray]:
        with suppress(np.linalg.LinAlgError):
            along = self.tangent(start, np.ones(len(start)))
            forward = self.follow(start, along, is_inside, longest)
            return (
                forward
                if len(forward) > 1 and forward[-1] is start
                else self.follow(start, -along, is_inside, longest)[:0:-1] + forward
            )
        return [start]

    def zeros(self, path: Sequence[np.ndarray], test: Function) -> Iterator[np.ndarray]:
        values = [test(u) for u in path]
        for (a, b), (left, right) in zip(pairwise(path), pairwise(values)):
            if left * right < 0 or (right == 0 != left):

                def at(s: float, a: np.ndarray = a, b: np.ndarray = b) -> np.ndarray:
                    point = self.corrected(a + s * (b - a), b - a)
                    return a + s * (b - a) if point is None else point

                with suppress(ValueError):
                    u = at(brentq(lambda s: test(at(s)), 0, 1, xtol=1e-13))
                    if abs(test(u)) < 1e-4 * (abs(left) + abs(right)):  # not a pole
                        yield u


class Sheet:
    """One face, in coordinates of order one: asinh of the scaled states, then the scaled
    parameters.
    """

    def __init__(
        self, unfolding: Unfolding, point: dict[str, float], window: Sequence[tuple[float, float]]
    ) -> None:
        self.unfolding, self.window = unfolding, np.array(window, float)
        states = unfolding.model.states
        self.absent = {
            x: sp.S.Zero for x in states if x in unfolding.positive and point[x.name] == 0
        }
        self.present = [x for x in states if x not in self.absent]
        self.scales = np.array([abs(point[x.name]) or 1.0 for x in self.present])
        self.signed = np.array([x in unfolding.positive for x in self.present], bool)
        self._rates = self._equations()
        columns = [
            [substituted(e, self.absent) for e in unfolding.partials((x,))]
            for x in unfolding.reduced
        ]
        self._jacobian = list(zip(*columns))
        self.blocks = blocks([[e != 0 for e in row] for row in self._jacobian])

    def _equations(self) -> list[sp.Expr]:
        """One for each present state. A total binds them even if its dependent state is absent,
        and then stands in for a rate that vanishes all over the face.
        """
        unfolding = self.unfolding
        equations = {}
        for x, rate in unfolding.rates.items():
            if x in unfolding.dependent:
                rate = x - unfolding.dependent[x]
            elif x in unfolding.positive and x in self.present:
                rate = per_capita(rate, x)
            equations[x] = substituted(rate, self.absent)
        live = [e for e in equations.values() if e != 0]
        return live if len(live) == len(self.present) else [equations[x] for x in self.present]

    def coordinates(self, point: dict[str, float], values: Sequence[float]) -> np.ndarray:
        xs = np.array([point[x.name] for x in self.present])
        return np.append(
            np.arcsinh(xs / self.scales),
            (np.array(values) - self.window[:, 0]) / np.ptp(self.window, axis=1),
        )

    def known(self, u: np.ndarray) -> dict[sp.Symbol, np.ndarray]:
        k = len(self.present)
        with np.errstate(all="ignore"):
            states = {x: s * np.sinh(row) for x, s, row in zip(self.present, self.scales, u)}
        parameters = {
            p: low + (high - low) * row
            for p, (low, high), row in zip(self.unfolding.parameters, self.window, u[k:])
        }
        return {**dict.fromkeys(self.absent, 0 * u[-1]), **states, **parameters}

    def rates(self, u: np.ndarray) -> np.ndarray:
        known = self.known(u)
        return np.array([approximate(e, known) + 0 * u[-1] for e in self._rates]).reshape(
            -1, *u.shape[1:]
        )

    def jacobian(self, u: np.ndarray, part: Sequence[int] | None = None) -> np.ndarray:
        known, part = self.known(u), range(len(self._jacobian)) if part is None else part
        matrix = np.array(
            [[approximate(self._jacobian[i][j], known) + 0 * u[-1] for j in part] for i in part]
        )
        return np.nan_to_num(np.moveaxis(matrix, (0, 1), (-2, -1)), nan=0, posinf=0, neginf=0)

    def test(self, kind: str, part: Sequence[int], u: np.ndarray) -> np.ndarray:
        """Zero at a zero eigenvalue; or for `hopf`, where two eigenvalues add up to zero."""
        if kind != "hopf":
            return np.linalg.det(self.jacobian(u, part))
        spectrum = np.linalg.eigvals(self.jacobian(u, part))
        return np.prod(
            [spectrum[..., i] + spectrum[..., j] for i, j in combinations(range(len(part)), 2)],
            axis=0,
        ).real

    def critical(self, kind: str, part: Sequence[int], u: np.ndarray) -> np.ndarray:
        """Zero on a curve of such points, in two parameters."""
        return np.vstack([self.rates(u), self.test(kind, part, u)])

    def frequency(self, part: Sequence[int], u: np.ndarray) -> float | None:
        spectrum = np.linalg.eigvals(self.jacobian(u, part)).astype(complex)
        return next(
            (
                z.imag
                for z in spectrum
                if z.imag > 1e-7 * np.abs(spectrum).max() and abs(z.real) < 1e-5 * z.imag
            ),
            None,
        )

    def is_feasible(self, u: np.ndarray, margin: float = 0.0) -> bool:
        return bool((u[: len(self.present)][self.signed] > margin).all())

    def is_inside(self, u: np.ndarray) -> bool:
        k = len(self.present)
        return self.is_feasible(u) and bool(
            (np.abs(u[:k]) < 16).all() and (np.abs(u[k:] - 0.5) <= 0.5 + 1e-12).all()
        )

    def is_invasion(self, part: Sequence[int]) -> bool:
        return all(list(self.unfolding.reduced)[i] in self.absent for i in part)


def continued(
    unfolding: Unfolding, point: dict[str, float], value: float, window: tuple[float, float]
) -> Iterator[Bifurcation]:
    """The bifurcations on the branch through one equilibrium, within the window."""
    sheet = Sheet(unfolding, point, [window])
    curve = Curve(sheet.rates)
    path = curve.both_ways(sheet.coordinates(point, [value]), sheet.is_inside)
    tests = [(block, kind) for block in sheet.blocks for kind in ("zero", "hopf")[: len(block)]]
    for part, kind in tests:
        for u in curve.zeros(path, partial(sheet.test, kind, part)):
            frequency = sheet.frequency(part, u) if kind == "hopf" else 0.0
            if frequency is not None and sheet.is_inside(u) and sheet.is_feasible(u, 1e-5):
                k = int(np.argmin([np.linalg.norm(u - v) for v in path]))
                near = [v[-1] - u[-1] for v in path[max(0, k - 1) : k + 2]]
                # A pitchfork's outer branch turns too; `bifurcations` drops a fold at a branch
                # point.
                is_fold = not sheet.is_invasion(part) and min(near) * max(near) >= 0
                known = sheet.known(u)
                balls = [
                    arb(float(known[s])) for s in (*unfolding.model.states, *unfolding.parameters)
                ]
                name = "fold" if is_fold else "branch"
                if frequency:
                    name = "hopf"
                yield classified(unfolding, name, balls, frequency, noise=1e-7)
