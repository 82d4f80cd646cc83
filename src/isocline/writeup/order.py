"""The order in which a mathematician would write the terms of a sum and the factors
of a product.
"""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from isocline.display import Ordered
from isocline.names import STAR, natural


def is_sum(e: Any) -> bool:
    return isinstance(e, sp.Add | Ordered)


def signed(term: sp.Expr) -> tuple[bool, sp.Expr]:
    """Whether the term has a minus in front, and what follows that."""
    number, *rest = sp.Mul.make_args(term)
    for k, factor in enumerate(
        term.args if term.is_Mul and not (number.is_Number and number < 0) else ()
    ):
        if factor.is_Add and all(t.could_extract_minus_sign() for t in factor.args):  # (-a - b) x
            return True, sp.Mul(*term.args[:k], -factor, *term.args[k + 1 :], evaluate=False)
    if not (number.is_Number and number < 0):
        return False, term
    rest = rest if number == -1 and rest else [-number, *rest]
    return True, sp.Mul(*rest, evaluate=False) if rest[1:] else rest[0]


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
