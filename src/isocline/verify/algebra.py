"""Proofs that some relations imply another, for all real values of their names.

The conclusion is denied, and steps add facts until two of them contradict. A fact is a term, which
is defined, with the signs that it may have. A step's terms refer to fact k as `#k`.
"""

from __future__ import annotations

import copy
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from flint import fmpq, fmpq_mpoly, fmpq_poly

from isocline.verify import constants, line
from isocline.verify.refusal import Refused, require
from isocline.verify.relations import (
    ANY,
    EQ,
    GE,
    GT,
    LE,
    LT,
    Relation,
    Signs,
    defined,
    power_signs,
    product_signs,
    sum_signs,
)
from isocline.verify.ring import Ratio, Ring
from isocline.verify.terms import FUNCTIONS, ONE, ZERO, Term, fact, name, number, parts

SPARE = tuple(name(f"_{k}") for k in range(1, 17))


@dataclass(frozen=True)
class Implication:
    """Where the hypotheses hold and the conclusions are defined, one of the conclusions holds.

    With no conclusion, it says that the hypotheses never hold together.
    """

    hypotheses: tuple[Relation, ...]
    conclusions: tuple[Relation, ...] = ()


@dataclass(frozen=True)
class Sign:
    """value = factor * (plus + rest), where the sign of the rest shows in its terms.

    With a `plus` of products of facts and squares, this is a certificate of a sign. With one of
    multiples of facts that are zero, and no rest, it is a certificate of an identity.
    """

    label: int
    value: Term
    factor: Term = ONE
    plus: Term = ZERO


@dataclass(frozen=True)
class Suppose:
    """The steps refute the relation. Among them it is fact `label`; after them its denial is."""

    label: int
    relation: Relation
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Define:
    """A spare name stands for the value. The new fact is that their difference is zero."""

    label: int
    spare: Term
    value: Term


@dataclass(frozen=True)
class Solve:
    """`zero` is zero, and variable - zero is free of the variable, so it takes its place."""

    variable: Term
    zero: Term


@dataclass(frozen=True)
class Line:
    """These facts are polynomials in one variable, and no real number meets them all."""

    labels: tuple[int, ...]


@dataclass(frozen=True)
class Evaluate:
    """This fact has no names, and is false."""

    label: int


Step = Sign | Suppose | Define | Solve | Line | Evaluate


@dataclass(frozen=True)
class Contradiction:
    """The proof of an Implication."""

    steps: tuple[Step, ...]


def _meaning(call: Term) -> list[Relation]:
    """What is known of a function's value, wherever it is defined."""
    known = []
    if (equation := constants.equation_of(call)) is not None:
        known.append(Relation(equation, EQ))
    match call.op, call.args:
        case "root" | "pow", _:
            known.append(Relation(call, GE))
        case "exp" | "pi", _:
            known.append(Relation(call, GT))
        case "sin" | "cos", _:
            known += [Relation(ONE + call, GE), Relation(ONE - call, GE)]
        case "abs", (u,):
            known += [Relation(call, GE), Relation((call - u) * (call + u), EQ)]
        case "max" | "min", (u, v):
            side = {"max": GE, "min": LE}[call.op]
            known += [Relation(call, side, u), Relation(call, side, v)]
            known.append(Relation((call - u) * (call - v), EQ))
    if not call.names:
        low, high = constants.bounds(call)
        known += [Relation(call, GT, number(low)), Relation(call, LT, number(high))]
    return known


