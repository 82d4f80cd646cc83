"""The level set on which a closed system is judged."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

import sympy as sp

from isocline.algebra.matrices import echelon
from isocline.algebra.ring import Ring, factored, is_zero
from isocline.model import Model
from isocline.model.calculus import along
from isocline.model.expressions import is_defined
from isocline.names import STAR, fresh
from isocline.symbolic.conservation import laws
from isocline.symbolic.field import Field
from isocline.symbolic.tidy import shapes

_MOST_STATES = 12  # for an elimination with parameters in its entries


@dataclass(frozen=True)
class Level:
    dependent: Mapping[sp.Symbol, sp.Expr]
    """Some states, in terms of the others."""
    stated: tuple[sp.Rel, ...]
    """The equalities of a claim that were taken as totals."""
    positive: tuple[sp.Symbol, ...]
    """New symbols for the sums of states that nothing fixes."""
    is_declared: bool
    """Whether the author gave a total, as opposed to a start that has one."""
    is_arbitrary: bool
    """Whether it stands for every level set."""

    def totals(self, sums: Mapping[sp.Symbol, sp.Expr]) -> dict[sp.Symbol, sp.Expr]:
        """The value here of each sum of states that is constant here."""
        values = {
            symbol: sp.expand(total.xreplace(self.dependent)) for symbol, total in sums.items()
        }
        return {
            s: value for s, value in values.items() if not sums[s].free_symbols & value.free_symbols
        }


def _eliminating(
    dependent: dict[sp.Symbol, sp.Expr], gap: sp.Expr, states: Sequence[sp.Symbol]
) -> dict[sp.Symbol, sp.Expr]:
    """With one more state, the last, fixed by gap = 0; unchanged if that says nothing new."""
    gap = sp.expand(gap.xreplace(dependent))
    for x in reversed(states):
        if gap.has(x):
            value = sp.expand(x - gap / gap.diff(x))
            return {y: sp.expand(e.xreplace({x: value})) for y, e in dependent.items()} | {x: value}
    return dependent


def _is_kept(
    gap: sp.Expr, rates: Mapping[sp.Symbol, sp.Expr], dependent: dict[sp.Symbol, sp.Expr]
) -> bool:
    """Whether gap = 0 is a plane that solutions do not leave."""
    states = tuple(rates)
    if not gap.has(*states) or not all(sp.expand(gap.diff(x)).is_Rational for x in states):
        return False
    rate = along(gap, rates).xreplace(_eliminating(dependent, gap, states))
    return is_defined(rate) and is_zero(rate)


def _size(
    model: Model, total: sp.Expr, symbols: Sequence[sp.Symbol], is_only: bool
) -> sp.Expr | None:
    """What a conserved total is, by the start; or the constant that a paper calls N."""
    start = sp.expand(total.xreplace(model.initial))
    is_known = not start.has(*model.states)
    if is_known and not start.is_number:
        return start
    unused = [p for p in model.parameters if not any(rate.has(p) for rate in model.rhs)]
    named = [s for s in (*symbols, *model.parameters) if s.name == "N" and is_only]
    for symbol in named:
        if not is_known or model.values.get(symbol, start) == start:
            return symbol
    matching = [p for p in unused if model.values.get(p) == start]
    if len(matching) == 1:
        return matching[0]
    return start if is_known else None


def _weighted_by_parameters(rates: Mapping[sp.Symbol, sp.Expr], known: int) -> list[sp.Expr]:
    """Conserved sums such as S + x/Y, if there are more than the `known` plain ones."""
    states = tuple(rates)
    if len(states) > _MOST_STATES:
        return []
    variables = (*states, sp.Symbol("t"))
    terms = [shapes(rate, variables) for rate in rates.values()]
    rows = [[own.get(shape, sp.S.Zero) for own in terms] for shape in dict.fromkeys(chain(*terms))]
    ring = Ring((), [c for row in rows for c in row])
    # The first states come last, so that they are the free unknowns, and get the weight 1.
    pivots = echelon([[ring.ratio(c) for c in reversed(row)] for row in rows], len)
    free = [j for j in range(len(states)) if j not in pivots]
    if len(free) <= known:
        return []
    backwards = states[::-1]
    return [
        backwards[j] - sp.Add(*(ring.factored(row[j]) * backwards[k] for k, row in pivots.items()))
        for j in free
    ]


def level_set(
    model: Model,
    rates: Mapping[sp.Symbol, sp.Expr],
    equalities: Sequence[sp.Rel],
    symbols: Sequence[sp.Symbol],
) -> Level:
    """From the model's totals, a claim's equalities, and the sums that the equations conserve."""
    states, dependent = model.states, dict[sp.Symbol, sp.Expr]()
    for total in model.totals:
        dependent = _eliminating(dependent, total.lhs - total.rhs, states)
    stated = []
    for equality in equalities:
        unstarred = {
            s: sp.Symbol(s.name.removesuffix(STAR))
            for s in equality.free_symbols
            if s.name.endswith(STAR)
        }
        gap = (equality.lhs - equality.rhs).xreplace(unstarred)
        if (
            _is_kept(gap, rates, dependent)
            and (more := _eliminating(dependent, gap, states)) != dependent
        ):
            dependent = more
            stated.append(equality)
    is_declared, is_arbitrary, positive = bool(dependent), not dependent, []
    conserved = [law.total(states) for law in laws(Field.of(rates, model.positive))]
    conserved += _weighted_by_parameters(rates, len(conserved))
    stem = fresh("NTC", [*states, *model.parameters, *symbols])
    for k, total in enumerate(conserved, 1):
        if not factored(total.xreplace(dependent)).has(*states):
            continue
        size = _size(model, total, symbols, len(conserved) == 1)
        is_arbitrary &= size is None
        if size is None:
            size = sp.Symbol(f"{stem}{k}" if conserved[1:] else stem)
            if total.xreplace({s: sp.Dummy(positive=True) for s in model.positive}).is_positive:
                positive.append(size)
        dependent = _eliminating(dependent, total - size, states)
    return Level(dependent, tuple(stated), tuple(positive), is_declared, is_arbitrary)
