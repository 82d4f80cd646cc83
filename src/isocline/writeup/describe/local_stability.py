"""A family's linearisation -> blocks."""

from collections.abc import Iterator

import sympy as sp

from isocline.phrases import Ordered, Phrase, Row, say
from isocline.symbolic.coordinates import is_positive
from isocline.symbolic.criteria import Criterion
from isocline.symbolic.family import Stems
from isocline.symbolic.linearisation import Block as JacobianBlock
from isocline.symbolic.linearisation import Linearisation
from isocline.symbolic.stability import coefficient_names
from isocline.symbolic.tidy import size
from isocline.writeup.describe.named_matrix import matrix_blocks
from isocline.writeup.describe.words import verdict
from isocline.writeup.document import Block, Formulas, Heading, Tex

_LONGEST_IN_A_SENTENCE = 10  # symbols; a longer eigenvalue is displayed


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


def determinant_name(order: int) -> sp.Symbol:
    return sp.Symbol(f"Delta{order}")


def _hurwitz(block: JacobianBlock, stems: Stems) -> Iterator[Block]:
    n = len(block.states)
    quantities = [condition.quantity for condition in block.conditions]
    # The first and the last are coefficients, which have their names.
    names = [quantities[0], *map(determinant_name, range(2, n)), quantities[-1]]
    tests = [is_positive(name) for name in names]
    words = say("Its roots lie in the left half-plane if and only if {}", tests)
    determinants = [Row(name, e) for name, e in zip(names, quantities) if name != e]
    if determinants:
        yield (*words, ", with the Hurwitz determinants")
        yield Formulas(determinants)
    else:
        yield (*words, ".")
    if determinant_name(1) in quantities:  # they were too long to write out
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
