"""Permanence of a bounded system x' = x g, by an average Lyapunov function: a product of powers.

Its rate, sum(p g), must be positive on the boundary's limit sets. Those are equilibria for one or
two species; and where g is linear, time averages make the equilibria enough (Jansen's theorem).
"""

import sympy as sp
from flint import fmpq

from isocline.algebra.cones import combination
from isocline.algebra.points import Point
from isocline.algebra.ring import to_fmpq, to_rational
from isocline.display import Row, say
from isocline.model.expressions import derivative, is_defined, substituted
from isocline.proofs.attraction import is_interior
from isocline.proofs.escape import escapes
from isocline.proofs.implication import holds
from isocline.proofs.proof import Argument, Step, proved, refuted
from isocline.proofs.question import Question, place, sample_at
from isocline.symbolic.coordinates import inequality
from isocline.symbolic.locus import Locus
from isocline.symbolic.tidy import shapes, tidy

_ENDING = "So a weighted product of the states grows on average near the boundary, which repels."


def _growth(question: Question) -> dict[sp.Symbol, sp.Expr] | None:
    states, found = question.model.states, {}
    for x, rate in question.model.equations.items():
        found[x] = sp.Add(*(c * shape / x for shape, c in shapes(rate, states).items()))
    origin = dict.fromkeys(states, sp.S.Zero)
    return found if all(is_defined(substituted(g, origin)) for g in found.values()) else None


def _in_the_plane(question: Question, growth: dict[sp.Symbol, sp.Expr]) -> Argument | None:
    """On an axis one rate is zero, so the weights matter only at the origin."""
    model, origin = question.model, dict.fromkeys(growth, sp.S.Zero)
    rates = [tidy(substituted(g, origin)) for g in growth.values()]
    first = next(
        (r for r in rates if holds(question.parameters, r, question.plain_hypotheses)), None
    )
    open_rates = [
        r
        for r in rates
        if not holds(question.parameters, -r, question.plain_hypotheses, strict=False)
    ]
    if not open_rates:
        return None
    conditions = [] if first is not None else [inequality(open_rates[0])]
    steps: list[Step] = [
        say(
            "At the origin one species grows, at the rate {}; give it much the larger weight.",
            open_rates[0] if first is None else first,
        )
    ]
    for x, y in zip(growth, reversed(growth)) if len(growth) == 2 else ():
        locus = Locus(model, (x,))
        rate = tidy(substituted(growth[y], locus.point))
        if question.is_numeric:
            rests = [e for e in question.equilibria if e.present == (x.name,)]
            if not all(sample_at(model, e).ball(rate) > 0 for e in rests):
                return None
        elif not (rests := locus.charts):  # type: ignore[assignment]
            continue
        elif not holds(locus, rate, question.plain_hypotheses):
            conditions.append(inequality(rate))
        steps += (
            [say("At each equilibrium with {} alone, {} invades:", x, y), Row(rate, 0, ">")]
            if rests
            else []
        )
    return proved([*steps, (_ENDING,)], conditions, method="average Lyapunov function")


def _by_weights(question: Question, growth: dict[sp.Symbol, sp.Expr]) -> Argument | None:
    states, rests = (
        question.model.states,
        [e for e in question.equilibria if not is_interior(question, e)],
    )
    if any(derivative(g, x).has(*states) for g in growth.values() for x in states) or not all(
        isinstance(e._exact, Point) and e._exact.is_rational for e in rests
    ):
        return None
    rates = [
        [
            g.xreplace(dict(zip(states, map(to_rational, e._exact.rationals))))
            for g in growth.values()
        ]
        for e in rests
    ]
    if not all(r.is_Rational for row in rates for r in row):
        return None
    columns = [{k: to_fmpq(row[i]) for k, row in enumerate(rates)} for i in range(len(states))]
    target = {k: 1 - sum(column[k] for column in columns) for k in range(len(rests))}
    found = combination([*columns, *({k: fmpq(-1)} for k in target)], target)
    if found is None:
        return None
    weights = {x: 1 + to_rational(found.get(i, fmpq(0))) for i, x in enumerate(states)}
    words = say(
        "Give {} the weights {}. At every boundary equilibrium the weighted sum of the "
        "per-capita rates is at least 1.",
        list(states),
        list(weights.values()),
    )
    return proved([words, (_ENDING,)], weights=weights)


def repelling_boundary(question: Question) -> Argument | None:
    growth = _growth(question)
    if growth is None or (
        question.is_numeric and (not question.equilibria.complete or question.equilibria.continua)
    ):
        return None
    if len(growth) <= 2:
        return _in_the_plane(question, growth)
    return _by_weights(question, growth) if question.is_numeric else None


def extinction(question: Question) -> Argument | None:
    """At numbers: why the model is not permanent."""
    found = question.equilibria
    for e in found:
        if e.stability == "stable" and not is_interior(question, e):
            return refuted(
                say(
                    "The boundary equilibrium {} is stable, so solutions that start near it "
                    "lose a species.",
                    place(e),
                ),
                state=e.point,
                command=["equilibria"],
            )
    if found.complete and not found.continua and not any(is_interior(question, e) for e in found):
        return refuted(
            ("A permanent system has an interior equilibrium, and this one has none.",),
            command=["equilibria"],
        )
    return escapes(question)
