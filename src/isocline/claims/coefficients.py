"""A printed polynomial -> its coefficients, from the constant up, each in the form printed."""

import re
from collections.abc import Sequence

import sympy as sp

from isocline.algebra.ring import factored
from isocline.claims.claim import Claim, declared_symbols
from isocline.model.expressions import is_defined
from isocline.phrases import Ordered
from isocline.symbolic.tidy import shapes

_DETERMINANT = r"\\?det[^=]*"
_FUNCTION = r"\\?[^\W\d]\w*(?:\{\w+\})?\s*(?:\\left)?\(\s*\\?\w+\s*(?:\\right)?\)\s*"
_HEAD = re.compile(rf"[\s$]*(?:{_DETERMINANT}|{_FUNCTION})=")


def headless(text: str) -> str:
    """Without the name in `P(x) = ...` or `det(...) = ...`."""
    head = _HEAD.match(text)
    if head is None:
        return text
    return text[head.end() :]


def spectral_variable(claim: Claim) -> sp.Symbol:
    """The claim's name for an eigenvalue."""
    names = declared_symbols(claim.table, "variable")
    if not names:
        return sp.Dummy("lambda")
    if len(names) > 1:
        raise claim.table.error("variable", "variable is not one name", "Write variable = 's'.")
    return names[0]


def read_coefficients(
    claim: Claim, x: sp.Symbol, aliases: Sequence[sp.Symbol] = (), key: str = "printed"
) -> list[sp.Expr]:
    """The entry is a formula, an equation, or a list from the highest power down.

    `aliases` are other names of x. The last coefficient is not zero.
    """
    if isinstance(claim.table.get(key), list):
        coefficients = [claim.formula(key, text) for text in reversed(claim.table.texts(key))]
    else:
        e = _left_minus_right(claim, x, aliases, key)
        coefficients = _by_powers(e, x)
        if not coefficients:  # an equation may have x in a denominator
            coefficients = _by_powers(sp.numer(factored(e)), x)
    while coefficients and coefficients[-1] == 0:
        coefficients.pop()
    if not coefficients:
        raise claim.table.error(key, f"this is not a polynomial in {x.name}")
    return coefficients


def meanings_of(claim: Claim, coefficients: Sequence[sp.Expr]) -> list[sp.Expr]:
    meanings = claim.meanings(coefficients)
    if not all(map(is_defined, meanings)):
        raise claim.table.error("printed", "it divides by zero at this equilibrium")
    return meanings


def as_sum(coefficients: Sequence[sp.Expr], x: sp.Symbol) -> sp.Expr:
    """To be shown, from the highest power down."""
    terms = [sp.Mul(c, x**k) for k, c in enumerate(coefficients) if c != 0]
    return Ordered(*reversed(terms))


def _left_minus_right(
    claim: Claim, x: sp.Symbol, aliases: Sequence[sp.Symbol], key: str
) -> sp.Expr:
    """With x in full view: no alias or abbreviation hides it."""
    chain = claim.chain(headless(claim.table.text(key)), key)
    if chain.signs not in ((), ("=",)):
        raise claim.table.error(key, "a polynomial is one formula, or one equation")
    e = chain.sides[0] - sum(chain.sides[1:])
    meanings = {name: claim.notation.expand(name) for name in claim.notation.used_by(e)}
    hiding = {name: meaning for name, meaning in meanings.items() if meaning.has(x, *aliases)}
    return e.xreplace(hiding).xreplace(dict.fromkeys(aliases, x))


def _by_powers(e: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """An empty list if `e` is no polynomial in x."""
    coefficients = {}
    for shape, c in shapes(_powers_multiplied_out(e, x), [x]).items():
        base, exponent = shape.as_base_exp()
        if shape == 1:
            coefficients[0] = c
        elif base == x and exponent.is_Integer and exponent >= 0:
            coefficients[int(exponent)] = c
        else:
            return []
    return [coefficients.get(k, sp.S.Zero) for k in range(max(coefficients) + 1)]


def _powers_multiplied_out(e: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """(x + a)^2 becomes a sum, but unlike `expand` this leaves the coefficients as they are."""
    for power in e.atoms(sp.Pow):
        is_sum_in_x = power.base.is_Add and power.base.has(x)
        if is_sum_in_x and power.exp.is_Integer and power.exp > 1:
            product = sp.Mul(*[power.base] * int(power.exp), evaluate=False)
            total = sp.Add(*(c * shape for shape, c in shapes(product, [x]).items()))
            return _powers_multiplied_out(e.xreplace({power: total}), x)
    return e
