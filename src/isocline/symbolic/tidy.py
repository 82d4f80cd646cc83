"""Short forms of a formula."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache

import sympy as sp

from isocline.algebra.polynomials import degree
from isocline.algebra.ring import Ratio, Ring, factored, is_rational, scaled
from isocline.algebra.system import Step
from isocline.budget import OverBudget, cached, cap


@lru_cache(maxsize=2**16)
def size(e: sp.Basic) -> int:
    """About how many symbols and numbers a reader sees."""
    if e.is_Atom:
        return 0 if e is sp.S.NegativeOne else 1
    return size(e.base) if e.is_Pow and e.exp.is_number else sum(map(size, e.args))


def shortest(*forms: sp.Expr) -> sp.Expr:
    return min(forms, key=size)


def shapes(e: sp.Expr, variables: Collection[sp.Symbol]) -> dict[sp.Expr, sp.Expr]:
    """e as a sum of coefficient * shape: no variable in a coefficient, no sum on top of a shape."""
    if e.free_symbols.isdisjoint(variables):
        return {sp.S.One: e}
    if e.is_Add:
        pairs = [pair for term in e.args for pair in shapes(term, variables).items()]
    elif e.is_Mul:
        pairs = [(sp.S.One, sp.S.One)]
        for factor in e.args:
            pairs = [(s * t, c * d) for s, c in pairs for t, d in shapes(factor, variables).items()]
            if len(pairs) > 2000:
                raise OverBudget
    else:
        return {e: sp.S.One}
    found: dict[sp.Expr, list[sp.Expr]] = {}
    for shape, coefficient in pairs:
        found.setdefault(shape, []).append(coefficient)
    return {shape: sp.Add(*cs) for shape, cs in found.items()}


def common_factor_out(e: sp.Expr) -> sp.Expr:
    """A sum with the factors that all of its terms share set before it."""
    if not e.is_Add:
        return e
    rows = [
        {b: n for b, n in term.as_coeff_Mul()[1].as_powers_dict().items() if n.is_Integer}
        for term in e.args
    ]
    shared = sp.S.One
    for base in rows[0]:
        powers = [row.get(base, 0) for row in rows]
        shared *= base ** (
            min(powers) if min(powers) > 0 else max(powers) if max(powers) < 0 else 0
        )
    sign = -1 if all(term.could_extract_minus_sign() for term in e.args) and shared != 1 else 1
    return scaled(sp.Integer(sign), shared * sp.Add(*(sign * term / shared for term in e.args)))


@lru_cache(maxsize=2**12)
def _coefficient(c: sp.Expr) -> sp.Expr:
    if not c.has(sp.Add):
        return c
    ring = Ring((), [c])
    ratio = ring.ratio(c)
    forms = [ring.factored(ratio), c]
    if len(ratio.den) == 1:  # u + r/k reads better than (k u + r)/k
        below = ring.expanded(ratio.den)
        forms.insert(
            1,
            common_factor_out(
                sp.Add(*(t / below for t in sp.Add.make_args(ring.expanded(ratio.num))))
            ),
        )
    return shortest(*forms)


def collected(e: sp.Expr, variables: Collection[sp.Symbol]) -> sp.Expr:
    """With like terms in the variables gathered, inside denominators and functions too."""

    def inner(shape: sp.Expr) -> sp.Expr:
        if shape.is_Atom or isinstance(shape, sp.Piecewise):
            return shape
        return shape.func(
            *(inner(a) if shape.is_Mul else collected(a, variables) for a in shape.args)
        )

    return sp.Add(*(_coefficient(c) * inner(shape) for shape, c in shapes(e, variables).items()))


def tidy(e: sp.Expr, variables: Collection[sp.Symbol] = ()) -> sp.Expr:
    """The shortest of a few equal forms."""
    return _tidy(e, frozenset(e.free_symbols.intersection(variables))) if e.has(sp.Add) else e


@cached
def _tidy(e: sp.Expr, variables: frozenset[sp.Symbol]) -> sp.Expr:
    forms = [e]
    with suppress(OverBudget, ZeroDivisionError):
        if size(e) < 150:
            gathered = collected(e, variables)
            forms += [gathered, common_factor_out(gathered)]
            if (
                size(gathered) < 60
                and sum(
                    p.exp.is_negative and p.base.is_Add
                    for p in gathered.atoms(sp.Pow)
                    if p.exp.is_number
                )
                < 3
            ):
                whole = factored(e)
                parts = (
                    collected(f.base, variables) ** f.exp if f.is_Pow else collected(f, variables)
                    for f in sp.Mul.make_args(whole)
                )
                forms += [whole, sp.Mul(*parts)]
    return shortest(*forms)


def inverses(name: sp.Symbol, meaning: sp.Expr) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """Each way to solve name = meaning for a symbol in which it is linear."""
    ring = Ring([name], [meaning])
    equation = (ring.ratio(meaning) - Ratio.of(ring.gens[0])).num
    hidden = {v for inside in ring.inside().values() for v in inside}
    for v, symbol in enumerate(ring.symbols):
        if v and symbol.is_Symbol and v not in hidden and degree(equation, v) == 1:
            step = Step.solving(equation, v)
            yield symbol, _coefficient(ring.factored(Ratio.of(step.num, step.den)))


def _renamed(e: sp.Expr, names: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """For long polynomials: trade symbols for names, the best trade first, while
    terms get fewer.
    """
    usable = {
        n: m
        for n, m in names.items()
        if size(m) < 12 and m.free_symbols and m.free_symbols <= e.free_symbols
    }
    if not usable:
        return e
    ring = Ring(usable, [e, *usable.values()])
    trades = [
        (ring.index[s], ring.ratio(value))
        for n, m in usable.items()
        for s, value in inverses(n, m)
        if is_rational([value])
    ]
    with suppress(OverBudget, ZeroDivisionError), cap(1e6):
        ratio = ring.ratio(e)
        while len(
            best := min((ratio.at(*trade) for trade in trades), key=len, default=ratio)
        ) < len(ratio):
            ratio = best
        if len(ratio.den) == 1:
            return sp.Add(
                *(
                    term / ring.expanded(ratio.den)
                    for term in sp.Add.make_args(ring.expanded(ratio.num))
                )
            )
        return ring.factored(ratio)
    return e


def in_terms_of(
    e: sp.Expr, names: Mapping[sp.Symbol, sp.Expr], variables: Collection[sp.Symbol] = ()
) -> sp.Expr:
    """`e` with each of the named quantities brought in where that makes it shorter."""
    if len(names) > 1 and size(e) > 20:
        e = shortest(e, _renamed(e, names))
    for name, meaning in sorted(names.items(), key=lambda item: -size(item[1])):
        if (
            meaning.is_number
            or not meaning.free_symbols <= e.free_symbols | set(names)
            or size(e) > 400
        ):
            continue
        forms = [e, e.xreplace({meaning: name, -meaning: -name})]
        if size(meaning) < 40:
            forms += [
                tidy(e.xreplace({symbol: value}), variables)
                for symbol, value in inverses(name, meaning)
                if e.has(symbol)
            ]
        e = shortest(*forms)
    return e
