"""The terms of the infected states' equations -> what each stands for.

A role is told by a term's sign, and by where else in the model the term occurs. Like the terms, it
is a reading and no proof.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from isocline.algebra.ring import factored, is_zero
from isocline.model import Model
from isocline.symbolic.infection_terms import Term, healthy_terms
from isocline.symbolic.premises import Premises


class Role(Enum):
    TRANSMISSION = auto()
    BIRTH = auto()
    """Of infected offspring: vertical transmission, or the division of infected cells."""
    PRODUCTION = auto()
    """Shedding, release of virus, growth of a pathogen outside its host."""
    PROGRESSION = auto()
    RELAPSE = auto()
    """A return to an earlier stage, as when treatment fails."""
    LOSS = auto()


def roles(
    terms: Sequence[Term], model: Model, infected: Sequence[sp.Symbol], premises: Premises
) -> dict[Term, Role]:
    flows = _Flows(model, tuple(infected), premises, terms, healthy_terms(model, infected))
    assigned = {term: flows.role(term) for term in terms}
    return assigned | dict.fromkeys(_relapses(assigned, infected), Role.RELAPSE)


@dataclass(frozen=True)
class _Flows:
    model: Model
    infected: tuple[sp.Symbol, ...]
    premises: Premises
    terms: Sequence[Term]
    healthy: Sequence[Term]
    """The terms of the uninfected states' equations."""

    def role(self, term: Term) -> Role:
        """Any but RELAPSE, which takes the whole graph of stages to tell."""
        if self._is_loss(term):
            return Role.LOSS
        if self._is_contact(term):
            if self._is_own_growth(term):
                return Role.BIRTH
            return Role.TRANSMISSION
        if self._is_birth(term):
            return Role.BIRTH
        if self._is_transfer(term):
            return Role.PROGRESSION
        return Role.PRODUCTION

    def _gains(self, state: sp.Symbol) -> list[Term]:
        return [term for term in self.terms if term.state == state and not self._is_loss(term)]

    def _siblings(self, term: Term) -> list[Term]:
        """The terms of its shape in the uninfected states' equations."""
        return [other for other in self.healthy if other.shape == term.shape]

    def _sources(self, term: Term) -> list[Term]:
        """The losses of infected states that have its shape and share a rate with it."""
        alike = [other for other in self.terms if other.shape == term.shape]
        return [other for other in alike if _share_a_rate(other, term) and self._is_loss(other)]

    def _is_loss(self, term: Term) -> bool:
        sign = self.premises.presumed_sign(term.coefficient)
        if sign:
            return sign < 0
        value = term.coefficient.xreplace(self.model.values)
        if value.is_number and value != 0:
            return bool(value.is_negative)
        # Of unknown sign, it is a loss only if the state can lose it and it infects nobody.
        return term.top.has(term.state) and not self._infects(term)

    def _infects(self, term: Term) -> bool:
        """Whether an uninfected state in the term loses by it."""
        losses = [
            other for other in self._siblings(term) if other.coefficient.could_extract_minus_sign()
        ]
        return any(term.top.has(loss.state) for loss in losses)

    def _is_contact(self, term: Term) -> bool:
        # This comes first, since a virus is lost as it enters the cell that it infects.
        if self._infects(term):
            return True
        if any(source.state != term.state for source in self._sources(term)):
            return False
        if any(term.top.has(x) for x in self.model.states if x not in self.infected):
            return True
        has_pool = any(factor.is_Add for factor in sp.Mul.make_args(term.top))
        return has_pool and not self._is_growth_of_a_reservoir(term)

    def _is_growth_of_a_reservoir(self, term: Term) -> bool:
        """b I (N - I) is transmission, but r B (1 - B/K) is growth, in a B that is shed into."""
        if term.top.free_symbols.intersection(self.infected) != {term.state}:
            return False
        shedders = set(self.infected) - {term.state}
        return any(gain.shape in shedders for gain in self._gains(term.state))

    def _is_own_growth(self, term: Term) -> bool:
        """r I (1 - N/K) takes from no uninfected state, in a model where infection does."""
        if not term.top.has(term.state) or self._infects(term):
            return False
        return any(map(self._infects, self._gains(term.state)))

    def _is_birth(self, term: Term) -> bool:
        if term.shape not in self.infected:
            return False
        # The births that are infected are taken off those of the susceptibles.
        for other in self._siblings(term):
            if self._is_susceptible(other.state) and _cancel(other, term):
                return not self._is_a_fraction_of_an_exit(term)
        if self._sources(term) or term.shape != term.state:
            return False
        return any(map(self._is_contact, self._gains(term.state)))

    def _is_susceptible(self, state: sp.Symbol) -> bool:
        return any(term.top.has(state) for term in self.terms)

    def _is_a_fraction_of_an_exit(self, term: Term) -> bool:
        """Of those who leave a stage at the rate g, p g may move on and (1 - p) g recover."""
        siblings = self._siblings(term)
        return any(_cancel(source, other) for source in self._sources(term) for other in siblings)

    def _is_transfer(self, term: Term) -> bool:
        """Whether what arrives has left another stage. A burst of N virions for a cell has not."""
        alike = [other for other in self.terms if other.shape == term.shape]
        arrivals = [other for other in alike if not self._is_loss(other)] + self._siblings(term)
        for source in self._sources(term):
            shares = [arrival for arrival in arrivals if _share_a_rate(arrival, source)]
            if _cancel(source, term) or _cancel(source, *shares):
                return True
            left_over = factored(-source.coefficient - term.coefficient)
            if self.premises.sign(left_over, strict=False) > 0:
                return True
        return False


def _cancel(*terms: Term) -> bool:
    """For terms of one shape."""
    return is_zero(sp.Add(*(term.coefficient for term in terms)))


def _share_a_rate(one: Term, other: Term) -> bool:
    a, b = one.coefficient, other.coefficient
    return a == -b or not a.free_symbols.isdisjoint(b.free_symbols)


def _relapses(assigned: dict[Term, Role], infected: Sequence[sp.Symbol]) -> set[Term]:
    """The back edges of a depth-first walk along the progressions, from where infection enters."""
    progressions = [term for term, role in assigned.items() if role is Role.PROGRESSION]
    entries = [term.state for term, role in assigned.items() if role is Role.TRANSMISSION]
    relapses: set[Term] = set()
    visited: set[sp.Symbol] = set()

    def walk(path: tuple[sp.Symbol, ...]) -> None:
        visited.add(path[-1])
        for term in progressions:
            if not term.top.has(path[-1]):
                continue
            if term.state in path:
                relapses.add(term)
            elif term.state not in visited:
                walk((*path, term.state))

    for x in (*entries, *infected):
        if x not in visited:
            walk((x,))
    return relapses
