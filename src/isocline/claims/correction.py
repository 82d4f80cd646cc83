"""What a wrong formula should be, in the paper's notation. This is comment, and no verdict."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, islice

import numpy as np
import sympy as sp

from isocline import budget
from isocline.algebra.floats import approximate
from isocline.algebra.ring import factored, is_zero
from isocline.claims.claim import Claim
from isocline.claims.slips import Slip, find_slip
from isocline.model.expressions import is_defined, symbols_in
from isocline.names import natural, star
from isocline.phrases import Ordered, Phrase, Row, say
from isocline.proofs.locus import Arithmetic
from isocline.proofs.samples import Sample, samples
from isocline.proofs.setting import Setting
from isocline.symbolic.tidy import shortest, size, tidy

_LONGEST = 350  # symbols; a right formula that is longer is not printed


def terms(e: sp.Expr) -> list[sp.Expr]:
    """With products multiplied out, and denominators and functions left whole."""
    if e.is_Add:
        return list(sp.Add.make_args(sp.Add(*(t for argument in e.args for t in terms(argument)))))
    factors = [
        f
        for a in sp.Mul.make_args(e)
        for f in (
            [a.base] * int(a.exp)
            if a.is_Pow and a.base.is_Add and a.exp.is_Integer and a.exp > 0
            else [a]
        )
    ]
    found = [sp.S.One]
    for factor in factors:
        found = [a * b for a in found for b in (terms(factor) if factor.is_Add else [factor])]
        budget.spend(1e5 * len(found))
    return list(sp.Add.make_args(sp.Add(*found)))


def _symbols(claim: Claim, printed: sp.Expr, truth: sp.Expr, at_rest: bool) -> list[sp.Symbol]:
    """Those that the author may have meant, in the author's spelling."""
    wanted = truth.free_symbols | (symbols_in(claim.model.rhs) - set(claim.model.states))
    spelt = {claim.in_notation(s, printed, at_rest) for s in wanted}
    names = claim.notation.used_by(sp.Tuple(printed, claim.context))
    hidden = {s.name for s in names}
    return sorted(
        {s for s in spelt if s.is_Symbol and s.name not in hidden}
        | printed.free_symbols
        | set(names),
        key=lambda s: natural(s.name),
    )


def points(setting: Setting, about: Sequence[sp.Expr], count: int = 24) -> list[Sample]:
    """Points at which the formulas are defined. A symbol that nothing constrains is positive."""
    locus, symbols = setting.locus, symbols_in(about)
    constrained = symbols_in([*locus.equations, *locus.facts])
    drawn = samples(replace(locus, positive=locus.positive | (symbols - constrained)), about)
    defined = (sample for sample in drawn if all(sample.ball(e).is_finite() for e in about))
    return list(islice(defined, count))


def _vanishes(setting: Setting, e: sp.Expr) -> bool:
    with suppress(ZeroDivisionError):
        return all(Arithmetic(chart, [e]).vanishes(e) for chart in setting.locus.charts)
    return False


def _slip(
    claim: Claim, setting: Setting, printed: sp.Expr, truth: sp.Expr, at_rest: bool
) -> Slip | None:
    meanings = {s: claim.meaning(s, at_rest) for s in _symbols(claim, printed, truth, at_rest)}
    tried = points(setting, [claim.meaning(printed, at_rest), truth, *meanings.values()])[-6:]
    if not tried or size(printed) > 400:
        return None
    floats = [sample.floats() for sample in tried]
    known = {
        s: np.array([row[s] for row in floats])
        for s in floats[0]
        if all(s in row for row in floats)
    }
    values = {s: approximate(meaning, known) for s, meaning in meanings.items()}

    def is_right(e: sp.Expr) -> bool:
        meaning = claim.meaning(e, at_rest)
        return is_defined(meaning) and _vanishes(setting, meaning - truth)

    return find_slip(printed, values, approximate(truth, known), list(meanings), is_right)


def _respelt(
    claim: Claim, extra: list[sp.Expr], missing: list[sp.Expr], at_rest: bool
) -> Iterator[tuple[sp.Expr, tuple[sp.Expr, ...]]]:
    """The printed terms that only look wrong: each is a few right ones, by the definitions."""
    for term in extra:
        for parts in (c for k in (1, 2, 3) for c in combinations(missing, k)):
            if is_zero(claim.meaning(term - sp.Add(*parts), at_rest)):
                missing = [t for t in missing if t not in parts]
                yield term, parts
                break


