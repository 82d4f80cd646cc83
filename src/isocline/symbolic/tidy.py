"""A formula -> an equal one that is shorter to read.

SymPy's `simplify` is slow, and may take any time. Here a few forms are tried, each only on formulas
that are small enough for it, and the shortest is kept.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache

import sympy as sp

from isocline.algebra.polynomials import degree
from isocline.algebra.ring import Ratio, Ring, factored, is_rational, scaled
from isocline.algebra.system import Step
from isocline.budget import OverBudget, cached, cap

_MAX_SHAPES = 2000  # a product of sums has exponentially many, and SymPy builds each slowly
_MAX_DENOMINATORS = 2  # more sums than this, over a common denominator, only grow
_TRADING_WORK = 1e6  # half a second of the budget: a shorter form is worth no more

# Sizes, as `size` counts them. A printed line holds about 30.
_TOO_LONG_TO_GATHER = 150  # it would still be no formula to read
_TOO_LONG_TO_FACTOR = 60  # longer sums seldom factor, and trying is the dearest step
_LONGEST_TO_NAME = 400  # each name costs a substitution into the whole formula
_LONGEST_WITHOUT_TRADES = 20  # up to here, one name at a time finds what there is
_TOO_LONG_TO_TRADE = 12  # a name's meaning; a longer one multiplies the terms that it enters
_TOO_LONG_TO_INVERT = 40  # a name's meaning; a longer one is recognised only as it stands


@lru_cache(maxsize=2**16)  # every subexpression of one derivation; no budget can cut it short
def size(e: sp.Basic) -> int:
    """About how many symbols and numbers a reader sees."""
    if e is sp.S.NegativeOne:
        return 0
    if e.is_Atom:
        return 1
    if e.is_Pow and e.exp.is_number:
        return size(e.base)
    return sum(map(size, e.args))


def shortest(*forms: sp.Expr) -> sp.Expr:
    """Of equally short ones, the first."""
    return min(forms, key=size)


def has_only_minus_signs(e: sp.Expr) -> bool:
    """Whether each of its terms is written with a minus sign."""
    return all(term.could_extract_minus_sign() for term in sp.Add.make_args(e))


def times_each_term(factor: sp.Expr, e: sp.Expr) -> sp.Expr:
    """factor * e, with the sum e multiplied out and nothing else."""
    return sp.Add(*(factor * term for term in sp.Add.make_args(e)))


def shapes(e: sp.Expr, variables: Collection[sp.Symbol]) -> dict[sp.Expr, sp.Expr]:
    """e as a sum of coefficient * shape: no variable in a coefficient, no sum on top of a shape."""
    if e.free_symbols.isdisjoint(variables):
        return {sp.S.One: e}
    if e.is_Add:
        pairs = [pair for term in e.args for pair in shapes(term, variables).items()]
    elif e.is_Mul:
        pairs = _shapes_of_product(e, variables)
    else:
        return {e: sp.S.One}
    by_shape: dict[sp.Expr, list[sp.Expr]] = {}
    for shape, coefficient in pairs:
        by_shape.setdefault(shape, []).append(coefficient)
    return {shape: sp.Add(*terms) for shape, terms in by_shape.items()}


def _shapes_of_product(
    e: sp.Mul, variables: Collection[sp.Symbol]
) -> list[tuple[sp.Expr, sp.Expr]]:
    """Pairs of a shape and a coefficient. A shape may come more than once."""
    pairs = [(sp.S.One, sp.S.One)]
    for factor in e.args:
        own = shapes(factor, variables).items()
        if len(pairs) * len(own) > _MAX_SHAPES:
            raise OverBudget
        pairs = [(shape * other, c * d) for shape, c in pairs for other, d in own]
    return pairs


def common_factor_out(e: sp.Expr) -> sp.Expr:
    """A sum with the factors that all of its terms share set before it."""
    if not e.is_Add:
        return e
    powers = [_whole_powers(term) for term in e.args]
    shared = sp.S.One
    for base in powers[0]:
        exponents = [own.get(base, 0) for own in powers]
        if min(exponents) > 0:
            shared *= base ** min(exponents)
        elif max(exponents) < 0:
            shared *= base ** max(exponents)
    sign = sp.S.One
    if shared != 1 and has_only_minus_signs(e):
        sign = sp.S.NegativeOne
    return scaled(sign, shared * sp.Add(*(sign * term / shared for term in e.args)))


def _whole_powers(term: sp.Expr) -> dict[sp.Expr, sp.Integer]:
    """The exponent of each factor, its number aside."""
    _, rest = term.as_coeff_Mul()
    return {base: n for base, n in rest.as_powers_dict().items() if n.is_Integer}


def _over_each_term(ring: Ring, ratio: Ratio) -> sp.Expr:
    """For a denominator of one term: u + r/k reads better than (k u + r)/k."""
    return times_each_term(1 / ring.expanded(ratio.den), ring.expanded(ratio.num))


@cached
def _short_coefficient(c: sp.Expr) -> sp.Expr:
    if not c.has(sp.Add):
        return c
    ring = Ring((), [c])
    ratio = ring.ratio(c)
    forms = [ring.factored(ratio)]
    if len(ratio.den) == 1:
        forms.append(common_factor_out(_over_each_term(ring, ratio)))
    return shortest(*forms, c)


def collected(e: sp.Expr, variables: Collection[sp.Symbol]) -> sp.Expr:
    """With like terms in the variables gathered, inside denominators and functions too."""
    terms = [
        _short_coefficient(c) * _collected_inside(shape, variables)
        for shape, c in shapes(e, variables).items()
    ]
    return sp.Add(*terms)


def _collected_inside(shape: sp.Expr, variables: Collection[sp.Symbol]) -> sp.Expr:
    if shape.is_Atom or isinstance(shape, sp.Piecewise):
        return shape
    if shape.is_Mul:
        return sp.Mul(*(_collected_inside(factor, variables) for factor in shape.args))
    return shape.func(*(collected(argument, variables) for argument in shape.args))


def tidy(e: sp.Expr, variables: Collection[sp.Symbol] = ()) -> sp.Expr:
    """The shortest of a few equal forms; past the budget, of those that were reached."""
    if not e.has(sp.Add) or size(e) >= _TOO_LONG_TO_GATHER:
        return e
    return _tidy(e, frozenset(e.free_symbols.intersection(variables)))


@cached
def _tidy(e: sp.Expr, variables: frozenset[sp.Symbol]) -> sp.Expr:
    forms = [e]
    with suppress(OverBudget, ZeroDivisionError):
        gathered = collected(e, variables)
        forms += [gathered, common_factor_out(gathered)]
        if _is_worth_factoring(gathered):
            whole = factored(e)
            forms += [whole, _collected_by_factor(whole, variables)]
    return shortest(*forms)


def _is_worth_factoring(e: sp.Expr) -> bool:
    if size(e) >= _TOO_LONG_TO_FACTOR:
        return False
    sums = [power for power in e.atoms(sp.Pow) if power.base.is_Add and power.exp.is_number]
    denominators = [power for power in sums if power.exp.is_negative]
    return len(denominators) <= _MAX_DENOMINATORS


def _collected_by_factor(e: sp.Expr, variables: Collection[sp.Symbol]) -> sp.Expr:
    factors = []
    for factor in sp.Mul.make_args(e):
        if factor.is_Pow:
            factors.append(collected(factor.base, variables) ** factor.exp)
        else:
            factors.append(collected(factor, variables))
    return sp.Mul(*factors)


def hidden_variables(ring: Ring) -> set[int]:
    """Those that also occur inside a function, as x does in exp(x): none can be solved for."""
    return set().union(*ring.inside().values())


def inverses(name: sp.Symbol, meaning: sp.Expr) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """Each way to solve name = meaning for a symbol in which it is linear: it, and its value."""
    ring = Ring([name], [meaning])
    equation = (ring.ratio(meaning) - Ratio.of(ring.gens[0])).num
    hidden = hidden_variables(ring)
    for v, symbol in enumerate(ring.symbols):
        if symbol == name or not symbol.is_Symbol or v in hidden:
            continue
        if degree(equation, v) == 1:
            step = Step.solving(equation, v)
            yield symbol, _short_coefficient(ring.factored(Ratio.of(step.num, step.den)))


def in_terms_of(
    e: sp.Expr, names: Mapping[sp.Symbol, sp.Expr], variables: Collection[sp.Symbol] = ()
) -> sp.Expr:
    """`e` with each of the named quantities brought in where that makes it shorter."""
    if len(names) > 1 and size(e) > _LONGEST_WITHOUT_TRADES:
        e = shortest(e, _traded(e, names))
    for name in sorted(names, key=lambda name: -size(names[name])):
        meaning = names[name]
        can_occur = meaning.free_symbols <= e.free_symbols | set(names)
        if can_occur and not meaning.is_number and size(e) <= _LONGEST_TO_NAME:
            e = _with_name(e, name, meaning, variables)
    return e


def _with_name(
    e: sp.Expr, name: sp.Symbol, meaning: sp.Expr, variables: Collection[sp.Symbol]
) -> sp.Expr:
    forms = [e, e.xreplace({meaning: name, -meaning: -name})]
    if size(meaning) < _TOO_LONG_TO_INVERT:
        for symbol, value in inverses(name, meaning):
            if e.has(symbol):
                forms.append(tidy(e.xreplace({symbol: value}), variables))
    return shortest(*forms)


def _traded(e: sp.Expr, names: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """For long polynomials, in FLINT: with symbols traded for the names that hold them."""
    usable = {name: meaning for name, meaning in names.items() if _is_tradable(meaning, e)}
    if not usable:
        return e
    ring = Ring(usable, [e, *usable.values()])
    trades = []
    for name, meaning in usable.items():
        for symbol, value in inverses(name, meaning):
            if is_rational([value]):
                trades.append((ring.index[symbol], ring.ratio(value)))
    with suppress(OverBudget, ZeroDivisionError), cap(_TRADING_WORK):
        ratio = _with_fewest_terms(ring.ratio(e), trades)
        if len(ratio.den) == 1:
            return _over_each_term(ring, ratio)
        return ring.factored(ratio)
    return e


def _is_tradable(meaning: sp.Expr, e: sp.Expr) -> bool:
    symbols = meaning.free_symbols
    return bool(symbols) and symbols <= e.free_symbols and size(meaning) < _TOO_LONG_TO_TRADE


def _with_fewest_terms(ratio: Ratio, trades: Collection[tuple[int, Ratio]]) -> Ratio:
    """Greedily: the best trade of a variable for its value, as long as the terms get fewer."""
    while trades:
        best = min((ratio.at(v, value) for v, value in trades), key=len)
        if len(best) >= len(ratio):
            break
        ratio = best
    return ratio
