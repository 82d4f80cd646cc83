"""A wrong formula and the truth -> the one small change that would make it right, if there is one.

Every small change at every place is tried in floating point, at a few points. Those that fit are
then tested exactly, the most plausible first.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto

import numpy as np
import sympy as sp

from isocline import budget
from isocline.algebra.floats import approximate, combined
from isocline.claims.corrections.misprint import Mend, Misprint, points
from isocline.claims.facts.formulas import Renaming, SmallChange
from isocline.claims.finding import Slip
from isocline.model.expressions import is_defined, symbols_in
from isocline.names import natural
from isocline.proofs.locus import Arithmetic
from isocline.proofs.samples import Sample
from isocline.symbolic.tidy import size

Values = dict[sp.Basic, np.ndarray]
"""Of symbols and formulas, each at all of the points."""

_LONGEST = 400  # symbols; the number of changes grows as this times the number of names
_POINTS = 6  # a wrong change that fits so many is rare, and costs only an exact test
_TOLERANCE = 1e-9  # relative: it lets cancellation take seven of a float's digits
_NEAR_ZERO = 1e-3  # below it the tolerance is absolute, since the truth may be zero
_MOST_TESTED = 4  # exact tests are dear, and the first nearly always passes
# What a hand loses in differentiating or in completing a square.
_LOST_NUMBERS = [sp.Rational(n) for n in ("2", "1/2", "3", "1/3", "4", "1/4")]


class _Rarity(IntEnum):
    """Of several changes that fit, the commonest is named."""

    SIGN = auto()
    EXTRA_TERM = auto()
    SYMBOL = auto()
    POWER = auto()
    LOST_FACTOR = auto()
    LOST_DIVISOR = auto()


@dataclass(frozen=True)
class _Edit:
    """It multiplies a part of the formula by `factor`, or else puts `replacement` in its place."""

    slip: Slip
    rarity: _Rarity
    factor: sp.Expr | None = None
    replacement: sp.Expr | None = None

    def of(self, part: sp.Expr) -> sp.Expr:
        if self.factor is None:
            return self.replacement
        return part * self.factor

    def value(self, part: sp.Expr, values: Values) -> np.ndarray:
        """That of `of(part)`, without the cost of building it."""
        if self.factor is None:
            return approximate(self.replacement, values)
        return approximate(part, values) * approximate(self.factor, values)


@dataclass(frozen=True)
class _Place:
    """A part of a formula, and the way down to it."""

    part: sp.Expr
    path: tuple[tuple[sp.Expr, int], ...] = ()
    """Each expression around it, from the outermost, with the index of the argument to enter."""

    @property
    def is_term(self) -> bool:
        return not self.path or self.path[-1][0].is_Add

    @property
    def is_factor(self) -> bool:
        return bool(self.path) and self.path[-1][0].is_Mul

    def within_term(self) -> "_Place":
        """The same part, as a place in the innermost term that holds it."""
        for depth in reversed(range(len(self.path))):
            if self.path[depth][0].is_Add:
                return _Place(self.part, self.path[depth + 1 :])
        return self

    @property
    def whole(self) -> sp.Expr:
        if not self.path:
            return self.part
        return self.path[0][0]

    def whole_with(self, new: sp.Expr) -> sp.Expr:
        for parent, k in reversed(self.path):
            new = parent.func(*parent.args[:k], new, *parent.args[k + 1 :])
        return new

    def value_with(self, new: np.ndarray, values: Values) -> np.ndarray:
        """That of the whole, if the part had the value `new`."""
        for parent, k in reversed(self.path):
            arguments = [approximate(argument, values) for argument in parent.args]
            arguments[k] = new
            new = combined(parent, arguments)
        return new

    def and_those_inside(self) -> Iterator["_Place"]:
        yield self
        if isinstance(self.part, sp.Piecewise):
            return
        for k, argument in enumerate(self.part.args):
            if not (self.part.is_Pow and argument.is_Number):  # `_edits` changes exponents
                yield from _Place(argument, (*self.path, (self.part, k))).and_those_inside()


def by_one_change(misprint: Misprint, truth: sp.Expr) -> Mend | None:
    meanings = {s: misprint.meaning(s) for s in _symbols_meant(misprint, truth)}
    about = [misprint.meaning(misprint.printed), truth, *meanings.values()]
    tried = points(misprint.setting, about)[-_POINTS:]
    if not tried or size(misprint.printed) > _LONGEST:
        return None
    of_model = _as_arrays(tried)
    of_paper = {s: approximate(meaning, of_model) for s, meaning in meanings.items()}
    with np.errstate(all="ignore"):
        for mend in _fitting(misprint.printed, of_paper, approximate(truth, of_model)):
            if _is_right(misprint, mend.formula, truth):
                return mend
    return None


def _symbols_meant(misprint: Misprint, truth: sp.Expr) -> list[sp.Symbol]:
    """Those that the author may have meant, in the author's spelling."""
    claim, printed = misprint.claim, misprint.printed
    parameters = symbols_in(claim.model.rhs) - set(claim.model.states)
    spelt = {misprint.in_notation(s) for s in truth.free_symbols | parameters}
    defined = claim.notation.used_by(sp.Tuple(printed, claim.context))
    hidden = {s.name for s in defined}
    visible = {s for s in spelt if s.is_Symbol and s.name not in hidden}
    return sorted(visible | printed.free_symbols | set(defined), key=lambda s: natural(s.name))


