"""A user's numbers and expressions -> the one form that later stages expect, or an InputError."""

import math
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Rational, Real
from typing import Any, TypeAlias

import sympy as sp

from isocline.errors import InputError

# Limits that no model comes near, and that keep a short file from filling the memory.
MAX_DIGITS = 400  # every float is within 10^-400 and 10^400
MAX_EXPONENT = 200
MAX_NODES = 50_000
# A float that is a fraction with a denominator up to this is almost never so by chance.
_SIMPLE_DENOMINATOR = 10**5
_NUMBER_FORMS = "Write it like 0.5, 1e-3 or 3/2."

FUNCTIONS = {
    f.__name__: f
    for f in (
        *(sp.exp, sp.log, sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh, sp.tanh),
        *(sp.asin, sp.acos, sp.atan, sp.asinh, sp.acosh, sp.atanh, sp.floor),
    )
}
_Rewrite: TypeAlias = Any  # a function of SymPy's expressions, with as many arguments as its key
# Everything with a corner is written as Piecewise or floor, so that there are two cases to handle.
_REWRITES: dict[type, _Rewrite] = {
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


def _extreme(us: tuple[sp.Expr, ...], beats: Callable[[sp.Expr, sp.Expr], sp.Rel]) -> sp.Expr:
    """The first that beats all those after it."""
    branches = []
    for k, u in enumerate(us):
        wins = [beats(u, v) for v in us[k + 1 :]]
        branches.append((u, sp.And(*wins)))
    return sp.Piecewise(*branches)


def exact(value: object) -> sp.Expr:
    """A number as its writer meant it: 0.1 is 1/10, and the float 8/3 is 8/3."""
    if isinstance(value, sp.Float):
        return _from_float(float(value), str(value))
    if isinstance(value, sp.Expr):
        return expression(value)
    if isinstance(value, str):
        return _from_text(value)
    if isinstance(value, Decimal):
        return _from_decimal(value)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{value!r:.40} is not a number", _NUMBER_FORMS)
    if isinstance(value, Rational):
        return sp.Rational(int(value.numerator), int(value.denominator))
    return _from_float(float(value), str(value))


def _from_text(text: str) -> sp.Rational:
    """A decimal, or a quotient of two."""
    numerator, slash, denominator = text.replace("−", "-").partition("/")
    try:
        number = _from_decimal(Decimal(numerator.strip()))
        if slash:
            number /= _from_decimal(Decimal(denominator.strip()))
        if not is_defined(number):  # SymPy divides by zero without complaint
            raise ZeroDivisionError
    except (ArithmeticError, InputError):
        raise InputError(f"{text[:40]!r} is not a number", _NUMBER_FORMS) from None
    return number


def _from_decimal(value: Decimal) -> sp.Rational:
    if not value.is_finite() or _digits(value) > MAX_DIGITS:
        raise InputError(f"{value!s:.40} is not a finite number of at most {MAX_DIGITS} digits")
    return sp.Rational(*value.as_integer_ratio())


def _digits(value: Decimal) -> int:
    return max(abs(value.adjusted()), len(value.as_tuple().digits))


def _from_float(number: float, written: str) -> sp.Rational:
    """A simple fraction that rounds to it, or else the shortest decimal that does."""
    if not math.isfinite(number):
        raise InputError(f"{written} is not a finite number")
    fraction = Fraction(number).limit_denominator(_SIMPLE_DENOMINATOR)
    if float(fraction) != number:
        fraction = Fraction(repr(number))
    return sp.Rational(fraction.numerator, fraction.denominator)


def as_symbol(name: object) -> sp.Symbol:
    """From text, or from a symbol, whose assumptions are dropped."""
    if isinstance(name, str):
        return sp.Symbol(name)
    if isinstance(name, sp.Symbol):
        return sp.Symbol(name.name)
    raise InputError(f"{name} is not a symbol", "Declare it with sympy.symbols, not as a function.")


def expression(value: object) -> sp.Basic:
    """`value` with exact numbers, symbols that carry no assumptions, and known functions."""
    if isinstance(value, str):
        raise InputError(f"{value[:40]!r} is text", "Use SymPy symbols, or write a TOML file.")
    if isinstance(value, sp.Basic):
        return _plain(value)
    return exact(value)


def _plain(e: sp.Basic) -> sp.Basic:
    symbols = {s: as_symbol(s) for s in e.atoms(sp.Symbol)}
    numbers = {f: exact(f) for f in e.atoms(sp.Float)}
    e = e.xreplace(symbols | numbers)
    if e.has(sp.I):
        raise InputError("the formula holds the imaginary unit", "For a variable, use Symbol('I').")
    if not is_defined(e):
        raise InputError("the formula divides by zero or is infinite")
    if e.has(*_REWRITES):
        e = e.replace(lambda f: f.func in _REWRITES, lambda f: _REWRITES[f.func](*f.args))
    for part in e.atoms(sp.Function, sp.Derivative, sp.Integral, sp.Sum, sp.Indexed):
        if part.func not in (*FUNCTIONS.values(), sp.Piecewise):
            known = ", ".join([*FUNCTIONS, "Abs", "Min", "Max", "Piecewise"])
            raise InputError(f"{part} is not supported", f"Use plain symbols and {known}.")
    return e


def raised(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """base**exponent, refused before it can fill the memory."""
    if not exponent.is_Rational:
        return base**exponent
    coefficient, _ = base.as_coeff_Mul()
    if coefficient.is_Rational:
        digits = math.log10(max(abs(coefficient.p), coefficient.q))
        if abs(exponent) * digits > MAX_DIGITS:
            raise InputError(f"a power is over the limit of {MAX_DIGITS} digits")
    inner = [abs(power.exp) for power in base.atoms(sp.Pow) if power.exp.is_Rational]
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
    one_too_many = list(islice(sp.preorder_traversal(e), MAX_NODES, MAX_NODES + 1))
    if one_too_many:
        raise InputError(f"written out, a formula is over the limit of {MAX_NODES:,} operations")
    return e


def is_defined(e: sp.Expr) -> bool:
    """Whether `e` shows no sign of a division by zero, or of a number that is not real."""
    return not e.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I)


def substituted(e: sp.Expr, point: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """`e` at the point, where 0^n is 0 for an exponent that is a sum of positive symbols."""
    zeros = {}
    for power in e.atoms(sp.Pow):
        if point.get(power.base) == 0 and _is_positive_formula(power.exp):
            zeros[power] = sp.S.Zero
    return sp.sympify(e.xreplace(zeros).xreplace(point))


def _is_positive_formula(exponent: sp.Expr) -> bool:
    if not exponent.free_symbols:
        return False
    return not any(term.could_extract_minus_sign() for term in sp.Add.make_args(exponent))
