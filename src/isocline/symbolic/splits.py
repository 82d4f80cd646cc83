"""A model and its infected states -> choices of the terms that count as new infections.

The usual choice comes first, and then the others that authors make.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, combinations

import sympy as sp

from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.symbolic.infection_roles import Role, roles
from isocline.symbolic.infection_terms import Term, infection_terms
from isocline.symbolic.premises import Premises
from isocline.symbolic.tidy import shapes, tidy

Split = dict[sp.Symbol, sp.Expr]
"""The new infections, by infected state."""


def splits(model: Model, infected: Sequence[sp.Symbol], premises: Premises) -> Iterator[Split]:
    """The most usual first. They are proposals: none has been validated, and some repeat."""
    reading = _reading(model, infected, premises, multiply_out=False)
    if not reading.has_gains:
        reading = _reading(model, infected, premises, multiply_out=True)
    if not reading.has_gains:  # nobody is infected
        yield _split([], infected, model)
    for chosen in chain(reading.conventions(), reading.mixtures()):
        if chosen:
            yield _split(chosen, infected, model)


def _split(chosen: Sequence[Term], infected: Sequence[sp.Symbol], model: Model) -> Split:
    gains = {}
    for x in infected:
        gains[x] = tidy(sp.Add(*(term.rate for term in chosen if term.state == x)), model.states)
    return gains


@dataclass(frozen=True)
class _Reading:
    """The terms of the infected states' equations, with their roles."""

    states: Sequence[sp.Symbol]
    infected: Sequence[sp.Symbol]
    terms: Sequence[Term]
    role: Mapping[Term, Role]

    @property
    def has_gains(self) -> bool:
        return any(role is not Role.LOSS for role in self.role.values())

    def _with_role(self, *wanted: Role) -> list[Term]:
        return [term for term in self.terms if self.role[term] in wanted]

    def _usual(self) -> list[Term]:
        if self._with_role(Role.TRANSMISSION):
            return self._with_role(Role.TRANSMISSION, Role.BIRTH)
        # In a model that is already linear, transmission looks like production.
        unmatched = self._with_role(Role.BIRTH, Role.PRODUCTION)
        if unmatched:
            return unmatched
        return self._with_role(Role.RELAPSE)

    def conventions(self) -> Iterator[list[Term]]:
        """Those that treat all terms of a kind alike."""
        usual, horizontal = self._usual(), self._with_role(Role.TRANSMISSION)
        yield usual
        yield horizontal
        # One type of host alone gives its type reproduction number (Roberts and Heesterbeek 2003).
        for group in _types_of_host(usual, self.infected):
            yield group
            yield [term for term in group if term in horizontal]
        for more in self._additions(usual):
            yield usual + more
            yield horizontal + more
        yield horizontal + self._gross_births(usual)
        # Transmission net of a loss of the same form, as in (b - c) S I.
        forms = {(term.state, term.shape) for term in horizontal}
        yield usual + [t for t in self._with_role(Role.LOSS) if (t.state, t.shape) in forms]

    def _additions(self, usual: Sequence[Term]) -> list[list[Term]]:
        """Groups of transitions that some authors count as new."""
        production = [term for term in self._with_role(Role.PRODUCTION) if term not in usual]
        shedding = [term for term in production if not term.top.has(term.state)]
        growth = [term for term in production if term not in shedding]
        relapse = [term for term in self._with_role(Role.RELAPSE) if term not in usual]
        return [production, shedding, growth, relapse, production + relapse]

    def _gross_births(self, usual: Sequence[Term]) -> list[Term]:
        """Of r I (1 - N/K), the births r I alone, with the crowding as a death."""
        births = []
        for term in usual:
            if self.role[term] is Role.BIRTH:
                parts = shapes(term.rate, self.states)
                births += [Term(term.state, c, x) for x, c in parts.items() if x in self.infected]
        return births

    def mixtures(self) -> Iterator[list[Term]]:
        """The usual split with one or two terms on the other side."""
        usual = set(self._usual())
        movable = self._with_role(Role.BIRTH, Role.PRODUCTION, Role.RELAPSE)
        for moved in chain(combinations(movable, 1), combinations(movable, 2)):
            chosen = usual.symmetric_difference(moved)
            yield [term for term in self.terms if term in chosen]


def _reading(
    model: Model, infected: Sequence[sp.Symbol], premises: Premises, multiply_out: bool
) -> _Reading:
    terms = infection_terms(model, infected, premises, multiply_out)
    return _Reading(model.states, infected, terms, roles(terms, model, infected, premises))


def _types_of_host(new: list[Term], infected: Sequence[sp.Symbol]) -> Iterator[list[Term]]:
    """The new infections of each type of host, and of all the others.

    States are of one type if the same carriers infect them; or if they draw on the same
    susceptibles; or each is a type of its own.
    """
    involved: dict[sp.Symbol, frozenset[sp.Symbol]] = {}
    for x in dict.fromkeys(term.state for term in new):
        involved[x] = frozenset(symbols_in(term.top for term in new if term.state == x))
    yield from _by_type(new, {x: symbols.intersection(infected) for x, symbols in involved.items()})
    yield from _by_type(new, {x: symbols.difference(infected) for x, symbols in involved.items()})
    yield from _by_type(new, {x: x for x in involved})


def _by_type(new: list[Term], type_of: Mapping[sp.Symbol, Hashable]) -> Iterator[list[Term]]:
    for kind in dict.fromkeys(type_of.values()):
        yield [term for term in new if type_of[term.state] == kind]
        yield [term for term in new if type_of[term.state] != kind]
