"""A family's threshold -> the quantities that must not be zero there, where they are short.

At a zero eigenvalue they are Sotomayor's. At a Hopf point they are the rate at which the pair
crosses (Liu 1994) and, in the plane, the first Lyapunov coefficient.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeVar

import sympy as sp

from isocline.algebra.ring import Ring, is_zero
from isocline.budget import OverBudget, cap
from isocline.model.expressions import is_defined, symbols_in
from isocline.symbolic.null_vectors import Chain, components, in_steps, with_number_out, written_out
from isocline.symbolic.thresholds import (
    AtHopf,
    AtZero,
    Crossing,
    Lyapunov1,
    Signed,
    Threshold,
)
from isocline.symbolic.tidy import shortest, size, tidy
from isocline.symbolic.unfolded import Unfolded

_LARGEST = 5  # states; the null vectors of more fill a page
_LARGEST_HOPF = 3  # states of a block; the derivative of a larger determinant is never short
_LONGEST = 40  # symbols: a printed line or two
_LONGEST_TO_FACTOR = 2000  # symbols; merely converting a longer formula uses up the work below
_MOST_TERMS = 120  # a longer fraction seldom factors down to a line
_MOST_SOLUTIONS = 2  # of the condition, that are tried in a formula to shorten it
_MOST_PARAMETERS = 3  # of those that unfold a zero eigenvalue, tried for the shortest formula
_WORK = 1e5  # small, since a family has several thresholds, and is complete without these

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Genericity:
    """The search on one family."""

    unfolded: Unfolded
    parameters: Sequence[sp.Symbol]
    """Those that can be varied alone, since no abbreviation holds them."""
    stems: tuple[str, str]
    """Of the right null vector, and of the left."""
    meanings: Mapping[sp.Symbol, sp.Expr]
    closed_forms: Mapping[sp.Symbol, sp.Expr]
    sign: Callable[[sp.Expr], int]

    def added_to(self, threshold: Threshold, test: sp.Expr) -> Threshold:
        """`test` is what is zero at it, in the coordinates and the parameters."""
        rates = self.unfolded.equations.values()
        if len(self.unfolded.states) > _LARGEST or any(
            e.has(sp.Piecewise, sp.floor) for e in rates
        ):
            return threshold
        if threshold.kind is not Crossing.HOPF:
            return replace(threshold, at_zero=_attempt(lambda: self._at_zero(threshold)))
        return replace(
            threshold,
            at_hopf=_attempt(lambda: self._at_hopf(threshold, test.xreplace(self.meanings))),
            lyapunov=_attempt(lambda: self._lyapunov(threshold)),
        )

    def _candidates(self, threshold: Threshold) -> list[sp.Symbol]:
        """First those for which the condition is solved, the shortest solution first."""
        solved = _by_solution(threshold)
        held = threshold.condition.xreplace(self.meanings).xreplace(self.closed_forms).free_symbols
        others = sorted(self.parameters, key=lambda p: p not in held)
        return [p for p in dict.fromkeys([*solved, *others]) if p in self.parameters]

    def _on_threshold(self, e: sp.Expr, threshold: Threshold) -> Iterator[sp.Expr]:
        """Formulas that equal `e` there: as it is, in the parameters, and with one fewer."""
        yield e
        closed = e.xreplace(self.closed_forms).xreplace(self.meanings)
        yield closed
        if not threshold.condition.is_Mul:  # else a solution is that of one factor alone
            solved = [p for p in _by_solution(threshold) if closed.has(p)]
            for p in solved[:_MOST_SOLUTIONS]:
                yield closed.xreplace({p: threshold.solutions[p]})

    def _forms(self, e: sp.Expr, threshold: Threshold) -> list[sp.Expr]:
        forms = [with_number_out(tidy(e))]
        for form in dict.fromkeys(self._on_threshold(e, threshold)):
            if size(form) <= _LONGEST_TO_FACTOR and is_defined(form):
                with suppress(OverBudget):
                    ring = Ring((), [form])
                    ratio = ring.ratio(form)
                    if len(ratio) <= _MOST_TERMS:
                        forms.append(ring.factored(ratio))
        return sorted(forms, key=size)

    def _sign_of_any(self, forms: Sequence[sp.Expr]) -> int:
        """Zero also if two differ, for then the family never meets the threshold."""
        signs = {self.sign(form) for form in forms if size(form) <= 2 * _LONGEST} - {0}
        if len(signs) == 1:
            return signs.pop()
        return 0

    def _signed(self, e: sp.Expr, threshold: Threshold, chain: Chain) -> Signed | None:
        """In the names of the chain, only if that is shorter."""
        forms = self._forms(e.xreplace(written_out(chain)), threshold)
        formula = shortest(forms[0], with_number_out(tidy(e)))
        if size(formula) > _LONGEST or not is_defined(formula):
            return None
        return Signed(formula, self._sign_of_any(forms))

    def _vanishes(self, e: sp.Expr, threshold: Threshold) -> bool:
        if self.sign(e):
            return False
        return any(not is_defined(f) or is_zero(f) for f in self._on_threshold(e, threshold))

    def _at_zero(self, threshold: Threshold) -> AtZero | None:
        # A family that loses a state meets one on the boundary, and is treated with that one.
        if threshold.kind is Crossing.BRANCH and not threshold.block.is_invasion:
            return None
        vectors = self._null_vectors(threshold)
        if vectors is None:
            return None
        right, left = vectors
        count = len(self.unfolded.states)
        w, v = (
            [_name_or_number(name, chain) for name in components(stem, count)]
            for stem, chain in zip(self.stems, vectors)
        )
        tried = ((p, self._unfolding(threshold, p, w, v)) for p in self._candidates(threshold))
        unfoldings = dict(islice(((p, e) for p, e in tried if e != 0), _MOST_PARAMETERS))
        if not unfoldings:
            return None
        p = min(unfoldings, key=lambda p: size(unfoldings[p]))
        first = self._signed(unfoldings[p], threshold, right | left)
        if first is None or first.formula == 0:
            return None
        bend = self._signed(self.unfolded.bend(w, v), threshold, right | left)
        if bend is None:
            return None
        return AtZero(p, tuple(self.unfolded.states), right, left, first, bend)

    def _unfolding(
        self, threshold: Threshold, p: sp.Symbol, w: Sequence[sp.Expr], v: Sequence[sp.Expr]
    ) -> sp.Expr:
        """Zero if p is of no use: at a branch point, the theorem needs the family to stay put."""
        rates = [self.unfolded.equations[x] for x, c in zip(self.unfolded.states, v) if c != 0]
        if p not in symbols_in(rates):
            return sp.S.Zero
        if threshold.kind is Crossing.FOLD:
            return self.unfolded.thrust(p, v)
        if all(is_zero(e.xreplace(self.closed_forms)) for e in self.unfolded.push(p)):
            return self.unfolded.crossing(p, w, v)
        return sp.S.Zero

    def _null_vectors(self, threshold: Threshold) -> tuple[Chain, Chain] | None:
        """With the component 1 at the state of the block that makes them shortest."""
        matrix, pairs = self.unfolded.jacobian, []
        for x in threshold.block.states:
            k = self.unfolded.states.index(x)
            right = self._null_vector(matrix, k, self.stems[0], threshold)
            left = self._null_vector(matrix.T, k, self.stems[1], threshold)
            if right is not None and left is not None:
                sizes = [size(e) for e in (*right.values(), *left.values())]
                if max(sizes) <= _LONGEST:
                    pairs.append((sum(sizes), right, left))
        if not pairs:
            return None
        _, right, left = min(pairs, key=lambda pair: pair[0])
        return right, left

    def _null_vector(
        self, matrix: sp.Matrix, k: int, stem: str, threshold: Threshold
    ) -> Chain | None:
        """Row k is left out: with the others solved, it says that the determinant is zero."""
        names = components(stem, matrix.rows)
        one = {names[k]: sp.S.One}
        rows = dict(zip(names, matrix * sp.Matrix(names).xreplace(one)))
        del rows[names[k]]
        chain = in_steps(rows, lambda e: self._vanishes(e, threshold))
        if chain is None:
            return None
        numbers = {name: e for name, e in written_out(chain).items() if e.is_number}
        return one | {name: e.xreplace(numbers) for name, e in chain.items()}

    def _at_hopf(self, threshold: Threshold, test: sp.Expr) -> AtHopf | None:
        if len(threshold.block.states) > _LARGEST_HOPF:
            return None
        for p in self._candidates(threshold):
            slope = self.unfolded.along_branch(test, p, lambda e: self._vanishes(e, threshold))
            if slope is None:
                return None
            signed = self._signed(slope, threshold, {})
            if signed is None:
                return None
            if signed.formula != 0:
                return AtHopf(p, signed)
        return None

    def _lyapunov(self, threshold: Threshold) -> Lyapunov1 | None:
        if len(self.unfolded.states) != 2:
            return None
        signed, scale = self.unfolded.first_lyapunov()
        forms = self._forms(signed, threshold)
        if not is_defined(forms[0]):
            return None
        whole = self._forms(signed / scale, threshold)[0]
        sign = self._sign_of_any(forms)
        if size(whole) <= _LONGEST:
            return Lyapunov1(whole, is_times_frequency=True, sign=sign)
        if sign:
            return Lyapunov1(None, is_times_frequency=False, sign=sign)
        deciding = shortest(*map(self._without_signed_factors, forms[:2]))
        if size(deciding) <= _LONGEST:
            return Lyapunov1(deciding, is_times_frequency=False, sign=0)
        return None

    def _without_signed_factors(self, e: sp.Expr) -> sp.Expr:
        return sp.Mul(*(self.sign(factor) or factor for factor in sp.Mul.make_args(e)))


def free_parameters(
    parameters: Sequence[sp.Symbol],
    equations: Mapping[sp.Symbol, sp.Expr],
    abbreviations: Mapping[sp.Symbol, sp.Expr],
) -> list[sp.Symbol]:
    """Those of the equations that are not also inside one of their abbreviations."""
    used = symbols_in(equations.values())
    inside = symbols_in(e for name, e in abbreviations.items() if name in used)
    return [p for p in parameters if p in used - inside]


def _by_solution(threshold: Threshold) -> list[sp.Symbol]:
    return sorted(threshold.solutions, key=lambda p: size(threshold.solutions[p]))


def _name_or_number(name: sp.Symbol, chain: Chain) -> sp.Expr:
    if chain[name].is_number:
        return chain[name]
    return name


def _attempt(compute: Callable[[], _Result | None]) -> _Result | None:
    """None if it is too much work, or if it divides by what is zero at the threshold."""
    with suppress(OverBudget, ZeroDivisionError), cap(_WORK):
        return compute()
    return None
