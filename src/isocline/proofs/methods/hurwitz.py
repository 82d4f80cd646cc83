"""Local stability, by the conditions of Routh and Hurwitz on each block of the Jacobian."""

from typing import Any

import numpy as np
import sympy as sp

from isocline.algebra.floats import approximate
from isocline.algebra.matrices import blocks
from isocline.proofs.names import approximately
from isocline.proofs.samples import Margin
from isocline.proofs.setting import Setting, are_true
from isocline.verify.checker import Proof
from isocline.verify.goals import Has, Not, Property
from isocline.verify.refusal import Refused
from isocline.verify.relations import LT, Relation
from isocline.verify.rules.linear import Contrary, Hurwitz
from isocline.verify.statements import Statement, jacobian


def triangular(statement: Statement) -> tuple[tuple[str, ...], ...]:
    """The blocks, in an order in which none depends on a later one."""
    states = list(statement.reduced)
    pattern = [
        [not e.is_zero for e in row] for row in jacobian(statement.reduced, statement.equilibrium)
    ]
    waiting, ordered = blocks(pattern), []
    while waiting:
        later = {j for block in waiting for j in block}
        first = next(
            b for b in waiting if not any(pattern[i][j] for i in b for j in later - set(b))
        )
        ordered.append(tuple(states[i] for i in first))
        waiting.remove(first)
    return tuple(ordered)


def stable(setting: Setting) -> Proof | None:
    return setting.complete(Hurwitz(triangular(setting.statement)))


def unstable(setting: Setting) -> Proof | None:
    """One test that is negative at every example, or else several of which one always is."""
    statement = setting.statement
    rule = Hurwitz(triangular(statement))
    examples = [place for place, _ in zip(setting.examples(), range(6))]
    candidates: list[tuple[int, ...]] = []
    for b, block in sorted(enumerate(rule.blocks), key=lambda pair: len(pair[1])):
        coefficients, conditions = rule.tests(statement, block)
        tests = [*coefficients, *conditions[1:-1]] if len(block) > 2 else coefficients
        indices = [[*coefficients, *conditions].index(test) for test in tests]
        negative = [
            {k for k, test in zip(indices, tests) if are_true([Relation(test, LT)], place)}
            for place in examples
        ]
        candidates += [(b, k) for k in indices if all(k in each for each in negative)]
        if len(block) > 1 and all(negative):
            candidates += [(b, *indices[: len(block)]), (b, *indices)]
    for culprits in sorted(dict.fromkeys(candidates), key=len):
        if proof := setting.complete(Hurwitz(rule.blocks, culprits)):
            return proof
    return None


def rightmost(statement: Statement) -> complex | None:
    """In floating point, at an equilibrium that is given in numbers."""
    try:
        matrix = [
            list(map(approximately, row))
            for row in jacobian(statement.reduced, statement.equilibrium)
        ]
    except Refused:
        return None
    if not matrix:  # the totals leave a single point
        return None
    return complex(max(np.linalg.eigvals(np.nan_to_num(matrix)), key=lambda z: z.real))


def contrary(setting: Setting) -> Proof | None:
    statement = setting.statement
    leading = rightmost(statement)
    if leading is None or (leading.real < 0) != (statement.goal == Not(Has(Property.UNSTABLE))):
        return None
    if statement.goal == Not(Has(Property.GLOBALLY_STABLE)):
        return setting.complete(Contrary(setting.interior_start()))
    return setting.complete(Contrary())


def stability_margin(setting: Setting, of_pairs: bool = False) -> Margin:
    """The rightmost real part, relative to the spectrum's size and to its own eigenvalue's.

    `of_pairs` looks at complex pairs alone, and so steers towards a Hopf point.
    """
    rows = jacobian(setting.statement.reduced, setting.statement.equilibrium)
    entries = [sp.S.Zero if e.is_zero else setting.expression(e) for row in rows for e in row]

    def margin(known: dict[Any, Any]) -> np.ndarray:
        if not entries:  # the totals leave a single point
            return np.array([-1.0])
        values = np.broadcast_arrays(
            *(approximate(e, known) for e in entries), *list(known.values())[:1]
        )
        matrices = np.stack(values[: len(entries)], axis=-1).reshape(-1, len(rows), len(rows))
        spectrum = np.linalg.eigvals(np.nan_to_num(matrices, nan=0, posinf=0, neginf=0))
        sizes = np.abs(spectrum) + 1e-300
        largest = sizes.max(axis=1, keepdims=True)
        if of_pairs:
            # A pair that is far slower than the rest is neutral only by rounding, so that costs.
            growth = spectrum.real / sizes - 0.01 * np.log10(largest / sizes)
            return np.where(spectrum.imag == 0, -1, growth).max(axis=1)
        # By the first alone, a search would only drive the time scales apart.
        scales = (largest, sizes + 1e-6 * largest)
        return np.mean([(spectrum.real / scale).max(axis=1) for scale in scales], axis=0)

    return margin
