"""From the linear programme's candidates to the checker's rules."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

import sympy as sp

from isocline import budget
from isocline.algebra.points import Point
from isocline.model.expressions import excess
from isocline.names import star
from isocline.proofs.locus import Arithmetic
from isocline.proofs.methods.followers import followers
from isocline.proofs.methods.hurwitz import stability_margin
from isocline.proofs.methods.lyapunov.ground import AtPoint, Ground, OnChart
from isocline.proofs.methods.lyapunov.programme import STAGES, Candidate, Programme
from isocline.proofs.methods.lyapunov.scaled import Scaled
from isocline.proofs.samples import Sample
from isocline.proofs.search import Partial
from isocline.proofs.setting import Setting
from isocline.symbolic.tidy import size
from isocline.verify.checker import Proof
from isocline.verify.refusal import Refused
from isocline.verify.relations import EQ, Relation
from isocline.verify.rules.attraction import (
    Corollary,
    FirstIntegral,
    Loss,
    Lyapunov,
    Means,
    Summand,
)
from isocline.verify.statements import changed
from isocline.verify.terms import Term, substitute

_POOL, _TRIES = 60, 6
_LONGEST_CONDITIONS = 40  # symbols; longer ones are offered only if there are no others
Rates = Mapping[sp.Symbol, sp.Expr]


def _candidate(
    setting: Setting, rates: Rates, ground: Ground, stage: tuple[str, int], seed: int
) -> Candidate | None:
    with suppress(ZeroDivisionError, KeyError):  # KeyError: a constant outside the ground field
        flow = Scaled(rates, setting.point, setting.signed, ground)
        if flow.is_rational:
            return Programme(flow, *stage).candidate(seed)
    return None


def _at_numbers(setting: Setting, rates: Rates) -> Iterator[Candidate | None]:
    present = tuple(x.name for x, value in setting.point.items() if value != 0)
    targets = [e._exact for e in setting.listing or () if e.present == present]
    if len(targets) == 1 and isinstance(targets[0], Point):
        ground = AtPoint(list(setting.point.values()), targets[0])
        for stage in STAGES:
            yield from (_candidate(setting, rates, ground, stage, seed) for seed in range(2))


def _covers(candidate: Candidate, sample: Sample) -> bool:
    return all(sample.ball(excess(condition)) > 0 for condition in candidate.conditions)


def _for_all(setting: Setting, rates: Rates, pool: list[Sample]) -> Iterator[Candidate | None]:
    """Each search is made at a sample that the conditions found so far leave out."""
    on = Arithmetic(
        pool[0].chart, [*setting.locus.equations, *rates.values(), *setting.point.values()]
    )
    for stage in (stage for stage in STAGES if stage[1] < 2):
        waiting = list(pool)
        for seed in range(_TRIES):
            if not waiting:
                break
            ground = OnChart(on, waiting.pop(0), setting.sign, seed)
            candidate = _candidate(setting, rates, ground, stage, seed // 3)
            yield candidate
            if candidate is not None:
                waiting = [
                    sample for sample in waiting if not _covers(candidate, sample)
                ] or waiting


def _pool(setting: Setting) -> list[Sample]:
    """Parameters at which the equilibrium is not unstable."""
    charts = setting.locus.charts
    if setting.has_numbers or len(charts) != 1 or charts[0].residual:
        return []
    margin = stability_margin(setting)
    return list(islice(setting.samples(margin=lambda known: 1e-6 - margin(known)), _POOL))


def _candidates(setting: Setting, rates: Rates, pool: list[Sample]) -> Iterator[Candidate]:
    seen = []
    for candidate in _for_all(setting, rates, pool) if pool else _at_numbers(setting, rates):
        if candidate is not None and candidate not in seen:
            seen.append(candidate)
            yield candidate


def _summands(setting: Setting, candidate: Candidate) -> tuple[Summand, ...]:
    return tuple(
        Summand(setting.term(weight), summand.shape, tuple(map(setting.names.name, summand.states)))
        for weight, summand in candidate.summands
    )


def _zeros(setting: Setting, rule: Lyapunov, hopefuls: list[Term]) -> tuple[Term, ...] | None:
    """LaSalle's principle: what is zero on a limit set has a zero rate, which makes more zero.

    None unless that ends with every deviation from the equilibrium.
    """
    statement = setting.statement
    _, known = rule.descent(statement)
    deviations = [
        setting.term(x - rest)
        for x, rest in setting.point.items()
        if setting.names.name(x) not in rule.followers
    ]
    waiting, zeros = list(dict.fromkeys([*deviations, *hopefuls])), list[Term]()
    while any(deviation in waiting for deviation in deviations):
        proved = [term for term in waiting if setting.implies(known, Relation(term, EQ))]
        if not proved:
            return None
        waiting = [term for term in waiting if term not in proved]
        if any(deviation in waiting for deviation in deviations):
            zeros += proved
            known += [Relation(e, EQ) for term in proved for e in (term, statement.along(term))]
    return tuple(zeros)


def _rule(setting: Setting, candidate: Candidate, following: list[sp.Symbol]) -> Lyapunov | None:
    term, name = setting.term, setting.names.name
    means = tuple(
        Means(
            term(b.scale),
            tuple(map(term, b.weights)),
            tuple({name(x): n for x, n in e.items()} for e in b.exponents),
        )
        for b in candidate.brackets
    )
    losses = tuple(Loss(term(weight), term(atom.shape)) for weight, atom in candidate.losses)
    rule = Lyapunov(
        _summands(setting, candidate),
        term(candidate.denominator),
        losses,
        means,
        (),
        tuple(map(name, following)),
    )
    hopefuls = [term(atom.root) for _, atom in candidate.losses if atom.root is not None]
    hopefuls += [
        loss.shape for each in means for loss in each.losses(setting.statement.equilibrium)
    ]
    with suppress(Refused):
        if (zeros := _zeros(setting, rule, hopefuls)) is not None:
            return replace(rule, zeros=zeros)
    return None


def by_lyapunov(setting: Setting) -> Proof | None:
    """If no candidate serves all parameters, the one whose conditions ask least is noted."""
    if setting.signed and not setting.statement.confined:
        return None
    following = followers(setting, setting.rates)
    rates = {x: rate for x, rate in setting.rates.items() if x not in following}
    conditional, pool = [], []
    with suppress(budget.OverBudget), budget.share(0.6):
        pool = _pool(setting)
        for candidate in _candidates(setting, rates, pool):
            if candidate.is_constant:
                return None
            if candidate.conditions:
                conditional.append(candidate)
            elif (rule := _rule(setting, candidate, following)) and (
                proof := setting.complete(rule)
            ):
                return proof

    def merit(candidate: Candidate) -> tuple[int, ...]:
        length = sum(map(size, candidate.conditions))
        return length < _LONGEST_CONDITIONS, sum(_covers(candidate, s) for s in pool), -length

    for candidate in (
        sorted(conditional, key=merit, reverse=True)[:3] if setting.search.wants_conditions else ()
    ):
        conditions = tuple(map(setting.names.relation, candidate.conditions))
        if rule := _rule(setting.assuming(*conditions), candidate, following):
            setting.search.partials.append(Partial(conditions, rule))
            break
    return None


def _stars(setting: Setting) -> dict[str, str]:
    return {setting.names.name(x): setting.names.name(star(x)) for x in setting.states}


def by_attraction(setting: Setting) -> Proof | None:
    if setting.statement.equilibrium:
        return None  # the goal is itself a premise of global stability
    return setting.complete(Corollary(_stars(setting)))


def by_first_integral(setting: Setting) -> Proof | None:
    """With numbers for the parameters, about an interior equilibrium that is not hyperbolic."""
    centres = [
        rest for rest in setting.rests if rest.is_interior and rest.stability == "nonhyperbolic"
    ]
    for centre in centres:
        point = {x: setting.term(setting.names.symbol(name)) for x, name in _stars(setting).items()}
        point |= {x: value for x, value in centre.point.items() if value is setting.term(0)}
        about = setting.about(replace(setting.statement, equilibrium=point))
        values = {value.name: centre.point[x] for x, value in point.items() if value.name}
        with suppress(budget.OverBudget), budget.share(0.3):
            for candidate in islice(_candidates(about, setting.rates, []), 2):
                summands = changed(
                    _summands(setting, candidate), partial(substitute, values=values)
                )
                if candidate.is_constant and (
                    proof := setting.complete(FirstIntegral(summands, centre.point))
                ):
                    return proof
    return None
