"""The terms of the infected states' equations, and what each stands for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import product

import sympy as sp

from isocline.algebra.ring import factored, is_zero
from isocline.budget import spend
from isocline.model import Model
from isocline.model.expressions import substituted
from isocline.symbolic.premises import Premises
from isocline.symbolic.tidy import common_factor_out, shapes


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


@dataclass(frozen=True)
class Term:
    """The term coefficient * shape in the equation of `state`. The coefficient holds no state."""

    state: sp.Symbol
    coefficient: sp.Expr
    shape: sp.Expr
    role: Role = Role.LOSS

    @property
    def rate(self) -> sp.Expr:
        return self.coefficient * self.shape

    @property
    def top(self) -> sp.Expr:
        """The shape without its denominators."""
        factors = sp.Mul.make_args(self.shape)
        return sp.Mul(*(f for f in factors if not (f.is_Pow and f.exp.is_negative)))


def infection_terms(
    model: Model, infected: Sequence[sp.Symbol], premises: Premises, multiply_out: bool = False
) -> list[Term]:
    """A difference that stands for the susceptibles, such as N - I - R, is kept in one piece,
    unless all is to be multiplied out.
    """
    reader = _Reader(model, tuple(infected), premises, multiply_out)
    terms = [term for x in infected for term in reader.terms(x)]
    healthy = [
        Term(x, part, shape)
        for x, rate in model.equations.items()
        if x not in infected
        for shape, coefficient in shapes(rate, model.states).items()
        for part in sp.Add.make_args(sp.expand_mul(coefficient))
    ]
    flows = _Flows(model, tuple(infected), premises, terms, healthy)
    return _with_relapses([replace(term, role=flows.role(term)) for term in terms], infected)


@dataclass(frozen=True)
class _Reader:
    """Cuts an equation into terms."""

    model: Model
    infected: tuple[sp.Symbol, ...]
    premises: Premises
    multiply_out: bool

    def terms(self, x: sp.Symbol) -> list[Term]:
        terms = []
        for summand in self._summands(self.model.equations[x], sp.S.One):
            coefficient, shape = summand.as_independent(*self.model.states, as_Add=False)
            terms += [Term(x, part, shape) for part in self._rates(coefficient, shape == x)]
        if self.multiply_out:
            return terms
        return self._with_pools(_with_fractions(terms))

    def _summands(self, e: sp.Expr, multiplier: sp.Expr) -> Iterator[sp.Expr]:
        """Those of multiplier * e."""
        spend()
        if e.is_Add:
            for term in e.args:
                yield from self._summands(term, multiplier)
            return
        factors = sp.Mul.make_args(e)
        for k, factor in enumerate(factors):
            if factor.is_Add and factor.has(*self.model.states):
                others = sp.Mul(*factors[:k], *factors[k + 1 :])
                if sign := self._orientation(factor, multiplier * others):
                    yield from self._summands(sign * others, multiplier * (sign * factor))
                else:
                    for term in factor.args:
                        yield from self._summands(term * others, multiplier)
                return
        yield multiplier * e

    def _orientation(self, total: sp.Expr, multiplier: sp.Expr) -> int:
        """The sign that makes a sum positive, if it is to stay in one piece; else 0."""
        zeros = dict.fromkeys(self.infected, sp.S.Zero)
        if substituted(total, zeros) == 0 and any(substituted(t, zeros) != 0 for t in total.args):
            # The terms of 1 - exp(-a I) do not vanish one by one.
            return -1 if self.premises.presumed_sign(total) < 0 else 1
        if self.multiply_out or not multiplier.has(*self.infected):
            return 0
        outer = multiplier.as_independent(*self.model.states, as_Add=False)[0]
        sign = self.premises.presumed_sign(outer)
        if sign and self._is_pool(sign * total):
            return sign
        return 0

    def _is_pool(self, total: sp.Expr) -> bool:
        """Whether it is a whole less some of its parts, as are N - I - R and 1 - (S + I)/K."""
        parts = shapes(total, self.model.states)
        wholes = [s for s, c in parts.items() if self.premises.presumed_sign(c) >= 0]
        if len(wholes) != 1 or len(parts) == 1:
            return False
        if wholes[0] == 1:
            return self.premises.presumed_sign(parts[sp.S.One]) > 0
        # The whole is itself a state. Then S - d - c I, a rate of growth, must not pass for one.
        is_sum_of_states = all(s.is_Symbol for s in parts) and parts[wholes[0]] == 1
        return is_sum_of_states and any(parts.get(x) == -1 for x in self.infected)

    def _rates(self, coefficient: sp.Expr, is_own: bool) -> Sequence[sp.Expr]:
        """A state's own rate (b - d - g) I holds several processes; (1 - p) d I is one."""
        if self.multiply_out:
            return sp.Add.make_args(sp.expand_mul(coefficient))
        if not is_own:
            return [coefficient]
        for factor in sp.Mul.make_args(coefficient):
            if factor.is_Add and (factor == coefficient or not factor.as_coeff_Add()[0]):
                others = coefficient / factor
                return [rate for term in factor.args for rate in self._rates(term * others, True)]
        return [coefficient]

    def _with_pools(self, terms: list[Term]) -> list[Term]:
        """Restores b I (N - I - R) where it was written as b N I - b I^2 - b I R."""
        for gain, crowding in product(terms, terms):
            carrier, contact = gain.shape, -crowding.coefficient
            if carrier not in self.infected or crowding.shape != carrier * gain.state:
                continue
            if min(map(self.premises.presumed_sign, (gain.coefficient, contact))) <= 0:
                continue
            if not _is_multiple(gain.coefficient, sp.numer(contact)):
                continue
            parts = [
                term
                for term in terms
                if term.shape / carrier in self.model.states
                and _is_multiple(term.coefficient, sp.numer(contact))
            ]
            pool = sp.Add(*(term.rate / (contact * carrier) for term in (gain, *parts)))
            rest = [term for term in terms if term is not gain and term not in parts]
            return self._with_pools([*rest, Term(gain.state, contact, carrier * pool)])
        return terms


