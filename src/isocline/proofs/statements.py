"""Each statement that `prove` knows, as a sequence of methods to try."""

from collections.abc import Callable
from dataclasses import replace

from isocline.display import say
from isocline.proofs.attraction import (
    best_certificate,
    by_lyapunov,
    conserved,
    driving,
    function_steps,
    is_interior,
    obstacle,
)
from isocline.proofs.boundedness import weighted_total
from isocline.proofs.escape import escapes
from isocline.proofs.implication import vacuous
from isocline.proofs.local import fails_nearby, linearised, opposite, prove_stable, prove_unstable
from isocline.proofs.persistence import extinction, repelling_boundary
from isocline.proofs.planar import dulac
from isocline.proofs.positivity import positive
from isocline.proofs.proof import Argument, proved, refuted, undecided
from isocline.proofs.question import Question, place
from isocline.symbolic.family import closed_forms

Arguments = list[Argument | None]
"""In order of preference. A later one may be a proof under conditions, kept beside a refutation."""


def _is_proof(found: Argument | None) -> bool:
    return found is not None and found.verdict == "proved"


def _joined(*arguments: Argument) -> Argument:
    conditions = [c for found in arguments for c in found.conditions]
    return proved(
        [step for found in arguments for step in found.steps],
        conditions,
        **{k: v for found in arguments for k, v in found.certificate.items()},
    )


def _outside(question: Question) -> Argument | None:
    """Every other method reasons inside the orthant, so that must be invariant first."""
    signed = tuple(x for x in question.model.states if x not in question.model.real)
    if signed and not _is_proof(positive(question, signed)):
        return undecided(
            "Solutions could not be shown to stay non-negative; if a state may be negative, "
            "list it as real."
        )
    return None


def _interior(question: Question) -> Question | None:
    """The question at the interior equilibrium, if every parameter set is known to have one."""
    inner = replace(question, present=question.model.states)
    if question.is_numeric:
        rests = [e for e in question.equilibria if is_interior(question, e)]
        return (
            replace(
                question,
                present=tuple(x for x in question.model.states if x.name in rests[0].present),
            )
            if len(rests) == 1
            else None
        )
    chains = closed_forms(question.model, inner.present)
    return (
        inner
        if len(chains) == 1 and all(c.values and not c.conditions for c in chains[0])
        else None
    )


def _unbounded(question: Question) -> Argument | None:
    always = escapes(question)
    if always is None or question.is_numeric:
        return always or question.counterexample(escapes)
    example = question.counterexample(escapes)
    return (
        replace(example.after(*always.steps), witness={**example.witness, "always": True})
        if example
        else None
    )


def bounded(question: Question) -> Arguments:
    if found := weighted_total(question):
        return [found]
    if found := _unbounded(question):
        return [found]
    inner = _interior(question)
    if inner and (certificate := best_certificate(inner)) and not certificate.conditions:
        return [
            proved(
                [
                    *function_steps(inner, certificate),
                    ("So each solution from the interior stays in a compact sublevel set.",),
                ],
                uniform=False,
            )
        ]
    return [
        undecided(
            "No weighted total was found that limits the solutions, and no orbit that escapes."
        )
    ]


def _permanence(question: Question) -> Argument | None:
    bound = weighted_total(question)
    boundary = repelling_boundary(question) if bound and bound.certificate["uniform"] else None
    return _joined(bound, boundary) if bound and boundary else None


def permanent(question: Question) -> Arguments:
    if _is_proof(found := _permanence(question)):
        return [found]
    if counterexample := question.counterexample(extinction):
        return [counterexample, found]
    if (inner := _interior(question)) and (certificate := best_certificate(inner)):
        if certificate.is_closed and not certificate.conditions:
            return [
                _joined(
                    by_lyapunov(inner, certificate),
                    proved(
                        [
                            (
                                "A system whose interior equilibrium attracts the interior "
                                "is permanent.",
                            )
                        ]
                    ),
                )
            ]
        if steps := conserved(inner, certificate):
            return [
                refuted(
                    *steps,
                    (
                        "Level sets come as close to the boundary as one likes, so no floor "
                        "serves all solutions.",
                    ),
                )
            ]
    return [
        found,
        undecided("No average Lyapunov function was found, and no attractor on the boundary."),
    ]


def _cycle(question: Question) -> Argument | None:
    """At numbers, in the plane: Poincaré and Bendixson around a repelling
    equilibrium, or a centre.
    """
    found = question.equilibria
    if len(question.model.states) != 2 or not found.complete or found.continua:
        return None
    rests = [e for e in found if is_interior(question, e)]
    if (
        len(rests) == 1
        and rests[0].stability == "unstable"
        and min(z.real for z in rests[0].eigenvalues) > 0
    ):
        trap = weighted_total(question) if len(found) == 1 else _permanence(question)
        if trap and _is_proof(trap):
            words = say(
                "The only equilibrium that a solution from the interior could approach, {}, "
                "repels. By the theorem of Poincaré and Bendixson there is a periodic orbit.",
                place(rests[0]),
            )
            return refuted(*trap.steps, words, state=rests[0].point, command=["equilibria"])
    if len(rests) == 1 and rests[0].stability == "nonhyperbolic" and (inner := _interior(question)):
        steps = conserved(inner, best_certificate(inner))
        return (
            refuted(
                *steps,
                ("Those are closed curves without equilibria: periodic orbits.",),
                state=rests[0].point,
                command=["equilibria"],
            )
            if steps
            else None
        )
    return None


