"""The search for a Lyapunov function, as one linear programme.

The unknowns are the weights of Volterra, linear and quadratic summands, and of atoms that cannot
be negative: squares, monomials in absent states, and terms u - m - m ln(u/m), whose logarithms
must cancel, which is the inequality of the arithmetic and geometric means. Floats choose which
atoms to use. The weights are then solved for exactly, so the identity V' = -(atoms) is exact.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations
from typing import Any

import numpy as np
import sympy as sp
from flint import fmpq, fmpz_mat

from isocline import budget
from isocline.algebra.cones import support, weights_on
from isocline.algebra.ring import Ratio, to_rational
from isocline.proofs.methods.lyapunov.scaled import Monomial, Scaled
from isocline.verify.rules.attraction import Shape

STAGES = (
    ("volterra", 0),
    ("volterra", 1),
    ("total", 1),
    ("volterra", 2),
    ("mixed", 1),
    ("quadratic", 1),
    ("mixed", 2),
)
"""Which summands, and which squares: 0 of one deviation, 1 also of two, 2 also on a grid of ratios.
"""
_MAX_MONOMIALS = 90
_RATIOS = [sign * fmpq(2) ** k for k in range(-6, 7) for sign in (1, -1)]


@dataclass(frozen=True)
class Summand:
    shape: Shape
    states: tuple[sp.Symbol, ...]
    rate: Ratio
    is_required: bool
    keeps_positive: int | None = None


@dataclass(frozen=True)
class Atom:
    kind: str
    """mean, square or monomial."""
    column: dict[Any, Any]
    anchor: Monomial
    shape: sp.Expr
    root: sp.Expr | None = None
    """What is squared."""


@dataclass(frozen=True)
class Bracket:
    """scale * sum(weight * (product of powers of the x/x* - 1)), whose logarithms cancel."""

    scale: sp.Expr
    weights: tuple[sp.Expr, ...]
    exponents: tuple[dict[sp.Symbol, int], ...]


@dataclass(frozen=True)
class Candidate:
    """denominator * V' = -(losses + brackets), with weights that are positive under conditions."""

    summands: tuple[tuple[sp.Expr, Summand], ...]
    losses: tuple[tuple[sp.Expr, Atom], ...]
    brackets: tuple[Bracket, ...]
    denominator: sp.Expr
    conditions: tuple[sp.Rel, ...]

    @property
    def is_constant(self) -> bool:
        return not (self.losses or self.brackets)


def _summands(flow: Scaled, mix: str) -> Iterator[Summand]:
    """In the mix `total`, the squared total stands in for the first state that has an inflow."""
    fed = [k for k, rate in enumerate(flow.rates) if not rate.num.subs({k: 0}).is_zero()]
    for k, (x, rate) in enumerate(zip(flow.states, flow.rates)):
        if mix == "total" and [k] == fed[:1]:
            continue
        is_plain = mix == "quadratic" or k in flow.real or (mix == "total" and k in fed)
        if not is_plain and k in flow.ratios:
            yield Summand(
                Shape.VOLTERRA,
                (x,),
                rate * Ratio.of(flow.ring.gens[k] - 1, flow.ring.gens[k]),
                True,
                k,
            )
        elif k not in flow.real and k not in flow.ratios:
            yield Summand(Shape.LINEAR, (x,), rate, not is_plain)
        if is_plain or mix == "mixed":
            yield Summand(Shape.SQUARE, (x,), rate * flow.deviation(k) * 2, is_plain)
    if mix != "volterra":
        gap, total = (
            sum(values[1:], values[0])
            for values in ([flow.deviation(k) for k in range(flow.n)], flow.rates)
        )
        yield Summand(Shape.SQUARE, flow.states, gap * total * 2, mix == "total")


