"""Local stability for all parameters, by the signs of Hurwitz's conditions."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import Any

import numpy as np
import sympy as sp
from flint import ctx

from isocline.algebra.floats import approximate
from isocline.algebra.inertia import ball_inertia
from isocline.algebra.matrices import blocks
from isocline.display import Row, assignments, say
from isocline.model.expressions import derivative, is_defined, substituted
from isocline.proofs.implication import holds, is_impossible, is_strict
from isocline.proofs.proof import (
    Argument,
    Step,
    at_parameters,
    parameters_at,
    proved,
    refuted,
    undecided,
)
from isocline.proofs.question import Question
from isocline.proofs.samples import BITS, Margin, Sample
from isocline.symbolic.conservation import laws
from isocline.symbolic.field import Field
from isocline.symbolic.locus import Arithmetic
from isocline.symbolic.stability import Lineariser, Stability, at_rest, coefficient_names, jacobian
from isocline.symbolic.tidy import size, tidy


def linearised(question: Question) -> Stability | None:
    model, point = question.model, question.locus.point
    matrix = at_rest(jacobian(model.equations), model.equations, point)
    if not all(map(is_defined, matrix)):
        return None
    return Lineariser("J", "a", lambda e: 0, lambda e: e)(
        matrix, point, laws(Field.of(model.equations, model.positive))
    )


def _matrices(matrix: sp.Matrix, known: dict[Any, Any]) -> np.ndarray:
    entries = np.broadcast_arrays(
        *(approximate(e, known) for e in matrix), *list(known.values())[:1]
    )[: len(matrix)]
    return np.nan_to_num(
        np.stack(entries, axis=-1).reshape(-1, *matrix.shape), nan=0, posinf=0, neginf=0
    )


def stability_margin(matrix: sp.Matrix) -> Margin:
    """The rightmost real part, relative to the spectrum's size and to its own eigenvalue's."""

    def margin(known: dict[Any, Any]) -> np.ndarray:
        spectrum = np.linalg.eigvals(_matrices(matrix, known))
        sizes = np.abs(spectrum) + 1e-300
        # By the first alone, a search would only drive the time scales apart.
        scales = (sizes.max(axis=1, keepdims=True), sizes + 1e-6 * sizes.max(axis=1, keepdims=True))
        return np.mean([(spectrum.real / scale).max(axis=1) for scale in scales], axis=0)

    return margin


def opposite(question: Question, found: Stability, is_stable: bool) -> Argument | None:
    """Parameters that meet the hypotheses, at which the equilibrium is not as claimed."""
    matrix, sign = found.jacobian, 1 if is_stable else -1

    margin = stability_margin(matrix)
    for sample in islice(question.samples(lambda known: sign * margin(known), rounds=40), 10):
        with ctx.workprec(BITS):
            balls = [[sample.ball(e) for e in row] for row in matrix.tolist()]
            counts = [
                ball_inertia([[balls[i][j] for j in part] for i in part])
                for part in blocks([[e != 0 for e in row] for row in matrix.tolist()])
            ]
        if any(c and c.right for c in counts) if is_stable else all(c == (0, 0) for c in counts):
            return at_parameters(
                _shown(question, found, sample, is_stable), parameters_at(question.model, sample)
            )
    return None


def _shown(question: Question, found: Stability, sample: Sample, is_stable: bool) -> Argument:
    point = {x: sample.value(value) for x, value in question.locus.point.items()}
    steps = [
        say(
            "The hypotheses hold at the equilibrium {}."
            if question.given
            else "Then {} is an equilibrium.",
            assignments(point),
        )
    ]
    invaders = [b for b in found.blocks if len(b.states) == 1 and sample.ball(b.explicit[0]) < 0]
    leading = max(
        np.linalg.eigvals(_matrices(found.jacobian, sample.floats()))[0].astype(complex),
        key=lambda z: z.real,
    )
    leading = complex(float(f"{leading.real:.4g}"), abs(float(f"{leading.imag:.4g}")))
    if invaders:
        value = -invaders[0].explicit[0]  # type: ignore[operator]
        steps.append(
            say(
                "It is unstable: {} {} at the rate {}, which is {}.",
                invaders[0].states[0],
                "invades" if invaders[0].is_invasion else "moves away",
                value,
                sample.value(value),
            )
        )
    else:
        steps.append(
            say(
                "It is {}: its rightmost eigenvalue is {}.",
                "unstable" if is_stable else "stable",
                leading,
            )
        )
    return refuted(*steps, state=point, command=["equilibria"])


def _conditions(found: Stability) -> Iterator[tuple[Any, list[sp.Expr], list[sp.Expr]]]:
    """For each block, its coefficients and Hurwitz's conditions in the model's symbols."""
    for block in found.blocks:
        cs = [c.xreplace(found.entries) for c in block.coefficients]
        names = dict(zip(coefficient_names("a", len(block.states)), cs))
        yield block, cs, [c.xreplace(names) for c, _ in block.conditions]


def _display(e: sp.Expr, sign: str) -> list[Step]:
    return [Row(tidy(e), 0, sign)] if size(e) < 60 else []


def prove_stable(question: Question, found: Stability) -> Argument:
    steps: list[Step] = []
    is_weak = not is_strict(question.given)
    for block, cs, conditions in _conditions(found):
        for k, condition in enumerate(conditions, 1):
            if (
                not cs
                or size(condition) > 20_000
                or not holds(question.locus, condition, question.hypotheses, is_weak=is_weak)
            ):
                what = "the eigenvalue" if len(cs) == 1 else f"Hurwitz condition {k}"
                return undecided(
                    f"No counterexample was found, but {what} of the block of "
                    f"{', '.join(map(str, block.states))} could not be signed."
                )
        if len(cs) == 1:
            steps += [
                say("The eigenvalue of {} is negative.", block.states[0]),
                *_display(-cs[0], "<"),
            ]
        else:
            steps += [
                say("The block of {} meets Hurwitz's conditions.", list(block.states)),
                *(row for c in conditions for row in _display(c, ">")),
            ]
    return proved([*steps, ("So every eigenvalue has a negative real part.",)], method="hurwitz")


def prove_unstable(question: Question, found: Stability) -> Argument:
    """With no root to the right, every coefficient and Hurwitz determinant would be
    at least zero.
    """
    is_weak = not is_strict(question.given)
    for block, cs, conditions in _conditions(found):
        tests = list(dict.fromkeys([*cs, *conditions])) if 0 < len(cs) <= 4 else cs
        if culprit := next(
            (c for c in tests if holds(question.locus, -c, question.hypotheses, is_weak=is_weak)),
            None,
        ):
            if len(cs) == 1:
                return proved(
                    [
                        say("The eigenvalue of {} is positive.", block.states[0]),
                        *_display(-culprit, ">"),
                    ],
                    method="eigenvalue",
                )
            return proved(
                [
                    say(
                        "The block of {} has an eigenvalue with positive real part, since "
                        "one of Hurwitz's conditions is reversed.",
                        list(block.states),
                    ),
                    *_display(culprit, "<"),
                ],
                method="hurwitz",
            )
        if 1 < len(cs) <= 3 and is_impossible(
            question.locus, [*question.hypotheses, *cs], is_weak=True
        ):
            shown = [row for c in cs for row in _display(c, ">=")]
            return proved(
                [
                    say(
                        "If the block of {} had no eigenvalue with positive real part, its "
                        "coefficients would satisfy",
                        list(block.states),
                    ),
                    *shown,
                    ("These contradict one another.",),
                ],
                method="coefficients",
            )
    return undecided(
        "No stable case was found, but no eigenvalue could be shown to have a positive real part."
    )


def fails_nearby(question: Question) -> Argument | None:
    """A hypothesis on the states that fails in every neighbourhood of the equilibrium."""
    point = question.locus.point
    moving: Sequence[sp.Symbol] = [x for x, value in point.items() if value != 0]

    def sign(e: sp.Expr) -> int:
        e = substituted(e, point)
        return next(
            (
                s
                for s in (1, -1)
                if is_defined(e) and holds(question.locus, s * e, question.hypotheses)
            ),
            0,
        )

    def is_zero(e: sp.Expr) -> bool:
        e = substituted(e, point)
        return is_defined(e) and all(
            Arithmetic(chart, [e]).vanishes(e) for chart in question.locus.charts
        )

    for h in question.pointwise:
        if not is_zero(h):
            continue
        slopes = {x: derivative(h, x) for x in moving}
        curvature = {(x, y): derivative(slopes[x], y) for x in moving for y in moving}
        reason = next(
            (say("its slope in {} is not zero", x) for x in moving if sign(slopes[x])), None
        )
        for x, y in combinations(moving, 2) if reason is None else ():
            if sign(curvature[x, x] * curvature[y, y] - curvature[x, y] ** 2) < 0:
                reason = say("its Hessian in {} and {} is indefinite", x, y)
        if reason:
            words = say(
                "This is zero at the equilibrium, where {}. So the hypothesis fails in "
                "every neighbourhood of the equilibrium:",
                reason,
            )
            return Argument("vacuous", (words, Row(tidy(h), 0, ">=")))
    return None
