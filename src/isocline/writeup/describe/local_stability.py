"""A family's linearisation and its thresholds -> blocks."""

from collections.abc import Iterator, Sequence

import sympy as sp

from isocline.phrases import Ordered, Phrase, Row, say
from isocline.symbolic.coordinates import is_positive
from isocline.symbolic.criteria import Criterion
from isocline.symbolic.family import Stems
from isocline.symbolic.linearisation import Block as JacobianBlock
from isocline.symbolic.linearisation import Linearisation
from isocline.symbolic.stability import coefficient_names
from isocline.symbolic.thresholds import Crossing, Threshold
from isocline.symbolic.tidy import size
from isocline.writeup.describe.named_matrix import matrix_blocks
from isocline.writeup.describe.words import verdict
from isocline.writeup.document import Block, Formulas, Heading, Tex

_LONGEST_IN_A_SENTENCE = 10  # symbols; a longer eigenvalue is displayed
_MOST_SOLUTIONS = 4  # of one threshold: they all say the same, so the shortest are enough
_CROSSINGS = {
    Crossing.FOLD: "A fold (or a pitchfork)",
    Crossing.BRANCH: "An exchange of stability",
    Crossing.HOPF: "A Hopf bifurcation",
}


def stability_blocks(
    linearisation: Linearisation, label: sp.Symbol, stems: Stems
) -> Iterator[Block]:
    """For the family named `label`."""
    yield Heading(3, ("Local stability",))
    uses_entries = any(None in block.explicit for block in linearisation.blocks)
    yield from matrix_blocks(
        sp.Symbol(stems.entry), linearisation.jacobian, stems.entry, uses_entries
    )
    if len(linearisation.blocks) > 1:
        yield ("The characteristic polynomial has one factor for each diagonal block.",)
    for block in linearisation.blocks:
        if len(block.states) == 1:
            yield from _eigenvalue(block, stems)
        else:
            yield from _factor(block, stems)
            yield from _hurwitz(block, stems)
    if linearisation.verdict is not None:
        yield say("So {} is {} wherever it exists.", label, verdict(linearisation.verdict))


def criterion_blocks(criterion: Criterion | None, label: sp.Symbol) -> Iterator[Block]:
    """The conclusion for the family named `label`."""
    if criterion is None:
        return
    for invasion in criterion.invasions:
        yield say("The invasion number of {} at {} is", list(invasion.states), label)
        yield Formulas([Row(invasion.name, invasion.formula)])
    words = say("So {} is locally asymptotically stable if {}", label, _below_one(criterion))
    for block in criterion.blocks:
        words += say(" and the condition on {} holds", _in_words(block))
    above = [sp.Gt(number, 1, evaluate=False) for number in criterion.numbers]
    words += say(", and unstable if " + " or ".join("{}" for _ in above), *above)
    if criterion.provided:
        words += say(", provided that {}", list(criterion.provided))
    yield (*words, ".")


def criterion_summary(criterion: Criterion | None) -> Phrase:
    """For a cell of a table."""
    if criterion is None:
        return ("depends",)
    if criterion.blocks:
        return say("needs {}", _below_one(criterion))
    if criterion.provided:
        return say("stable if {} (see below)", _below_one(criterion))
    return say("stable if {}", _below_one(criterion))


def _below_one(criterion: Criterion) -> list[sp.Rel]:
    return [sp.Lt(number, 1, evaluate=False) for number in criterion.numbers]


def _in_words(block: JacobianBlock) -> Phrase:
    if len(block.states) == 1:
        return say("the eigenvalue of {}", block.states[0])
    return say("the block of {}", list(block.states))


def _subject(block: JacobianBlock, noun: str) -> Phrase:
    if block.is_invasion:
        noun = f"invasion {noun}"
    return say("The {} of {}", noun, list(block.states))


def _eigenvalue(block: JacobianBlock, stems: Stems) -> Iterator[Block]:
    """Of a block of one state. It is -a_1."""
    (a1,), (condition,) = block.explicit, block.conditions
    assert a1 is not None
    if condition.sign > 0:
        predicate = "is negative"
    elif condition.sign < 0:
        predicate = "is positive"
    elif a1 == 0:
        predicate = "is zero"
    else:
        predicate = "must be negative"
    subject, eigenvalue = _subject(block, "eigenvalue"), -a1
    if size(eigenvalue) <= _LONGEST_IN_A_SENTENCE:
        yield say("{}, {}, {}.", subject, eigenvalue, predicate)
    else:
        yield say("{} {}:", subject, predicate)
        yield Formulas([Row(sp.Symbol(stems.eigenvalue), eigenvalue)])


