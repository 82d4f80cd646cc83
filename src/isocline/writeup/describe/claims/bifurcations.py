"""Facts on the coefficients of a bifurcation -> sentences."""

from isocline.claims.facts.bifurcations import OnCoefficient, UpToFactor
from isocline.phrases import Phrase, say
from isocline.writeup.describe.registry import wording

_ON_COEFFICIENT = {
    OnCoefficient.OTHER_SIGN: "It can have the wrong sign, however the eigenvectors are scaled.",
    OnCoefficient.NOT_RIGHT_NULL: "The vector given as right is not a right null vector.",
    OnCoefficient.NOT_LEFT_NULL: "The vector given as left is not a left null vector.",
    OnCoefficient.NOT_IMAGINARY: "At that value the Jacobian need not have an imaginary pair.",
}


@wording.register
def _on_coefficient(fact: OnCoefficient) -> Phrase:
    return (_ON_COEFFICIENT[fact],)


@wording.register
def _up_to_factor(fact: UpToFactor) -> Phrase:
    words = say("It is right up to a positive factor")
    if fact.factor is not None:
        words += say(", {}", fact.factor)
    return (
        *words,
        ". That depends on how the eigenvectors are scaled, so only the sign is judged.",
    )
