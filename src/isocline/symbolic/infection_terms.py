"""The equations of the infected states -> their terms, cut as an author would cut them.

This is a reading of how a model is written, and proves nothing: `next_generation` validates every
split that is built from it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import sympy as sp

from isocline.budget import spend
from isocline.model import Model
from isocline.model.expressions import substituted
from isocline.symbolic.premises import Premises
from isocline.symbolic.tidy import common_factor_out, shapes


@dataclass(frozen=True)
class Term:
    """The term coefficient * shape in the equation of `state`. The coefficient holds no state."""

    state: sp.Symbol
    coefficient: sp.Expr
    shape: sp.Expr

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
    """Unless all is multiplied out, a pool of susceptibles such as N - I - R stays in one piece."""
    reader = _Reader(model, tuple(infected), premises, multiply_out)
    return [term for x in infected for term in reader.terms(x)]


def healthy_terms(model: Model, infected: Sequence[sp.Symbol]) -> list[Term]:
    """Those of the other states' equations, all multiplied out."""
    terms = []
    for x, rate in model.equations.items():
        if x not in infected:
            for shape, coefficient in shapes(rate, model.states).items():
                terms += [Term(x, part, shape) for part in _multiplied_out(coefficient)]
    return terms


def _multiplied_out(coefficient: sp.Expr) -> Sequence[sp.Expr]:
    return sp.Add.make_args(sp.expand_mul(coefficient))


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
            if self.multiply_out:
                rates = _multiplied_out(coefficient)
            elif shape == x:
                rates = _processes(coefficient)
            else:
                rates = [coefficient]
            terms += [Term(x, rate, shape) for rate in rates]
        if self.multiply_out:
            return terms
        return self._with_pools(_with_fractions(terms))

    def _summands(self, e: sp.Expr, multiplier: sp.Expr) -> Iterator[sp.Expr]:
        """Those of multiplier * e. No sum in the multiplier is opened."""
        spend()
        if e.is_Add:
            for term in e.args:
                yield from self._summands(term, multiplier)
            return
        factors = list(sp.Mul.make_args(e))
        sums = [factor for factor in factors if factor.is_Add and factor.has(*self.model.states)]
        if not sums:
            yield multiplier * e
            return
        total = sums[0]
        factors.remove(total)
        others = sp.Mul(*factors)
        sign = self._orientation(total, multiplier * others)
        if sign:
            yield from self._summands(sign * others, multiplier * (sign * total))
        else:
            for term in total.args:
                yield from self._summands(term * others, multiplier)

    def _orientation(self, total: sp.Expr, multiplier: sp.Expr) -> int:
        """The sign that makes a sum positive, if it is to stay in one piece; else 0."""
        if self._vanishes_only_as_a_whole(total):
            return -1 if self.premises.presumed_sign(total) < 0 else 1
        if self.multiply_out or not multiplier.has(*self.infected):
            return 0
        coefficient, _ = multiplier.as_independent(*self.model.states, as_Add=False)
        sign = self.premises.presumed_sign(coefficient)
        if sign and self._is_pool(sign * total):
            return sign
        return 0

    def _vanishes_only_as_a_whole(self, total: sp.Expr) -> bool:
        """Without disease, as 1 - exp(-a I) does."""
        zeros = dict.fromkeys(self.infected, sp.S.Zero)
        if substituted(total, zeros) != 0:
            return False
        return any(substituted(term, zeros) != 0 for term in total.args)

    def _is_pool(self, total: sp.Expr) -> bool:
        """Whether it is a whole less some of its parts, as are N - I - R and 1 - (S + I)/K."""
        parts = shapes(total, self.model.states)
        wholes = [shape for shape, c in parts.items() if self.premises.presumed_sign(c) >= 0]
        if len(wholes) != 1 or len(parts) == 1:
            return False
        (whole,) = wholes
        if whole == 1:
            return self.premises.presumed_sign(parts[whole]) > 0
        # The whole is itself a state. Then S - d - c I, a rate of growth, must not pass for one.
        is_sum_of_states = all(shape.is_Symbol for shape in parts) and parts[whole] == 1
        return is_sum_of_states and any(parts.get(x) == -1 for x in self.infected)

    def _with_pools(self, terms: list[Term]) -> list[Term]:
        """Restores b I (N - I - R) where it was written as b N I - b I^2 - b I R."""
        for gain, crowding in product(terms, terms):
            if self._start_a_pool(gain, crowding):
                return self._with_pools(self._pooled(terms, gain, contact=-crowding.coefficient))
        return terms

    def _start_a_pool(self, gain: Term, crowding: Term) -> bool:
        """Whether they are like b N I and -b I^2."""
        if gain.shape not in self.infected or crowding.shape != gain.shape * gain.state:
            return False
        contact = -crowding.coefficient
        if min(map(self.premises.presumed_sign, (gain.coefficient, contact))) <= 0:
            return False
        return _is_multiple(gain.coefficient, contact)

    def _pooled(self, terms: list[Term], gain: Term, contact: sp.Expr) -> list[Term]:
        """With the gain, and each term like b I R, made into one."""
        carrier = gain.shape
        meetings = [term for term in terms if term.shape / carrier in self.model.states]
        parts = [term for term in meetings if _is_multiple(term.coefficient, contact)]
        pool = sp.Add(*(term.rate / (contact * carrier) for term in (gain, *parts)))
        rest = [term for term in terms if term is not gain and term not in parts]
        return [*rest, Term(gain.state, contact, carrier * pool)]


def _is_multiple(coefficient: sp.Expr, contact: sp.Expr) -> bool:
    """Of the numerator of the rate of contact, by something that holds none of its symbols."""
    rate = sp.numer(contact)
    if not rate.free_symbols:
        return False
    return bool((coefficient / rate).free_symbols.isdisjoint(rate.free_symbols))


def _is_a_fraction(factor: sp.Expr) -> bool:
    """Whether it is a sum with a number in it, such as 1 - p."""
    return bool(factor.is_Add and factor.as_coeff_Add()[0] != 0)


def _processes(coefficient: sp.Expr) -> Sequence[sp.Expr]:
    """A state's own rate (b - d - g) I holds several processes; (1 - p) d I is one."""
    if coefficient.is_Add:
        return [rate for term in coefficient.args for rate in _processes(term)]
    for factor in sp.Mul.make_args(coefficient):
        if factor.is_Add and not _is_a_fraction(factor):
            others = coefficient / factor
            return [rate for term in factor.args for rate in _processes(term * others)]
    return [coefficient]


def _with_fractions(terms: list[Term]) -> list[Term]:
    """Restores (1 - e) b S I where it was written as b S I - e b S I."""
    restored = []
    for shape in dict.fromkeys(term.shape for term in terms):
        alike = [term for term in terms if term.shape == shape]
        total = common_factor_out(sp.Add(*(term.coefficient for term in alike)))
        has_fraction = total.is_Mul and any(map(_is_a_fraction, total.args))
        if has_fraction and len(alike) > 1 and not shape.is_Symbol:
            restored.append(Term(alike[0].state, total, shape))
        else:
            restored += alike
    return restored
