"""Whether some inequalities imply another, all over a locus."""

from collections.abc import Sequence
from contextlib import suppress

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import coefficients, degree
from isocline.algebra.ring import Ratio
from isocline.display import Row, assignments, say
from isocline.model.expressions import excess, symbols_in
from isocline.proofs.proof import Argument, proved, refuted, undecided
from isocline.proofs.samples import samples
from isocline.symbolic.locus import Arithmetic, Locus
from isocline.symbolic.tidy import size


def _squared(e: sp.Expr) -> sp.Expr:
    """1 - sqrt(q) has the sign of 1 - q."""
    number, rest = e.as_coeff_Add()
    scale, root = rest.as_coeff_Mul()
    if number * scale < 0 and root.is_Pow and root.exp is sp.S.Half:
        return sp.sign(number) * (number**2 - scale**2 * root.base)
    return e


def conjuncts(relations: Sequence[sp.Rel]) -> list[sp.Expr]:
    """What is positive. x < min(a, b) is two inequalities."""
    found, waiting = [], [excess(relation) for relation in relations]
    while waiting:
        e, marker = waiting.pop(0), sp.Dummy()
        for extreme in sorted(e.atoms(sp.Min, sp.Max), key=str):
            slope = e.xreplace({extreme: marker}).diff(marker)
            if slope.is_number and (slope > 0) == isinstance(extreme, sp.Min):
                waiting[:0] = [e.xreplace({extreme: argument}) for argument in extreme.args]
                break
        else:
            found.append(_squared(e))
    return found


def is_strict(relations: Sequence[sp.Rel]) -> bool:
    return all(relation.rel_op in ("<", ">") for relation in relations)


def holds(
    locus: Locus,
    goal: sp.Expr,
    hypotheses: Sequence[sp.Expr] = (),
    strict: bool = True,
    is_weak: bool = False,
) -> bool:
    """True only if goal > 0 (or >= 0) is proved on every chart. `is_weak`:
    hypotheses may be zero.
    """
    with suppress(budget.OverBudget, ZeroDivisionError), budget.share(0.5), budget.cap(2e7):
        for chart in locus.charts:
            on = Arithmetic(chart, [goal], hypotheses, is_weak=is_weak and strict)
            value = on(goal)
            if not (on.region.sign(value, strict) > 0 if value else not strict) and not _with_root(
                on, value, strict
            ):
                return False
        return True
    return False


def _with_root(on: Arithmetic, value: Ratio, strict: bool) -> bool:
    """a + b sqrt(r) is positive if b is, and b^2 r > a^2; or if a is, and a^2 > b^2 r."""
    roots = [
        v
        for v, g in enumerate(on.ring.symbols)
        if g.is_Pow
        and g.exp is sp.S.Half
        and degree(value.num, v) == 1
        and degree(value.den, v) < 1
    ]
    for v in roots[:1]:
        a, b = (Ratio.of(c, value.den) for c in coefficients(value.num, v))
        gap = b * b * on(on.ring.symbols[v].base) - a * a
        if sign := on.region.sign(gap, strict):
            return on.region.sign(b if sign > 0 else a) > 0
    return False


def is_impossible(locus: Locus, hypotheses: Sequence[sp.Expr], is_weak: bool = False) -> bool:
    """True only if that is proved."""
    with suppress(budget.OverBudget, ZeroDivisionError), budget.share(0.5), budget.cap(2e7):
        return all(
            Arithmetic(chart, (), hypotheses, is_weak=is_weak).region.is_empty()
            for chart in locus.charts
        )
    return False


def vacuous(locus: Locus, given: Sequence[sp.Rel]) -> Argument | None:
    """If the hypotheses are proved never to hold. A point that meets them settles it at once."""
    hypotheses = conjuncts(given)
    if next(samples(locus, conditions=hypotheses), None) is not None:
        return None
    where = " at this equilibrium" * (locus.present is not None)
    if not locus.charts or is_impossible(locus, ()):
        return Argument(
            "vacuous",
            (
                (
                    "For generic parameters the model has no feasible equilibrium with just "
                    "these states present.",
                ),
            ),
        )
    for relation in given:
        if is_impossible(locus, conjuncts([relation]), not is_strict([relation])):
            return Argument(
                "vacuous",
                (
                    (f"This hypothesis never holds{where}:",),
                    Row(relation.lhs, relation.rhs, relation.rel_op),
                ),
            )
    if is_impossible(locus, hypotheses, not is_strict(given)):
        return Argument("vacuous", ((f"The hypotheses contradict one another{where}.",),))
    return None


def _is_zero(locus: Locus, e: sp.Expr, hypotheses: Sequence[sp.Expr]) -> bool:
    sample = next(samples(locus, [e], conditions=hypotheses), None)
    return (
        sample is not None
        and sample.ball(e).contains(0)
        and all(holds(locus, sign * e, strict=False) for sign in (1, -1))
    )


def implies(locus: Locus, given: Sequence[sp.Rel], goal: sp.Rel) -> Argument:
    hypotheses, strict = conjuncts(given), is_strict([goal])
    for part in conjuncts([goal]):
        for sample in samples(locus, conditions=[*hypotheses, -part], rounds=25):
            values = sample.values(symbols_in([part, *hypotheses, *locus.equations]))
            sides = (sample.value(side) for side in goal.args)
            return refuted(
                say(
                    "At {}, {} would need {}.",
                    assignments(values),
                    goal if size(excess(goal)) < 40 else "it",
                    goal.func(*sides, evaluate=False),
                ),
                values=values,
            )
        if strict and _is_zero(locus, part, hypotheses):
            return refuted(("The two sides are equal, so the strict inequality never holds.",))
    if all(
        holds(locus, part, hypotheses, strict, not is_strict(given)) for part in conjuncts([goal])
    ):
        return proved(
            [
                (
                    "The difference of the two sides is a product, or a sum of products, of "
                    "positive quantities and squares.",
                )
            ]
        )
    return undecided("No counterexample was found, but no certificate either.")
