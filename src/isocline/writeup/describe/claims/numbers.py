"""Facts on printed numbers -> sentences."""

from isocline.claims.facts.numbers import (
    Ambiguous,
    DigitsDoNotDecide,
    EigenvaluesUndecided,
    NoSuchEquilibrium,
    OnNumbers,
    WrongDigits,
)
from isocline.phrases import Phrase, say
from isocline.writeup.describe.registry import wording

_ON_NUMBERS = {
    OnNumbers.WRONG_DIGITS: "It is wrong to the printed digits.",
    OnNumbers.TIME_DEPENDENT: (
        "It is not judged: the equations depend on the time, so there are no equilibria."
    ),
    OnNumbers.LIST_INCOMPLETE: (
        "It holds at no equilibrium that was found, but the search was not complete."
    ),
    OnNumbers.CONTINUUM_REMAINS: (
        "It holds at no isolated equilibrium, but the model has a continuum of them."
    ),
    OnNumbers.ON_CONTINUUM: "It lies on a continuum of equilibria.",
    OnNumbers.NO_EQUILIBRIUM_THERE: "No equilibrium has these digits.",
    OnNumbers.NO_JACOBIAN: "The Jacobian is not defined there.",
}


@wording.register
def _on_numbers(fact: OnNumbers) -> Phrase:
    return (_ON_NUMBERS[fact],)


@wording.register
def _wrong_digits(fact: WrongDigits) -> Phrase:
    return say("To the printed digits, it is wrong in {}.", list(fact.names))


@wording.register
def _digits_do_not_decide(fact: DigitsDoNotDecide) -> Phrase:
    return say(
        "The printed digits do not decide {}: either the true value is not known finely enough, "
        "or 0 is printed for a number that is small but not zero.",
        list(fact.names),
    )


@wording.register
def _eigenvalues_undecided(fact: EigenvaluesUndecided) -> Phrase:
    return say("The printed digits do not decide {}.", list(fact.names))


@wording.register
def _ambiguous(fact: Ambiguous) -> Phrase:
    return (
        f"{fact.digits} is ambiguous. With a decimal point the claim is {fact.with_point}, "
        f"and with a decimal comma it is {fact.with_comma}. "
        "Write it without a separator of thousands.",
    )


@wording.register
def _no_such_equilibrium(fact: NoSuchEquilibrium) -> Phrase:
    opening = "At these parameters the model has no such equilibrium."
    if not fact.others:
        return (opening,)
    others = "; ".join(", ".join(present) or "none" for present in fact.others)
    return (f"{opening} Those it has are with: {others}.",)
