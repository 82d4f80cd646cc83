"""The pattern of a sparse matrix -> two programmes, which factor it and solve with it.

They are lists of operations on numbered cells: first the right-hand side, then the diagonal, then
the other entries. The pivots are on the diagonal, in the order of least degree (Markowitz 1957). An
implicit method can do without pivoting: a poor pivot only slows Newton's iteration, and the shorter
step that follows makes the diagonal dominant.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum


class Operation(IntEnum):
    SUBTRACT = 0
    """target -= a b."""
    MULTIPLY = 1
    """target = a b."""
    INVERT = 2
    """target = 1/a."""


Instruction = tuple[Operation, int, int, int]
"""The operation, the target, a and b."""


@dataclass(frozen=True)
class Elimination:
    cells: dict[tuple[int, int], int]
    """Of each entry, those that fill in included."""
    factoring: list[Instruction]
    solving: list[Instruction]


def eliminate(pattern: Sequence[set[int]]) -> Elimination:
    """`pattern` has the columns that may be other than zero in each row."""
    n = len(pattern)
    cells = {(i, i): n + i for i in range(n)}
    rows = {i: set(columns) - {i} for i, columns in enumerate(pattern)}
    columns: dict[int, set[int]] = {j: set() for j in range(n)}

    def enter(i: int, j: int) -> int:
        if i != j:
            rows[i].add(j)
            columns[j].add(i)
        return cells.setdefault((i, j), n + len(cells))

    for i in range(n):
        for j in sorted(rows[i]):
            enter(i, j)
    factoring: list[Instruction] = []
    forward: list[Instruction] = []
    backward: list[Instruction] = []
    while rows:
        k = min(rows, key=lambda i: len(rows[i]) * len(columns[i]))
        right, below, pivot = sorted(rows.pop(k)), sorted(columns.pop(k)), cells[k, k]
        for j in right:
            columns[j].remove(k)
        factoring.append((Operation.INVERT, pivot, pivot, pivot))
        for i in below:
            rows[i].remove(k)
            ratio = cells[i, k]
            factoring.append((Operation.MULTIPLY, ratio, ratio, pivot))
            factoring += [(Operation.SUBTRACT, enter(i, j), ratio, cells[k, j]) for j in right]
            forward.append((Operation.SUBTRACT, i, ratio, k))
        # These are run in the opposite order.
        backward.append((Operation.MULTIPLY, k, k, pivot))
        backward += [(Operation.SUBTRACT, k, cells[k, j], j) for j in right]
    return Elimination(cells, factoring, [*forward, *reversed(backward)])
