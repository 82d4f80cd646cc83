"""The rules of formula.lark for sums, products and powers -> SymPy."""

from dataclasses import dataclass
from itertools import pairwise

import sympy as sp
from lark import Token, Transformer, v_args

from isocline.errors import InputError
from isocline.model.expressions import raised
from isocline.read.formula.functions import applied


@dataclass(frozen=True)
class _BareCall:
    """A function with no brackets: ln x."""

    name: str
    value: sp.Expr


@dataclass(frozen=True)
class _Product:
    """What stands between two of the signs * and /."""

    value: sp.Expr
    is_juxtaposed: bool
    """Whether it has several factors."""


@v_args(inline=True)
class Arithmetic(Transformer):
    """Lark calls each method with the parts of the rule of that name."""

    def sum(self, first: sp.Expr, *signs_and_terms: Token | sp.Expr) -> sp.Expr:
        terms = [first]
        for sign, term in zip(signs_and_terms[::2], signs_and_terms[1::2]):
            terms.append(_with_sign(sign, term))
        return sp.Add(*terms)

    def term(self, first: _Product, *rest: Token | _Product) -> sp.Expr:
        operators = [part.value for part in rest if isinstance(part, Token)]
        products = [part for part in rest if isinstance(part, _Product)]
        factors = [first.value]
        for operator, product in zip(operators, products):
            if operator == "*":
                factors.append(product.value)
            elif product.is_juxtaposed:
                raise InputError(
                    f"the division by {product.value} is ambiguous: a/bc can be a/(bc) or (a/b)c",
                    "Add brackets, or use \\frac.",
                )
            else:
                factors.append(1 / product.value)
        return sp.Mul(*factors)

    def signed(self, *parts: Token | _BareCall | sp.Expr) -> _Product:
        signs = [part.value for part in parts if isinstance(part, Token)]
        factors = parts[len(signs) :]
        for left, right in pairwise(factors):
            # sin x cos x is clear, and ln x y is not.
            if isinstance(left, _BareCall) and not isinstance(right, _BareCall):
                raise InputError(
                    f"it is ambiguous where the argument of {left.name} ends", "Put it in brackets."
                )
        product = sp.Mul((-1) ** signs.count("-"), *map(_value_of, factors))
        return _Product(product, is_juxtaposed=len(factors) > 1)

    def power(self, base: sp.Expr, sign: Token | None, exponent: sp.Expr) -> sp.Expr:
        if exponent == 0 and not base.is_number:
            raise InputError(
                f"the raised zero on {base!s:.40} is ambiguous: it can be a power or a mark",
                "For a zeroth power, write 1. For an equilibrium's value, mark each state.",
            )
        return raised(base, _with_sign(sign, exponent))

    def bare_call(self, name: Token, argument: sp.Expr) -> _BareCall:
        return _BareCall(name.value, applied(name.value, [argument]))

    def operand(self, token: Token) -> sp.Expr:
        return token.value

    def fraction(self, top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
        return top / bottom

    def square_root(self, radicand: sp.Expr) -> sp.Expr:
        return raised(radicand, sp.S.Half)

    def root(self, degree: sp.Expr, radicand: sp.Expr) -> sp.Expr:
        return raised(radicand, 1 / degree)

    def absolute(self, inner: sp.Expr) -> sp.Expr:
        return sp.Abs(inner)


def _with_sign(sign: Token | None, value: sp.Expr) -> sp.Expr:
    if sign is not None and sign.value == "-":
        return -value
    return value


def _value_of(factor: _BareCall | sp.Expr) -> sp.Expr:
    if isinstance(factor, _BareCall):
        return factor.value
    return factor
