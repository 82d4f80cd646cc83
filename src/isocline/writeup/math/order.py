"""The order in which a mathematician would write the terms of a sum and the factors
of a product.
"""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from isocline.names import STAR, natural
from isocline.phrases import Ordered


def is_sum(e: Any) -> bool:
    return isinstance(e, sp.Add | Ordered)


def _is_negated(factor: sp.Expr) -> bool:
    if factor.is_Add:
        return all(t.could_extract_minus_sign() for t in factor.args)
    return bool(factor.is_Number and factor < 0)


def has_sign(term: sp.Expr) -> bool:
    """Whether `signed` has a minus to take out, as in -2x and (-a - b) x."""
    return not term.is_Add and any(map(_is_negated, sp.Mul.make_args(term)))


def signed(term: sp.Expr) -> tuple[bool, sp.Expr]:
    """Whether the term has a minus in front, and what follows that."""
    if not has_sign(term):
        return False, term
    factors = sp.Mul.make_args(term)
    rest = [-f if _is_negated(f) else f for f in factors if f != -1] or [sp.S.One]
    is_odd = sum(map(_is_negated, factors)) % 2 == 1
    return is_odd, sp.Mul(*rest, evaluate=False) if rest[1:] else rest[0]


class Order:
    def __init__(self, variables: Sequence[sp.Symbol]) -> None:
        self._rank = {x.name: k for k, x in enumerate(variables, 1)}

    def _place(self, symbol: sp.Symbol) -> int:
        return self._rank.get(symbol.name.removesuffix(STAR), 0)

    def terms(self, e: sp.Expr) -> list[sp.Expr]:
        """Gains before losses, simple terms first."""
        if isinstance(e, Ordered):
            return [t for a in e.args for t in (self.terms(a) if is_sum(a) else [a]) if t != 0] or [
                sp.S.Zero
            ]

        def key(term: sp.Expr) -> Any:
            places = sorted(filter(None, map(self._place, term.free_symbols)))
            return (
                signed(term)[0],
                term.is_number and bool(places),
                len(places),
                places,
                natural(signed(term)[1]),
            )

        return sorted(e.args, key=key)

    def fraction(self, e: sp.Expr) -> tuple[list[sp.Expr], list[sp.Expr]]:
        """The factors above and below the line: numbers, parameters, states, brackets."""
        above, below = [], []
        for factor in sp.Mul.make_args(e):
            if factor.is_Rational:
                above += [sp.Integer(factor.p)] * (factor.p != 1)
                below += [sp.Integer(factor.q)] * (factor.q != 1)
            elif factor.is_Pow and factor.exp.is_Number and factor.exp < 0:
                below.append(
                    factor.base
                    if factor.exp == -1
                    else sp.Pow(factor.base, -factor.exp, evaluate=False)
                )
            else:
                above.append(factor)

        def key(factor: sp.Expr) -> Any:
            base = factor.base if factor.is_Pow and factor.exp.is_Integer else factor
            places = sorted(map(self._place, base.free_symbols)) or [0]
            kind = 0 if base.is_Number else 1 if base.is_Atom else 2 if is_sum(base) else 3
            is_deviation = (
                base.is_Add and len(places) == len(base.args) == 2 and places[0] == places[1] > 0
            )
            is_capital = base.is_Symbol and base.name[0].isupper() and not base.name[-1].isdigit()
            return (
                places[-1] > 0,
                4 if is_deviation else kind,
                places[-1],
                is_capital,
                natural(base),
            )

        return sorted(above, key=key), sorted(below, key=key)
