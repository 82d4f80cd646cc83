"""Names that stand for formulas, such as N = S + I + R, and their substitution."""

from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter

import sympy as sp

from isocline.errors import InputError
from isocline.model.expressions import bounded, expression
from isocline.names import is_starred, key, natural, star

Formulas = Mapping[sp.Symbol, sp.Expr]


def check_names(where: Formulas, states: Iterable[sp.Symbol], valued: Iterable[object]) -> None:
    """Refuse a name that is also a state or has a value, and one that stands for no formula."""
    taken = {key(name): "a state" for name in states}
    taken |= {key(name): "a parameter with a value" for name in valued}
    for name, e in where.items():
        if key(name) in taken:
            raise InputError(
                f"{name} is under `where`, and is also {taken[key(name)]}", "Keep one of them."
            )
        if not isinstance(e, sp.Expr):
            raise InputError(f"{name} under `where` is not a formula", "Give one side alone.")


def written_out(where: Formulas) -> dict[sp.Symbol, sp.Expr]:
    """Each name's formula, with none of the names left in it."""
    uses = {name: sorted(e.free_symbols & set(where), key=natural) for name, e in where.items()}
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        cycle = [name.name for name in reversed(error.args[1])]
        raise InputError(
            f"the definition of {cycle[0]} leads back to itself: {' uses '.join(cycle)}",
            "Write one of these formulas in the states and parameters alone.",
        ) from None
    meanings: dict[sp.Symbol, sp.Expr] = {}
    for name in order:
        meanings[name] = put_in(where[name], meanings)
    return {name: meanings[name] for name in where}


def with_stars(meanings: Formulas, states: tuple[sp.Symbol, ...]) -> dict[sp.Symbol, sp.Expr]:
    """N = S + I gives N^* = S^* + I^* too, unless N^* has a formula of its own."""
    at_rest = {x: star(x) for x in states}
    stars = {}
    for name, e in meanings.items():
        if e.has(*states) and not is_starred(name):
            stars[star(name)] = e.xreplace(at_rest)
    return {**stars, **meanings}


def put_in(e: sp.Basic, meanings: Formulas) -> sp.Basic:
    """`e` without the names. A relation stays one, even if its sides turn out equal."""
    if e.free_symbols.isdisjoint(meanings):
        return e
    if isinstance(e, sp.Rel):
        return e.func(put_in(e.lhs, meanings), put_in(e.rhs, meanings), evaluate=False)
    return expression(bounded(e.xreplace(meanings)))
