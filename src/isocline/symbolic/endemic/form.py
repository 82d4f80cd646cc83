"""`endemic`: Reproduction -> Endemic. Each unknown is tried, and the simplest form is kept."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy as sp

from isocline.algebra.ring import is_rational, is_zero
from isocline.budget import OverBudget, limit
from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.model.where import written_out
from isocline.names import fresh
from isocline.symbolic.coordinates import Sign
from isocline.symbolic.endemic.chain import Solver
from isocline.symbolic.endemic.descartes import cases
from isocline.symbolic.endemic.forces import Balance, balance
from isocline.symbolic.endemic.glossary import Glossary, provisos
from isocline.symbolic.endemic.nesting import nested_ratio
from isocline.symbolic.endemic.numbers import states
from isocline.symbolic.endemic.polynomial import Threshold, threshold, through_r0, true_degree
from isocline.symbolic.endemic.result import Endemic
from isocline.symbolic.endemic.stages import core
from isocline.symbolic.numbering import numbered
from isocline.symbolic.reproduction import Reproduction
from isocline.symbolic.shorthand import shorthand, taken_names
from isocline.symbolic.tidy import size

_LONGEST = 500  # symbols in the polynomial and the chain: about half a page
_FOR_A_FORCE = 0.85  # authors take the force of infection, unless a state is much shorter


@dataclass(frozen=True)
class _Draft:
    """A form whose names are not yet chosen."""

    glossary: Glossary
    variable: sp.Symbol
    coefficients: tuple[sp.Expr, ...]
    chain: Mapping[sp.Symbol, sp.Expr]
    is_always_feasible: bool
    is_reducible: bool
    """Whether the names hide a factor of the polynomial."""

    @property
    def length(self) -> int:
        return sum(map(size, [*self.coefficients, *self.chain.values()]))


def endemic(
    reproduction: Reproduction, names: Mapping[sp.Symbol, sp.Expr] | None = None
) -> Endemic | None:
    """None where there is no such form. Raises OverBudget.

    `names` are abbreviations beside those of `shorthand`. Both are used where they fit.
    """
    model = reproduction.model
    gap = threshold(reproduction)
    if gap is None or not is_rational(model.rhs) or not model.positive.issuperset(model.states):
        return None
    with limit():
        system, taken = balance(reproduction), provisos(reproduction)
        premises = reproduction.disease_free.premises(model).assuming(taken)
        drafts = list(_drafts(reproduction, system, gap, Glossary(premises)))
        if all(draft.is_reducible for draft in drafts):
            drafts += _drafts(reproduction, system, gap, Glossary(premises, is_naming=False))
        if not drafts:
            return None
        best = min(drafts, key=lambda draft: _cost(draft, system))
        form = _named(best, reproduction, system, taken, names or {})
        equations = {x: e.xreplace(system.forces) for x, e in system.equations.items()}
        with suppress(OverBudget):
            return replace(form, states=states(form, equations))
        return form


def _cost(draft: _Draft, system: Balance) -> tuple[int, bool, float]:
    length: float = draft.length + sum(map(size, draft.coefficients))  # these count twice
    if draft.variable in system.forces:
        length *= _FOR_A_FORCE
    return len(draft.coefficients), not draft.is_always_feasible, length


def _drafts(
    reproduction: Reproduction, system: Balance, gap: Threshold, glossary: Glossary
) -> Iterator[_Draft]:
    reduced = core(system, glossary)
    solver = Solver(reduced.equations, glossary)
    ring = solver.ring
    positive = glossary.premises.assuming(positive=system.forces)
    signs = replace(glossary, premises=positive)
    for variable in (*system.forces, *reproduction.infected):
        if variable not in reduced.equations:
            continue
        found = solver.chain(variable)
        if found is None:
            continue
        coefficients = through_r0(ring, found.polynomial, variable, gap, glossary)
        if coefficients is None:
            continue
        links = {x: nested_ratio(ring, value) for x, value in found.links.items()}
        chain = _in_order(links | dict(reduced.stages), reproduction.model)
        needed = {*reproduction.model.states, *symbols_in(chain.values())}
        chain = {x: formula for x, formula in chain.items() if x in needed}
        draft = _Draft(
            glossary,
            variable,
            coefficients,
            chain,
            all(signs.sign(formula) > 0 for formula in chain.values()),
            true_degree(ring, found.polynomial, variable, glossary) < len(coefficients) - 1,
        )
        if draft.length <= _LONGEST:
            yield draft


def _sign(coefficient: sp.Expr, glossary: Glossary) -> Sign:
    if coefficient == 0:
        return 0
    return glossary.sign(coefficient) or None


def _in_order(formulas: Mapping[sp.Symbol, sp.Expr], model: Model) -> dict[sp.Symbol, sp.Expr]:
    """In the model's order, as far as each needs only those before it."""
    waiting = [x for x in dict.fromkeys([*model.states, *formulas]) if x in formulas]
    ordered = {}
    while waiting:
        x = next(x for x in waiting if formulas[x].free_symbols.isdisjoint(waiting))
        waiting.remove(x)
        ordered[x] = formulas[x]
    return ordered


def _force_names(
    system: Balance, known: Mapping[sp.Symbol, sp.Expr], taken: set[sp.Symbol]
) -> dict[sp.Symbol, sp.Symbol]:
    """Those that the reader knows, where there are any."""
    names = {}
    for name, force in system.forces.items():
        for theirs, meaning in known.items():
            if is_zero(meaning - force):
                names[name] = theirs
    nameless = [name for name in system.forces if name not in names]
    stem = fresh(["lambda", "phi", "psi", "chi"], taken)
    return names | dict(zip(nameless, numbered(stem, len(nameless))))


def _named(
    draft: _Draft,
    reproduction: Reproduction,
    system: Balance,
    taken: tuple[sp.Rel, ...],
    names: Mapping[sp.Symbol, sp.Expr],
) -> Endemic:
    model, glossary = reproduction.model, draft.glossary
    totals = reproduction.disease_free.totals
    short = shorthand(model, reproduction.infected, totals)
    known = written_out({**names, **model.meanings, **short.names})
    used = {*taken_names(model), *known, *totals}
    forces = _force_names(system, known, used)
    formulas = glossary.with_repeats_named(
        [*draft.coefficients, *draft.chain.values()], [*model.states, *forces, reproduction.symbol]
    )
    spelling, abbreviations = glossary.christened(formulas, known, used)
    printed = [e.xreplace(spelling | forces) for e in formulas]
    count = len(draft.coefficients)
    signs = tuple(_sign(c, glossary) for c in draft.coefficients[:-1])
    unknowns = {draft.variable, *draft.chain}
    return Endemic(
        reproduction,
        draft.variable.xreplace(forces),
        {forces[name]: force for name, force in system.forces.items() if name in unknowns},
        abbreviations,
        {x.xreplace(forces): e for x, e in zip(draft.chain, printed[count:])},
        tuple(printed[:count]),
        signs,
        cases(signs),
        taken,
        draft.is_always_feasible,
    )
