"""Which terms count as new infections: the usual choice, and the others that authors make."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations

import sympy as sp

from isocline.model import Model
from isocline.symbolic.infection_terms import Role, Term, infection_terms
from isocline.symbolic.premises import Premises
from isocline.symbolic.tidy import shapes, tidy

Split = dict[sp.Symbol, sp.Expr]
"""The new infections, by infected state."""


def splits(model: Model, infected: Sequence[sp.Symbol], premises: Premises) -> Iterator[Split]:
    """The most usual first. They are proposals: none has been validated, and some repeat."""
    terms = infection_terms(model, infected, premises)
    if all(term.role is Role.LOSS for term in terms):
        terms = infection_terms(model, infected, premises, multiply_out=True)
    # With no gain at all, nobody is infected.
    if all(term.role is Role.LOSS for term in terms):
        yield dict.fromkeys(infected, sp.S.Zero)
    for chosen in chain(_choices(terms, infected, model.states), _mixtures(terms)):
        if chosen:
            yield {
                x: tidy(sp.Add(*(term.rate for term in chosen if term.state == x)), model.states)
                for x in infected
            }


def _with_role(terms: list[Term], *roles: Role) -> list[Term]:
    return [term for term in terms if term.role in roles]


def _usual(terms: list[Term]) -> list[Term]:
    if _with_role(terms, Role.TRANSMISSION):
        return _with_role(terms, Role.TRANSMISSION, Role.BIRTH)
    # In a model that is already linear, transmission looks like production.
    if unmatched := _with_role(terms, Role.BIRTH, Role.PRODUCTION):
        return unmatched
    return _with_role(terms, Role.RELAPSE)


def _choices(
    terms: list[Term], infected: Sequence[sp.Symbol], states: Sequence[sp.Symbol]
) -> Iterator[list[Term]]:
    """The conventions that treat all terms of a kind alike."""
    usual = _usual(terms)
    yield usual
    horizontal = _with_role(usual, Role.TRANSMISSION)
    yield horizontal
    # One type of host alone gives its type reproduction number (Roberts and Heesterbeek, 2003).
    for group in _types(usual, infected):
        yield group
        yield _with_role(group, Role.TRANSMISSION)
    production = [term for term in _with_role(terms, Role.PRODUCTION) if term not in usual]
    shedding = [term for term in production if not term.top.has(term.state)]
    growth = [term for term in production if term not in shedding]
    relapse = [term for term in _with_role(terms, Role.RELAPSE) if term not in usual]
    for more in (production, shedding, growth, relapse, production + relapse):
        yield usual + more
        yield horizontal + more
    # Of r I (1 - N/K), the births r I alone, with the crowding as a death.
    births = [
        replace(term, coefficient=coefficient, shape=shape)
        for term in _with_role(usual, Role.BIRTH)
        for shape, coefficient in shapes(term.rate, states).items()
        if shape in infected
    ]
    yield horizontal + births
    # Transmission net of a loss of the same form, as in (b - c) S I.
    forms = {(term.state, term.shape) for term in horizontal}
    yield usual + [t for t in _with_role(terms, Role.LOSS) if (t.state, t.shape) in forms]


def _types(new: list[Term], infected: Sequence[sp.Symbol]) -> Iterator[list[Term]]:
    """The new infections of each type of host, and of all the others."""

    def carriers(x: sp.Symbol) -> Hashable:
        return frozenset(y for t in new if t.state == x for y in infected if t.top.has(y))

    def susceptibles(x: sp.Symbol) -> Hashable:
        return frozenset(s for t in new if t.state == x for s in t.top.free_symbols) - {*infected}

    keys: list[Callable[[sp.Symbol], Hashable]] = [carriers, susceptibles, str]
    for key in keys:
        kinds = {x: key(x) for x in dict.fromkeys(term.state for term in new)}
        for kind in dict.fromkeys(kinds.values()):
            yield [term for term in new if kinds[term.state] == kind]
            yield [term for term in new if kinds[term.state] != kind]


def _mixtures(terms: list[Term]) -> Iterator[list[Term]]:
    """The usual split with one or two terms on the other side."""
    usual = _usual(terms)
    movable = _with_role(terms, Role.BIRTH, Role.PRODUCTION, Role.RELAPSE)
    for count in (1, 2):
        for moved in combinations(movable, count):
            yield [term for term in terms if (term in usual) != (term in moved)]
