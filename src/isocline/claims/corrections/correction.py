"""A wrong formula and forms of the truth -> its slip, and the right formula beside it."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from isocline import budget
from isocline.algebra.ring import factored
from isocline.claims.corrections.differences import by_terms
from isocline.claims.corrections.misprint import Misprint
from isocline.claims.corrections.slips import by_one_change
from isocline.claims.facts.formulas import OffByPositiveFactor
from isocline.claims.finding import Slip
from isocline.display import Fact
from isocline.phrases import Row
from isocline.symbolic.tidy import size

_LONGEST_SHOWN = 350  # symbols; nobody reads a longer formula
_LONGEST_FACTOR = 14  # symbols; a longer ratio is another formula, and no forgotten factor
_FACTOR_WORK = 1e6  # about half a second, which is all that a remark is worth


@dataclass(frozen=True)
class Correction:
    slip: Slip
    fact: Fact
    read: Row
    right: tuple[Row, ...]
    """Empty if the right formula is too long, or is just the quantity's name."""
    positive_factor: sp.Expr | None


def correction(misprint: Misprint, name: sp.Expr, forms: Sequence[sp.Expr]) -> Correction:
    """`forms` are equal at the claim's equilibrium. The first is the truth; all may be shown."""
    truth, *others = forms
    if others and truth in misprint.setting.locus.stars:  # x^* = x^* would tell nobody anything
        forms = others
    mend = by_one_change(misprint, truth)
    if mend is None:
        mend = by_terms(misprint, forms)

    factor = _positive_factor(misprint, truth)
    if factor is None:
        fact = mend.fact
    elif mend.slip is Slip.TERMS:  # the factor says it better than a list of terms
        fact = OffByPositiveFactor(factor)
    else:
        fact = OffByPositiveFactor(factor, mend.fact)

    right: tuple[Row, ...] = ()
    if size(mend.formula) <= _LONGEST_SHOWN and mend.formula != name:
        right = (Row(name, mend.formula, marked=mend.right_parts),)
    read = Row(name, misprint.printed, marked=mend.wrong_parts)
    return Correction(mend.slip, fact, read, right, factor)


def _positive_factor(misprint: Misprint, truth: sp.Expr) -> sp.Expr | None:
    """A short one that would make the formula right. An argument from its sign then survives."""
    try:
        with budget.cap(_FACTOR_WORK):
            meaning = misprint.meaning(misprint.printed)
            if meaning == 0 or truth == 0:
                return None
            ratio = factored(truth / meaning)
            is_short = size(ratio) <= min(_LONGEST_FACTOR, 1 + size(truth) // 2)
            if is_short and misprint.setting.is_positive(ratio):
                return misprint.in_notation(ratio)
            return None
    except (budget.OverBudget, ZeroDivisionError):
        return None
