"""Judges a printed formula against the truth, and says what is right in the paper's notation."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

import numpy as np
import sympy as sp

from isocline import budget
from isocline.algebra.floats import approximate
from isocline.algebra.ring import factored, is_zero
from isocline.claims.claim import Claim, Finding, no_such_equilibrium
from isocline.claims.equality import compare, points, vanishes, witness_values
from isocline.claims.slips import Slip, find_slip
from isocline.display import Ordered, Row, assignments, say
from isocline.model.expressions import is_defined, symbols_in
from isocline.names import STAR, natural, star
from isocline.proofs.implication import holds
from isocline.proofs.samples import Sample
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


def _slip(claim: Claim, printed: sp.Expr, truth: sp.Expr, at_rest: bool) -> Slip | None:
    locus = claim.locus()
    meanings = {s: claim.meaning(s, at_rest) for s in _symbols(claim, printed, truth, at_rest)}
    tried = points(locus, [claim.meaning(printed, at_rest), truth, *meanings.values()])[-6:]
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
        return is_defined(meaning) and all(
            vanishes(meaning - truth, chart, any_signs=True) for chart in locus.charts
        )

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


def _factor(claim: Claim, printed: sp.Expr, truth: sp.Expr, at_rest: bool) -> sp.Expr | None:
    """The short positive factor that would make it right, if there is one."""
    with suppress(budget.OverBudget, ZeroDivisionError), budget.cap(1e6):
        meaning = claim.meaning(printed, at_rest)
        if (
            meaning != 0
            and truth != 0
            and size(ratio := factored(truth / meaning)) <= min(14, 1 + size(truth) // 2)
        ):
            return (
                claim.in_notation(ratio, printed, at_rest) if holds(claim.locus(), ratio) else None
            )
    return None


def disagreement(
    claim: Claim, sample: Sample, printed: sp.Expr, truth: sp.Expr
) -> tuple[tuple[object, ...], dict[str, object]]:
    values = witness_values(sample, [printed, truth], claim.locus())
    mine, theirs = sample.value(printed), sample.value(truth)
    where = say("At {}, it", assignments(values)) if values else ("It",)
    return where + say(" gives {}, and the right value is {}.", mine, theirs), {
        "values": values,
        "printed": mine,
        "right": theirs,
    }


def judge(
    claim: Claim, name: object, printed: sp.Expr, forms: Sequence[sp.Expr], at_rest: bool = True
) -> Finding:
    """`forms` are equal on the claim's locus. The first is the truth; all are candidates for
    display.
    """
    locus, read = claim.locus(), (Row(name, printed),)
    if not locus.charts:
        return no_such_equilibrium(read)
    meaning, truth = claim.meaning(printed, at_rest), forms[0]
    if not is_defined(meaning):
        return Finding("wrong", ("It divides by zero at this equilibrium.",), read)
    found = compare(meaning, truth, locus)
    if found.outcome == "unknown":
        return Finding(
            "undecided",
            ("No point was found where it fails, but the identity could not be proved.",),
            read,
        )
    if found.witness is None:
        summary = (
            ("It holds on only one branch of this equilibrium.",)
            if found.outcome == "branch"
            else ()
        )
        return Finding("correct", summary, read, data={"one_branch": True} if summary else {})
    shown = forms[1:] if truth.is_Symbol and truth.name.endswith(STAR) and forms[1:] else forms
    slip = _slip(claim, printed, truth, at_rest) or _difference(claim, printed, shown, at_rest)
    if found.outcome == "other root":
        slip = replace(
            slip,
            words=(
                "It is a root of the same equations on another branch, which is not the "
                "feasible one. ",
                *slip.words,
            ),
        )
    words, witness = disagreement(claim, found.witness, meaning, truth)
    data = {"slip": slip.kind, "witness": witness}
    summary = slip.words
    if (factor := _factor(claim, printed, truth, at_rest)) is not None:
        summary = (
            *(summary if slip.kind != "terms" else ()),
            *say(" It is off only by the positive factor {}, so its sign is right.", factor),
        )
        data["positive_factor"] = factor
    right = (
        (Row(name, slip.mended, marked=slip.right),)
        if size(slip.mended) <= _LONGEST and slip.mended != name
        else ()
    )
    return Finding(
        "wrong", summary, (Row(name, printed, marked=slip.wrong),), right, (words,), data
    )
