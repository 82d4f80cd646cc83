"""Dulac's criterion, in the plane."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import sympy as sp

from isocline.algebra.floats import approximate
from isocline.display import Row, say
from isocline.model.expressions import derivative
from isocline.names import fresh
from isocline.proofs.attraction import driving
from isocline.proofs.implication import holds
from isocline.proofs.proof import Argument, proved
from isocline.proofs.question import Question
from isocline.proofs.samples import samples
from isocline.symbolic.tidy import tidy


def _exponents(
    parts: list[sp.Expr], states: tuple[sp.Symbol, ...]
) -> Iterator[tuple[sp.Rational, ...]]:
    """At numbers: the (a, b) that keep a u + b v + w furthest below zero on a grid."""
    from scipy.optimize import linprog

    known = dict(zip(states, (g.ravel() for g in np.meshgrid(*[np.geomspace(1e-5, 1e6, 90)] * 2))))
    u, v, w, _ = np.broadcast_arrays(*(approximate(e, known) for e in parts), known[states[0]])
    scale = np.abs(u) + np.abs(v) + np.abs(w) + 1e-300
    if np.isfinite(scale).all():
        found = linprog(
            [0, 0, -1],
            np.stack([u / scale, v / scale, np.ones_like(u)], 1),
            -w / scale,
            bounds=[(-50, 50), (-50, 50), (-1e-9, 1)],
        )
        for limit in (1, 10, 1000) if found.status == 0 else ():
            yield tuple(sp.Rational(Fraction(a).limit_denominator(limit)) for a in found.x[:2])


def dulac(question: Question) -> Argument | None:
    """B = x^a y^b, times some of the model's denominators."""
    equations, model, locus = driving(question), question.model, question.parameters
    if len(equations) == 1:
        return proved(
            [("The flow is that of one equation, whose solutions are monotone.",)],
            method="monotone",
        )
    if len(equations) != 2:
        return None
    (x, f), (y, g) = equations.items()
    below = sorted(
        {
            p.base
            for e in (f, g)
            for p in e.atoms(sp.Pow)
            if p.exp.is_negative and p.base.is_Add and p.base.has(x, y)
        },
        key=str,
    )
    below = [d for d in below[:3] if holds(locus, d, question.plain_hypotheses)]
    is_signed = x in model.positive and y in model.positive
    for chosen in (subset for k in range(len(below) + 1) for subset in combinations(below, k)):
        factor = sp.Mul(*chosen)
        parts = [
            factor * f / x,
            factor * g / y,
            derivative(factor * f, x) + derivative(factor * g, y),
        ]
        grid = [*product((-1, 0, -2, 1), repeat=2)] if is_signed else [(0, 0)]
        for a, b in [
            *grid,
            *(_exponents(parts, (x, y)) if is_signed and question.is_numeric else ()),
        ]:
            divergence = a * parts[0] + b * parts[1] + parts[2]
            signs = [
                s
                for s in (-1, 1)
                if next(
                    samples(
                        locus, conditions=[*question.plain_hypotheses, s * divergence], rounds=7
                    ),
                    None,
                )
            ]
            if (
                len(signs) == 1
                and holds(locus, signs[0] * divergence, question.plain_hypotheses, strict=False)
                and _is_never_identically_zero(question, signs[0] * divergence)
            ):
                function = factor * x**a * y**b
                shown = (
                    tidy(
                        sp.Add(
                            *(
                                tidy(x**a * y**b * t, (x, y))
                                for t in sp.Add.make_args(tidy(sp.expand_mul(divergence), (x, y)))
                            )
                        ),
                        (x, y),
                    )
                    if sp.S(a).is_Integer and sp.S(b).is_Integer
                    else x**a * y**b * tidy(divergence, (x, y))
                )
                name = sp.Symbol(fresh("BDG", [*model.states, *model.parameters]))
                steps = [
                    say(
                        "Take Dulac's function {}. The divergence of {} times the field is",
                        sp.Eq(name, function, evaluate=False),
                        name,
                    ),
                    Row(shown, 0, "<=" if signs[0] < 0 else ">="),
                ]
                return proved(
                    [
                        *steps,
                        (
                            "It vanishes on no open set, so no periodic orbit lies in the "
                            "interior (Bendixson and Dulac).",
                        ),
                    ],
                    dulac=function,
                    divergence=shown,
                )
    return None


def _is_never_identically_zero(question: Question, divergence: sp.Expr) -> bool:
    """It is analytic, so one state at which it is positive, whatever the parameters, is enough."""
    if divergence.has(sp.Piecewise, sp.floor):
        return False
    points = (dict.fromkeys(question.model.states, sp.Integer(k)) for k in (1, 2, 7))
    return any(
        holds(question.parameters, divergence.xreplace(point), question.plain_hypotheses)
        for point in points
    )