def _factor(block: JacobianBlock, stems: Stems) -> Iterator[Block]:
    """Of the characteristic polynomial."""
    n, s = len(block.states), sp.Symbol(stems.eigenvalue)
    a = coefficient_names(stems.coefficient, n)
    polynomial = Ordered(s**n, *(c * s ** (n - k) for k, c in enumerate(a, 1)))
    words = say("{} gives the factor {}", _subject(block, "block"), polynomial)
    if not block.coefficients:
        yield (*words, ".")
        yield say(
            "Each {} is {} times the sum of the block's principal minors of order {}.",
            sp.Symbol(f"{stems.coefficient}_k"),
            Tex("(-1)^k", "(-1)^k"),
            sp.Symbol("k"),
        )
        return
    yield (*words, ", with")
    rows = []
    for name, in_entries, explicit in zip(a, block.coefficients, block.explicit):
        rows.append(Row(name, in_entries if explicit is None else explicit))
    yield Formulas(rows)


def _determinant_name(order: int) -> sp.Symbol:
    return sp.Symbol(f"Delta{order}")


def _hurwitz(block: JacobianBlock, stems: Stems) -> Iterator[Block]:
    n = len(block.states)
    quantities = [condition.quantity for condition in block.conditions]
    # The first and the last are coefficients, which have their names.
    names = [quantities[0], *map(_determinant_name, range(2, n)), quantities[-1]]
    tests = [is_positive(name) for name in names]
    words = say("Its roots lie in the left half-plane if and only if {}", tests)
    determinants = [Row(name, e) for name, e in zip(names, quantities) if name != e]
    if determinants:
        yield (*words, ", with the Hurwitz determinants")
        yield Formulas(determinants)
    else:
        yield (*words, ".")
    if _determinant_name(1) in quantities:  # they were too long to write out
        yield say(
            "Here {} is the leading minor of order {} of the Hurwitz matrix {}.",
            sp.Symbol("Delta_k"),
            sp.Symbol("k"),
            Tex(f"({stems.coefficient}_{{2j-i}})", f"({stems.coefficient}[2j-i])"),
        )
    signs = [condition.sign for condition in block.conditions]
    yield from _decided([test for test, sign in zip(tests, signs) if sign > 0], "always")
    yield from _decided([test for test, sign in zip(tests, signs) if sign < 0], "never")


def _decided(tests: list[sp.Rel], when: str) -> Iterator[Block]:
    if len(tests) == 1:
        yield say("Of these, {} {} holds.", tests, when)
    elif tests:
        yield say("Of these, {} {} hold.", tests, when)


def threshold_blocks(thresholds: Sequence[Threshold]) -> Iterator[Block]:
    if thresholds:
        yield Heading(3, ("Bifurcations",))
    for threshold in thresholds:
        yield from _threshold(threshold)


def _threshold(threshold: Threshold) -> Iterator[Block]:
    words = say("{} needs {}", _CROSSINGS[threshold.kind], _test(threshold))
    if len(threshold.provided) == 1:
        words += say(", with {}", is_positive(threshold.provided[0]))
    elif threshold.provided:
        words += (", with the other conditions met",)
    if not threshold.is_eliminated:
        yield (*words, ".")
        return
    solutions = [Row(p, value) for p, value in threshold.solutions.items()]
    solutions.sort(key=lambda row: size(row.right))
    if len(solutions) > 1:
        yield (*words, ". That is, equivalently,")
    else:
        yield (*words, ". That is,")
    if solutions:
        yield Formulas(solutions[:_MOST_SOLUTIONS])
    else:
        yield Formulas([Row(threshold.condition, 0)])


def _test(threshold: Threshold) -> Phrase:
    """What is zero at it."""
    states, name = threshold.block.states, threshold.in_coefficients
    if len(states) == 1:
        return say("the eigenvalue of {} to be zero", states[0])
    if not name.is_Symbol:
        name = _determinant_name(len(states) - 1)
    return say("{} in the block of {}", sp.Eq(name, 0, evaluate=False), list(states))
