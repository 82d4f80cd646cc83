"""A wrong polynomial and the true one -> which coefficients are wrong, and a correction of each.

Coefficients run from the constant up. A polynomial is fixed only up to a common factor, so the true
one is first brought to the author's scaling.
"""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from isocline.algebra.ring import factored
from isocline.algebra.values import sign_of
from isocline.claims.claim import Claim
from isocline.claims.coefficients import as_sum
from isocline.claims.corrections.correction import correction
from isocline.claims.corrections.misprint import Misprint, points
from isocline.claims.facts.formulas import Disagreement
from isocline.claims.facts.polynomials import (
    AtPower,
    FirstWrongPower,
    OnPolynomial,
    WrongDegree,
    WrongPowers,
)
from isocline.claims.finding import Finding, Slip, Witness
from isocline.display import Fact
from isocline.phrases import Coefficient, Row
from isocline.proofs.formulas import setting_of
from isocline.proofs.samples import Sample
from isocline.proofs.setting import Setting
from isocline.symbolic.tidy import size

_LONGEST_SHOWN = 250  # symbols; nobody reads a longer polynomial
_LONGEST_SCALE = 25  # symbols; a longer ratio of one coefficient alone is an error, and no scaling
_SCALE_POINTS = 3  # every pair of coefficients is compared at each, so they are few


def with_wrong_powers(
    claim: Claim,
    refuted: Finding,
    printed: Sequence[sp.Expr],
    forms: Sequence[Sequence[sp.Expr]],
    x: sp.Symbol,
) -> Finding:
    """`forms` are ways to write the true coefficients. The first is the truth; all may be shown."""
    truth = forms[0]
    if len(printed) != len(truth):
        return _with_wrong_degree(claim, refuted, printed, truth, x)
    setting, meanings = setting_of(refuted.decisions[0]), claim.meanings(printed)
    tried = points(setting, [*meanings, *truth])
    scale = _scale(meanings, truth, tried[-_SCALE_POINTS:])
    misses = _misses([mine - scale * true for mine, true in zip(meanings, truth)], tried)
    if not misses:
        return refuted

    in_polynomial = replace(claim, context=sp.Tuple(*printed))
    read: list[Row] = []
    right: list[Row] = []
    steps: list[Fact] = []
    for k in misses:
        misprint = Misprint(in_polynomial, setting, claim.notation.spelt_out(printed[k]))
        mend = correction(misprint, Coefficient(x**k), [scale * form[k] for form in forms])
        read.append(mend.read)
        right.extend(mend.right)
        steps.append(AtPower(x**k, mend.fact))

    summary: Fact = WrongPowers(tuple(x**k for k in misses))
    if len(misses) == len(truth):
        summary = OnPolynomial.ALL_WRONG
    highest = max(misses)
    at = _disagreement(setting, misses[highest], meanings[highest], truth[highest], scale)
    return replace(
        refuted,
        summary=(summary,),
        read=tuple(read),
        right=tuple(right),
        steps=(*steps, FirstWrongPower(at)),
        wrong_powers=tuple(sorted(misses)),
        witness=Witness(values=at.values, printed=at.printed, right=at.right),
    )


def _with_wrong_degree(
    claim: Claim,
    refuted: Finding,
    printed: Sequence[sp.Expr],
    truth: Sequence[sp.Expr],
    x: sp.Symbol,
) -> Finding:
    polynomial = as_sum([claim.in_notation(c, sp.Tuple(*printed)) for c in truth], x)
    right: tuple[Row, ...] = ()
    if size(polynomial) < _LONGEST_SHOWN:
        right = (Row(polynomial, 0),)
    return replace(
        refuted,
        summary=(WrongDegree(printed=len(printed) - 1, right=len(truth) - 1),),
        right=right,
        slip=Slip.DEGREE,
        degree=len(truth) - 1,
        wrong_powers=tuple(range(max(len(printed), len(truth)))),
    )


def _is_nonzero(e: sp.Expr, sample: Sample) -> bool:
    """False also where the enclosure cannot tell."""
    return sign_of(sample.ball(e)) in (-1, 1)


def _misses(gaps: Sequence[sp.Expr], tried: Sequence[Sample]) -> dict[int, Sample]:
    """From the highest power down: for each gap that is not zero, the first point that shows it."""
    misses = {}
    for k in reversed(range(len(gaps))):
        for sample in tried:
            if _is_nonzero(gaps[k], sample):
                misses[k] = sample
                break
    return misses


def _scale(
    printed: Sequence[sp.Expr], truth: Sequence[sp.Expr], tried: Sequence[Sample]
) -> sp.Expr:
    """The common factor on which most coefficients agree; of several, the simplest."""

    def has_ratio(k: int) -> bool:
        product = printed[k] * truth[k]
        return product != 0 and all(_is_nonzero(product, sample) for sample in tried)

    def agree(j: int, k: int) -> bool:
        cross = printed[j] * truth[k] - printed[k] * truth[j]
        return not any(_is_nonzero(cross, sample) for sample in tried)

    powers = [k for k in reversed(range(len(truth))) if has_ratio(k)]
    if not powers:
        return sp.S.One
    votes = {k: sum(agree(j, k) for j in powers) for k in powers}
    most = max(votes.values())
    best = min((factored(printed[k] / truth[k]) for k in powers if votes[k] == most), key=size)
    if most > 1 or size(best) <= _LONGEST_SCALE:
        return best
    # No coefficient is right, so only the denominators tell the scale.
    if truth[-1] == 1:
        return sp.S.One
    return 1 / sp.denom(factored(printed[-1]))


def _disagreement(
    setting: Setting, sample: Sample, printed: sp.Expr, truth: sp.Expr, scale: sp.Expr
) -> Disagreement:
    """With the values of just those symbols that a reader needs to confirm it."""
    involved = sp.Tuple(printed, truth, scale, *setting.locus.equations)
    values = sample.values(s for s in sample.balls if involved.has(s))
    return Disagreement(values, sample.value(printed), sample.value(scale * truth))
