"""The equations that are linear with constant coefficients -> their states, stage by stage.

Most of a large model is such stages. Each becomes a named multiple of the states that infection
feeds, which leaves a few equations with short coefficients.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import sympy as sp

from isocline.budget import spend
from isocline.symbolic.endemic.forces import Balance
from isocline.symbolic.endemic.glossary import Glossary
from isocline.symbolic.tidy import shapes


@dataclass(frozen=True)
class Core:
    stages: Mapping[sp.Symbol, sp.Expr]
    """The states that were solved for."""
    equations: Mapping[sp.Symbol, sp.Expr]
    """What vanishes, by each state and force that is left."""


def core(balance: Balance, glossary: Glossary) -> Core:
    equations = dict(balance.equations)
    equations |= {name: force - name for name, force in balance.forces.items()}
    unknowns = list(equations)
    equations = {x: _with_totals(x, e, balance) for x, e in equations.items()}
    waiting = [x for x in balance.equations if _is_a_stage(x, equations[x], unknowns)]
    stages = {}
    while waiting:
        spend()
        # Upstream first. In a cycle, as of relapse, any will do.
        x = min(waiting, key=lambda x: len(equations[x].free_symbols.intersection(waiting)))
        waiting.remove(x)
        terms = shapes(equations[x], unknowns)
        outflow = glossary.with_sums_named(-terms.pop(x, sp.S.Zero))
        if not glossary.sign(outflow):
            continue
        ratios = {
            y: glossary.ratio(glossary.with_sums_named(c) / outflow) for y, c in terms.items()
        }
        stages[x] = sp.Add(*(ratio * y for y, ratio in ratios.items()))
        equations = {y: e.xreplace({x: stages[x]}) for y, e in equations.items() if y != x}
    return Core(stages, {x: glossary.gathered(e, unknowns) for x, e in equations.items()})


def _with_totals(x: sp.Symbol, equation: sp.Expr, balance: Balance) -> sp.Expr:
    """In the forces alone: the states' own equations are what fixes the totals."""
    if x in balance.forces:
        return equation.xreplace(balance.totals)
    return equation


def _is_a_stage(x: sp.Symbol, equation: sp.Expr, unknowns: Collection[sp.Symbol]) -> bool:
    """Linear, and with inflow of one sign; a conserved total is not."""
    terms = shapes(equation, unknowns)
    is_linear = all(shape.is_Atom for shape in terms)
    return is_linear and x in terms and terms[x] != 1