def _is_multiple(coefficient: sp.Expr, rate: sp.Expr) -> bool:
    return bool(rate.free_symbols) and (coefficient / rate).free_symbols.isdisjoint(
        rate.free_symbols
    )


def _with_fractions(terms: list[Term]) -> list[Term]:
    """Restores (1 - e) b S I where it was written as b S I - e b S I."""
    restored = []
    for shape in dict.fromkeys(term.shape for term in terms):
        alike = [term for term in terms if term.shape == shape]
        total = common_factor_out(sp.Add(*(term.coefficient for term in alike)))
        has_fraction = any(f.is_Add and f.as_coeff_Add()[0] for f in sp.Mul.make_args(total))
        if len(alike) > 1 and not shape.is_Symbol and total.is_Mul and has_fraction:
            restored.append(Term(alike[0].state, total, shape))
        else:
            restored += alike
    return restored


@dataclass(frozen=True)
class _Flows:
    """Tells the role of a term by where else in the model it occurs."""

    model: Model
    infected: tuple[sp.Symbol, ...]
    premises: Premises
    terms: list[Term]
    healthy: list[Term]
    """The terms of the uninfected states' equations."""

    def role(self, term: Term) -> Role:
        if self._is_loss(term):
            return Role.LOSS
        if self._is_contact(term):
            # r I (1 - N/K) takes from no uninfected state, in a model where infection does.
            is_own_growth = term.top.has(term.state) and not self._infects(term)
            if is_own_growth and any(self._infects(t) for t in self._gains(term.state)):
                return Role.BIRTH
            return Role.TRANSMISSION
        if self._is_birth(term):
            return Role.BIRTH
        if self._is_transfer(term):
            return Role.PROGRESSION
        return Role.PRODUCTION

    def _gains(self, state: sp.Symbol) -> list[Term]:
        return [term for term in self.terms if term.state == state and not self._is_loss(term)]

    def _is_loss(self, term: Term) -> bool:
        if sign := self.premises.presumed_sign(term.coefficient):
            return sign < 0
        value = term.coefficient.xreplace(self.model.values)
        if value.is_number and value != 0:
            return bool(value.is_negative)
        # Of unknown sign, it is a loss only if the state can lose it and it infects nobody.
        return term.top.has(term.state) and not self._infects(term)

    def _infects(self, term: Term) -> bool:
        """Whether an uninfected state in the term loses by it."""
        return any(
            other.shape == term.shape and term.top.has(other.state) and other.coefficient != 0
            for other in self.healthy
            if other.coefficient.could_extract_minus_sign()
        )

    def _sources(self, term: Term) -> list[Term]:
        """The losses of infected states that have its shape and share a rate with it."""
        return [
            other
            for other in self.terms
            if other.shape == term.shape
            and _shares_a_rate(other.coefficient, term.coefficient)
            and self._is_loss(other)
        ]

    def _is_contact(self, term: Term) -> bool:
        # This comes first, since a virus is lost as it enters the cell that it infects.
        if self._infects(term):
            return True
        if any(source.state != term.state for source in self._sources(term)):
            return False
        if any(term.top.has(x) for x in self.model.states if x not in self.infected):
            return True
        if not any(factor.is_Add for factor in sp.Mul.make_args(term.top)):
            return False
        # b I (N - I) is transmission, but r B (1 - B/K) is growth, in a B that is shed into.
        is_logistic = term.top.free_symbols.intersection(self.infected) == {term.state}
        is_fed = any(t.shape in set(self.infected) - {t.state} for t in self._gains(term.state))
        return not (is_logistic and is_fed)

    def _is_birth(self, term: Term) -> bool:
        if term.shape not in self.infected:
            return False
        siblings = [other for other in self.healthy if other.shape == term.shape]
        # The births that are infected are taken off those of the susceptibles.
        for other in siblings:
            is_susceptible = any(t.top.has(other.state) for t in self.terms)
            if is_susceptible and is_zero(other.coefficient + term.coefficient):
                return not self._is_a_fraction_of_an_exit(term, siblings)
        if self._sources(term) or term.shape != term.state:
            return False
        return any(map(self._is_contact, self._gains(term.state)))

    def _is_a_fraction_of_an_exit(self, term: Term, siblings: list[Term]) -> bool:
        """Of those who leave a stage at the rate g, p g may move on and (1 - p) g recover."""
        return any(
            is_zero(source.coefficient + other.coefficient)
            for source in self._sources(term)
            for other in siblings
        )

    def _is_transfer(self, term: Term) -> bool:
        """Whether what arrives has left another stage. A burst of N virions for a cell has not."""
        arrivals = [
            other.coefficient
            for other in (*(t for t in self.terms if not self._is_loss(t)), *self.healthy)
            if other.shape == term.shape
        ]
        for source in self._sources(term):
            shares = [c for c in arrivals if _shares_a_rate(c, source.coefficient)]
            for arriving in (term.coefficient, sp.Add(*shares)):
                if is_zero(arriving + source.coefficient):
                    return True
            if self.premises.sign(factored(-source.coefficient - term.coefficient), False) > 0:
                return True
        return False


def _shares_a_rate(one: sp.Expr, other: sp.Expr) -> bool:
    return one == -other or not one.free_symbols.isdisjoint(other.free_symbols)


def _with_relapses(terms: list[Term], infected: Sequence[sp.Symbol]) -> list[Term]:
    """Walks on from where the infection enters. A step back onto the path is a relapse."""
    relapses: set[Term] = set()
    visited: set[sp.Symbol] = set()

    def walk(path: tuple[sp.Symbol, ...]) -> None:
        visited.add(path[-1])
        for term in terms:
            if term.role is Role.PROGRESSION and term.top.has(path[-1]):
                if term.state in path:
                    relapses.add(term)
                elif term.state not in visited:
                    walk((*path, term.state))

    entries = [term.state for term in terms if term.role is Role.TRANSMISSION]
    for x in (*entries, *infected):
        if x not in visited:
            walk((x,))
    return [replace(term, role=Role.RELAPSE) if term in relapses else term for term in terms]
