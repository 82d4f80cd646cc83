"""A model -> the flows into, between and out of its compartments.

Each state's rate is exactly its inflows less its outflows. Which terms count as one transfer is
told from their form, which is good enough to choose what to draw.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias

import sympy as sp

from isocline.budget import spend
from isocline.model import Model
from isocline.symbolic.tidy import shapes

_SMALL = sp.Rational(1, 10)  # for each parameter, to tell a gain from a loss: 1 - p is a gain
_MOST_RECEIVERS = 8  # of one term, since each subset of them is tried

End: TypeAlias = sp.Symbol | None
"""A state, or the outside."""


@dataclass(frozen=True)
class Flow:
    source: End
    target: End
    rate: sp.Expr


def flows(model: Model) -> list[Flow]:
    """One for each pair of ends, in the names of the model's `where`."""
    varying = [name for name, e in model.meanings.items() if e.has(*model.states)]
    terms: dict[sp.Expr, dict[sp.Symbol, sp.Expr]] = {}
    for x in model.states:
        for shape, coefficient in shapes(model.written[x], [*model.states, *varying]).items():
            if coefficient != 0:
                terms.setdefault(shape, {})[x] = coefficient
    rates: dict[tuple[End, End], sp.Expr] = {}
    for shape, coefficients in terms.items():
        for source, target, coefficient in _of_one_shape(shape, coefficients):
            rates[source, target] = rates.get((source, target), 0) + coefficient * shape
    return [Flow(source, target, rate) for (source, target), rate in rates.items()]


def _of_one_shape(
    shape: sp.Expr, coefficients: Mapping[sp.Symbol, sp.Expr]
) -> Iterator[tuple[End, End, sp.Expr]]:
    losses = {x: -c for x, c in coefficients.items() if _is_negative(c)}
    gains = {x: c for x, c in coefficients.items() if x not in losses}
    for source, loss in losses.items():
        if shape.has(source) or shape == 1:
            targets = _receivers(loss, gains)
        else:
            targets = ()
        for target in targets:
            gain = gains.pop(target)
            loss = sp.expand(loss - gain)
            yield source, target, gain
        if loss != 0:
            yield source, None, loss
    for target, gain in gains.items():
        yield None, target, gain


def _receivers(loss: sp.Expr, gains: Mapping[sp.Symbol, sp.Expr]) -> tuple[sp.Symbol, ...]:
    """Those whose gains leave the least of the loss. A product, as a virus is, adds to it."""
    candidates = list(gains)[:_MOST_RECEIVERS]
    rests = {}
    for size in range(len(candidates), -1, -1):
        for subset in combinations(candidates, size):
            spend()
            rest = sp.expand(loss - sum(gains[x] for x in subset))
            if not subset or not _is_negative(rest):
                rests[subset] = len([term for term in sp.Add.make_args(rest) if term != 0])
    return min(rests, key=lambda subset: rests[subset])


def _is_negative(coefficient: sp.Expr) -> bool:
    at_small = coefficient.xreplace(dict.fromkeys(coefficient.free_symbols, _SMALL))
    if at_small == 0:  # as for b - d
        return bool(coefficient.could_extract_minus_sign())
    return bool(at_small.is_negative)
