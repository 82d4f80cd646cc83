"""The disease-free state of an epidemic model."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

import sympy as sp
from flint import ctx

from isocline.algebra.points import Point
from isocline.algebra.ring import Ring, is_zero, to_rational
from isocline.algebra.signs import Region
from isocline.algebra.solve import solve
from isocline.algebra.system import System
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import substituted
from isocline.names import fresh, star
from isocline.symbolic.branches import Branch, branches
from isocline.symbolic.conservation import laws
from isocline.symbolic.coordinates import coordinate
from isocline.symbolic.field import Field, faces
from isocline.symbolic.tidy import shapes, tidy


@dataclass(frozen=True)
class DiseaseFree:
    point: Mapping[sp.Symbol, sp.Expr]
    totals: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    """The symbols that the initial state fixes, as functions of it."""
    starts: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    equations: tuple[sp.Expr, ...] = ()
    """What the starred symbols in `point` solve, where there is no closed form."""

    def numbers(self, values: Mapping[sp.Symbol, sp.Expr]) -> dict[sp.Symbol, sp.Expr]:
        """The totals, and the largest positive solution of the equations."""
        found = {
            name: sp.sympify(total.xreplace(self.starts).xreplace(values))
            for name, total in self.totals.items()
        }
        unknowns = [value for x, value in self.point.items() if value == star(x)]
        equations = [e.xreplace({**values, **found}) for e in self.equations]
        ring = Ring(unknowns, equations)
        if unknowns and len(ring.symbols) == len(unknowns):
            every = tuple(range(len(unknowns)))
            points = [
                p
                for p in solve(
                    System(tuple(map(ring.poly, equations)), every, frozenset(every)), len(every)
                )
                if isinstance(p, Point)
            ]
            with ctx.workprec(200):
                found |= {
                    s: to_rational(x.mid().fmpq())
                    for point in sorted(points, key=Point.floats)
                    for s, x in zip(unknowns, point.enclosure(160))
                }
        return found


def _susceptible(model: Model, infected: Sequence[sp.Symbol]) -> list[sp.Symbol]:
    """The uninfected states on top of a term of an infected state's equation."""
    tops = [
        shape.as_numer_denom()[0]
        for x in infected
        for shape in shapes(model.equations[x], model.states)
    ]
    return [x for x in model.states if x not in infected and any(top.has(x) for top in tops)]


def _points(
    model: Model, branch: Branch
) -> Iterator[tuple[dict[sp.Symbol, sp.Expr], list[sp.Expr]]]:
    """The closed forms of a branch; or starred symbols, and the equations that they solve."""
    states, chain = model.states, branch.chain
    names = {x: sp.S.Zero if v in branch.absent else star(x) for v, x in enumerate(states)}
    region = Region(frozenset(branch.ring.indices(model.positive)))
    found = (
        [
            coordinate(link, branch.ring, region, {x: star(x) for x in states})
            for link in chain.links
        ]
        if chain
        else []
    )
    if chain is None or chain.implicit or not all(c.values for c in found):
        yield names, [branch.ring.factored(p).xreplace(names) for p in branch.equations]
        return
    for choice in product(*(c.values for c in found)):
        known = {star(states[v]): sp.Symbol(f"{states[v].name}_0") for v in chain.free}
        for c, value in zip(found, choice):
            known[c.symbol] = tidy(value.xreplace(known))
        yield {x: value.xreplace(known) for x, value in names.items()}, []


def disease_free(model: Model, infected: Sequence[sp.Symbol]) -> DiseaseFree:
    """The one with the most states present. On a continuum, the one where none has recovered."""
    states, zeros = model.states, dict.fromkeys(infected, sp.S.Zero)
    for x in infected:
        if not is_zero(substituted(model.equations[x], zeros)):
            raise InputError(
                f"{x} does not stay zero when the infected states are zero",
                "List every state that carries the infection.",
            )
    conserved = laws(Field.of(model.equations, model.positive))
    stem = fresh("NTC", [*states, *model.parameters])
    totals = {
        law: _total(model, law.total(states), f"{stem}{k if conserved[1:] else ''}")
        for k, law in enumerate(conserved, 1)
    }
    positive = model.positive | set(totals.values())
    field = Field.of(model.equations, positive, more=totals.values())
    ill = {states.index(x) for x in infected}
    rates = [rate.num.subs(dict.fromkeys(ill, 0)) for rate in field.rates]
    sides = [
        tuple(sorted({*absent, *ill}))
        for absent in faces(field, rates, [v for v in range(len(states)) if v not in ill])
    ]
    found = [
        b
        for b in branches(field, model.equations, positive, totals, sides).branches
        if b.chain is None or b.chain.is_generic
    ]
    susceptible = {states.index(x) for x in _susceptible(model, infected)}

    def rank(branch: Branch) -> tuple[int, int, int]:
        free = len(branch.chain.free) - len(branch.chain.implicit) if branch.chain else 0
        return len(susceptible.intersection(branch.absent)), free, len(branch.absent)

    starts = dict(model.initial)
    for branch in sorted(found, key=rank):
        for point, equations in _points(model, branch):
            fixed = {s: law.total(states) for law, s in totals.items() if s not in model.parameters}
            fixed |= {value: x for x, value in point.items() if value == sp.Symbol(f"{x.name}_0")}
            candidate = DiseaseFree(point, fixed, starts, tuple(equations))
            numbers = {**model.values, **candidate.numbers(model.values)}
            at_values = [
                sp.sympify(value.xreplace(numbers))
                for x, value in point.items()
                if x in model.positive
            ]
            if not any(value.is_number and not value.is_nonnegative for value in at_values):
                return candidate
    raise InputError("the model has no disease-free equilibrium", "Check the infected states.")


def _total(model: Model, total: sp.Expr, name: str) -> sp.Symbol:
    """A parameter N that stands for the conserved total is taken as that; else a new symbol."""
    start = total.xreplace(model.initial).xreplace(model.values)
    for p in model.parameters:
        if p.name == "N" and (not start.is_number or model.values.get(p, start) == start):
            return p
    return sp.Symbol(name)
