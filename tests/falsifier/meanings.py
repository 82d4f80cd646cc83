"""What claims mean.

At given parameters, a meaning's `cases` lists one outcome for each case that meets its hypotheses:
True if the conclusion holds, False if it fails, and None if that cannot be told. Its `recheck` does
the same for a counterexample, and gives None if not even the hypotheses can be told.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import sympy as sp

from .formulas import TIME, Relation, Undefined, abscissa, all_hold, mp, star, value
from .systems import System

_COORDINATES = [sp.Rational(n, 12) for n in (1, 4, 6, 12, 12, 18, 24, 36, 120)]
_EXTREMES = [sp.Rational(1, 1000), sp.Integer(1000)]


def stars(equilibrium):
    return {star(x): number for x, number in equilibrium.items()}


def random_state(system, values, rng, zeros=(), pool=_COORDINATES):
    state = {
        x: rng.choice(pool) * (rng.choice([1, -1]) if x in system.real else 1)
        for x in system.states
    }
    state |= dict.fromkeys(zeros, sp.S.Zero)
    if system.total and any(state.values()):
        scale = values[system.total.right] / sum(state.values())
        return {x: number * scale for x, number in state.items()}
    return state


class StableRoots(NamedTuple):
    """The condition that every root has a negative real part. It stands in for a relation."""

    coefficients: tuple
    gap: sp.Expr = sp.S.One

    def holds(self, point):
        lead, *lower = (value(c, point) for c in self.coefficients)
        if lead == 0:
            return None
        return abscissa([[-c / lead for c in lower], *mp.eye(len(lower)).tolist()[:-1]]) < 0


@dataclass
class Meaning:
    system: System
    given: tuple = ()
    goals: tuple = ()
    present: tuple | None = None
    is_generic = False
    trials = 40

    def equilibria(self, values):
        """Those that meet the hypotheses."""
        found, _ = self.system.equilibria(values, self.present)
        return [rest for rest in found if all_hold(self.given, values | stars(rest))]

    def admits(self, values):
        """Whether the parameters meet what is asked of them alone."""
        own = [
            r for r in self.given if isinstance(r, Relation) and r.gap.free_symbols <= set(values)
        ]
        signs = all(value(values[p], {}) > 0 for p in values if p not in self.system.real)
        return signs and all_hold([*self.system.assume, *own], values)

    def recheck(self, example, rng):
        values = {p: example.get(p, sp.S.One) for p in self.system.parameters}
        if not self.admits(values):
            return []
        if not all(number.is_Rational for number in values.values()):
            return None
        outcomes = self.cases(values, rng, is_thorough=True)
        if self.present is not None and not self.system.equilibria(values, self.present)[1]:
            return [*outcomes, None]
        return outcomes


@dataclass
class Pointwise(Meaning):
    """Relations among the parameters, an equilibrium and any interior state."""

    is_generic: bool = False
    is_away: bool = False
    """Nothing is said of the equilibrium itself."""
    has_states: bool = False

    def outcome(self, point):
        system = self.system
        if not all_hold(self.given, point):
            return []
        if self.is_away:
            gaps = system.rates.values()
            if self.present is not None:
                gaps = [x - star(x) for x in system.states]
            if all_hold([Relation(gap, "=") for gap in gaps], point):
                return []
        truths = [goal.holds(point) for goal in self.goals]
        return [False if False in truths else None if None in truths else True]

    def _states(self, values, rest, rng):
        if not self.has_states:
            yield {}
            return
        system = self.system
        for _ in range(2 if self.is_generic else 6):
            state = random_state(system, values, rng, pool=_COORDINATES + _EXTREMES)
            if not self.is_generic and not system.total:
                # A Lyapunov function's derivative vanishes where some states are at rest.
                state |= {x: rest[x] for x in rest if rest[x] and rng.random() < 0.4}
            yield state | {TIME: rng.choice(_COORDINATES[:-1])}

    def cases(self, values, rng, is_thorough=False):
        rests = [{}] if self.present is None else self.system.equilibria(values, self.present)[0]
        return [
            outcome
            for rest in rests
            for state in self._states(values, rest, rng)
            for outcome in self.outcome(values | stars(rest) | state)
        ]

    def recheck(self, example, rng):
        system = self.system
        values = {p: example.get(p, sp.S.One) for p in system.parameters}
        point = dict.fromkeys([*system.states, TIME], sp.S.One) | values | example
        needed = [Relation(x, ">") for x in system.states if x not in system.real]
        if system.total and all(x in example for x in (*system.states, system.total.right)):
            needed.append(system.total)
        if self.present is not None:
            if any(star(x) not in example for x in self.present):
                return []  # it is meant for the claim's other direction
            rest = {x: star(x) if x in self.present else sp.S.Zero for x in system.states}
            point |= {star(x): sp.S.Zero for x in system.states if x not in self.present}
            needed += [Relation(star(x), "!=" if x in system.real else ">") for x in self.present]
            needed += [Relation(f, "=").replaced(rest) for f in system.rates.values()]
            needed += [system.total.replaced(rest)] if system.total else []
        return self.outcome(point) if self.admits(values) and all_hold(needed, point) else []


@dataclass
class Existence(Meaning):
    """The goals name the branch."""

    is_unique: bool = False

    def cases(self, values, rng, is_thorough=False):
        found, is_complete = self.system.equilibria(values, self.present)
        count = sum(all_hold(self.goals, values | stars(rest)) for rest in found)
        if self.is_unique and count > 1:
            return [False]
        if count and not self.is_unique:
            return [True]
        return [count == 1 if is_complete else None]


@dataclass
class LocalStability(Meaning):
    is_stable: bool = True

    def cases(self, values, rng, is_thorough=False):
        return [self._holds(values, rest, rng) for rest in self.equilibria(values)]

    def _holds(self, values, rest, rng):
        system = self.system
        growth = system.growth(values | rest)
        if growth or not self.is_stable:
            return growth < 0 if self.is_stable else growth > 0
        # The linear part decides nothing, so see whether a solution from nearby wanders off.
        for _ in range(3):
            towards = random_state(system, values, rng)
            start = {x: rest[x] + (float(towards[x]) - rest[x]) / 1000 for x in rest}
            run = system.run(values, start)
            if run.end == "escaped" or (run.end == "settled" and _distance(run, rest) > 0.1):
                return False
        return None


def _distance(run, rest):
    return max(abs(a - float(b)) / (1 + abs(a)) for a, b in zip(run.states[-1], rest.values()))


def _together(outcomes):
    """False as soon as one is."""
    seen = set()
    for outcome in outcomes:
        if outcome is False:
            return False
        seen.add(outcome)
    return True if seen == {True} else None


class Positivity(Meaning):
    def cases(self, values, rng, is_thorough=False):
        return [_together(self._inward(values, rng, 60 if is_thorough else 8))]

    def _inward(self, values, rng, count):
        system = self.system
        for x in system.states:
            for _ in range(0 if x in system.real else count):
                zeros = [y for y in system.states if y == x or rng.random() < 0.2]
                state = random_state(system, values, rng, zeros, _COORDINATES + _EXTREMES)
                point = values | state | {TIME: rng.choice(_COORDINATES)}
                try:
                    rates = {y: value(f, point) for y, f in system.rates.items()}
                except Undefined:
                    yield None
                else:
                    yield rates[x] >= 0


@dataclass
class OnSolutions(Meaning):
    """A claim on every solution from a start. Subclasses judge one equilibrium, and one run."""

    region: tuple = ()
    trials = 10
    has_boundary_starts = False

    def cases(self, values, rng, is_thorough=False):
        targets = [None] if self.present is None else self.equilibria(values)
        count = 16 if is_thorough else 3
        return [_together(self._outcomes(values, target, rng, count)) for target in targets]

    def _is_start(self, values, state):
        signed = [state[x] for x in state if x not in self.system.real]
        is_inside = self.has_boundary_starts or all(number > 0 for number in signed)
        return is_inside and all_hold(self.region, values | state)

    def _outcomes(self, values, target, rng, count):
        system = self.system
        rests = [rest for face in system.faces for rest in system.equilibria(values, face)[0]]
        for rest in rests:
            if self._is_start(values, rest):
                yield self.at_rest(values, rest, target)
        for start in self._starts(values, rests, rng, count):
            run = system.run(values, start)
            limit = min(rests, key=lambda rest: _distance(run, rest), default=None)
            # A run tells its limit only roughly, and strict bounds need it exactly.
            if run.end == "settled" and limit and _distance(run, limit) < 1e-6:
                yield self.at_rest(values, limit, target)
            elif run.end == "cycling" and any(-0.02 < system.growth(values | r) < 0 for r in rests):
                yield None  # it may be a slow spiral
            else:
                yield self.on_run(values, run, target)
        if count > 3 and not all(system.equilibria(values, face)[1] for face in system.faces):
            yield None
        if count > 3 and any(
            system.growth(values | rest) >= 0
            for rest in rests
            if any(rest.values()) and self._is_start(values, rest)
        ):
            yield None  # few solutions tend to a saddle, and no run finds them

    def _starts(self, values, rests, rng, count):
        system, found = self.system, 0
        pool = _COORDINATES + (_EXTREMES if count > 3 else [])
        for _ in range(10 * count):
            zeros = [x for x in system.states if self.has_boundary_starts and rng.random() < 0.3]
            start = random_state(system, values, rng, zeros, pool)
            if count > 3 and rests and rng.random() < 0.4:
                near = rng.choice(rests)
                start = {x: near[x] + (value(start[x], {}) - near[x]) / 1e4 for x in start}
            if self._is_start(values, start):
                yield start
                if (found := found + 1) == count:
                    return

    def at_rest(self, values, rest, target):
        return True


class Boundedness(OnSolutions):
    has_boundary_starts = True

    def on_run(self, values, run, target):
        return {"escaped": False, "settled": True, "cycling": True}.get(run.end)


class NoCycles(OnSolutions):
    def on_run(self, values, run, target):
        return {"cycling": False, "settled": True}.get(run.end)


class Permanence(OnSolutions):
    def cases(self, values, rng, is_thorough=False):
        # A permanent system has an interior equilibrium.
        if self.system.equilibria(values, self.system.states) == ([], True) and not self.region:
            return [False]
        return super().cases(values, rng, is_thorough)

    def at_rest(self, values, rest, target):
        return all(rest.values())

    def on_run(self, values, run, target):
        is_lost = run.end == "settled" and run.states[-1].min() < 1e-9
        return False if is_lost or run.end in ("escaped", "left") else None


class GlobalStability(OnSolutions):
    def at_rest(self, values, rest, target):
        if any(abs(rest[x] - target[x]) > 1e-20 for x in rest):
            return False
        return True if self.system.growth(values | rest) <= 0 else None

    def on_run(self, values, run, target):
        if run.end == "settled":
            return False if _distance(run, target) > 0.02 else None
        return None if run.end == "unknown" else False


class LimitBound(OnSolutions):
    def at_rest(self, values, rest, target):
        return all_hold(self.goals, values | rest)

    def on_run(self, values, run, target):
        if run.end in ("unknown", "left"):
            return None
        tail = np.array_split(run.states, 3)[-1][::5] if run.end == "cycling" else run.states[-1:]
        # The other states of an escaping solution may be far from their limits.
        slack = 1e5 if run.end == "escaped" else 1e-2
        for row in tail:
            point = values | dict(zip(self.system.states, map(float, row)))
            if any(not r.holds(point) and abs(value(r.gap, point)) > slack for r in self.goals):
                return False
        return None
