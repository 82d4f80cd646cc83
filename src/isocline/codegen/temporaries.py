"""Formulas -> the same with their common parts named, and with few operations on the states."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

_POWERS = {2: "squared", 3: "cubed"}
_MOST_IN_A_NAME = 3  # variables; a longer list no longer tells two parts apart at a glance


@dataclass(frozen=True)
class Shared:
    parts: Mapping[sp.Symbol, sp.Expr]
    """Each in terms of those before it."""
    results: Sequence[sp.Expr]
    names: Mapping[sp.Symbol, str]
    varying: frozenset[sp.Symbol]
    """The variables, and the parts that depend on them."""


def shared(
    expressions: Sequence[sp.Expr], names: Mapping[sp.Symbol, str], variables: Sequence[sp.Symbol]
) -> Shared:
    """A part is named for what it is and for the variables in it, as in `sum_x_y`."""
    # A piecewise formula is hidden from `cse`, which would name its conditions too.
    hidden = {piece: sp.Dummy() for e in expressions for piece in e.atoms(sp.Piecewise)}
    inlined = {dummy: piece for piece, dummy in hidden.items()}
    common, rest = sp.cse(
        [e.xreplace(hidden) for e in expressions], sp.numbered_symbols(cls=sp.Dummy)
    )
    names, parts = dict(names), {}
    depends = {x: {x} for x in variables}
    for dummy, e in common:
        e = e.xreplace(inlined)
        inside = set().union(*(depends.get(s, ()) for s in e.free_symbols))
        if not _deserves_a_name(e, is_varying=bool(inside)):
            inlined[dummy] = e
            continue
        name = _unused(_stem(e, [names[x] for x in variables if x in inside], names), names)
        # A symbol sorts by its name, and a dummy by a count that differs from run to run.
        symbol = inlined[dummy] = sp.Symbol(name, commutative=True, finite=True)
        names[symbol], parts[symbol] = name, e
        if inside:
            depends[symbol] = inside
    return Shared(parts, [e.xreplace(inlined) for e in rest], names, frozenset(depends))


def _deserves_a_name(e: sp.Expr, is_varying: bool) -> bool:
    if (-e).is_Atom:
        return False
    if e.is_Pow and e.exp == -1 and e.base.is_Atom:
        return False
    return bool(is_varying or e.count_ops() > 1 or e.atoms(sp.Function))


def _stem(e: sp.Expr, variables: Sequence[str], names: Mapping[sp.Symbol, str]) -> str:
    if e.is_Pow and e.base.is_Symbol and e.exp in _POWERS:
        return f"{names[e.base]}_{_POWERS[e.exp]}"
    if not variables:
        return "constant"
    if e.is_Add:
        kind = "sum"
    elif e.is_Pow and e.exp.is_negative:
        kind = "inverse"
    elif e.is_Pow:
        kind = "power"
    elif e.is_Mul and any(f.is_Pow and f.exp.is_negative for f in e.args):
        kind = "ratio"
    elif e.is_Mul:
        kind = "product"
    else:
        kind = e.func.__name__.lower()
    if len(variables) > _MOST_IN_A_NAME:
        return f"{kind}_1"
    return "_".join([kind, *variables])


def _unused(stem: str, names: Mapping[sp.Symbol, str]) -> str:
    name, count, taken = stem, 1, set(names.values())
    while name in taken:
        count += 1
        name = f"{stem.removesuffix('_1')}_{count}"
    return name


def nested(e: sp.Expr, varying: Collection[sp.Symbol]) -> sp.Expr:
    """With the variable that most terms share taken out of them, as in Horner's rule."""
    if not e.is_Add:
        return e
    counts = Counter(x for term in e.args for x in _plain_factors(term) if x in varying)
    repeated = sorted((x for x in counts if counts[x] > 1), key=lambda x: (-counts[x], x.name))
    if not repeated:
        return e
    x = repeated[0]
    inside = [term / x for term in e.args if x in _plain_factors(term)]
    outside = [term for term in e.args if x not in _plain_factors(term)]
    return x * nested(sp.Add(*inside), varying) + nested(sp.Add(*outside), varying)


def _plain_factors(term: sp.Expr) -> set[sp.Expr]:
    powers = (factor.as_base_exp() for factor in sp.Mul.make_args(term))
    return {base for base, exponent in powers if exponent.is_Integer and exponent > 0}
