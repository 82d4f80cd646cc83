"""Constant totals, such as S + I + R = N: their one form, and the check that they are kept."""

from collections.abc import Collection, Iterable, Mapping, Sequence

import sympy as sp

from isocline.algebra.ring import is_zero
from isocline.errors import InputError
from isocline.model.calculus import along
from isocline.model.expressions import is_defined
from isocline.names import STAR, natural


def _text(total: sp.Rel) -> str:
    return f"{total.lhs} {total.rel_op.replace('==', '=')} {total.rhs}"


def as_total(relation: sp.Rel, states: Sequence[sp.Symbol], time: sp.Symbol | None) -> sp.Eq:
    """With the states on the left, each times a rational number, and the rest on the right."""
    if not isinstance(relation, sp.Eq):
        raise InputError(
            f"the total {_text(relation)} is not an equality",
            "Write it like S + I + R = N. A set such as S + I <= N is a theorem's `region`.",
        )
    if not relation.has(*states):
        raise InputError(f"the total {_text(relation)} holds no state", "Move it to `assume`.")
    if any(s == time or s.name.endswith(STAR) for s in relation.free_symbols):
        raise InputError(
            f"the total {_text(relation)} depends on time or on an equilibrium",
            "Give its value in parameters and numbers.",
        )
    difference = relation.lhs - relation.rhs
    if not relation.lhs.has(*states):
        difference = -difference
    weights = {x: sp.expand(difference.diff(x)) for x in states}
    if not all(weight.is_Rational for weight in weights.values()):
        raise InputError(
            f"the total {_text(relation)} is not a sum of states with rational weights",
            "Write it like S + I + R = N, or use it to eliminate a state from the equations.",
        )
    if not any(weights.values()):
        raise InputError(
            f"the states cancel in the total {_text(relation)}",
            "If its right side is a name under [where], remove it there: a constant total is a "
            "parameter.",
        )
    level = -difference.xreplace(dict.fromkeys(states, sp.S.Zero))
    if not is_defined(level):
        raise InputError(f"the total {_text(relation)} divides by a state", "Simplify it.")
    return sp.Eq(sp.Add(*(w * x for x, w in weights.items())), level, evaluate=False)


def _solved(equality: sp.Expr, unknowns: Iterable[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
    """`equality` = 0, solved for the first unknown in which it is linear; empty if none is."""
    top = sp.expand(sp.numer(sp.together(equality)))
    for unknown in unknowns:
        slope = top.diff(unknown)
        if slope != 0 and not slope.has(unknown):
            return {unknown: -top.xreplace({unknown: sp.S.Zero}) / slope}
    return {}


def _extended(
    solution: Mapping[sp.Symbol, sp.Expr], step: Mapping[sp.Symbol, sp.Expr]
) -> dict[sp.Symbol, sp.Expr]:
    return {**{s: e.xreplace(step) for s, e in solution.items()}, **step}


def check_kept(
    totals: Sequence[sp.Eq], flow: Mapping[sp.Symbol, sp.Expr], assume: Collection[sp.Rel]
) -> None:
    """Refuse a total whose derivative does not vanish where all the totals hold."""
    level_set: dict[sp.Symbol, sp.Expr] = {}
    for total in totals:
        step = _solved((total.lhs - total.rhs).xreplace(level_set), reversed(list(flow)))
        if not step:
            raise InputError(
                f"the total {_text(total)} follows from the others, or contradicts them",
                "Remove it. An equality among parameters belongs in `assume`.",
            )
        level_set = _extended(level_set, step)
    # Births Lambda keep the total N only if the model assumes Lambda = mu N.
    for equality in assume:
        if isinstance(equality, sp.Eq):
            rest = (equality.lhs - equality.rhs).xreplace(level_set)
            level_set = _extended(level_set, _solved(rest, sorted(rest.free_symbols, key=natural)))
    for total in totals:
        rate = along(total.lhs, flow).xreplace(level_set)
        if not is_defined(rate) or not is_zero(rate):
            raise InputError(
                f"the equations do not keep the total {_text(total)}: there it changes at the "
                f"rate {sp.expand(rate)!s:.120}",
                "Check the equations, or add to `assume` the equality that makes this rate zero. "
                "A total that varies is a name under [where].",
            )
