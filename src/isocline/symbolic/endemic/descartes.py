"""The signs of a polynomial's coefficients -> its number of positive roots, case by case."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from isocline.symbolic.coordinates import Sign

_MOST_OPEN_SIGNS = 3  # sixteen rows; a longer table is not read


@dataclass(frozen=True)
class Case:
    signs: tuple[int, ...]
    """From the highest power down. The last is that of 1 - R0."""

    @property
    def is_above_threshold(self) -> bool:
        return self.signs[-1] < 0

    @property
    def counts(self) -> tuple[int, ...]:
        """Descartes' rule: the changes of sign less an even number, with multiplicity."""
        changes = sum(a != b for a, b in pairwise(sign for sign in self.signs if sign))
        return tuple(range(changes % 2, changes + 1, 2))


def cases(signs: Sequence[Sign]) -> tuple[Case, ...]:
    """Each way to fill in the open signs, on each side of R0 = 1. Empty if there are too many."""
    if signs.count(None) > _MOST_OPEN_SIGNS:
        return ()
    choices = [(1, -1) if sign is None else (sign,) for sign in signs]
    return tuple(Case((*upper, last)) for last in (1, -1) for upper in product(*choices))
