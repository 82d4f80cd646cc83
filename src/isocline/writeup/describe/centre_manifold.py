"""The bifurcation at R0 = 1 -> blocks: the null vectors, a and b, and its direction."""

from collections.abc import Iterator, Mapping

import sympy as sp

from isocline.names import key, star
from isocline.phrases import Phrase, Row, assignments, say
from isocline.symbolic.centre_manifold import AtThreshold, Direction
from isocline.symbolic.coordinates import is_positive
from isocline.writeup.describe.words import rounded
from isocline.writeup.document import Block, Formulas


def threshold_blocks(result: AtThreshold) -> Iterator[Block]:
    """With no heading."""
    yield from _critical_value(result)
    yield from _null_vectors(result)
    yield from _coefficients(result)
    yield from _condition(result)
    yield from _at_values(result)


def _at_critical(e: sp.Basic, result: AtThreshold) -> sp.Basic:
    return e.xreplace({result.parameter: star(result.parameter)})


def _rows(formulas: Mapping[sp.Symbol, sp.Expr], result: AtThreshold) -> Formulas:
    return Formulas([Row(name, _at_critical(e, result)) for name, e in formulas.items()])


def _letters(result: AtThreshold) -> tuple[sp.Symbol, sp.Symbol]:
    """a and b, with their authors' initials if the model has an a or a b of its own."""
    model = result.model
    if {"a", "b"}.isdisjoint(map(key, (*model.states, *model.parameters, *model.where))):
        return sp.Symbol("a"), sp.Symbol("b")
    return sp.Symbol("a_CS"), sp.Symbol("b_CS")


def _threshold(result: AtThreshold) -> sp.Eq:
    return sp.Eq(result.symbol, 1, evaluate=False)


def _critical_value(result: AtThreshold) -> Iterator[Block]:
    formulas, critical = result.formulas, star(result.parameter)
    words = say(
        "Take {} as the bifurcation parameter, and let {} be its value at {}.",
        result.parameter,
        critical,
        _threshold(result),
    )
    yield words
    lead: Phrase = ("Write",)
    if formulas.disease_free:
        lead = say("With {} for the disease-free state, write", list(formulas.disease_free))
    yield Formulas(_rows(formulas.names, result).rows, introduced_by=lead)


def _null_vectors(result: AtThreshold) -> Iterator[Block]:
    formulas, critical = result.formulas, star(result.parameter)
    yield say(
        "At {} the Jacobian at the disease-free state has a simple zero eigenvalue. With the "
        "states in the order {}, a right null vector has the components",
        sp.Eq(result.parameter, critical, evaluate=False),
        list(result.model.states),
    )
    yield _rows(formulas.right, result)
    yield ("A left null vector is zero outside the infected states, where it has",)
    yield _rows(formulas.left, result)
    if formulas.critical is not None:
        yield ("The critical value is",)
        yield Formulas([Row(critical, formulas.critical)])


def _coefficients(result: AtThreshold) -> Iterator[Block]:
    a, b = _letters(result)
    yield ("The coefficients of Castillo-Chavez and Song (2004, Theorem 4.1) are",)
    yield _rows({a: result.formulas.a, b: result.formulas.b}, result)


def _condition(result: AtThreshold) -> Iterator[Block]:
    (a, _), condition = _letters(result), result.formulas.backward_if
    subject = say("the bifurcation at {}", _threshold(result))
    if result.formulas.a == 0:
        yield say("Since {} is zero, they do not tell the direction of {}.", a, subject)
    elif condition is sp.true:
        yield say("Since {}, {} is always backward.", is_positive(a), subject)
    elif condition is sp.false:
        yield say("Since {}, {} is always forward.", sp.Lt(a, 0, evaluate=False), subject)
    else:
        yield say("So {} is backward if {}, that is, if", subject, is_positive(a))
        sides = [_at_critical(side, result) for side in condition.args]
        yield Formulas([Row(sides[0], sides[1], condition.rel_op)])
        yield ("It is forward if the inequality is reversed.",)


def _at_values(result: AtThreshold) -> Iterator[Block]:
    if result.critical is None:
        if result.model.values.keys() >= set(result.model.parameters):
            yield say(
                "At the model's other values, no value of {} was found at which {}.",
                result.parameter,
                _threshold(result),
            )
        return
    a, b = _letters(result)
    numbers = {star(result.parameter): result.critical, a: result.a, b: result.b}
    known = {name: rounded(value) for name, value in numbers.items() if value is not None}
    words = say("At the model's values, {}", assignments(known))
    if result.direction is Direction.BACKWARD:
        yield words + say(
            ". The bifurcation is backward: an unstable endemic equilibrium exists for {} just "
            "below 1.",
            result.symbol,
        )
    elif result.direction is Direction.FORWARD:
        yield words + say(
            ". The bifurcation is forward: a stable endemic equilibrium exists for {} just "
            "above 1.",
            result.symbol,
        )
    else:
        yield (*words, ". The bifurcation is degenerate, and the theorem gives no direction.")
