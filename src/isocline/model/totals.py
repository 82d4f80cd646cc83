"""Constant totals, such as S + I + R = N: their one form, and whether a model keeps them."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

import sympy as sp

from isocline.algebra.ring import is_zero
from isocline.display import Fact
from isocline.errors import InputError
from isocline.model.calculus import along
from isocline.model.expressions import is_defined
from isocline.model.where import Formulas
from isocline.names import is_starred, natural


@dataclass(frozen=True)
class StartOffTotal(Fact):
    """Papers often start from S = N and I = 1, so this is worth a remark and not a refusal."""

    total: sp.Eq
    at_start: sp.Expr
    level: sp.Expr


def _text(total: sp.Rel) -> str:
    return f"{total.lhs} {total.rel_op.replace('==', '=')} {total.rhs}"


def as_total(relation: sp.Rel, states: Sequence[sp.Symbol], time: sp.Symbol | None) -> sp.Eq:
    """With the states on the left, each times a rational number, and the rest on the right."""
    _check_form(relation, states, time)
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


def _check_form(relation: sp.Rel, states: Sequence[sp.Symbol], time: sp.Symbol | None) -> None:
    if not isinstance(relation, sp.Eq):
        raise InputError(
            f"the total {_text(relation)} is not an equality",
            "Write it like S + I + R = N. A set such as S + I <= N is a theorem's `region`.",
        )
    if not relation.has(*states):
        raise InputError(f"the total {_text(relation)} holds no state", "Move it to `assume`.")
    if any(s == time or is_starred(s) for s in relation.free_symbols):
        raise InputError(
            f"the total {_text(relation)} depends on time or on an equilibrium",
            "Give its value in parameters and numbers.",
        )


def check_kept(totals: Sequence[sp.Eq], flow: Formulas, assume: Collection[sp.Rel]) -> None:
    """Refuse a total whose derivative does not vanish where all the totals hold."""
    level_set = _level_set(totals, list(flow))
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


def _level_set(totals: Iterable[sp.Eq], states: Sequence[sp.Symbol]) -> Formulas:
    """For each total, its last state in terms of the others."""
    level_set: Formulas = {}
    for total in totals:
        step = _solved((total.lhs - total.rhs).xreplace(level_set), reversed(states))
        if not step:
            raise InputError(
                f"the total {_text(total)} follows from the others, or contradicts them",
                "Remove it. An equality among parameters belongs in `assume`.",
            )
        level_set = _extended(level_set, step)
    return level_set


def _solved(e: sp.Expr, unknowns: Iterable[sp.Symbol]) -> Formulas:
    """e = 0, solved for the first unknown in which it is linear; empty if there is none."""
    numerator = sp.expand(sp.numer(sp.together(e)))
    for unknown in unknowns:
        slope = numerator.diff(unknown)
        if slope != 0 and not slope.has(unknown):
            return {unknown: -numerator.xreplace({unknown: sp.S.Zero}) / slope}
    return {}


def _extended(solution: Formulas, step: Formulas) -> Formulas:
    earlier = {s: e.xreplace(step) for s, e in solution.items()}
    return {**earlier, **step}


def starts_off_totals(
    totals: Iterable[sp.Eq], initial: Formulas, values: Formulas
) -> Iterator[StartOffTotal]:
    """The totals that the start fails to meet, among those that the numbers decide."""
    for total in totals:
        at_start = total.lhs.xreplace(initial).xreplace(values)
        level = total.rhs.xreplace(initial).xreplace(values)
        if at_start.is_number and level.is_number and at_start != level:
            yield StartOffTotal(total, at_start, level)
