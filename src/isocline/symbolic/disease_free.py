"""The disease-free states of an epidemic model, and the one at which R0 is taken."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

import sympy as sp
from flint import ctx

from isocline.algebra.points import Point
from isocline.algebra.ring import Ring, is_rational, is_zero, to_rational
from isocline.algebra.signs import Region
from isocline.algebra.solve import solve
from isocline.algebra.system import System
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import substituted, symbols_in
from isocline.names import key, star
from isocline.symbolic.branches import Branch, branches
from isocline.symbolic.coordinates import coordinate
from isocline.symbolic.disease_free_stability import Criterion, criterion
from isocline.symbolic.field import Field, faces
from isocline.symbolic.levels import constant_totals, levels, symbolic_start
from isocline.symbolic.premises import Numbers, Premises, Requirement, failing, holds
from isocline.symbolic.tidy import inverses, shapes, size, tidy


@dataclass(frozen=True)
class DiseaseFree:
    point: Mapping[sp.Symbol, sp.Expr]
    totals: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    """The symbols that the initial state fixes, as functions of it."""
    starts: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    equations: tuple[sp.Expr, ...] = ()
    """What the starred symbols in `point` solve, where there is no closed form."""
    conditions: tuple[sp.Rel, ...] = ()
    """What the assumptions leave open of its existence, and of its stability without disease."""
    is_decided: bool = True
    """False if the linearisation does not show that the conditions make it stable."""
    on_continuum: bool = False
    """Whether other disease-free states with the same totals lie arbitrarily near."""
    others: tuple[DiseaseFree, ...] = ()
    """The other disease-free states that can be stable."""

    @property
    def unknowns(self) -> list[sp.Symbol]:
        return [value for x, value in self.point.items() if value == star(x)]

    def premises(self, model: Model) -> Premises:
        """What may be assumed where this state exists and is stable."""
        symbols = [star(x) for x in model.states if x in model.positive]
        symbols += [name for name, total in self.totals.items() if _is_positive(total, model)]
        premises = Premises.of(model).assuming(self.conditions, symbols)
        # The sign of a quadratic's root is hard to see again inside a longer sum.
        surds = [value for value in self.point.values() if not is_rational([value])]
        return premises.assuming(sp.Gt(v, 0, evaluate=False) for v in surds if premises.sign(v) > 0)

    def numbers(self, values: Numbers) -> dict[sp.Symbol, sp.Expr]:
        """The totals, and the largest positive solution of the equations that is stable, if any."""
        totals = {
            name: sp.sympify(total.xreplace(self.starts).xreplace(values))
            for name, total in self.totals.items()
        }
        known = {**values, **totals}
        solutions = self._solutions(known)
        stable = [s for s in solutions if not failing(self.conditions, known | s)]
        for choices in (stable, solutions):
            if choices:
                return totals | choices[-1]
        return totals

    def _solutions(self, known: Numbers) -> list[dict[sp.Symbol, sp.Expr]]:
        """In increasing order."""
        unknowns = self.unknowns
        equations = [e.xreplace(known) for e in self.equations]
        ring = Ring(unknowns, equations)
        if not unknowns or len(ring.symbols) > len(unknowns):
            return []
        every = tuple(range(len(unknowns)))
        system = System(tuple(map(ring.poly, equations)), every, frozenset(every))
        points = [p for p in solve(system, len(every)) if isinstance(p, Point)]
        with ctx.workprec(200):
            return [
                {s: to_rational(x.mid().fmpq()) for s, x in zip(unknowns, point.enclosure(160))}
                for point in sorted(points, key=Point.floats)
            ]

    def is_stable_at(self, values: Numbers) -> bool | None:
        """Whether its conditions hold. None if the values do not tell."""
        numbers = {**values, **self.numbers(values)}
        verdicts = {holds(condition, numbers) for condition in self.conditions}
        if False in verdicts:
            return False
        if not numbers.keys() >= set(self.unknowns):
            equations = [e.xreplace(numbers) for e in self.equations]
            if is_rational(equations) and symbols_in(equations) == set(self.unknowns):
                return False  # they were solved, and no solution is positive
            return None
        if None in verdicts:
            return None
        return True


def _is_positive(total: sp.Expr, model: Model) -> bool:
    is_a_sum = not any(term.could_extract_minus_sign() for term in sp.Add.make_args(total))
    return is_a_sum and total.free_symbols <= model.positive


def disease_free(model: Model, infected: Sequence[sp.Symbol]) -> DiseaseFree:
    """The one that is stable in the absence of disease: at the model's values, if they matter.

    Of several, the one with the most states present. On a continuum, the one where none has
    recovered.
    """
    zeros = dict.fromkeys(infected, sp.S.Zero)
    for x in infected:
        if not is_zero(Premises.of(model).decided(substituted(model.equations[x], zeros))):
            raise InputError(
                f"{x} does not stay zero when the infected states are zero",
                "List every state that carries the infection.",
            )
    susceptible = _susceptible(model, infected)
    equilibria = list(_equilibria(model, infected, susceptible))
    if not equilibria:
        raise InputError("the model has no disease-free equilibrium", "Check the infected states.")

    def has_hosts(state: DiseaseFree) -> bool:
        return not susceptible or any(state.point[x] != 0 for x in susceptible)

    def rank(state: DiseaseFree) -> tuple[int, ...]:
        missing = sum(state.point[x] == 0 for x in susceptible)
        absent = list(state.point.values()).count(0)
        if state.on_continuum:
            absent = 0  # its ends are listed first, and stay so
        # Where nothing else tells a carrying capacity from an Allee threshold, it is K, or 1.
        names = [key(p) for p in symbols_in(state.point.values())]
        is_capacity = not state.conditions or not names or any(name[0] in "Kk" for name in names)
        is_unstable = state.is_stable_at(model.values) is False
        return is_unstable, not has_hosts(state), missing, absent, not is_capacity

    stable = [state for state in equilibria if sp.false not in state.conditions]
    if not stable:
        raise InputError(
            "no disease-free equilibrium is stable in the absence of disease",
            "Check the infected states, and what limits the growth of the others.",
        )
    first, *others = sorted(stable, key=rank)
    # The far end of a continuum, where no host is left, is no state of its own.
    others = [s for s in others if has_hosts(s) or (s.is_decided and not s.on_continuum)]
    return replace(first, others=tuple(others))


def _susceptible(model: Model, infected: Sequence[sp.Symbol]) -> list[sp.Symbol]:
    """The uninfected states on top of a term of an infected state's equation, and not only as
    what is taken off a total, like R in N - I - R.
    """
    terms = [
        (sp.numer(shape), sp.expand_mul(coefficient))
        for x in infected
        for shape, coefficient in shapes(model.equations[x], model.states).items()
    ]
    tops = [
        top
        for top, coefficient in terms
        if not all(part.could_extract_minus_sign() for part in sp.Add.make_args(coefficient))
    ]
    return [x for x in model.states if x not in infected and any(top.has(x) for top in tops)]


def _equilibria(
    model: Model, infected: Sequence[sp.Symbol], susceptible: Sequence[sp.Symbol]
) -> Iterator[DiseaseFree]:
    """Those that can exist: isolated ones first, and then by the number of states present."""
    states = model.states
    equations, conserved = constant_totals(model, _without_cases(model, infected))
    forms = [law.total(states) for law in conserved]
    heights = levels(model, forms)
    # A declared level may be the only one that is kept. Any other is generic.
    symbols = [sp.Dummy() for _ in conserved]
    if model.totals and is_rational(heights):
        symbols = heights
    more = sorted(symbols_in(symbols), key=str)
    positive = model.positive.union(s for s in more if s not in model.parameters)
    field = Field.of(equations, positive, more=more)
    ill = {states.index(x) for x in infected}
    rates = [rate.num.subs(dict.fromkeys(ill, 0)) for rate in field.rates]
    sides = [
        tuple(sorted({*absent, *ill}))
        for absent in faces(field, rates, [v for v in range(len(states)) if v not in ill])
    ]
    every = branches(field, equations, positive, dict(zip(conserved, symbols)), sides)
    generic = [b for b in every.branches if b.chain is None or b.chain.is_generic]
    totals = {
        height: form
        for height, form in zip(heights, forms)
        if height.is_Symbol and height not in model.parameters
    }
    at_level = {s: height for s, height in zip(symbols, heights) if s != height}
    for branch in sorted(generic, key=lambda b: (_dimension(b), len(b.absent))):
        for point, implicit in _points(model, branch):
            state = DiseaseFree(
                {x: tidy(value.xreplace(at_level)) for x, value in point.items()},
                totals,
                dict(model.initial),
                tuple(e.xreplace(at_level) for e in implicit),
            )
            for placed in _placed(model, state, susceptible):
                premises = placed.premises(model)
                stability = criterion(equations, infected, conserved, placed.point, premises)
                if judged := _judged(model, placed, stability, max(map(_dimension, generic))):
                    yield judged


def _without_cases(model: Model, infected: Sequence[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
    """The equations, with each piecewise rate as it is in the absence of disease."""
    zeros, premises = dict.fromkeys(infected, sp.S.Zero), Premises.of(model)
    pieces = {p for rate in model.rhs for p in rate.atoms(sp.Piecewise)}
    cases = {p: premises.decided(substituted(p, zeros)) for p in pieces}
    return {x: sp.sympify(rate.xreplace(cases)) for x, rate in model.equations.items()}


def _dimension(branch: Branch) -> int:
    if branch.chain is None:
        return 0
    return len(branch.chain.free) - len(branch.chain.implicit)


def _free(x: sp.Symbol) -> sp.Symbol:
    """Stands for a state that a continuum leaves free, until `_placed` names it."""
    return sp.Symbol(f"{x.name} free")


def _points(
    model: Model, branch: Branch
) -> Iterator[tuple[dict[sp.Symbol, sp.Expr], list[sp.Expr]]]:
    """The closed forms of a branch; or starred symbols, and the equations that they solve."""
    states, chain = model.states, branch.chain
    stars = {x: star(x) for x in states}
    names = stars | {states[v]: sp.S.Zero for v in branch.absent}
    if chain is not None and not chain.implicit:
        region = Region(frozenset(branch.ring.indices(model.positive)))
        coordinates = [coordinate(link, branch.ring, region, stars) for link in chain.links]
        if all(c.values for c in coordinates):
            for choice in product(*(c.values for c in coordinates)):
                known = {star(states[v]): _free(states[v]) for v in chain.free}
                for c, value in zip(coordinates, choice):
                    known[c.symbol] = tidy(value.xreplace(known))
                yield {x: value.xreplace(known) for x, value in names.items()}, []
            return
    yield names, [branch.ring.factored(p).xreplace(names) for p in branch.equations]


def _placed(
    model: Model, state: DiseaseFree, susceptible: Sequence[sp.Symbol]
) -> Iterator[DiseaseFree]:
    """The state itself, or the points of a continuum that the start singles out."""
    point = dict(state.point)
    free = [x for x in point if point[x] == _free(x)]
    if not free:
        yield state
        return
    # Authors place themselves on a continuum by the number of susceptibles.
    for s in (s for s in susceptible if s not in free):
        solved = dict(inverses(_free(s), point[s]))
        for x in [x for x in free if x not in susceptible and _free(x) in solved][:1]:
            point = {y: tidy(v.xreplace({_free(x): solved[_free(x)]})) for y, v in point.items()}
            point[s] = _free(s)
            free[free.index(x)] = s
    totals, starts = dict(state.totals), {}
    for x in free:
        starts[x] = symbolic_start(model, x)
        if starts[x] is None:
            # R_0 is the name of the reproduction number.
            starts[x] = sp.Symbol("R_init" if x.name == "R" else f"{x.name}_0")
            totals[starts[x]] = x
    places = [starts]
    if len(free) == 1 and point.keys() - free <= {x for x in point if point[x] == 0}:
        # A start S = N - 1, I = 1 is a disturbance of S = N.
        whole = symbolic_start(model, sp.Add(*model.states))
        if whole is not None and size(whole) < size(starts[free[0]]):
            places.insert(0, {free[0]: whole})
        elif whole is not None and whole != starts[free[0]]:
            places.append({free[0]: whole})
    for place in places:
        values = {_free(x): value for x, value in place.items()}
        yield replace(state, point={x: v.xreplace(values) for x, v in point.items()}, totals=totals)


def _judged(
    model: Model, state: DiseaseFree, stability: Criterion, continuum: int
) -> DiseaseFree | None:
    """With its conditions, which are (false,) if it is never stable. None if it cannot exist.

    `continuum` is the largest dimension of a set of disease-free states with the same totals.
    """
    premises = state.premises(model)
    powers = {p for value in state.point.values() for p in value.atoms(sp.Pow)}
    radicands = sorted((p.base for p in powers if abs(p.exp) == sp.S.Half), key=str)
    existence = [Requirement(radicand, is_strict=False) for radicand in radicands]
    existence += [
        Requirement(value, is_strict=False)
        for x, value in state.point.items()
        if x in model.positive
    ]
    if any(map(premises.refutes, existence)):
        return None
    requirements = [*stability.requirements, *existence]
    for given in ((), premises.conditions(existence)):
        if any(map(premises.assuming(given).refutes, requirements)):
            return replace(state, conditions=(sp.false,))
    # Each direction along a continuum accounts for a zero eigenvalue.
    return replace(
        state,
        conditions=premises.conditions(requirements),
        is_decided=stability.is_sufficient and stability.zeros <= continuum,
        on_continuum=continuum > 0 and stability.zeros > 0,
    )