class Facts:
    """What is known at a point that would be a counterexample. Conclusions are the first facts."""

    def __init__(self, implication: Implication) -> None:
        relations = [*(r.negated() for r in implication.conclusions), *implication.hypotheses]
        gaps = [relation.gap for relation in relations]
        require(all(part.op != "fact" for part in parts(gaps)), "a statement refers to a fact")
        relations += defined(gaps)
        self.ring = Ring([*gaps, *SPARE])
        for variable in self.ring.variables:
            if variable.op in FUNCTIONS:
                relations += _meaning(variable)
        used = frozenset().union(*(gap.names for gap in gaps))
        self.spare = [spare for spare in SPARE if spare.name not in used]
        # A spare name has no sign until it is defined, so no step can use it before.
        self.signs = {
            variable: ANY for variable in self.ring.variables if variable not in self.spare
        }
        self.is_contradictory = False
        for label, relation in enumerate(relations):
            self._learn(label, relation.gap, relation.signs)
        for variable in self.ring.variables:  # the innermost first
            if variable.op == "pow" and self._is_plainly_positive(variable.args[0]):
                self.signs[variable] &= GT.signs

    def _is_plainly_positive(self, term: Term) -> bool:
        try:
            return self.sign(term) == GT.signs
        except Refused:
            return False

    def _learn(self, label: int, value: Term, signs: Signs) -> None:
        require(label >= 0 and label not in self.ring.facts, f"fact {label} is given twice")
        self.ring.facts[label] = value
        if value in self.signs:
            signs = self.signs[value] = signs & self.signs[value]
        self.signs[fact(label)] = signs
        if not signs:
            self.is_contradictory = True

    def branch(self) -> Facts:
        other = copy.copy(self)
        other.signs, other.spare, other.ring = dict(self.signs), list(self.spare), self.ring.copy()
        return other

    def sign(self, term: Term) -> Signs:
        """By the rules of signs. It refuses a term that is not plainly defined."""
        if term in self.signs:
            return self.signs[term]
        signs = [self.sign(argument) for argument in term.args]
        match term.op:
            case "number":
                return frozenset([(term.number > 0) - (term.number < 0)])
            case "sum":
                return reduce(sum_signs, signs)
            case "product":
                return reduce(product_signs, signs)
            case "power":
                require(term.number >= 0 or 0 not in signs[0], "a step may divide by zero")
                return power_signs(signs[0], int(term.number.p))
        raise Refused(f"{term.name or term.op} has no meaning in a step")

    def evident(self, p: fmpq_mpoly) -> Signs:
        """The signs that a polynomial may have, by those of its terms."""
        doubtful = [
            (v, self.signs[variable])
            for v, (variable, degree) in enumerate(zip(self.ring.variables, p.degrees()))
            if degree > 0 and self.signs[variable] != GT.signs
        ]
        total = EQ.signs
        for k, coefficient in enumerate(p.coeffs()):
            signs = GT.signs if coefficient > 0 else LT.signs
            exponents = p.monomial(k) if doubtful else ()
            for v, own in doubtful:
                signs = product_signs(signs, power_signs(own, int(exponents[v])))
            total = sum_signs(total, signs)
            if total == ANY:
                break
        return total

    def take(self, step: Step) -> None:
        match step:
            case Sign():
                self._learn(step.label, step.value, self.sign(step.value) & self.sign_by(step))
            case Suppose(label, relation, steps):
                inside = self.branch()
                inside.suppose(label, relation)
                inside.refute(steps)
                self.suppose(label, relation.negated())
            case Define(label, spare, value):
                require(spare in self.spare, "a definition needs a spare name")
                self.signs[spare] = self.sign(value)
                self.spare.remove(spare)
                self._learn(label, spare - value, EQ.signs)
            case Solve(variable, zero):
                require(variable in self.ring.index and variable in self.signs, "it is no variable")
                require(self.sign(zero) <= EQ.signs, "what is solved is not known to be zero")
                v, solution = self.ring.index[variable], self.ring.value(variable - zero)
                require(v not in self.ring.solved and not solution.has(v), "it is not solved")
                self.ring.solve(v, solution)
            case Line(labels):
                require(self._is_empty_line(labels), "the facts in one variable can all hold")
                self.is_contradictory = True
            case Evaluate(label):
                allowed = self.sign(fact(label))
                require(constants.sign(self.ring.facts[label]) not in allowed, "the fact is true")
                self.is_contradictory = True

    def suppose(self, label: int, relation: Relation) -> None:
        self._learn(label, relation.gap, self.sign(relation.gap) & relation.signs)

    def sign_by(self, step: Sign) -> Signs:
        factor, plus, value = self.sign(step.factor), self.sign(step.plus), self.ring.value
        rest = value(step.value) * value(step.factor) ** -1 - value(step.plus)
        below = self.evident(rest.den)
        # The value and `plus` are defined, so only the factor can give the rest a pole.
        if 0 in below and 0 in factor and not rest.den.gcd(value(step.factor).num).is_constant():
            return ANY
        return product_signs(
            factor, sum_signs(plus, product_signs(self.evident(rest.num), below - {0}))
        )

    def _is_empty_line(self, labels: Iterable[int]) -> bool:
        values = [(self.ring.value(fact(k)), self.sign(fact(k))) for k in labels]
        used = [v for v in range(len(self.ring.variables)) if any(r.has(v) for r, _ in values)]
        require(len(used) == 1, "the facts are not in one variable")
        return line.is_empty([(_univariate(ratio, used[0]), signs) for ratio, signs in values])

    def refute(self, steps: Iterable[Step]) -> None:
        for step in steps:
            self.take(step)
        require(self.is_contradictory, "the steps reach no contradiction")


def _univariate(ratio: Ratio, v: int) -> fmpq_poly:
    """A polynomial with the same sign, wherever the ratio is defined."""
    p = ratio.num * ratio.den
    dense = [fmpq(0)] * (int(p.degrees()[v]) + 1)
    for exponents, coefficient in p.terms():
        dense[exponents[v]] = coefficient
    return fmpq_poly(dense)
