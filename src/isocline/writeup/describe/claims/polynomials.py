"""Facts on a printed polynomial -> sentences."""

import sympy as sp

from isocline.claims.facts.polynomials import (
    AtPower,
    FailsAt,
    FirstWrongPower,
    NotEvenAFactor,
    OnPolynomial,
    ProperFactor,
    WrongDegree,
    WrongPowers,
)
from isocline.phrases import Phrase, assignments, say
from isocline.writeup.describe.registry import wording
from isocline.writeup.describe.words import counted

_ON_POLYNOMIAL = {
    OnPolynomial.EQUILIBRIUM_IS_NO_ROOT: "The equilibrium is not a root of it.",
    OnPolynomial.ALL_ZERO: "Every coefficient is zero there, so it says nothing.",
    OnPolynomial.ALL_WRONG: "Every coefficient is wrong.",
    OnPolynomial.EXTRA_FACTORS: "It also has factors that give no such equilibrium.",
    OnPolynomial.NOT_CHARACTERISTIC: "It is not the characteristic polynomial.",
    OnPolynomial.NOT_AN_EIGENVALUE: "It is not a root of the characteristic polynomial.",
}


def _named(power: sp.Expr) -> Phrase:
    if power == 1:
        return ("the constant",)
    return (power,)


@wording.register
def _on_polynomial(fact: OnPolynomial) -> Phrase:
    return (_ON_POLYNOMIAL[fact],)


@wording.register
def _wrong_degree(fact: WrongDegree) -> Phrase:
    return (f"It has degree {fact.printed}, but the right polynomial has degree {fact.right}.",)


@wording.register
def _wrong_powers(fact: WrongPowers) -> Phrase:
    return say("Wrong at {}; the other coefficients are right.", list(map(_named, fact.powers)))


@wording.register
def _at_power(fact: AtPower) -> Phrase:
    return say("At {}: {}", _named(fact.power), wording(fact.slip))


@wording.register
def _first_wrong_power(fact: FirstWrongPower) -> Phrase:
    return say(
        "For the first of these: at {}, it gives {}, and the right value is {}.",
        assignments(fact.at.values),
        fact.at.printed,
        fact.at.right,
    )


@wording.register
def _fails_at(fact: FailsAt) -> Phrase:
    return say("That fails at {}.", assignments(fact.values))


@wording.register
def _proper_factor(fact: ProperFactor) -> Phrase:
    others = counted(fact.other_roots, "more root")
    return (f"It is a factor of the characteristic polynomial, which has {others}.",)


@wording.register
def _not_even_a_factor(fact: NotEvenAFactor) -> Phrase:
    return (
        f"The Jacobian has {fact.states} rows, and so {fact.states} eigenvalues. "
        "Nor is this a factor of its polynomial.",
    )