def _difference(claim: Claim, printed: sp.Expr, forms: Sequence[sp.Expr], at_rest: bool) -> Slip:
    """No single slip: the right formula, with the terms by which the two differ."""
    variables = [*claim.model.states, *map(star, claim.model.states)]
    meaning = claim.meaning(printed, at_rest)
    right = shortest(
        *(claim.in_notation(tidy(form, variables), printed, at_rest) for form in forms)
    )
    with suppress(budget.OverBudget), budget.cap(3e7):
        gaps = [
            gap
            for form in forms
            for gap in (sp.Add(*terms(form - meaning)), factored(form - meaning))
        ]
        gap = claim.in_notation(shortest(*gaps), printed, at_rest)
        mine = terms(printed)
        for form in (right, *(claim.in_notation(form, printed, at_rest) for form in forms)):
            gap = shortest(gap, sp.Add(*terms(form), *(-t for t in mine)))
        if (
            len(terms(gap)) == 1
            and size(gap) < size(printed)
            and not any(is_zero(gap / t + k) for t in mine for k in (1, 2))
        ):
            return Slip(
                "lost term",
                say("A lost term: {}.", gap),
                Ordered(printed, gap),
                frozenset(),
                frozenset([gap]),
            )
        theirs = terms(right)
        extra, missing = [t for t in mine if t not in theirs], [t for t in theirs if t not in mine]
        if len(extra) + len(missing) <= 12 and len(missing) < len(theirs):
            for term, parts in _respelt(claim, extra, missing, at_rest):
                right = sp.Add(*(t for t in terms(right) if t not in parts), term)
                extra, missing = (
                    [t for t in extra if t != term],
                    [t for t in missing if t not in parts],
                )
            words = (say(" It should not have {}.", extra) if extra else ()) + (
                say(" It lacks {}.", missing) if missing else ()
            )
            return Slip(
                "terms", ("Terms differ.", *words), right, frozenset(extra), frozenset(missing)
            )
        if size(gap) <= max(12, size(right) // 2):
            return Slip(
                "terms",
                say("It differs from the right formula, which is larger by {}.", gap),
                right,
                frozenset(),
                frozenset(),
            )
    return Slip(
        "terms",
        ("It differs from the right formula in most of its terms.",),
        right,
        frozenset(),
        frozenset(),
    )


def _factor(
    claim: Claim, setting: Setting, printed: sp.Expr, truth: sp.Expr, at_rest: bool
) -> sp.Expr | None:
    """The short positive factor that would make it right, if there is one."""
    with suppress(budget.OverBudget, ZeroDivisionError), budget.cap(1e6):
        meaning = claim.meaning(printed, at_rest)
        if (
            meaning != 0
            and truth != 0
            and size(ratio := factored(truth / meaning)) <= min(14, 1 + size(truth) // 2)
        ):
            return (
                claim.in_notation(ratio, printed, at_rest) if setting.is_positive(ratio) else None
            )
    return None


@dataclass(frozen=True)
class Correction:
    slip: str
    summary: Phrase
    read: Row
    right: tuple[Row, ...]
    positive_factor: sp.Expr | None


def correction(
    claim: Claim,
    setting: Setting,
    name: object,
    printed: sp.Expr,
    forms: Sequence[sp.Expr],
    at_rest: bool = True,
) -> Correction:
    """`forms` are equal at the claim's equilibrium. The first is the truth; all may be shown."""
    truth, shown = forms[0], forms
    if truth in setting.locus.stars and forms[1:]:
        shown = forms[1:]
    slip = _slip(claim, setting, printed, truth, at_rest) or _difference(
        claim, printed, shown, at_rest
    )
    summary, factor = slip.words, _factor(claim, setting, printed, truth, at_rest)
    if factor is not None:
        remark = say(" It is off only by the positive factor {}, so its sign is right.", factor)
        summary = remark if slip.kind == "terms" else (*summary, *remark)
    right: tuple[Row, ...] = ()
    if size(slip.mended) <= _LONGEST and slip.mended != name:
        right = (Row(name, slip.mended, marked=slip.right),)
    return Correction(slip.kind, summary, Row(name, printed, marked=slip.wrong), right, factor)
