"""A control problem at numbers -> the strata of its steady states, and the equations of each.

On a stratum it is settled which states are absent, which controls are at a bound, and which
constraints are active. So the steady states there are given by equations, and strict inequalities.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations, product

import sympy as sp

from isocline.algebra.matrices import blocks
from isocline.model.calculus import Jacobian, jacobian, per_capita
from isocline.model.expressions import is_defined, substituted
from isocline.symbolic.field import Field, faces
from isocline.symbolic.pontryagin import Problem

States = tuple[sp.Symbol, ...]


def _zeros(absent: States) -> dict[sp.Symbol, sp.Expr]:
    return dict.fromkeys(absent, sp.S.Zero)


@dataclass(frozen=True)
class Stratum:
    absent: States
    present: States
    bound: Mapping[sp.Symbol, sp.Expr]
    """The controls at a bound, with that bound."""
    free: tuple[sp.Symbol, ...]
    """The other controls."""
    active: tuple[sp.Expr, ...] = ()
    """The limits that are zero."""

    @property
    def fixed(self) -> dict[sp.Symbol, sp.Expr]:
        return {**_zeros(self.absent), **self.bound}

    @property
    def unknowns(self) -> tuple[sp.Symbol, ...]:
        return (*self.present, *self.free)

    def restricted(self, e: sp.Expr) -> sp.Expr:
        """`e` in the unknowns alone."""
        return substituted(e, self.fixed)


def invasion_limit(block: sp.Matrix) -> sp.Expr:
    """det(-block). It is not negative while no eigenvalue has a positive real part."""
    return (-block).det(method="berkowitz")


@dataclass(frozen=True, eq=False)
class SteadyProblem:
    """Maximise the gain over the steady states of `problem`."""

    problem: Problem
    discount: sp.Expr
    """Zero, unless Pontryagin's conditions are wanted."""
    counts_invadable: bool = False
    """Whether an equilibrium that an absent species can invade competes too."""
    _invasions: dict[States, list[sp.Matrix]] = field(default_factory=dict, init=False, repr=False)

    @property
    def signed(self) -> frozenset[sp.Symbol]:
        """The states that cannot be negative."""
        return self.problem.model.positive.intersection(self.problem.states)

    @property
    def jacobian(self) -> Jacobian:
        return jacobian(self.problem.equations.values(), self.problem.states)

    def invasions(self, absent: States) -> list[sp.Matrix]:
        """The diagonal blocks of the Jacobian by which these absent states grow."""
        if absent not in self._invasions:
            zeros, states = _zeros(absent), self.problem.states
            matrix = sp.Matrix(self.jacobian).applyfunc(lambda e: substituted(e, zeros))
            parts = blocks([[e != 0 for e in row] for row in matrix.tolist()])
            own = [part for part in parts if all(states[i] in absent for i in part)]
            self._invasions[absent] = [matrix.extract(part, part) for part in own]
        return self._invasions[absent]

    def constraints(self, absent: States) -> list[sp.Expr]:
        """The problem's own, on a face."""
        return [substituted(c, _zeros(absent)) for c in self.problem.constraints]

    def limits(self, absent: States) -> list[sp.Expr]:
        """What must not be negative on a face: the constraints, and the limits to invasion."""
        limits = self.constraints(absent)
        if self.discount == 0 and not self.counts_invadable:
            limits += filter(is_defined, map(invasion_limit, self.invasions(absent)))
        return limits

    def room(self, stratum: Stratum) -> list[sp.Expr]:
        """The distance of each free control from each of its finite bounds."""
        distances = []
        for u in stratum.free:
            low, high = self.problem.bounds[u]
            distances += [u - low, high - u]
        return [e for e in distances if is_defined(e)]

    def positive(self, stratum: Stratum) -> list[sp.Symbol]:
        """The unknowns that are positive on the stratum."""
        states = [x for x in stratum.present if x in self.signed]
        controls = [u for u in stratum.free if self.problem.bounds[u][0] >= 0]
        return states + controls

    def rest_equation(self, stratum: Stratum, x: sp.Symbol) -> sp.Expr:
        """The rate of x; per head where it can be, which leaves out the root x = 0."""
        rate = stratum.restricted(self.problem.equations[x])
        if x in self.signed:
            return per_capita(rate, x)
        return rate

    def equations(self, stratum: Stratum) -> list[sp.Expr]:
        """Those of rest, and then the active limits."""
        rest = [self.rest_equation(stratum, x) for x in self.problem.states]
        return rest + [stratum.restricted(e) for e in stratum.active]

    def strata(self, overdetermined: bool = False) -> Iterator[Stratum]:
        """Unless `overdetermined`, only those with no more active limits than free controls."""
        for absent in self._faces():
            present = tuple(x for x in self.problem.states if x not in absent)
            limits = self.limits(absent)
            for bound in self._choices_of_bounds():
                free = tuple(u for u in self.problem.controls if u not in bound)
                varying = [c for c in limits if not c.xreplace(bound).is_number]
                most = len(varying) if overdetermined else len(free)
                for count in range(most + 1):
                    for active in combinations(varying, count):
                        yield Stratum(absent, present, bound, free, active)

    def _faces(self) -> Iterator[States]:
        """The sets of absent states at which there may be rest, and the problem is defined."""
        problem = self.problem
        flow = Field.of(problem.equations, self.signed, more=problem.controls)
        signed = sorted(v for v in flow.positive if v < flow.size)
        formulas = (problem.gain, *problem.equations.values())
        for indices in faces(flow, [rate.num for rate in flow.rates], signed):
            absent = tuple(problem.states[v] for v in indices)
            if all(is_defined(substituted(e, _zeros(absent))) for e in formulas):
                yield absent

    def _choices_of_bounds(self) -> Iterator[dict[sp.Symbol, sp.Expr]]:
        """Every way to leave each control free, or hold it at one of its finite bounds."""
        options = []
        for ends in self.problem.bounds.values():
            finite = dict.fromkeys(end for end in ends if end.is_finite)
            options.append([None, *finite])
        for choice in product(*options):
            yield {u: end for u, end in zip(self.problem.controls, choice) if end is not None}
