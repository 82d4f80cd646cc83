"""A control problem and its adjoints -> what maximising the Hamiltonian says of each control."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from isocline import budget
from isocline.algebra.ring import factored, is_zero
from isocline.model.calculus import along, derivative
from isocline.symbolic.pontryagin import ControlLaw, Dependence, Problem, gradient
from isocline.symbolic.tidy import size, tidy

_SINGULAR_WORK = 4e5  # a polynomial of 200 terms to factor: beyond that, nothing would be printed
_TOO_LONG = 250  # symbols: a third of a page


def control_law(
    problem: Problem, adjoint_rates: Mapping[sp.Symbol, sp.Expr], u: sp.Symbol
) -> ControlLaw:
    adjoints = tuple(adjoint_rates)
    switching = gradient(problem, adjoints, u)
    curvature = tidy(derivative(switching, u), adjoints)
    if curvature.has(u):
        return ControlLaw(u, switching, Dependence.OTHER, curvature)
    if curvature != 0:
        root = tidy(_root(switching, curvature, u), adjoints)
        return ControlLaw(u, switching, Dependence.QUADRATIC, curvature, root)
    law = ControlLaw(u, switching, Dependence.LINEAR)
    with suppress(budget.OverBudget), budget.cap(_SINGULAR_WORK):
        return _with_singular_arc(law, problem, adjoint_rates)
    return law


def _root(e: sp.Expr, slope: sp.Expr, u: sp.Symbol) -> sp.Expr:
    """Of an e that is linear in u."""
    return -e.xreplace({u: sp.S.Zero}) / slope


def _with_singular_arc(
    law: ControlLaw, problem: Problem, adjoint_rates: Mapping[sp.Symbol, sp.Expr]
) -> ControlLaw:
    """On one, the switching function and its derivatives vanish (Kelley, Kopp and Moyer 1967)."""
    flow = {**problem.equations, **adjoint_rates}

    def rate(e: sp.Expr) -> sp.Expr:
        """Of exp(-discount t) e, in current values. Where e is zero, it is the rate of e."""
        return along(e, flow) - problem.discount * e

    def if_short(e: sp.Expr) -> sp.Expr | None:
        if size(e) >= _TOO_LONG:
            return None
        return tidy(e, (*adjoint_rates, *problem.controls))

    first = factored(rate(law.switching))
    second = rate(first)
    slope = factored(derivative(second, law.control))
    if not is_zero(slope):
        law = replace(law, unconstrained=if_short(factored(_root(second, slope, law.control))))
    return replace(law, switching_rate=if_short(first), legendre_clebsch=if_short(slope))
