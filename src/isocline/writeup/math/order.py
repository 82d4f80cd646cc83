"""A sum or a product -> its terms or factors, in the order that a mathematician writes them."""

from collections.abc import Sequence
from enum import IntEnum

import sympy as sp

from isocline.names import STAR, natural
from isocline.phrases import Ordered

_Spelling = list[tuple[str, int]]


def is_sum(e: object) -> bool:
    return isinstance(e, sp.Add | Ordered)


def is_reciprocal(e: sp.Expr) -> bool:
    """Whether it is a power that belongs below the line."""
    return bool(e.is_Pow and e.exp.is_Number and e.exp.is_extended_negative)


def _is_negated(factor: sp.Expr) -> bool:
    if factor.is_Add:
        return all(term.could_extract_minus_sign() for term in factor.args)
    return bool(factor.is_Number and factor.is_extended_negative)


def has_sign(term: sp.Expr) -> bool:
    """Whether `signed` has a minus to take out, as in -2x and (-a - b) x."""
    return not term.is_Add and any(map(_is_negated, sp.Mul.make_args(term)))


def signed(term: sp.Expr) -> tuple[bool, sp.Expr]:
    """Whether the term has a minus in front, and what follows that."""
    if not has_sign(term):
        return False, term
    has_minus = False
    rest = []
    for factor in sp.Mul.make_args(term):
        if not _is_negated(factor):
            rest.append(factor)
            continue
        has_minus = not has_minus
        if factor != -1:
            rest.append(-factor)
    # Evaluation would multiply a number into a bracket.
    return has_minus, sp.Mul(*rest, evaluate=False)


class _Shape(IntEnum):
    """Of a factor, in the order of writing."""

    NUMBER = 0
    SYMBOL = 1
    BRACKET = 2
    FUNCTION = 3
    DEVIATION = 4
    """Such as x - x*."""


class Order:
    """`variables` are the states and controls, as declared. All other symbols are parameters."""

    def __init__(self, variables: Sequence[sp.Symbol]) -> None:
        self._place = {x.name: k for k, x in enumerate(variables, 1)}

    def terms(self, e: sp.Expr) -> list[sp.Expr]:
        """Gains before losses, simple terms first. An `Ordered` sum keeps its own order."""
        if not isinstance(e, Ordered):
            return sorted(e.args, key=self._term_key)
        terms = []
        for summand in e.args:
            if is_sum(summand):
                terms += self.terms(summand)
            else:
                terms.append(summand)
        nonzero = [term for term in terms if term != 0]
        if not nonzero:
            return [sp.S.Zero]
        return nonzero

    def fraction(self, e: sp.Expr) -> tuple[list[sp.Expr], list[sp.Expr]]:
        """The factors above and below the line: numbers, parameters, states, brackets."""
        above, below = [], []
        for factor in sp.Mul.make_args(e):
            if factor.is_Rational:
                if factor.p != 1:
                    above.append(sp.Integer(factor.p))
                if factor.q != 1:
                    below.append(sp.Integer(factor.q))
            elif not is_reciprocal(factor):
                above.append(factor)
            elif factor.exp == -1:
                below.append(factor.base)
            else:
                below.append(sp.Pow(factor.base, -factor.exp, evaluate=False))
        return sorted(above, key=self._factor_key), sorted(below, key=self._factor_key)

    def _places(self, e: sp.Expr) -> list[int]:
        """Of its symbols among the variables, rising. x* has the place of x, and a parameter 0."""
        return sorted(self._place.get(s.name.removesuffix(STAR), 0) for s in e.free_symbols)

    def _term_key(self, term: sp.Expr) -> tuple[bool, int, list[int], _Spelling]:
        is_loss, magnitude = signed(term)
        variables = [place for place in self._places(term) if place > 0]
        return is_loss, len(variables), variables, natural(magnitude)

    def _factor_key(self, factor: sp.Expr) -> tuple[bool, _Shape, int, bool, _Spelling]:
        base = factor
        if factor.is_Pow and factor.exp.is_Integer:
            base = factor.base
        last_place = max(self._places(base), default=0)
        is_variable = last_place > 0
        # One writes r K, but A_1 r: a numbered capital is a coefficient.
        is_capital = base.is_Symbol and base.name[0].isupper() and not base.name[-1].isdigit()
        return is_variable, self._shape(base), last_place, is_capital, natural(base)

    def _shape(self, base: sp.Expr) -> _Shape:
        if base.is_Number:
            return _Shape.NUMBER
        if base.is_Atom:
            return _Shape.SYMBOL
        if not is_sum(base):
            return _Shape.FUNCTION
        places = self._places(base)
        if base.is_Add and len(places) == len(base.args) == 2 and places[0] == places[1] > 0:
            return _Shape.DEVIATION
        return _Shape.BRACKET
