"""A model and a claim's equalities -> the level set on which a closed system is judged.

Each total fixes one state in terms of the others. It comes from the model's `totals`, from an
equality of the claim that the flow keeps, or from a sum that the equations conserve.
"""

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

Rates = Mapping[sp.Symbol, sp.Expr]
Dependent = dict[sp.Symbol, sp.Expr]

_MOST_STATES = 12  # with more, an elimination with parameters in its entries swells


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
        constant = {}
        for symbol, total in sums.items():
            value = sp.expand(total.xreplace(self.dependent))
            if total.free_symbols.isdisjoint(value.free_symbols):
                constant[symbol] = value
        return constant


def level_set(
    model: Model, rates: Rates, equalities: Sequence[sp.Rel], symbols: Sequence[sp.Symbol]
) -> Level:
    """`symbols` are a paper's own constants, one of which may be its name for a total."""
    states = model.states
    dependent, stated = _declared(model, rates, equalities)
    is_declared = bool(dependent)
    is_arbitrary = not is_declared
    positive = []
    conserved = [law.total(states) for law in laws(Field.of(rates, model.positive))]
    conserved += _weighted_by_parameters(rates, len(conserved))
    for total, new_symbol in zip(conserved, _new_symbols(model, symbols, len(conserved))):
        if not factored(total.xreplace(dependent)).has(*states):
            continue  # the totals before it have fixed it
        size = _size(model, total, symbols, is_only=len(conserved) == 1)
        if size is None:
            size = new_symbol
            if _is_positive_sum(model, total):
                positive.append(size)
        else:
            is_arbitrary = False
        dependent = _eliminating(dependent, total - size, states)
    return Level(dependent, tuple(stated), tuple(positive), is_declared, is_arbitrary)


def _declared(
    model: Model, rates: Rates, equalities: Sequence[sp.Rel]
) -> tuple[Dependent, list[sp.Rel]]:
    """The states that the author's own totals fix, and the equalities that are among those."""
    dependent: Dependent = {}
    for total in model.totals:
        dependent = _eliminating(dependent, total.lhs - total.rhs, model.states)
    stated = []
    for equality in equalities:
        gap = _unstarred(equality.lhs - equality.rhs)
        if not _is_invariant_plane(gap, rates, dependent):
            continue
        more = _eliminating(dependent, gap, model.states)
        if more != dependent:
            dependent = more
            stated.append(equality)
    return dependent, stated


def _unstarred(e: sp.Expr) -> sp.Expr:
    """S* + I* = N, said of an equilibrium, names the level set S + I = N."""
    starred = [s for s in e.free_symbols if s.name.endswith(STAR)]
    return e.xreplace({s: sp.Symbol(s.name.removesuffix(STAR)) for s in starred})


def _eliminating(dependent: Dependent, gap: sp.Expr, states: Sequence[sp.Symbol]) -> Dependent:
    """With one more state, the last, fixed by gap = 0; unchanged if that says nothing new."""
    gap = sp.expand(gap.xreplace(dependent))
    for x in reversed(states):
        if gap.has(x):
            value = sp.expand(x - gap / gap.diff(x))
            earlier = {y: sp.expand(e.xreplace({x: value})) for y, e in dependent.items()}
            return earlier | {x: value}
    return dependent


def _is_invariant_plane(gap: sp.Expr, rates: Rates, dependent: Dependent) -> bool:
    """Whether gap = 0 is a plane that solutions do not leave."""
    states = tuple(rates)
    if not gap.has(*states):
        return False
    if not all(sp.expand(gap.diff(x)).is_Rational for x in states):
        return False
    rate = along(gap, rates).xreplace(_eliminating(dependent, gap, states))
    return is_defined(rate) and is_zero(rate)


def _new_symbols(model: Model, symbols: Sequence[sp.Symbol], count: int) -> list[sp.Symbol]:
    """N, or N1, N2, ..., for totals whose sizes nothing gives."""
    stem = fresh("NTC", [*model.states, *model.parameters, *symbols])
    if count == 1:
        return [sp.Symbol(stem)]
    return [sp.Symbol(f"{stem}{k}") for k in range(1, count + 1)]


def _is_positive_sum(model: Model, total: sp.Expr) -> bool:
    signed = {s: sp.Dummy(positive=True) for s in model.positive}
    return bool(total.xreplace(signed).is_positive)


def _size(
    model: Model, total: sp.Expr, symbols: Sequence[sp.Symbol], is_only: bool
) -> sp.Expr | None:
    """What a conserved total is, as a symbol if there is one. None if nothing says."""
    start = sp.expand(total.xreplace(model.initial))
    is_known = not start.has(*model.states)
    if is_known and not start.is_number:
        return start
    if is_only:  # a paper calls its one total N, unless the start contradicts that
        for symbol in (*symbols, *model.parameters):
            if symbol.name == "N" and (not is_known or model.values.get(symbol, start) == start):
                return symbol
    unused = [p for p in model.parameters if not sp.Tuple(*model.rhs).has(p)]
    matching = [p for p in unused if model.values.get(p) == start]
    if len(matching) == 1:
        return matching[0]
    if is_known:
        return start
    return None


def _weighted_by_parameters(rates: Rates, plain_count: int) -> list[sp.Expr]:
    """Conserved sums such as S + x/Y, if there are more of them than of the plain ones.

    The weights are the kernel of a matrix with a row for each shape of term in the rates.
    """
    if len(rates) > _MOST_STATES:
        return []
    # The first states come last, so that they are the free unknowns, and get the weight 1.
    backwards = tuple(reversed(rates))
    variables = (*rates, sp.Symbol("t"))
    terms = {x: shapes(rate, variables) for x, rate in rates.items()}
    every_shape = dict.fromkeys(chain(*terms.values()))
    rows = [[terms[x].get(shape, sp.S.Zero) for x in backwards] for shape in every_shape]
    ring = Ring((), chain(*rows))
    pivots = echelon([list(map(ring.ratio, row)) for row in rows], len)
    free = [j for j in range(len(backwards)) if j not in pivots]
    if len(free) <= plain_count:
        return []
    sums = []
    for j in free:
        others = [ring.factored(row[j]) * backwards[k] for k, row in pivots.items()]
        sums.append(backwards[j] - sp.Add(*others))
    return sums
