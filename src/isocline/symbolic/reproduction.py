"""The basic reproduction number, from the next-generation matrix."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import mpmath
import sympy as sp

from isocline.algebra.matrices import characteristic, echelon
from isocline.algebra.polynomials import coefficients, degree, factors
from isocline.algebra.ring import Ratio, Ring, factored, is_zero
from isocline.budget import RAISE_IT, OverBudget, limit
from isocline.display import Displayed
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.model.expressions import derivative, expression, is_defined, substituted, symbols_in
from isocline.names import find, fresh
from isocline.symbolic.disease_free import DiseaseFree, disease_free
from isocline.symbolic.field import require_autonomous
from isocline.symbolic.tidy import shapes, shortest, tidy

_DIGITS = 40


@dataclass(frozen=True)
class Reproduction(Displayed):
    model: Model
    infected: tuple[sp.Symbol, ...]
    symbol: sp.Symbol
    new_infections: Mapping[sp.Symbol, sp.Expr]
    disease_free: DiseaseFree
    F: sp.Matrix
    V: sp.Matrix
    next_generation: sp.Matrix
    expression: sp.Expr | None
    """None if the spectral radius has no closed form."""
    value: float | None = None
    sensitivities: Mapping[str, tuple[sp.Expr | None, float | None]] | None = None
    """(p/R0) dR0/dp, as a formula and as a number, where each is known."""


def guess_infected(model: Model) -> tuple[sp.Symbol, ...]:
    """The states that must be zero with I, in a model whose names mark it as an epidemic."""
    names = [x.name for x in model.states]
    infected = {x for x in model.states if x.name[0] == "I" and len(x.name) <= 4}
    if model.infected or not infected or not any(name[0] in "ST" for name in names):
        return tuple(model.infected)
    for _ in model.states:
        zeros = dict.fromkeys(infected, sp.S.Zero)
        for x in list(infected):
            inflow = substituted(model.equations[x], zeros)
            infected |= (
                {
                    s
                    for shape in shapes(inflow, model.states)
                    for s in shape.as_numer_denom()[0].free_symbols
                    if s in model.states and s.name[0] not in "ST"
                }
                if not is_zero(inflow)
                else set()
            )
    return tuple(x for x in model.states if x in infected)


def _new_infections(model: Model, infected: Sequence[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
    """Gains that involve an uninfected state, or that saturate as b I (N - I) does."""
    healthy, found = [x for x in model.states if x not in infected], {}
    for x in infected:
        terms = shapes(model.equations[x], model.states)
        gains = [
            c * s
            for s, c in terms.items()
            if s.has(*healthy)
            and s.has(*infected)
            and not all(t.could_extract_minus_sign() for t in sp.Add.make_args(sp.expand(c)))
        ]
        if not gains:
            plain = [t * s for s, c in terms.items() for t in sp.Add.make_args(sp.expand(c))]
            losses = [-t for t in plain if t.could_extract_minus_sign()]
            gains = [
                t
                for t in plain
                if not t.could_extract_minus_sign()
                and any(_saturates(t, loss, x) for loss in losses)
            ]
        found[x] = sp.Add(*gains)
    if all(
        gain == 0 for gain in found.values()
    ):  # then: the gains that no other infected state loses
        rates = {x: sp.Add.make_args(sp.expand_mul(model.equations[x])) for x in infected}
        lost = {-t for terms in rates.values() for t in terms}
        found = {
            x: sp.Add(*(t for t in rates[x] if not t.could_extract_minus_sign() and t not in lost))
            for x in infected
        }
    return {x: tidy(gain, model.states) for x, gain in found.items()}


def _saturates(gain: sp.Expr, loss: sp.Expr, x: sp.Symbol) -> bool:
    ratio = loss / (gain * x)
    return (
        len(ratio.free_symbols) <= 1
        and (ratio.is_number or (1 / ratio).as_coeff_Mul()[1].is_Symbol)
        and not ratio.has(x)
    )


def _next_generation(F: sp.Matrix, V: sp.Matrix) -> tuple[Ring, list[list[Ratio]]]:
    n, ring = F.rows, Ring([sp.Dummy()], [*F, *V])
    solved = echelon([[ring.ratio(e) for e in (*V[:, j], *F[:, j])] for j in range(n)], len)
    if list(solved)[:n] != list(range(n)):
        raise InputError(
            "the transition matrix V is singular: some infection never ends",
            "Check the infected states, or give the new infections.",
        )
    return ring, [[solved[j][n + i] for j in range(n)] for i in range(n)]


def _spectral_radius(ring: Ring, K: list[list[Ratio]]) -> sp.Expr | None:
    rows = [i for i, row in enumerate(K) if any(row)]
    s, total = Ratio.of(ring.gens[0]), Ratio.of(ring.zero)
    for c in characteristic([[K[i][j] for j in rows] for i in rows], Ratio.of(ring.one)):
        total = total * s + c
    roots = []
    for f in (f for f in factors(total.num) if degree(f, 0) > 0 and f != ring.gens[0]):
        *lower, lead = coefficients(f, 0)
        *rest, trace = (Ratio.of(-c, lead) for c in lower)
        if not rest:
            roots.append(ring.factored(trace))
        elif not trace and not any(rest[1:]):  # a cycle of hosts and vectors
            roots.append(ring.factored(rest[0]) ** sp.Rational(1, len(lower)))
        elif len(rest) == 1:
            roots.append(
                (
                    ring.factored(trace)
                    + sp.sqrt(tidy(ring.factored(trace) ** 2 + 4 * ring.factored(rest[0])))
                )
                / 2
            )
        else:
            return None
    roots = [root for root in roots if not root.could_extract_minus_sign()] or roots
    return sp.Max(*roots, evaluate=False) if len(roots) > 1 else roots[0] if roots else sp.S.Zero


def _value(found: Reproduction, values: Mapping[sp.Symbol, sp.Expr]) -> Any:
    numbers = {**values, **found.disease_free.numbers(values)}
    matrix = found.next_generation.xreplace(numbers).evalf(_DIGITS)
    if matrix.free_symbols or not all(e.is_real for e in matrix):
        return None
    with mpmath.workdps(_DIGITS):
        return max(map(abs, mpmath.eig(mpmath.matrix(matrix.tolist()), right=True)[0]))


def _with_numbers(found: Reproduction) -> Reproduction:
    values, formula = found.model.values, found.expression
    value, sensitivities = _value(found, values), {}
    used = symbols_in([*found.next_generation, *found.disease_free.equations])
    for p in (p for p in found.model.parameters if p in used):
        index = None
        if (
            formula is not None
            and formula != 0
            and not formula.has(sp.Max)
            and not found.disease_free.equations
        ):
            logarithmic = [
                p * n * derivative(base, p) / base
                for base, n in formula.as_powers_dict().items()
                if n.is_number
            ]
            whole = factored(p * derivative(formula, p) / formula)
            index = (
                shortest(whole, sp.Add(*map(tidy, logarithmic)))
                if len(logarithmic) == len(formula.as_powers_dict())
                else whole
            )
        number = None
        if value and p in values:
            step = sp.Rational(1, 10**12)
            above, below = (
                _value(found, {**values, p: values[p] * (1 + s * step)}) for s in (1, -1)
            )
            with mpmath.workdps(_DIGITS):
                number = (
                    None
                    if above is None or below is None
                    else round(float((above - below) / (2 * value) / mpmath.mpf(step)), 12)
                )
        sensitivities[p.name] = (index, number)
    return replace(
        found, value=None if value is None else float(value), sensitivities=sensitivities
    )


def reproduction(
    model: Model, infected: Iterable[Any] | None = None, new_infections: Values | None = None
) -> Reproduction:
    """For generic parameters."""
    require_autonomous(model)
    names = infected.split(",") if isinstance(infected, str) else infected or guess_infected(model)
    states = tuple(dict.fromkeys(find(str(name).strip(), model.states, "state") for name in names))
    if not states:
        raise InputError(
            "the infected states are not named", "Pass --infected E,I (infected= in Python)."
        )
    gains = _new_infections(model, states)
    if new_infections:
        gains = dict.fromkeys(states, sp.S.Zero) | {
            find(x, states, "infected state"): expression(e) for x, e in new_infections.items()
        }
    try:
        with limit():
            rest = disease_free(model, states)
            transfers = [gains[x] - model.equations[x] for x in states]
            F, V = (
                sp.Matrix(
                    len(states),
                    len(states),
                    [
                        tidy(substituted(derivative(e, y), rest.point))
                        for e, y in product(rates, states)
                    ],
                )
                for rates in (gains.values(), transfers)
            )
            if not all(map(is_defined, [*F, *V])):
                raise InputError("the model has no derivative at the disease-free state")
            ring, K = _next_generation(F, V)
            matrix = sp.Matrix([[ring.factored(entry) for entry in row] for row in K])
            symbol = sp.Symbol(
                "R_0"
                if all(s.name not in ("R0", "R_0") for s in (*model.states, *model.parameters))
                else fresh(["Rn"], model.parameters) + "0"
            )
            return _with_numbers(
                Reproduction(
                    model, states, symbol, gains, rest, F, V, matrix, _spectral_radius(ring, K)
                )
            )
    except OverBudget:
        raise InputError("the next-generation matrix is over its budget", RAISE_IT) from None


def r0(
    model: Model,
    infected: Iterable[Any] | None = None,
    values: Values | None = None,
    *,
    new_infections: Values | None = None,
    initial: Values | None = None,
    scenario: str | None = None,
    budget: float | None = None,
) -> Reproduction:
    """R0 at the disease-free state. `new_infections` gives the terms that make up F, by state."""
    model = model.at(values, initial, scenario)
    zeros = {p: value for p, value in model.values.items() if value == 0}
    with limit(budget):
        found = reproduction(model, infected, new_infections)
        rates = {x: substituted(rate, zeros) for x, rate in model.equations.items()}
        if not zeros or not all(map(is_defined, rates.values())):
            return found
        # A rate of zero can move the disease-free state: with no vaccination, none is vaccinated.
        gains = {x: substituted(e, zeros) for x, e in found.new_infections.items()}
        own = reproduction(replace(model, equations=rates), found.infected, gains)
        return found if own.value is None or math.isclose(own.value, found.value or 0) else own