def _as_arrays(tried: Sequence[Sample]) -> Values:
    rows = [sample.floats() for sample in tried]
    shared = [s for s in rows[0] if all(s in row for row in rows)]
    return {s: np.array([row[s] for row in rows]) for s in shared}


def _is_right(misprint: Misprint, formula: sp.Expr, truth: sp.Expr) -> bool:
    meaning = misprint.meaning(formula)
    if not is_defined(meaning):
        return False
    gap, charts = meaning - truth, misprint.setting.locus.charts
    try:
        return all(Arithmetic(chart, [gap]).vanishes(gap) for chart in charts)
    except ZeroDivisionError:
        return False


def _fits(value: np.ndarray, target: np.ndarray) -> bool:
    return bool((np.abs(value - target) <= _TOLERANCE * (np.abs(target) + _NEAR_ZERO)).all())


def _fitting(printed: sp.Expr, at: Values, target: np.ndarray) -> Iterator[Mend]:
    """The changes that give the values `target` at the points, the most plausible first."""
    symbols, values = list(at), dict(at)
    candidates = []
    for place in _Place(printed).and_those_inside():
        budget.spend()
        for edit in _edits(place, symbols):
            if _fits(place.value_with(edit.value(place.part, values), values), target):
                candidates.append((edit, place))
    candidates.sort(key=lambda candidate: candidate[0].rarity)
    for edit, place in candidates[:_MOST_TESTED]:
        yield _mend(edit, place)
    yield from _renamings(printed, at, target)


def _edits(place: _Place, symbols: Sequence[sp.Symbol]) -> Iterator[_Edit]:
    part = place.part
    if place.is_term:
        yield _Edit(Slip.SIGN, _Rarity.SIGN, factor=sp.S.NegativeOne)
        yield _Edit(Slip.EXTRA_TERM, _Rarity.EXTRA_TERM, factor=sp.S.Zero)
        for factor in (*symbols, *_LOST_NUMBERS):
            yield _Edit(Slip.LOST_FACTOR, _Rarity.LOST_FACTOR, factor=factor)
        for divisor in symbols:
            yield _Edit(Slip.LOST_FACTOR, _Rarity.LOST_DIVISOR, factor=1 / divisor)
    if part.is_Symbol:
        for other in symbols:
            if other != part:
                yield _Edit(Slip.SYMBOL, _Rarity.SYMBOL, replacement=other)
    yield from _edits_of_power(place)


def _edits_of_power(place: _Place) -> Iterator[_Edit]:
    base, exponent = place.part.as_base_exp()
    if place.is_factor and not place.part.is_Number:
        yield _Edit(Slip.EXTRA_FACTOR, _Rarity.POWER, replacement=sp.S.One)
        # The exponent 0 is the extra factor again.
        others = [k for k in (exponent + 1, exponent - 1) if k != 0]
    elif place.part.is_Pow:
        others = [exponent + 1, exponent - 1]
    else:
        return
    if exponent.is_Integer:
        for k in others:
            yield _Edit(Slip.EXPONENT, _Rarity.POWER, replacement=base**k)


def _mend(edit: _Edit, place: _Place) -> Mend:
    new, in_term = edit.of(place.part), place.within_term()
    return Mend(
        edit.slip,
        SmallChange(edit.slip, place.part, new, in_term.whole, edit.factor),
        place.whole_with(new),
        wrong_parts=frozenset([in_term.whole]),
        right_parts=frozenset([in_term.whole_with(new)]),
    )


def _renamings(printed: sp.Expr, at: Values, target: np.ndarray) -> Iterator[Mend]:
    """One symbol for another, in all of its places."""
    for old in sorted(printed.free_symbols, key=str):
        for new in at:
            if new != old and _fits(approximate(printed, {**at, old: at[new]}), target):
                renamed = printed.xreplace({old: new})
                fact = Renaming(old, new)
                yield Mend(Slip.SYMBOL, fact, renamed, frozenset([old]), frozenset([new]))
