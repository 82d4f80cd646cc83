"""A formula that no one change mends -> the right formula, and the terms in which they differ."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations

import sympy as sp

from isocline import budget
from isocline.algebra.ring import factored, is_zero
from isocline.claims.corrections.misprint import Mend, Misprint
from isocline.claims.facts.formulas import LostTerm, OnFormula, TermsDiffer, TooSmallBy
from isocline.claims.finding import Slip
from isocline.names import star
from isocline.phrases import Ordered
from isocline.symbolic.tidy import shortest, size, tidy

_WORK_PER_TERM = 1e5  # SymPy builds a term far more slowly than FLINT, whose work is the unit
_WORK = 300 * _WORK_PER_TERM  # nobody compares more terms by eye
_MOST_LISTED = 12  # terms; more would not fit a sentence
_SHORT_GAP = 12  # symbols: a gap this short is worth telling, however short the formula is
_MOST_PARTS = 3  # terms that one abbreviation may stand for; all such sets are tried


def by_terms(misprint: Misprint, forms: Sequence[sp.Expr]) -> Mend:
    """`forms` are ways to write the truth, in the model's symbols."""
    states = misprint.claim.model.states
    variables = [*states, *map(star, states)]
    right = shortest(*(misprint.in_notation(tidy(form, variables)) for form in forms))
    with suppress(budget.OverBudget), budget.cap(_WORK):
        gap = _gap(misprint, forms, right)
        if _is_lost_term(gap, misprint.printed):
            mended = Ordered(misprint.printed, gap)
            return Mend(Slip.LOST_TERM, LostTerm(gap), mended, right_parts=frozenset([gap]))
        listed = _listed(misprint, right)
        if listed is not None:
            return listed
        if size(gap) <= max(_SHORT_GAP, size(right) // 2):
            return Mend(Slip.TERMS, TooSmallBy(gap), right)
    return Mend(Slip.TERMS, OnFormula.MOST_TERMS_DIFFER, right)


def _terms(e: sp.Expr) -> list[sp.Expr]:
    """With products multiplied out, and denominators and functions left whole."""
    if e.is_Add:
        return _collected([term for summand in e.args for term in _terms(summand)])
    products = [sp.S.One]
    for factor in _factors(e):
        summands = [factor]
        if factor.is_Add:
            summands = _terms(factor)
        products = [product * summand for product in products for summand in summands]
        budget.spend(_WORK_PER_TERM * len(products))
    return _collected(products)


def _factors(e: sp.Expr) -> list[sp.Expr]:
    """The n-th power of a sum counts as n factors."""
    factors = []
    for factor in sp.Mul.make_args(e):
        if factor.is_Pow and factor.base.is_Add and factor.exp.is_Integer and factor.exp > 0:
            factors += [factor.base] * int(factor.exp)
        else:
            factors.append(factor)
    return factors


def _collected(terms: Sequence[sp.Expr]) -> list[sp.Expr]:
    return list(sp.Add.make_args(sp.Add(*terms)))


def _without(terms: Sequence[sp.Expr], others: Sequence[sp.Expr]) -> list[sp.Expr]:
    return [term for term in terms if term not in others]


def _gap(misprint: Misprint, forms: Sequence[sp.Expr], right: sp.Expr) -> sp.Expr:
    """Right minus printed, in the shortest form that either notation gives."""
    meaning = misprint.meaning(misprint.printed)
    in_model = []
    for form in forms:
        in_model += [sp.Add(*_terms(form - meaning)), factored(form - meaning)]
    gaps = [misprint.in_notation(shortest(*in_model))]
    negated = [-term for term in _terms(misprint.printed)]
    for form in (right, *map(misprint.in_notation, forms)):
        gaps.append(sp.Add(*_terms(form), *negated))
    return shortest(*gaps)


def _is_lost_term(gap: sp.Expr, printed: sp.Expr) -> bool:
    if len(_terms(gap)) != 1 or size(gap) >= size(printed):
        return False
    # A gap of -t says that the term t is extra, and one of -2t that it has the wrong sign.
    return not any(is_zero(gap / term + k) for term in _terms(printed) for k in (1, 2))


def _listed(misprint: Misprint, right: sp.Expr) -> Mend | None:
    """The extra and the missing terms, if they are few, and some of the others are right."""
    printed_terms, right_terms = _terms(misprint.printed), _terms(right)
    unmatched, missing = _without(printed_terms, right_terms), _without(right_terms, printed_terms)
    if len(unmatched) + len(missing) > _MOST_LISTED or len(missing) == len(right_terms):
        return None
    extra = []
    for term in unmatched:
        parts = _parts_of(misprint, term, missing)
        if parts:  # it only looks wrong, so the right formula takes the author's spelling
            right = sp.Add(*_without(_terms(right), parts), term)
            missing = _without(missing, parts)
        else:
            extra.append(term)
    fact = TermsDiffer(tuple(extra), tuple(missing))
    return Mend(Slip.TERMS, fact, right, frozenset(extra), frozenset(missing))


def _parts_of(misprint: Misprint, term: sp.Expr, among: Sequence[sp.Expr]) -> tuple[sp.Expr, ...]:
    """A few terms whose sum is `term`, by the paper's definitions; or none."""
    for count in range(1, _MOST_PARTS + 1):
        for parts in combinations(among, count):
            if is_zero(misprint.meaning(term - sp.Add(*parts))):
                return parts
    return ()
