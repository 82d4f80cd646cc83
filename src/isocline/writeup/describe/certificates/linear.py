"""The words for stability by the linearisation, and for what it rules out."""

from collections.abc import Iterable

from isocline.phrases import Row, say
from isocline.proofs.spectra import rightmost
from isocline.symbolic.tidy import size
from isocline.verify.checker import Proof
from isocline.verify.constants import is_true
from isocline.verify.goals import Eventually, Has, Not, Property
from isocline.verify.rules.linear import Contrary, Hurwitz, OtherEnd
from isocline.verify.statements import placed
from isocline.verify.terms import Term
from isocline.writeup.describe.certificates.writer import Steps, Writer, told

_LONGEST = 60  # symbols of a condition that is displayed: about two lines
_DIGITS = 4  # of an eigenvalue, which only illustrates


@told.register
def _hurwitz(rule: Hurwitz, writer: Writer) -> Steps:
    if writer.statement.goal == Has(Property.UNSTABLE):
        return _unstable(rule, writer)
    return _stable(rule, writer)


def _stable(rule: Hurwitz, writer: Writer) -> Steps:
    for block in rule.blocks:
        _, conditions = rule.tests(writer.statement, block)
        if len(block) == 1:
            yield say("The eigenvalue of {} is negative.", writer.symbols(block))
            yield from _signs([-conditions[0]], "<", writer)
        else:
            yield say("The block of {} meets Hurwitz's conditions.", writer.symbols(block))
            yield from _signs(conditions, ">", writer)
    yield ("So every eigenvalue has a negative real part.",)


def _unstable(rule: Hurwitz, writer: Writer) -> Steps:
    block_number, *test_numbers = rule.culprits
    block = rule.blocks[block_number]
    coefficients, conditions = rule.tests(writer.statement, block)
    tests = [[*coefficients, *conditions][k] for k in test_numbers]
    if len(block) == 1:
        yield say("The eigenvalue of {} is positive.", writer.symbols(block))
        yield from _signs([-coefficients[0]], ">", writer)
    elif len(tests) == 1:
        yield say(
            "The block of {} has an eigenvalue with positive real part, since one of Hurwitz's "
            "conditions is reversed.",
            writer.symbols(block),
        )
        yield from _signs(tests, "<", writer)
    else:
        yield say(
            "If the block of {} had no eigenvalue with positive real part, none of its "
            "coefficients and Hurwitz determinants would be negative.",
            writer.symbols(block),
        )
        yield from _signs(tests, ">=", writer)
        yield ("Those conditions contradict one another.",)


def _signs(terms: Iterable[Term], sign: str, writer: Writer) -> Steps:
    """Those that are short enough to read."""
    for e in map(writer.tidied, terms):
        if size(e) < _LONGEST:
            yield Row(e, 0, sign)


@told.register
def _contrary(rule: Contrary, writer: Writer) -> Steps:
    statement = writer.statement
    leading = rightmost(statement) or 0j
    real, imaginary = (float(f"{part:.{_DIGITS}g}") for part in (leading.real, abs(leading.imag)))
    yield say(
        "The equilibrium {} is {}, by Hurwitz's conditions. Its rightmost eigenvalue is about {}.",
        writer.place(statement.equilibrium),
        "stable" if statement.goal == Not(Has(Property.UNSTABLE)) else "unstable",
        complex(real, imaginary),
    )
    for _, proof in writer.parts:
        if isinstance(proof, Proof) and isinstance(proof.rule, Hurwitz) and proof.rule.culprits:
            block = proof.rule.blocks[proof.rule.culprits[0]]
            if all(statement.equilibrium[x].is_zero for x in block):
                yield say("It is invaded by {}.", writer.symbols(block))


@told.register
def _other_end(rule: OtherEnd, writer: Writer) -> Steps:
    point = writer.place(rule.point)
    if rule.start is None:
        yield say("The solution that starts at the interior equilibrium {} stays there.", point)
    else:
        yield say(
            "The equilibrium {} is stable, so interior solutions that start near it end there.",
            point,
        )
    match writer.statement.goal:
        case Not(Eventually(bounds)):
            for bound in placed(bounds, rule.point):
                if not is_true(bound):
                    sides = map(writer.names.number, (bound.left, bound.right))
                    yield say("There the left side is {}, and the right side {}.", *sides)
