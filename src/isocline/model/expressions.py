"""The numbers and expressions that a model may hold, in the one form that later stages expect."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Real
from typing import Any

import sympy as sp

from isocline.errors import InputError

MAX_DIGITS = 400
MAX_EXPONENT = 200
MAX_NODES = 50_000
FUNCTIONS = {
    f.__name__: f
    for f in (
        *(sp.exp, sp.log, sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh, sp.tanh),
        *(sp.asin, sp.acos, sp.atan, sp.asinh, sp.acosh, sp.atanh, sp.floor),
    )
}
# Everything with a corner is written as Piecewise or floor, so that there are two cases to handle.
_REWRITES: dict[Any, Any] = {
    sp.Abs: lambda u: sp.Piecewise((u, u >= 0), (-u, True)),
    sp.sign: lambda u: sp.Piecewise((1, u > 0), (-1, u < 0), (0, True)),
    sp.Heaviside: lambda u, middle=sp.S.Half: sp.Piecewise((1, u > 0), (0, u < 0), (middle, True)),
    sp.Max: lambda *us: _extreme(us, sp.Ge),
    sp.Min: lambda *us: _extreme(us, sp.Le),
    sp.Mod: lambda u, v: u - v * sp.floor(u / v),
    sp.ceiling: lambda u: -sp.floor(-u),
    sp.cot: lambda u: sp.cos(u) / sp.sin(u),
    sp.sec: lambda u: 1 / sp.cos(u),
    sp.csc: lambda u: 1 / sp.sin(u),
    sp.coth: lambda u: 1 / sp.tanh(u),
    sp.sech: lambda u: 1 / sp.cosh(u),
    sp.csch: lambda u: 1 / sp.sinh(u),
}


def _extreme(us: tuple[sp.Expr, ...], beats: Any) -> sp.Expr:
    return sp.Piecewise(
        *((u, sp.And(*(beats(u, v) for v in us[k + 1 :]))) for k, u in enumerate(us))
    )


def exact(value: Any) -> sp.Expr:
    """A number as its writer meant it: 0.1 is 1/10, and the float 8/3 is 8/3."""
    if isinstance(value, sp.Expr) and not value.is_Float:
        return expression(value)
    if isinstance(value, str):
        try:
            top, slash, bottom = value.replace("−", "-").partition("/")
            return exact(Decimal(top.strip())) / (
                Fraction(exact(Decimal(bottom.strip()))) if slash else 1
            )
        except (ArithmeticError, InputError):
            raise InputError(
                f"{value[:40]!r} is not a number", "Write it like 0.5, 1e-3 or 3/2."
            ) from None
    if isinstance(value, bool) or not isinstance(value, Real | Decimal | sp.Float):
        raise InputError(f"{value!r:.40} is not a number", "Write it like 0.5, 1e-3 or 3/2.")
    if isinstance(value, Decimal):
        if (
            not value.is_finite()
            or max(abs(value.adjusted()), len(value.as_tuple().digits)) > MAX_DIGITS
        ):
            raise InputError(f"{value!s:.40} is not a finite number of at most {MAX_DIGITS} digits")
        value = Fraction(value)
    if hasattr(value, "denominator"):
        return sp.Rational(int(value.numerator), int(value.denominator))
    number = float(value)
    if not math.isfinite(number):
        raise InputError(f"{value} is not a finite number")
    simple = Fraction(number).limit_denominator(10**5)
    fraction = simple if float(simple) == number else Fraction(repr(number))
    return sp.Rational(fraction.numerator, fraction.denominator)


def expression(value: Any) -> Any:
    """`value` with exact numbers, symbols that carry no assumptions, and known functions."""
    if not isinstance(value, sp.Basic):
        if isinstance(value, str):
            raise InputError(f"{value[:40]!r} is text", "Use SymPy symbols, or write a TOML file.")
        return exact(value)
    plain: dict[Any, Any] = {s: sp.Symbol(s.name) for s in value.atoms(sp.Symbol)}
    value = value.xreplace(plain | {f: exact(f) for f in value.atoms(sp.Float)})
    if value.has(sp.I):
        raise InputError("the formula holds the imaginary unit", "For a variable, use Symbol('I').")
    if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
        raise InputError("the formula divides by zero or is infinite")
    if value.has(*_REWRITES):
        value = value.replace(lambda e: e.func in _REWRITES, lambda e: _REWRITES[e.func](*e.args))
    for part in value.atoms(sp.Function, sp.Derivative, sp.Integral, sp.Sum, sp.Indexed):
        if part.func not in (*FUNCTIONS.values(), sp.Piecewise):
            known = ", ".join([*FUNCTIONS, "Abs", "Min", "Max", "Piecewise"])
            raise InputError(f"{part} is not supported", f"Use plain symbols and {known}.")
    return value


def raised(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """base**exponent, refused before it can fill the memory."""
    if exponent.is_Rational:
        numbers = (max(abs(n.p), n.q) for n in [base.as_coeff_Mul()[0]] if n.is_Rational)
        inner = [abs(p.exp) for p in base.atoms(sp.Pow) if p.exp.is_Rational]
        if abs(exponent) * math.log10(max(numbers, default=1)) > MAX_DIGITS:
            raise InputError(f"a power is over the limit of {MAX_DIGITS} digits")
        if not base.is_Rational and abs(exponent) * max([1, *inner]) > MAX_EXPONENT:
            raise InputError(f"an exponent is over the limit of {MAX_EXPONENT}")
    return base**exponent


def excess(relation: sp.Rel) -> sp.Expr:
    """The greater side of an inequality minus the lesser."""
    return relation.gts - relation.lts


def symbols_in(expressions: Iterable[sp.Basic]) -> set[sp.Symbol]:
    return {s for e in expressions for s in e.free_symbols}


def bounded(e: sp.Expr) -> sp.Expr:
    """`e`, unless definitions that use one another have made it too large to walk through."""
    if next(islice(sp.preorder_traversal(e), MAX_NODES, None), None) is not None:
        raise InputError(f"written out, a formula is over the limit of {MAX_NODES:,} operations")
    return e


def is_defined(e: sp.Expr) -> bool:
    return not e.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I)


def substituted(e: sp.Expr, point: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """`e` at the point, where 0^n is 0 for an exponent that is a sum of positive symbols."""
    zeros = {
        p: sp.S.Zero
        for p in e.atoms(sp.Pow)
        if point.get(p.base) == 0
        and p.exp.free_symbols
        and not any(t.could_extract_minus_sign() for t in sp.Add.make_args(p.exp))
    }
    return sp.sympify(e.xreplace(zeros).xreplace(point))
