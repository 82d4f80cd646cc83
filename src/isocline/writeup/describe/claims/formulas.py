"""Facts on a printed formula -> sentences."""

from isocline.claims.facts.formulas import (
    AtTotal,
    Disagreement,
    LostTerm,
    NoClosedForm,
    OffByPositiveFactor,
    OnFormula,
    OnR0,
    OtherRoot,
    Renaming,
    SmallChange,
    TermsDiffer,
    TooSmallBy,
    UsualR0,
)
from isocline.claims.finding import Slip
from isocline.phrases import Phrase, assignments, say
from isocline.writeup.describe.registry import wording

_ON_FORMULA = {
    OnFormula.DIVIDES_BY_ZERO: "It divides by zero at this equilibrium.",
    OnFormula.NO_SUCH_EQUILIBRIUM: (
        "For generic parameters the model has no feasible equilibrium with just these states "
        "present."
    ),
    OnFormula.ONE_BRANCH: "It holds on only one branch of this equilibrium.",
    OnFormula.MOST_TERMS_DIFFER: "It differs from the right formula in most of its terms.",
}
_ON_R0 = {
    OnR0.NOT_THE_RADIUS: "It is not the spectral radius of F V^-1.",
    OnR0.MEMBERS_DIFFER: "Each is R0 by some convention, but they differ.",
    OnR0.SAME_THRESHOLD: "Both have the same threshold.",
}


@wording.register
def _on_formula(fact: OnFormula) -> Phrase:
    return (_ON_FORMULA[fact],)


@wording.register
def _disagreement(fact: Disagreement) -> Phrase:
    both = say("gives {}, and the right value is {}.", fact.printed, fact.right)
    if not fact.values:
        return say("It {}", both)
    return say("At {}, it {}", assignments(fact.values), both)


@wording.register
def _other_root(fact: OtherRoot) -> Phrase:
    opening = "It is a root of the same equations on another branch"
    if fact.is_branch_named:
        return (f"{opening}, which is not the one that is named.",)
    return (f"{opening}, which is not the feasible one.",)


@wording.register
def _no_closed_form(fact: NoClosedForm) -> Phrase:
    opening = "This coordinate has no such closed form"
    if not fact.degree:
        return (f"{opening}.",)
    return (f"{opening}; it is a root of a polynomial of degree {fact.degree}.",)


@wording.register
def _small_change(fact: SmallChange) -> Phrase:
    place: Phrase = ()
    if fact.term != fact.old:
        place = say(" in {}", fact.term)
    match fact.slip:
        case Slip.SIGN:
            return say("A sign: {} should be {}.", fact.old, fact.new)
        case Slip.EXTRA_TERM:
            return say("An extra term: {} should not be there.", fact.old)
        case Slip.LOST_FACTOR:
            return say("A lost factor {}: {} should be {}.", fact.factor, fact.old, fact.new)
        case Slip.SYMBOL:
            return say("One symbol for another: {}{} should be {}.", fact.old, place, fact.new)
        case Slip.EXTRA_FACTOR:
            return say("An extra factor: {} should not be{}.", fact.old, place)
        case Slip.EXPONENT:
            return say("A wrong exponent: {}{} should be {}.", fact.old, place, fact.new)
    raise NotImplementedError(f"no small change is a slip of the sort {fact.slip}")


@wording.register
def _renaming(fact: Renaming) -> Phrase:
    return say("One symbol for another: every {} should be {}.", fact.old, fact.new)


@wording.register
def _lost_term(fact: LostTerm) -> Phrase:
    return say("A lost term: {}.", fact.term)


@wording.register
def _terms_differ(fact: TermsDiffer) -> Phrase:
    words: Phrase = ("Terms differ.",)
    if fact.extra:
        words += say(" It should not have {}.", list(fact.extra))
    if fact.missing:
        words += say(" It lacks {}.", list(fact.missing))
    return words


@wording.register
def _too_small_by(fact: TooSmallBy) -> Phrase:
    return say("It differs from the right formula, which is larger by {}.", fact.gap)


@wording.register
def _off_by_positive_factor(fact: OffByPositiveFactor) -> Phrase:
    remark = say(" It is off only by the positive factor {}, so its sign is right.", fact.factor)
    if fact.slip is None:
        return remark
    return wording(fact.slip) + remark


@wording.register
def _on_r0(fact: OnR0) -> Phrase:
    return (_ON_R0[fact],)


@wording.register
def _usual_r0(fact: UsualR0) -> Phrase:
    return say("By the usual convention, R0 is {}.", fact.expression)


@wording.register
def _at_total(fact: AtTotal) -> Phrase:
    return (f"It holds for a total of {fact.total}, as the start has.",)
