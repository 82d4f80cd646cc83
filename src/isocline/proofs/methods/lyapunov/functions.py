"""The method: it turns Candidates into rules of the checker, until one gives a proof."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import sympy as sp

from isocline.proofs.methods.followers import followers
from isocline.proofs.methods.lyapunov.candidates import at_numbers, covers, for_all, pool_of
from isocline.proofs.methods.lyapunov.lasalle import zeros
from isocline.proofs.methods.lyapunov.programme import Bracket, Candidate
from isocline.proofs.methods.table import proves
from isocline.proofs.samples import Sample
from isocline.proofs.search import Partial
from isocline.proofs.setting import Setting
from isocline.symbolic.tidy import size
from isocline.verify.checker import Proof
from isocline.verify.goals import Property
from isocline.verify.refusal import Refused
from isocline.verify.rules.attraction import Loss, Lyapunov, Means, Summand

_SHARE = 0.6  # of the time that is left; the methods of the plane come after this one
_LONGEST_CONDITIONS = 40  # symbols; longer ones are offered only if there are no others
_CONDITIONAL_TRIED = 3  # of the best; each costs a run of LaSalle's principle


@proves(Property.GLOBALLY_STABLE)
def by_lyapunov(setting: Setting) -> Proof | None:
    """Global stability. If no function serves all parameters, the one that asks least is noted."""
    if setting.needs_walls:
        return None
    following = followers(setting, setting.rates)
    rates = {x: rate for x, rate in setting.rates.items() if x not in following}
    conditional: list[Candidate] = []
    pool: list[Sample] = []
    with setting.search.within(_SHARE):
        pool = pool_of(setting)
        candidates = for_all(setting, rates, pool) if pool else at_numbers(setting, rates)
        for candidate in candidates:
            if candidate.is_constant:  # solutions keep to its level sets
                return None
            if candidate.conditions:
                conditional.append(candidate)
                continue
            proof = _proof(setting, candidate, following)
            if proof is not None:
                return proof
    if setting.search.wants_conditions:
        conditional.sort(key=partial(_merit, pool=pool), reverse=True)
        _note_conditions(setting, conditional[:_CONDITIONAL_TRIED], following)
    return None


def _proof(setting: Setting, candidate: Candidate, following: list[sp.Symbol]) -> Proof | None:
    rule = _rule(setting, candidate, following)
    if rule is None:
        return None
    return setting.complete(rule)


def _merit(candidate: Candidate, pool: Sequence[Sample]) -> tuple[int, ...]:
    """Its conditions can be read; they hold at many samples; they are short."""
    length = sum(map(size, candidate.conditions))
    covered = sum(covers(candidate, sample) for sample in pool)
    return length < _LONGEST_CONDITIONS, covered, -length


def _note_conditions(
    setting: Setting, candidates: Sequence[Candidate], following: list[sp.Symbol]
) -> None:
    """Those of the first candidate for which LaSalle's principle then serves."""
    for candidate in candidates:
        conditions = tuple(map(setting.names.relation, candidate.conditions))
        rule = _rule(setting.assuming(*conditions), candidate, following)
        if rule is not None:
            setting.search.partials.append(Partial(conditions, rule))
            return


def _rule(setting: Setting, candidate: Candidate, following: list[sp.Symbol]) -> Lyapunov | None:
    """None unless LaSalle's principle leaves only the equilibrium."""
    term = setting.term
    rule = Lyapunov(
        _summands(setting, candidate),
        term(candidate.denominator),
        tuple(Loss(term(weight), term(atom.shape)) for weight, atom in candidate.losses),
        tuple(_means(setting, bracket) for bracket in candidate.brackets),
        followers=tuple(map(setting.names.name, following)),
    )
    # Where V' = 0, so is the root of each square, and each u - 1 of a bracket.
    hopefuls = [term(atom.root) for _, atom in candidate.losses if atom.root is not None]
    for means in rule.means:
        hopefuls += [loss.shape for loss in means.losses(setting.statement.equilibrium)]
    try:
        needed = zeros(setting, rule, hopefuls)
    except Refused:
        return None
    if needed is None:
        return None
    return replace(rule, zeros=needed)


def _summands(setting: Setting, candidate: Candidate) -> tuple[Summand, ...]:
    return tuple(
        Summand(setting.term(weight), summand.shape, tuple(map(setting.names.name, summand.states)))
        for weight, summand in candidate.summands
    )


def _means(setting: Setting, bracket: Bracket) -> Means:
    exponents = [{setting.names.name(x): n for x, n in u.items()} for u in bracket.exponents]
    weights = tuple(map(setting.term, bracket.weights))
    return Means(setting.term(bracket.scale), weights, tuple(exponents))
