"""A model and its infected states -> its disease-free states, each with its conditions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

import sympy as sp

from isocline.algebra.ring import is_rational
from isocline.algebra.signs import Region
from isocline.model import Model
from isocline.model.expressions import substituted, symbols_in
from isocline.names import star
from isocline.symbolic.branches import Branch, branches
from isocline.symbolic.conservation import Law
from isocline.symbolic.coordinates import coordinate
from isocline.symbolic.disease_free import DiseaseFree
from isocline.symbolic.disease_free_stability import Criterion, criterion
from isocline.symbolic.field import Equations, Field, Point, at_zero, faces
from isocline.symbolic.levels import constant_totals, levels, symbolic_start
from isocline.symbolic.premises import Premises, Requirement
from isocline.symbolic.tidy import inverses, size, tidy


def disease_free_states(
    model: Model, infected: Sequence[sp.Symbol], susceptible: Sequence[sp.Symbol]
) -> Iterator[DiseaseFree]:
    """Those that can exist: isolated ones first, and then by the number of states present."""
    equations, conserved = constant_totals(model, _without_cases(model, infected))
    sums = [law.total(model.states) for law in conserved]
    heights = levels(model, sums)
    stand_ins = _stand_ins(model, heights)
    generic = _branches(model, infected, equations, dict(zip(conserved, stand_ins)))
    continuum = max(map(_dimension, generic), default=0)
    at_level = {s: height for s, height in zip(stand_ins, heights) if s != height}
    totals = {h: e for h, e in zip(heights, sums) if h.is_Symbol and h not in model.parameters}
    for branch in generic:
        for state in _states_on(model, branch, at_level, totals):
            for placed in _placed(model, state, susceptible):
                premises = placed.premises(model)
                stability = criterion(equations, infected, conserved, placed.point, premises)
                existence = _existence(model, placed.point)
                if not any(map(premises.refutes, existence)):
                    yield _with_conditions(placed, premises, existence, stability, continuum)


def _without_cases(model: Model, infected: Sequence[sp.Symbol]) -> Equations:
    """The equations, with each piecewise rate as it is in the absence of disease."""
    zeros, premises = dict.fromkeys(infected, sp.S.Zero), Premises.of(model)
    pieces = {piece for rate in model.rhs for piece in rate.atoms(sp.Piecewise)}
    cases = {piece: premises.decided(substituted(piece, zeros)) for piece in pieces}
    return {x: sp.sympify(rate.xreplace(cases)) for x, rate in model.equations.items()}


def _stand_ins(model: Model, heights: Sequence[sp.Expr]) -> Sequence[sp.Expr]:
    """The levels to solve at. A declared one may be the only one kept; any other is generic."""
    if model.totals and is_rational(heights):
        return heights
    return [sp.Dummy() for _ in heights]


def _branches(
    model: Model, infected: Sequence[sp.Symbol], equations: Equations, totals: Mapping[Law, sp.Expr]
) -> list[Branch]:
    """The generic ones with no infected state present."""
    in_levels = sorted(symbols_in(totals.values()), key=str)
    positive = model.positive.union(s for s in in_levels if s not in model.parameters)
    field = Field.of(equations, positive, more=in_levels)
    ill = {model.states.index(x) for x in infected}
    healthy = [v for v in range(field.size) if v not in ill]
    rates = [at_zero(rate.num, ill) for rate in field.rates]
    sides = [tuple(sorted({*absent, *ill})) for absent in faces(field, rates, healthy)]
    generic = branches(field, equations, positive, totals, sides).generic
    return sorted(generic, key=lambda branch: (_dimension(branch), len(branch.absent)))


def _dimension(branch: Branch) -> int:
    if branch.chain is None:
        return 0
    return len(branch.chain.free) - len(branch.chain.implicit)


def _states_on(
    model: Model,
    branch: Branch,
    at_level: Mapping[sp.Symbol, sp.Expr],
    totals: Mapping[sp.Symbol, sp.Expr],
) -> Iterator[DiseaseFree]:
    """One for each closed form; or one in starred symbols, with the equations that they solve."""
    starred = {x: star(x) for x in model.states}
    starred |= {model.states[v]: sp.S.Zero for v in branch.absent}
    points = list(_closed_forms(model, branch, starred))
    equations = []
    if not points:
        points = [starred]
        equations = [branch.ring.factored(p).xreplace(starred) for p in branch.equations]
    for point in points:
        yield DiseaseFree(
            {x: tidy(value.xreplace(at_level)) for x, value in point.items()},
            totals,
            dict(model.initial),
            tuple(e.xreplace(at_level) for e in equations),
        )


def _closed_forms(model: Model, branch: Branch, starred: Point) -> Iterator[Point]:
    """`starred` at each choice of roots. There is none if a coordinate has no closed form."""
    states, chain = model.states, branch.chain
    if chain is None or chain.implicit:
        return
    stars = {x: star(x) for x in states}
    region = Region(frozenset(branch.ring.indices(model.positive)))
    coordinates = [coordinate(link, branch.ring, region, stars) for link in chain.links]
    for choice in product(*(c.values for c in coordinates)):
        known = {star(states[v]): _free(states[v]) for v in chain.free}
        for c, value in zip(coordinates, choice):
            known[c.symbol] = tidy(value.xreplace(known))
        yield {x: value.xreplace(known) for x, value in starred.items()}


def _free(x: sp.Symbol) -> sp.Symbol:
    """Stands for a state that a continuum leaves free, until `_placed` names it."""
    return sp.Symbol(f"{x.name} free")


def _placed(
    model: Model, state: DiseaseFree, susceptible: Sequence[sp.Symbol]
) -> Iterator[DiseaseFree]:
    """The state itself, or the points of a continuum that the start singles out."""
    point, free = _by_susceptibles(state.point, susceptible)
    if not free:
        yield state
        return
    totals, starts = dict(state.totals), {}
    for x in free:
        start = symbolic_start(model, x)
        if start is None:
            start = _name_of_start(x)
            totals[start] = x
        starts[_free(x)] = start
    places = [starts]
    present = [x for x, value in point.items() if value != 0]
    if len(present) == 1:
        alone = _free(present[0])
        places = [{alone: start} for start in _starts_of_only_state(model, starts[alone])]
    for place in places:
        placed = {x: value.xreplace(place) for x, value in point.items()}
        yield replace(state, point=placed, totals=totals)


def _by_susceptibles(
    point: Point, susceptible: Sequence[sp.Symbol]
) -> tuple[Point, list[sp.Symbol]]:
    """The same continuum, and its free states. Authors leave the susceptibles free, so do that."""
    free = [x for x in point if point[x] == _free(x)]
    for s in susceptible:
        others = [x for x in free if x not in susceptible]
        if s in free or not others:
            continue
        solutions = dict(inverses(_free(s), point[s]))
        solvable = [x for x in others if _free(x) in solutions]
        if solvable:
            old = solvable[0]
            step = {_free(old): solutions[_free(old)]}
            point = {x: tidy(value.xreplace(step)) for x, value in point.items()} | {s: _free(s)}
            free[free.index(old)] = s
    return point, free


def _name_of_start(x: sp.Symbol) -> sp.Symbol:
    if x.name == "R":  # R_0 is the reproduction number
        return sp.Symbol("R_init")
    return sp.Symbol(f"{x.name}_0")


def _starts_of_only_state(model: Model, own: sp.Expr) -> list[sp.Expr]:
    """Its own start and the whole population's, the shorter first.

    A start S = N - 1, I = 1 is a disturbance of S = N.
    """
    whole = symbolic_start(model, sp.Add(*model.states))
    if whole is None or whole == own:
        return [own]
    return sorted([own, whole], key=size)


def _existence(model: Model, point: Point) -> list[Requirement]:
    """That its square roots are real, and that no population is negative."""
    powers = {power for value in point.values() for power in value.atoms(sp.Pow)}
    radicands = sorted((power.base for power in powers if abs(power.exp) == sp.S.Half), key=str)
    populations = [value for x, value in point.items() if x in model.positive]
    return [Requirement(e, is_strict=False) for e in (*radicands, *populations)]


def _with_conditions(
    state: DiseaseFree,
    premises: Premises,
    existence: Sequence[Requirement],
    stability: Criterion,
    continuum: int,
) -> DiseaseFree:
    """`continuum` is the largest dimension of a set of disease-free states with the same totals."""
    requirements = [*stability.requirements, *existence]
    for known in (premises, premises.assuming(premises.conditions(existence))):
        if any(map(known.refutes, requirements)):
            return replace(state, conditions=(sp.false,))
    # Each direction along a continuum accounts for a zero eigenvalue.
    return replace(
        state,
        conditions=premises.conditions(requirements),
        is_decided=stability.is_sufficient and stability.zeros <= continuum,
        on_continuum=continuum > 0 and stability.zeros > 0,
    )
