"""Model -> the source of its integrator, unrolled. It runs as plain Python, or
compiled by Numba.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from isocline.algebra.ring import generators
from isocline.budget import OverBudget
from isocline.codegen.printer import Printer, templates
from isocline.codegen.tableau import dop853
from isocline.model.calculus import derivative, per_capita
from isocline.symbolic.invariance import kept_states
from isocline.symbolic.tidy import collected, shortest, size

LANES = 32


def _hoisted(
    e: sp.Expr, variables: Collection[sp.Symbol], constants: dict[sp.Expr, sp.Symbol]
) -> sp.Expr:
    """With each function of the parameters alone replaced by a constant, computed once."""

    def is_constant(part: sp.Basic) -> bool:
        return isinstance(part, sp.Expr) and part.free_symbols.isdisjoint(variables)

    if e.is_Rational or (e.is_Atom and not is_constant(e)):
        return e
    if is_constant(e):
        return constants.setdefault(e, sp.Dummy(f"c{len(constants):04}"))
    parts = list(e.args)
    if e.is_Add or e.is_Mul:
        parts = [
            e.func(*filter(is_constant, parts)),
            *(part for part in parts if not is_constant(part)),
        ]
    return e.func(*(_hoisted(part, variables, constants) for part in parts))


@dataclass(frozen=True)
class Kernel:
    states: tuple[sp.Symbol, ...]
    rhs: tuple[sp.Expr, ...]
    parameters: tuple[sp.Symbol, ...]
    time: sp.Symbol

    @cached_property
    def growth(self) -> dict[sp.Symbol, sp.Expr]:
        """g, for each state whose equation is x' = x g."""
        found = {x: per_capita(rate, x) for x, rate in zip(self.states, self.rhs)}
        return {x: g for (x, g), rate in zip(found.items(), self.rhs) if g != rate}

    @cached_property
    def kept(self) -> tuple[list[sp.Symbol], list[sp.Expr]]:
        return kept_states(dict(zip(self.states, self.rhs)), self.time)

    @cached_property
    def is_smooth(self) -> bool:
        """Whether a state can be held to a relative error even as it leaves zero."""
        return not any(
            g.has(self.time) or (not g.is_Symbol and g.has(*self.states))
            for e in self.rhs
            for g in generators(e)
        )

    def _printer(self, constants: Mapping[sp.Expr, sp.Symbol]) -> Printer:
        names = {x: f"x{k}" for k, x in enumerate(self.states)} | {
            p: f"p[{k}]" for k, p in enumerate(self.parameters)
        }
        return Printer(
            names | {self.time: "t"} | {c: f"c[{k}]" for k, c in enumerate(constants.values())},
            "scalar",
        )

    def _gathered(self, e: sp.Expr) -> sp.Expr:
        try:
            return shortest(collected(e, (*self.states, self.time)), e) if size(e) < 100 else e
        except OverBudget:
            return e

    @cached_property
    def source(self) -> str:
        constants: dict[sp.Expr, sp.Symbol] = {}
        variables = (*self.states, self.time)
        rates = [
            _hoisted(self._gathered(self.growth.get(x, rate)), variables, constants)
            for x, rate in zip(self.states, self.rhs)
        ]
        printer = self._printer(constants)
        common, codes = printer.shared(rates)
        roots = {
            x
            for e in self.rhs
            for p in e.atoms(sp.Pow)
            if not p.exp.is_Integer
            for x in self.kept[0]
            if p.base.has(x)
        }
        return (
            templates()
            .get_template("kernel.py.j2")
            .render(
                states=range(len(self.states)),
                factored=[k for k, x in enumerate(self.states) if x in self.growth],
                rooted=[k for k, x in enumerate(self.states) if x in roots],
                constants=[printer.doprint(c) for c in constants] or ["0.0"],
                premises=[printer.doprint(c) for c in self.kept[1]],
                common=common,
                rates=codes,
                tableau=dop853(),
                lanes=LANES,
            )
        )

    def function_source(self, expressions: list[sp.Expr]) -> str:
        """def function(t, x, p), which returns the expressions."""
        printer = self._printer({})
        common, codes = printer.shared(expressions)
        return (
            templates()
            .get_template("function.py.j2")
            .render(states=range(len(self.states)), common=common, results=codes)
        )

    @cached_property
    def slopes(self) -> list[sp.Expr]:
        """The Jacobian by rows, of g where x' = x g and of x' elsewhere."""
        return [
            derivative(self.growth.get(x, rate), y)
            for x, rate in zip(self.states, self.rhs)
            for y in self.states
        ]