def no_cycles(question: Question) -> Arguments:
    if found := dulac(question) or question.counterexample(_cycle):
        return [found]
    if (inner := _interior(question)) and _is_proof(attracts := globally_stable(inner)[0]):
        return [_joined(attracts, proved([(("So the interior holds no periodic orbit."),)]))]  # type: ignore[arg-type]
    reason = (
        "No Dulac function was found"
        if len(driving(question)) <= 2
        else "Dulac's criterion needs a planar model"
    )
    return [undecided(f"{reason}, nor a Lyapunov function, nor a proof of a cycle.")]


def _by_the_plane(question: Question) -> Argument | None:
    """At numbers: a permanent planar system without cycles goes to its one interior equilibrium."""
    rests = (
        [e for e in question.equilibria if is_interior(question, e)] if question.is_numeric else []
    )
    if (
        len(question.model.states) > 2
        or len(rests) != 1
        or rests != question.targets()
        or rests[0].stability != "stable"
    ):
        return None
    trap, acyclic = _permanence(question), dulac(question)
    if trap and acyclic and _is_proof(trap):
        return _joined(
            trap,
            acyclic,
            proved(
                [
                    say(
                        "The one interior equilibrium, {}, is stable. By the theorem of "
                        "Poincaré and Bendixson it attracts the whole interior.",
                        place(rests[0]),
                    )
                ]
            ),
        )
    return None


def _hypotheses_fail(question: Question) -> Argument | None:
    if question.is_numeric:
        return None
    return fails_nearby(question) or vacuous(
        question.locus, [r for r in question.given if not r.has(*question.model.states)]
    )


def globally_stable(question: Question) -> Arguments:
    if found := _hypotheses_fail(question) or (obstacle(question) if question.is_numeric else None):
        return [found]
    if not question.is_numeric and escapes(question) and (found := _unbounded(question)):
        return [found]
    linear = None if question.is_numeric else linearised(question)
    unstable = opposite(question, linear, is_stable=True) if linear else None
    certificate = (
        best_certificate(question) if not unstable or len(question.model.states) <= 4 else None
    )
    proof = by_lyapunov(question, certificate) if certificate and certificate.is_closed else None
    if unstable or _is_proof(proof):
        return [unstable, proof]
    if steps := conserved(question, certificate):
        return [refuted(*steps, ("So no other solution approaches the equilibrium.",))]
    found = _by_the_plane(question) if question.is_numeric else question.counterexample(obstacle)
    return [
        found,
        proof,
        undecided(
            "No Lyapunov function was found among the Volterra, quadratic and mixed ones, "
            "and no second attractor or escaping orbit."
        ),
    ]


def _locally(is_stable: bool) -> Callable[[Question], Arguments]:
    def decide(question: Question) -> Arguments:
        if question.is_numeric:
            return [_at_numbers(question, "stable" if is_stable else "unstable")]
        if found := _hypotheses_fail(question):
            return [found]
        if (linear := linearised(question)) is None:
            return [undecided("The model has no Jacobian at this equilibrium.")]
        return [
            opposite(question, linear, is_stable)
            or (prove_stable if is_stable else prove_unstable)(question, linear)
        ]

    return decide


def _at_numbers(question: Question, wanted: str) -> Argument:
    targets, found = question.targets(), question.equilibria
    for e in targets:
        if e.stability in ("stable", "unstable") and e.stability != wanted:
            return refuted(
                say("The equilibrium {} is {}.", place(e), e.stability),
                state=e.point,
                command=["equilibria"],
            )
    if not found.complete or found.continua or any(e.stability != wanted for e in targets):
        return undecided(
            "The linearisation does not decide, or the list of equilibria is not complete."
        )
    if not targets:
        return refuted(("The model has no such equilibrium.",), command=["equilibria"])
    return proved(
        [
            say(
                "The equilibrium {} is {}, by the exact signs of its eigenvalues' real parts.",
                place(e),
                wanted,
            )
            for e in targets
        ],
        method="inertia",
    )


STATEMENTS: dict[str, Callable[[Question], Arguments]] = {
    "positive": lambda question: [positive(question)],
    "bounded": bounded,
    "permanent": permanent,
    "no-cycles": no_cycles,
    "globally-stable": globally_stable,
    "stable": _locally(True),
    "unstable": _locally(False),
}
AT_AN_EQUILIBRIUM = ("globally-stable", "stable", "unstable")


def argue(statement: str, question: Question) -> list[Argument]:
    if not question.model.is_autonomous and statement != "positive":
        return [undecided("The equations depend on time, which these methods do not cover.")]
    if statement not in ("positive", "stable", "unstable") and (outside := _outside(question)):
        return [outside]
    return [found for found in STATEMENTS[statement](question) if found is not None]
