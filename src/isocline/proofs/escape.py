"""An orbit that escapes: a forward-invariant region in which one state grows for ever.

The region is x >= M with each other state at most a power of U, at least M, or free. It is checked
by the signs of coefficients after x = M + s and y = U/(1 + s). With M >> U >> 1 left as symbols,
the leading coefficients decide, for all parameters at once.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import product

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import Poly, coefficients, evident_sign, variables
from isocline.display import Rate, assignments, say
from isocline.proofs.proof import Argument, refuted
from isocline.proofs.question import Question
from isocline.symbolic.field import positive_in
from isocline.symbolic.locus import Arithmetic

_M, _U = sp.Symbol("M"), sp.Symbol("U")
_FAR, _CAP = sp.Dummy("M"), sp.Dummy("U")
Layout = Mapping[sp.Symbol, str]


def _layouts(question: Question) -> Iterator[tuple[sp.Symbol, Layout]]:
    states = question.model.states
    for x, others in product(states, ("capped", "free", "large")):
        if others == "free" or not any(y in question.model.real for y in states if y != x):
            yield x, {y: "large" if y == x else others for y in states}


def _cap(layout: Layout, y: sp.Symbol, base: sp.Expr) -> sp.Expr:
    """U, U^2, ...: a predator's ceiling must dwarf its prey's."""
    return base ** (
        1 + sum(kind == "capped" for kind in list(layout.values())[: list(layout).index(y)])
    )


def _demands(question: Question, x: sp.Symbol, layout: Layout) -> list[sp.Expr]:
    """What must be positive for all positive values of the states, which now stand for the s."""
    inside = {
        y: {"large": _FAR + y, "capped": _cap(layout, y, _CAP) / (1 + y), "free": y}[kind]
        for y, kind in layout.items()
    }
    rates = question.model.equations
    found = [rates[x].xreplace(inside) - 1 / _FAR]
    found += [
        -rates[y].xreplace({**inside, y: _cap(layout, y, _CAP)})
        for y, kind in layout.items()
        if kind == "capped"
    ]
    return found + [
        rates[y].xreplace({**inside, y: _FAR})
        for y, kind in layout.items()
        if kind == "large" and y != x
    ]


def _eventual_sign(p: Poly, shifts: list[int], positive: frozenset[int]) -> int:
    """The sign that every coefficient in the shifts has, for M >> U >> 1 (variables 0 and 1)."""
    parts = [p]
    for v in shifts:
        parts = [c for part in parts for c in coefficients(part, v) if c]
    signs = {
        evident_sign(coefficients(coefficients(part, 0)[-1], 1)[-1], positive) for part in parts
    }
    return signs.pop() if len(signs) == 1 else 0


def _holds(question: Question, demands: list[sp.Expr], layout: Layout) -> bool:
    model = question.model
    (chart,) = question.parameters.charts
    on = Arithmetic(chart, demands, first=[_FAR, _CAP, *model.states])
    if any(atom.has(*model.states, _FAR, _CAP) for atom in on.ring.symbols if not atom.is_Symbol):
        return False
    shifts, positive = list(range(2, 2 + len(model.states))), positive_in(on.ring, chart.positive)
    unsigned = {
        2 + k for k, y in enumerate(model.states) if y in model.real and layout[y] == "free"
    }
    for value in map(on, demands):
        if (
            unsigned & (variables(value.num) | variables(value.den))
            or _eventual_sign(value.num, shifts, positive)
            * _eventual_sign(value.den, shifts, positive)
            <= 0
        ):
            return False
    return True


def _region(layout: Layout, far: sp.Expr, cap: sp.Expr) -> list[sp.Rel]:
    return [
        sp.Ge(y, far) if kind == "large" else sp.Le(y, _cap(layout, y, cap))
        for y, kind in layout.items()
        if kind != "free"
    ]


def escapes(question: Question) -> Argument | None:
    """The orthant must be invariant. With parameters, an argument that covers all of them."""
    for x, layout in _layouts(question):
        with suppress(budget.OverBudget, ZeroDivisionError), budget.cap(2e7):
            demands = _demands(question, x, layout)
            if not _holds(question, demands, layout):
                continue
            if not question.is_numeric:
                sizes = (
                    say("for {} large enough, and {} large enough after that,", _U, _M)
                    if "capped" in layout.values()
                    else say("for {} large enough,", _M)
                )
                return refuted(
                    say(
                        "For all parameters, {} no solution leaves the region {}, and in it "
                        "{}. So every parameter set has unbounded orbits.",
                        sizes,
                        _region(layout, _M, _U),
                        sp.Gt(Rate(x), 1 / _M, evaluate=False),
                    ),
                    always=True,
                )
            for cap, far in product((10**k for k in range(9)), (10**k for k in range(1, 20))):
                if _holds(question, [e.xreplace({_FAR: far, _CAP: cap}) for e in demands], layout):
                    start = {y: far if kind == "large" else 1 for y, kind in layout.items()}
                    words = say(
                        "No solution leaves the region {}, and in it {}. So the orbit from "
                        "{} is unbounded.",
                        _region(layout, sp.Integer(far), sp.Integer(cap)),
                        sp.Gt(Rate(x), sp.Rational(1, far), evaluate=False),
                        assignments(start),
                    )
                    return refuted(
                        words,
                        state=start,
                        command=[
                            "simulate",
                            "--until",
                            "100",
                            *(w for y, v in start.items() for w in ("--initial", f"{y}={v}")),
                        ],
                    )
    return None