class Programme:
    def __init__(self, flow: Scaled, mix: str, richness: int) -> None:
        self.flow, self.ground = flow, flow.ground
        self.summands = list(_summands(flow, mix))
        self.strict = [s.keeps_positive for s in self.summands if s.keeps_positive is not None]
        denominator = flow.common_denominator([s.rate for s in self.summands])
        self.denominator = denominator * flow.sign(denominator, self.strict)
        self.columns: list[Any] = [
            flow.terms(s.rate.num * (self.denominator / s.rate.den)) for s in self.summands
        ]
        self.monomials = sorted({m for column in self.columns for m in column})
        budget.spend(np.inf if len(self.monomials) > _MAX_MONOMIALS else 0)
        self.below = flow.terms(self.denominator)
        self.lowest = [min(powers) for powers in zip(*self.below)] or [0] * flow.n
        self.atoms = [*self._squares(richness), *self._means()] if self.below else []
        self.atoms += self._monomials(
            {m for atom in self.atoms for m in atom.column if isinstance(m[0], int)}
        )

    def _original(self, m: Sequence[int]) -> sp.Expr:
        return self.flow.original([e - low for e, low in zip(m, self.lowest)])

    def _is_even(self, m: Monomial) -> bool:
        return not any(m[k] % 2 for k in self.flow.real)

    def _monomials(self, more: set[Any]) -> Iterator[Atom]:
        for m in sorted({*self.monomials, *more}):
            if self._is_even(m) and any(e for k, e in enumerate(m) if k not in self.flow.ratios):
                yield Atom("monomial", {m: self.ground.zero + 1}, m, self._original(m))

    def _means(self) -> Iterator[Atom]:
        one, free = self.ground.zero + 1, [k for k in range(self.flow.n) if k not in self.strict]
        for anchor, m in permutations(self.monomials, 2):
            if self._is_even(m) and all(m[k] == anchor[k] for k in free):
                logarithms = {
                    ("log", anchor, k): one * (a - e)
                    for k, (e, a) in enumerate(zip(m, anchor))
                    if e != a
                }
                yield Atom(
                    "mean",
                    {m: one, anchor: -one, **logarithms},
                    anchor,
                    self._original(m),
                )

    def _squares(self, richness: int) -> Iterator[Atom]:
        """(u + r v)^2 in two deviations, with the r that completes the square in one equation."""
        flow = self.flow
        gaps = [flow.deviation(k) for k in range(flow.n)]
        names = [x - flow.point[x] for x in flow.states]
        roots = list(zip(gaps, names))
        at_rest = dict(enumerate(flow.centre))
        for i, j in permutations(range(flow.n), 2) if richness else ():
            own, other = (flow.rates[i].derivative(k) / flow.scale(k) for k in (i, j))
            if flow.at_centre(own) and flow.at_centre(other):
                ratio = other / own
                ratio = Ratio.of(ratio.num.subs(at_rest), ratio.den.subs(at_rest))
                roots.append(
                    (
                        gaps[i] + ratio * gaps[j],
                        names[i] + self.ground.shown(flow.at_centre(ratio)) * names[j],
                    )
                )
        for i, j in combinations(range(flow.n), 2) if richness else ():
            roots += [
                (gaps[i] + gaps[j] * r, names[i] + to_rational(r) * names[j])
                for r in (_RATIOS if richness > 1 else _RATIOS[12:13] if flow.n > 2 else ())
            ]
        roots += [(sum(gaps[1:], gaps[0]), sp.Add(*names))] if flow.n > 2 and richness else []
        for root, name in roots:
            scale = flow.at_centre(Ratio.of(root.den**2))
            square = {m: c / scale for m, c in flow.terms(root.num**2).items()}
            for anchor in (m for m in self.below if self._is_even(m)):
                column: dict[Any, Any] = {
                    tuple(a + b for a, b in zip(m, anchor)): c for m, c in square.items()
                }
                yield Atom(
                    "square",
                    column,
                    anchor,
                    name**2 * self._original(anchor),
                    name,
                )

    def candidate(self, seed: int) -> Candidate | None:
        ground, count = self.ground, len(self.summands)
        columns = [*self.columns, *(atom.column for atom in self.atoms)]
        floats = [
            {key: ground.approximate(c) for key, c in column.items()} or {None: 1.0}
            for column in columns
        ]
        required = [k for k, s in enumerate(self.summands) if s.is_required]
        target = {m: -sum(floats[k].get(m, 0) for k in required) for m in self.monomials}
        largest = max((abs(c) for column in floats[:count] for c in column.values()), default=1)
        draw = np.random.default_rng(seed)
        price = {"square": 1.0, "mean": 1.3, "monomial": 1.0}
        costs = [1e-4 * largest * (1 + 10 * (not s.is_required)) for s in self.summands] + [
            price[a.kind] * draw.lognormal(0, min(seed, 2)) for a in self.atoms
        ]
        used = (
            support(
                floats, {m: c if abs(c) > 1e-12 * largest else 0 for m, c in target.items()}, costs
            )
            if self.atoms
            else None
        )
        if used is None:
            return None
        fixed = [k for k in required if used.get(k, 0) < 1e-9]
        exact_target = {
            m: -sum((self.columns[k][m] for k in fixed if m in self.columns[k]), ground.zero)
            for m in self.monomials
        }
        solved = weights_on(
            {k: columns[k] for k in used if k not in fixed}, exact_target, ground.zero, ground.cost
        )
        if solved is None or not fixed or any(k not in solved for k in required if k not in fixed):
            return None
        weights = dict(sorted((dict.fromkeys(fixed, ground.zero + 1) | solved).items()))
        weights = {k: w / weights[required[0]] for k, w in weights.items()}
        signs = {k: ground.sign(w) for k, w in weights.items()}
        if -1 in signs.values():
            return None
        return self._written(weights, [weights[k] for k, sign in signs.items() if not sign])

    def _circuits(
        self, group: dict[Any, Any], anchor: Monomial
    ) -> Iterator[tuple[Any, dict[Any, sp.Expr]]]:
        """The group as brackets with whole numbers, such as a + b + c - 3, as far as it splits."""
        ground = self.ground
        for subset in (s for k in range(2, 7) for s in combinations(list(group)[:10], k)):
            if not all(m in group for m in subset):
                continue
            basis, count = fmpz_mat(
                [[m[k] - a for m in subset] for k, a in enumerate(anchor)]
            ).nullspace()
            shares = [int(basis[k, 0]) for k in range(len(subset))]
            if count != 1 or not all(c * shares[0] > 0 for c in shares):
                continue
            shares = [abs(c) // math.gcd(*shares) for c in shares]
            weight = min(
                (group[m] * fmpq(1, c) for m, c in zip(subset, shares)), key=ground.approximate
            )
            left = {m: group[m] - weight * c for m, c in zip(subset, shares)}
            if all(not w or ground.sign(w) > 0 for w in left.values()):
                yield weight, dict(zip(subset, map(sp.Integer, shares)))
                group = {m: w for m, w in (group | left).items() if w}
        for first in list(group.values())[:1]:
            yield first, {m: ground.shown(w / first) for m, w in group.items()}

    def _written(self, weights: dict[int, Any], unsigned: list[Any]) -> Candidate:
        count, shown, states = len(self.summands), self.ground.shown, self.flow.states
        unit = self.below[max(self.below)] if len(self.below) == 1 else self.ground.zero + 1
        atoms = [(self.atoms[k - count], w / unit) for k, w in weights.items() if k >= count]
        means = [(atom, w) for atom, w in atoms if atom.kind == "mean"]
        brackets = []
        for anchor in dict.fromkeys(atom.anchor for atom, _ in means):
            group = {next(iter(atom.column)): w for atom, w in means if atom.anchor == anchor}
            for weight, shares in self._circuits(group, anchor):
                exponents = [
                    {x: e - a for x, e, a in zip(states, m, anchor) if e != a} for m in shares
                ]
                own = tuple(shown(weight) * share for share in shares.values())
                brackets.append(Bracket(self._original(anchor), own, tuple(exponents)))
        return Candidate(
            tuple((shown(w), self.summands[k]) for k, w in weights.items() if k < count),
            tuple((shown(w), atom) for atom, w in atoms if atom.kind != "mean"),
            tuple(brackets),
            sp.Add(*(shown(c / unit) * self._original(m) for m, c in self.below.items())),
            tuple(dict.fromkeys(map(self.ground.condition, unsigned))),
        )
