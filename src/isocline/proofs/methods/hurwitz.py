"""Local stability, by the conditions of Routh and Hurwitz on each block of the Jacobian."""

from collections.abc import Iterator, Sequence
from itertools import islice

from isocline.algebra.matrices import blocks
from isocline.proofs.exact import Place, are_true
from isocline.proofs.methods.table import proves, refutes
from isocline.proofs.setting import Setting
from isocline.proofs.spectra import rightmost
from isocline.verify.checker import Proof
from isocline.verify.goals import Has, Not, Property
from isocline.verify.relations import LT, Relation
from isocline.verify.rules.linear import Contrary, Hurwitz
from isocline.verify.statements import Statement, jacobian

_EXAMPLES = 6  # a test that is negative at so many is worth the try at a proof


@proves(Property.STABLE)
def stable(setting: Setting) -> Proof | None:
    return setting.complete(Hurwitz(_triangular(setting.statement)))


@proves(Property.UNSTABLE)
def unstable(setting: Setting) -> Proof | None:
    """One test that is always negative, or else several of which one always is."""
    rule = Hurwitz(_triangular(setting.statement))
    examples = list(islice(setting.examples(), _EXAMPLES))
    culprits = []
    for b, block in sorted(enumerate(rule.blocks), key=lambda pair: len(pair[1])):
        for tests in _suspected_tests(setting.statement, rule, block, examples):
            culprits.append((b, *tests))
    fewest_first = sorted(dict.fromkeys(culprits), key=len)
    return setting.complete_any(Hurwitz(rule.blocks, tests) for tests in fewest_first)


@refutes(Property.STABLE, Property.UNSTABLE, Property.GLOBALLY_STABLE)
def contrary(setting: Setting) -> Proof | None:
    """At numbers: the equilibrium is otherwise than claimed, if floating point says so."""
    statement = setting.statement
    leading = rightmost(statement)
    if leading is None:
        return None
    is_claimed_stable = statement.goal != Not(Has(Property.UNSTABLE))
    if is_claimed_stable == (leading.real < 0):
        return None
    if statement.goal == Not(Has(Property.GLOBALLY_STABLE)):
        return setting.complete(Contrary(setting.interior_start()))
    return setting.complete(Contrary())


def _triangular(statement: Statement) -> tuple[tuple[str, ...], ...]:
    """The blocks, in an order in which none depends on a later one."""
    states = list(statement.reduced)
    matrix = jacobian(statement.reduced, statement.equilibrium)
    depends = [[not entry.is_zero for entry in row] for row in matrix]
    waiting, ordered = list(blocks(depends)), []

    def is_ready(block: Sequence[int]) -> bool:
        others = [j for other in waiting for j in other if j not in block]
        return not any(depends[i][j] for i in block for j in others)

    while waiting:
        block = next(filter(is_ready, waiting))
        ordered.append(tuple(states[i] for i in block))
        waiting.remove(block)
    return tuple(ordered)


def _suspected_tests(
    statement: Statement, rule: Hurwitz, block: tuple[str, ...], examples: Sequence[Place]
) -> Iterator[Sequence[int]]:
    """Sets of a block's tests, by their numbers, of which one is negative at each example."""
    coefficients, conditions = rule.tests(statement, block)
    every = [*coefficients, *conditions]
    # The first and the last condition are coefficients, and so are all for a block of two.
    distinct = [*coefficients, *conditions[1:-1]] if len(block) > 2 else coefficients
    numbers = [every.index(test) for test in distinct]
    negative = []
    for place in examples:
        negative.append({k for k in numbers if are_true([Relation(every[k], LT)], place)})
    for k in numbers:
        if all(k in own for own in negative):
            yield [k]
    if len(block) > 1 and all(negative):
        yield numbers[: len(block)]  # the coefficients alone are shorter
        yield numbers
