"""A model that is rational but for radicals such as sqrt(2) -> every equilibrium, exactly.

a = b^(1/q) is the one positive solution of a^q = b. So each radical becomes one more positive
unknown, with that equation.
"""

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from isocline.algebra.ring import generators
from isocline.model import Model
from isocline.steady_states.exact import exact_equilibria
from isocline.steady_states.results import Equilibria
from isocline.symbolic.conservation import Law
from isocline.symbolic.field import Field


def is_radical(e: sp.Expr) -> bool:
    """A positive root of a positive number that is itself built from radicals."""
    if not (e.is_Pow and e.exp.is_Rational and e.base.is_positive):
        return False
    return all(is_radical(g) for g in generators(e.base))


def radical_equilibria(
    model: Model,
    rates: Mapping[sp.Symbol, sp.Expr],
    totals: Mapping[Law, sp.Expr],
    digits: int | None,
) -> Equilibria:
    radicals = _Radicals()
    rates = {x: radicals.named(rate) for x, rate in rates.items()}
    totals = {law: radicals.named(level) for law, level in totals.items()}
    unknowns = list(radicals.unknowns.values())
    field = Field.of(rates, {*model.positive, *unknowns}, more=unknowns)
    defining = [field.ring.poly(e) for e in radicals.equations()]
    answer = exact_equilibria(model, field, totals, digits, defining)
    continua = []
    for continuum in answer.continua:
        written = map(radicals.written_out, continuum.equations)
        # The defining equations have become 0 = 0.
        equations = tuple(e for e in written if not e.is_number)
        continua.append(replace(continuum, equations=equations))
    return replace(answer, continua=tuple(continua))


class _Radicals:
    """An unknown for each radical met so far. The base of one may hold the unknown of another."""

    def __init__(self) -> None:
        self.unknowns: dict[tuple[sp.Expr, int], sp.Symbol] = {}
        """By the base and the order of the root."""

    def named(self, e: sp.Expr) -> sp.Expr:
        if e.is_Atom:
            return e
        if e.is_Pow and not e.exp.is_Integer:
            root = self.unknowns.setdefault((self.named(e.base), e.exp.q), sp.Dummy("root"))
            return root**e.exp.p
        return e.func(*map(self.named, e.args))

    def equations(self) -> list[sp.Expr]:
        return [root**order - base for (base, order), root in self.unknowns.items()]

    def written_out(self, e: sp.Expr) -> sp.Expr:
        values = {root: base ** sp.Rational(1, q) for (base, q), root in self.unknowns.items()}
        while e.has(*values):
            e = e.xreplace(values)
        return sp.expand(e)
