"""Global stability: a Lyapunov function that proves it, or an obstacle that refutes it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice

import sympy as sp

from isocline import budget
from isocline.algebra.points import Point
from isocline.display import say
from isocline.model.expressions import derivative, excess
from isocline.names import fresh, star
from isocline.numeric.rest import Equilibrium
from isocline.proofs.escape import escapes
from isocline.proofs.ground import AtPoint, Ground, OnChart
from isocline.proofs.implication import holds
from isocline.proofs.local import linearised, stability_margin
from isocline.proofs.lyapunov import STAGES, Certificate, Search
from isocline.proofs.proof import Argument, Step, proved, refuted
from isocline.proofs.question import Question, place
from isocline.proofs.samples import Sample
from isocline.proofs.scaled import Scaled
from isocline.symbolic.locus import Arithmetic
from isocline.symbolic.tidy import size

_POOL, _TRIES = 60, 6
_LONGEST_CONDITIONS = 40  # symbols


@lru_cache(maxsize=16)
def driving(question: Question) -> Mapping[sp.Symbol, sp.Expr]:
    """The equations without the states that only follow the others, as R does in an SIR model."""
    equations = dict(question.model.equations)
    for _ in question.model.states:
        for x, rate in list(equations.items()):
            slope, is_felt = (
                derivative(rate, x),
                any(e.has(x) for y, e in equations.items() if y != x),
            )
            if (
                len(equations) > 1
                and not is_felt
                and not slope.has(*question.model.states)
                and holds(question.parameters, -slope, question.plain_hypotheses)
            ):
                del equations[x]
    return equations


def _certificate(
    question: Question, ground: Ground, stage: tuple[str, int], seed: int
) -> Certificate | None:
    with suppress(ZeroDivisionError, KeyError):  # KeyError: a constant such as exp(1)
        flow = Scaled(driving(question), question.locus.point, question.model.positive, ground)
        return Search(flow, *stage).certificate(seed) if flow.is_rational else None
    return None


def _at_numbers(question: Question) -> Iterator[Certificate | None]:
    targets = question.targets()
    if len(targets) == 1 and isinstance(targets[0]._exact, Point):
        ground = AtPoint(question.model.states, targets[0]._exact)
        yield from (
            _certificate(question, ground, stage, seed) for stage in STAGES for seed in range(2)
        )


def _for_all(question: Question, pool: Sequence[Sample]) -> Iterator[Certificate | None]:
    """Each search is made at a sample that the conditions found so far leave out."""
    (chart,) = question.locus.charts
    on = Arithmetic(
        chart,
        [*question.locus.equations, *question.model.rhs, *question.locus.point.values()],
        question.hypotheses,
    )
    for stage in (stage for stage in STAGES if stage[1] < 2):
        waiting = list(pool)
        for seed in range(_TRIES):
            if waiting:
                found = _certificate(
                    question,
                    OnChart(on, waiting.pop(0), question.hypotheses, seed),
                    stage,
                    seed // 3,
                )
                waiting = [
                    s for s in waiting if not (found and found.is_closed and _covers(found, s))
                ] or waiting
                yield found


def _covers(certificate: Certificate, sample: Sample) -> bool:
    return all(sample.ball(excess(c)) > 0 for c in certificate.conditions)


def best_certificate(question: Question) -> Certificate | None:
    """The first that is a proof outright, or else the one whose conditions ask least."""
    found, pool, charts = [], [], question.locus.charts
    with suppress(budget.OverBudget), budget.share(0.6):
        if (
            not question.is_numeric
            and len(charts) == 1
            and not charts[0].residual
            and (linear := linearised(question))
        ):
            margin = stability_margin(linear.jacobian)
            pool = list(islice(question.samples(lambda known: 1e-6 - margin(known)), _POOL))
        for certificate in filter(
            None,
            _at_numbers(question)
            if question.is_numeric
            else _for_all(question, pool)
            if pool
            else (),
        ):
            if (certificate.is_closed or not certificate.terms) and not certificate.conditions:
                return certificate
            found.append(certificate)

    def merit(c: Certificate) -> tuple[int, ...]:
        length = sum(map(size, c.conditions))
        return (
            c.is_closed,
            length < _LONGEST_CONDITIONS,
            sum(_covers(c, sample) for sample in pool),
            -length,
        )

    return max(found, key=merit, default=None)


def function_steps(question: Question, certificate: Certificate) -> list[Step]:
    model = question.model
    steps = certificate.steps(sp.Symbol(fresh("VLW", [*model.states, *model.parameters])))
    if question.is_numeric:
        where = sp.Eq(
            sp.Tuple(*map(star, model.states)), place(question.targets()[0]), evaluate=False
        )
        is_rounded = any(e.has(sp.Float) for e in (*certificate.terms, where))
        steps.insert(
            0,
            say(
                "The equilibrium is {}.{}",
                where,
                " Decimals are roundings of exact algebraic numbers." * is_rounded,
            ),
        )
    return steps


def by_lyapunov(question: Question, certificate: Certificate) -> Argument:
    steps = function_steps(question, certificate)
    steps.append(
        (
            "The equilibrium is the only whole orbit on which every term is zero. By "
            "LaSalle's principle it attracts every solution that starts in the interior.",
        )
    )
    if followers := [x for x in question.model.states if x not in driving(question)]:
        steps.append(
            say(
                "The equations of {} are linear and stable, and no other depends on them, "
                "so they follow.",
                followers,
            )
        )
    function = sp.Add(*(w * part for w, part in certificate.parts))
    return proved(
        steps,
        certificate.conditions,
        function=function,
        derivative=-sp.Add(*certificate.terms) / certificate.denominator,
    )


def conserved(question: Question, certificate: Certificate | None) -> list[Step] | None:
    """The steps that show a first integral with closed level sets, if the certificate is one."""
    if certificate is None or certificate.terms or certificate.conditions:
        return None
    return [
        *function_steps(question, certificate),
        ("So each solution stays on its own level set.",),
    ]


def is_interior(question: Question, e: Equilibrium) -> bool:
    return all(e.point[x.name] != 0 for x in question.model.states if x not in question.model.real)


def obstacle(question: Question) -> Argument | None:
    """At numbers: why the equilibrium does not attract every solution from the interior."""
    found, targets = question.equilibria, question.targets()
    shown = {"command": ["equilibria"]}
    if not targets:
        return (
            refuted(("The model has no such isolated equilibrium.",), **shown)
            if found.complete and not found.continua
            else None
        )
    target = min(targets, key=lambda e: e.stability != "stable")
    if target.stability == "unstable":
        return refuted(
            say(
                "The equilibrium {} is unstable: it has the eigenvalue {}.",
                place(target),
                complex(f"{complex(target.eigenvalues[0]):.4g}"),
            ),
            state=target.point,
            **shown,
        )
    for other in sorted(
        (e for e in found if e is not target), key=lambda e: e.stability != "stable"
    ):
        if other.stability == "stable":
            return refuted(
                say("There is a second attractor, the stable equilibrium {}.", place(other)),
                state=other.point,
                **shown,
            )
        if is_interior(question, other):
            return refuted(
                say(
                    "The solution that starts at the interior equilibrium {} stays there.",
                    place(other),
                ),
                state=other.point,
                **shown,
            )
    for continuum in found.continua:
        if all(continuum.sample.values()):
            return refuted(
                ("There is a continuum of interior equilibria.",), state=continuum.sample, **shown
            )
    return escapes(question)
