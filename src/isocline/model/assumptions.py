"""What a model assumes -> its conditions on the parameters, and its constant totals."""

from collections.abc import Iterable, Sequence

import sympy as sp

from isocline.errors import InputError
from isocline.model.expressions import symbols_in
from isocline.model.where import put_in
from isocline.names import is_starred, key


def without_totals(
    assumed: Iterable[sp.Rel], states: Sequence[sp.Symbol]
) -> tuple[list[sp.Rel], list[sp.Eq]]:
    """The assumptions that stay, and those that are totals: the equalities that hold a state."""
    conditions, totals = [], []
    for relation in assumed:
        if isinstance(relation, sp.Eq) and relation.has(*states):
            totals.append(relation)
            continue
        has_state = any(s in states or is_starred(s) for s in relation.free_symbols)
        if has_state and isinstance(relation, sp.Eq | sp.Ne):
            raise InputError(
                f"the assumption on {relation.lhs} and {relation.rhs} involves a state",
                "Put it in a claim's `given`, or in a theorem's `region`.",
            )
        conditions.append(relation)
    return conditions, totals


def respelt(assumed: Iterable[sp.Rel], name: sp.Symbol) -> tuple[sp.Rel, ...]:
    """With `name` in place of each of its other spellings."""
    assumed = tuple(assumed)
    spellings = {s: name for s in symbols_in(assumed) if key(s) == key(name)}
    return tuple(put_in(relation, spellings) for relation in assumed)
