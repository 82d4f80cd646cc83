"""A Reproduction -> the bifurcation at R0 = 1, by Castillo-Chavez and Song (2004), theorem 4.1.

With w and v the right and left null vectors of the Jacobian at the disease-free state, the flow on
the centre manifold is c' = a c²/2 + b (p - p*) c, up to a positive factor, where a = v D²f(w, w)
and b = v (dJ/dp) w. The infected components of w and v are not negative (Perron and Frobenius),
and the other components of v are zero (van den Driessche and Watmough 2002, lemma 3).
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy as sp

from isocline.algebra.matrices import blocks
from isocline.algebra.ring import factored, is_zero
from isocline.budget import OverBudget, cap
from isocline.display import Word
from isocline.model import Model
from isocline.model.calculus import derivative, jacobian
from isocline.model.expressions import excess, is_defined, substituted, symbols_in
from isocline.names import find, fresh, key, star
from isocline.symbolic import conservation
from isocline.symbolic.critical_value import critical_number, solved_for, transmission_parameter
from isocline.symbolic.field import Field
from isocline.symbolic.null_vectors import (
    Chain,
    as_inequality,
    components,
    directional,
    in_steps,
    with_number_out,
    written_out,
)
from isocline.symbolic.premises import DIGITS, Premises
from isocline.symbolic.reproduction import Reproduction
from isocline.symbolic.shorthand import constant_names, taken_names, with_names
from isocline.symbolic.stability import at_rest
from isocline.symbolic.tidy import collected, common_factor_out, in_terms_of, shortest, size, tidy

_LONGEST_UNNAMED = 3  # symbols; Lambda/mu reads better than a name for it
_LONGEST_EXPLICIT = 30  # symbols, a printed line: a longer formula is left in the null vectors
_LONGEST_CRITICAL = 16  # symbols; a longer one has the sum over the stages multiplied out
_LONGEST_TO_EXPAND = 600  # symbols; a longer formula will not come down to a line
_EXPANDING_WORK = 3e5  # without the explicit forms, the result is still right
_NUDGE = sp.Rational(1, 10**20)  # more than the relative error of a critical value that is a root


class Direction(Word):
    FORWARD = "forward"
    """The endemic equilibria near the disease-free state have R0 > 1, and are stable."""
    BACKWARD = "backward"
    """They have R0 < 1, and are unstable."""
    DEGENERATE = "degenerate"
    """a or b is zero, so the theorem does not tell."""


@dataclass(frozen=True)
class Coefficients:
    """For generic parameters. In each formula, the parameter has its critical value."""

    names: Mapping[sp.Symbol, sp.Expr]
    """The names that R0 uses, and those of disease-free values, in the model's parameters."""
    critical: sp.Expr | None
    """None without a closed form. It may use components of `right` that do not depend on it."""
    right: Mapping[sp.Symbol, sp.Expr]
    """The components of w, numbered as the states are, each in those before it."""
    left: Mapping[sp.Symbol, sp.Expr]
    """Likewise those of v, for the infected states."""
    a: sp.Expr
    b: sp.Expr
    backward_if: sp.Basic
    """That a > 0: an inequality, or true or false if the assumptions decide it."""
    disease_free: tuple[sp.Symbol, ...] = ()
    """Those of the names that are disease-free values."""

    def expanded(self, e: sp.Basic) -> sp.Basic:
        """In the model's parameters alone."""
        return e.xreplace(written_out({**self.names, **self.right, **self.left}))


@dataclass(frozen=True)
class AtThreshold:
    model: Model
    symbol: sp.Symbol
    """R0's."""
    parameter: sp.Symbol
    formulas: Coefficients
    critical: float | None = None
    """None without values, or if no value of the parameter was found to give R0 = 1."""
    a: float | None = None
    b: float | None = None
    direction: Direction | None = None
    """At the model's values. Without them, it is None unless it is the same for all."""


def at_threshold(
    model: Model, reproduction: Reproduction, parameter: sp.Symbol | str | None = None
) -> AtThreshold | None:
    """None where the theorem does not apply. Past the budget, it raises OverBudget.

    It needs a simple zero eigenvalue, so one strain and an isolated disease-free state, and second
    derivatives there. With no parameter given, a rate of transmission is chosen.
    """
    if parameter is None:
        parameter = transmission_parameter(reproduction)
    else:
        parameter = find(parameter, model.parameters, "parameter")
    cycle = _cycle_of_infection(reproduction)
    if parameter is None or cycle is None or not _can_vary(reproduction, parameter):
        return None
    reduction = _Reduction(reproduction, parameter, cycle)
    formulas = reduction.coefficients()
    if formulas is None:
        return None
    result = AtThreshold(model, reproduction.symbol, parameter, formulas)
    numbers = reproduction.disease_free.numbers(reproduction.model.values)
    needed = symbols_in([*reproduction.next_generation, formulas.expanded(formulas.a)])
    if needed - {parameter} <= numbers.keys():
        return _with_numbers(result, reproduction)
    return replace(result, direction=_direction_for_all(formulas))


def _cycle_of_infection(reproduction: Reproduction) -> list[sp.Symbol] | None:
    """The irreducible block of F - V that has new infections, from a state that they enter."""
    F, V, indices = reproduction.F, reproduction.V, range(len(reproduction.infected))
    is_linked = [[F[i, j] != 0 or V[i, j] != 0 for j in indices] for i in indices]
    cycles = [block for block in blocks(is_linked) if any(F.extract(block, block))]
    if len(cycles) != 1:
        return None
    (cycle,) = cycles
    entered_first = sorted(cycle, key=lambda i: not any(F[i, j] != 0 for j in cycle))
    return [reproduction.infected[i] for i in entered_first]


def _can_vary(reproduction: Reproduction, parameter: sp.Symbol) -> bool:
    """Whether the disease-free state is isolated and stable, and moves by a known formula."""
    rest = reproduction.disease_free
    totals = [total.xreplace(rest.starts) for total in rest.totals.values()]
    if rest.on_continuum or not rest.is_decided:
        return False
    return parameter not in symbols_in([*rest.equations, *totals])


class _Reduction:
    """To the centre manifold, with names for what is long and does not hold the parameter."""

    def __init__(
        self, reproduction: Reproduction, parameter: sp.Symbol, cycle: Sequence[sp.Symbol]
    ) -> None:
        self.reproduction, self.parameter, self.cycle = reproduction, parameter, cycle
        self.model, rest = reproduction.model, reproduction.disease_free
        self.premises = rest.premises(self.model).assuming(reproduction.conditions)
        states = self.model.states
        constants = constant_names(self.model, reproduction.infected)
        self.taken = [*taken_names(self.model), *constants, *rest.totals, reproduction.symbol]
        self.taken += symbols_in(rest.starts.values())
        self.w = dict(zip(states, components(fresh("wuz", self.taken), len(states))))
        self.v = dict(zip(states, components(fresh("vly", self.taken), len(states))))
        self.constants = {name: e for name, e in constants.items() if not e.has(parameter)}
        self.names = dict(self.constants)
        self.point = dict(rest.point)
        for x, value in rest.point.items():
            if size(value) > _LONGEST_UNNAMED and not value.has(parameter):
                self.point[x] = self._name_at_rest(x)
                self.names[self.point[x]] = value

    def _name_at_rest(self, x: sp.Symbol) -> sp.Symbol:
        """S_0 where that is free and clear, since a star also marks the endemic equilibrium."""
        name = sp.Symbol(f"{x.name}0")
        if x.name[-1].isdigit() or key(name) in map(key, self.taken):
            return star(x)
        return name

    def coefficients(self) -> Coefficients | None:
        matrix = self._jacobian()
        if matrix is None:
            return None
        right, left = self._right(matrix), self._left(matrix)
        if right is None or left is None:
            return None
        w, v = _in_use(self.w, right), _in_use(self.v, left)
        infected = self.reproduction.infected
        bends = [directional(self.model.equations[x], self.point, w, 2) for x in infected]
        bends = [self._named(self.premises.decided(bend)) for bend in bends]
        if not all(map(_is_smooth, bends)):
            return None
        slopes = [derivative(_row(matrix[x], w), self.parameter) for x in infected]
        a = self._short(sp.Add(*(v[x] * self._short(e) for x, e in zip(infected, bends))))
        b = self._short(sp.Add(*(v[x] * self._short(e) for x, e in zip(infected, slopes))))
        balance = _row(matrix[self.cycle[0]], w)
        if not balance.xreplace(written_out(right)).has(self.parameter):
            return None
        critical = self._critical(balance, right)
        used = symbols_in([a, b, *right.values(), *left.values()])
        formulas = Coefficients(self.names, critical, right, left, a, b, sp.true)
        condition = self._backward_if(formulas)
        used |= condition.free_symbols
        if critical is not None:
            used |= critical.free_symbols
        names = {name: e for name, e in self.names.items() if name in used}
        resting = tuple(name for name in self.point.values() if name in names)
        resting = tuple(name for name in resting if name not in self.constants)
        return replace(formulas, names=names, backward_if=condition, disease_free=resting)

    def _vanishes(self, e: sp.Expr) -> bool:
        return is_zero(e.xreplace(self.names))

    def _jacobian(self) -> dict[sp.Symbol, Chain] | None:
        """By row and column. None if the model is not smooth at the disease-free state."""
        equations, states = self.model.equations, self.model.states
        rest = self.reproduction.disease_free.point
        if any(_has_corner(rate, rest) for rate in equations.values()):
            return None
        slopes = sp.Matrix(jacobian(self.model.rhs, states))
        if self.reproduction.disease_free.equations:  # only they can show that an entry is zero
            stars = {x: star(x) for x in states} | {x: e for x, e in rest.items() if e == 0}
            slopes = at_rest(slopes, equations, stars)
        values = self.point | {star(x): value for x, value in self.point.items()}
        matrix = {}
        for x, row in zip(states, slopes.tolist()):
            entries = [self.premises.decided(substituted(e, values)) for e in row]
            if not all(map(_is_smooth, entries)):
                return None
            matrix[x] = {y: tidy(self._named(e)) for y, e in zip(states, entries)}
        return matrix

    def _named(self, e: sp.Expr) -> sp.Expr:
        return with_names(e, self.constants)

    def _right(self, matrix: Mapping[sp.Symbol, Chain]) -> Chain | None:
        """The first state of the cycle has the component 1. Its own row then says that R0 = 1."""
        first, infected = self.cycle[0], self.reproduction.infected
        w = self.w | {first: sp.S.One}
        rows = {x: _row(matrix[x], w) for x in self.model.states}
        stages = in_steps({w[x]: rows[x] for x in infected if x != first}, self._vanishes)
        healthy = {}
        for x in self.model.states:
            if x not in infected:
                row = shortest(rows[x], self._with_force_together(x, matrix[x], w))
                healthy[w[x]] = self._without_incidence(row, [rows[y] for y in infected])
        others = in_steps(healthy | self._conserved(w), self._vanishes)
        if stages is None or others is None:
            return None
        return _without_zeros({self.w[first]: sp.S.One} | stages | others)

    def _without_incidence(self, row: sp.Expr, infected_rows: Sequence[sp.Expr]) -> sp.Expr:
        """What leaves the susceptibles enters the infected, so it cancels in a sum of rows."""
        for other in infected_rows:
            total = collected(row + other, list(self.w.values()))
            if not total.has(self.parameter):
                row = shortest(row, total)
        return row

    def _with_force_together(self, x: sp.Symbol, entries: Chain, w: Chain) -> sp.Expr:
        """The row of x, times w, with the force of infection as the one sum that it is."""
        infected = self.reproduction.infected
        by_infected = directional(self.model.equations[x], self.point, {y: w[y] for y in infected})
        others = {y: entry for y, entry in entries.items() if y not in infected}
        return self._named(self.premises.decided(by_infected)) + _row(others, w)

    def _conserved(self, w: Chain) -> Chain:
        """w keeps each total. That takes the place of the row of a state without infection."""
        states, infected = self.model.states, self.reproduction.infected
        laws = conservation.laws(Field.of(self.model.equations, self.model.positive))
        order = sorted(range(len(states)), key=lambda i: states[i] in infected)
        laws = conservation.solved_for([law.weights for law in laws], order)
        return {w[states[law.dependent]]: law.total(list(w.values())) for law in laws}

    def _left(self, matrix: Mapping[sp.Symbol, Chain]) -> Chain | None:
        first, infected = self.cycle[0], self.reproduction.infected
        v = self.v | {first: sp.S.One}
        columns = {v[y]: _row({x: matrix[x][y] for x in infected}, v) for y in infected}
        del columns[v[first]]
        stages = in_steps(columns, self._vanishes)
        if stages is None:
            return None
        return _without_zeros({self.v[first]: sp.S.One} | stages)

    def _short(self, e: sp.Expr) -> sp.Expr:
        vectors = [*self.w.values(), *self.v.values()]
        return with_number_out(shortest(common_factor_out(e), tidy(e, vectors)))

    def _critical(self, balance: sp.Expr, right: Chain) -> sp.Expr | None:
        """In the parameters if that is short, and else in the components of w."""
        values = written_out(right)
        fixed = {name: e for name, e in values.items() if e.has(self.parameter)}
        forms = []
        for known in (values, fixed):
            with suppress(OverBudget), cap(_EXPANDING_WORK):
                root = solved_for(balance.xreplace(known), self.parameter)
                if root is not None:
                    forms.append(self._short(root))
        if not forms:
            return None
        if size(forms[0]) <= _LONGEST_CRITICAL:
            return forms[0]
        return shortest(*forms)

    def _backward_if(self, formulas: Coefficients) -> sp.Basic:
        """a > 0 without the factors of known sign, and in the parameters if that fits a line."""
        positive = [vector[x] for vector in (self.w, self.v) for x in self.cycle]
        positive += [name for name, e in self.names.items() if self.premises.sign(e) > 0]
        premises = self.premises.assuming(positive=positive)
        stepwise = _unsigned(formulas.a, premises)
        vectors = written_out({**formulas.right, **formulas.left})
        explicit = [stepwise.xreplace(vectors)]
        if formulas.critical is not None:
            explicit.append(explicit[0].xreplace({self.parameter: formulas.critical}))
        forms = []
        for e in explicit:
            e = e.xreplace(vectors)
            if size(e) > _LONGEST_TO_EXPAND:
                continue
            with suppress(OverBudget), cap(_EXPANDING_WORK):
                forms.append(_unsigned(factored(e), premises))
                plain = _unsigned(factored(e.xreplace(self.names)), premises)
                forms.append(in_terms_of(plain, self.names))
        best = min(forms, key=lambda e: (not e.is_number, size(e)), default=stepwise)
        if size(best) > _LONGEST_EXPLICIT:
            best = stepwise
        if best.is_number:
            return sp.sympify(bool(best > 0))
        return as_inequality(best)


def _row(entries: Chain, vector: Chain) -> sp.Expr:
    return sp.Add(*(entry * vector[x] for x, entry in entries.items()))


def _without_zeros(chain: Chain) -> Chain:
    """With each component that is zero left out of the later ones."""
    zeros = {name: value for name, value in written_out(chain).items() if value == 0}
    return {name: e.xreplace(zeros) for name, e in chain.items()}


def _in_use(symbols: Chain, chain: Chain) -> Chain:
    """By state: the name of its component, or the component itself if that is a number."""
    numbers = {name: e for name, e in chain.items() if e.is_number}
    return {x: numbers.get(name, name) for x, name in symbols.items()}


def _has_corner(rate: sp.Expr, point: Mapping[sp.Symbol, sp.Expr]) -> bool:
    """Whether a piecewise rate changes its case at the point itself."""
    tests = rate.atoms(sp.Lt, sp.Le, sp.Gt, sp.Ge)
    gaps = [substituted(excess(test), point) for test in tests]
    return rate.has(sp.Eq, sp.Ne, sp.floor) or any(not is_defined(e) or is_zero(e) for e in gaps)


def _is_smooth(slope: sp.Expr) -> bool:
    """0^(n - 2) is left of I^n, which has a second derivative only for some n."""
    has_power_of_zero = any(power.base == 0 for power in slope.atoms(sp.Pow))
    return is_defined(slope) and not slope.has(sp.Piecewise) and not has_power_of_zero


def _unsigned(e: sp.Expr, premises: Premises) -> sp.Expr:
    """A formula of the same sign, with each factor of known sign replaced by that sign."""
    kept = sp.S.One
    for factor in sp.Mul.make_args(e):
        kept *= premises.sign(factor) or factor
    return kept


def _direction_for_all(formulas: Coefficients) -> Direction | None:
    if formulas.a == 0:
        return Direction.DEGENERATE
    if formulas.backward_if is sp.true:
        return Direction.BACKWARD
    if formulas.backward_if is sp.false:
        return Direction.FORWARD
    return None


def _with_numbers(result: AtThreshold, reproduction: Reproduction) -> AtThreshold:
    formulas, parameter = result.formulas, result.parameter
    formula = formulas.critical
    if formula is not None:
        formula = formulas.expanded(formula)
    critical = critical_number(reproduction, parameter, formula)
    if critical is None:
        return result
    numbers = reproduction.disease_free.numbers(reproduction.model.values)
    a, b = (
        _number(formulas.expanded(e), numbers, parameter, critical)
        for e in (formulas.a, formulas.b)
    )
    if a is None or b is None:  # a rate that is zero has made the zero eigenvalue a double one
        return replace(result, critical=float(critical), direction=Direction.DEGENERATE)
    if a == 0 or b == 0:
        direction = Direction.DEGENERATE
    elif a > 0:
        direction = Direction.BACKWARD
    else:
        direction = Direction.FORWARD
    return replace(result, critical=float(critical), a=a, b=b, direction=direction)


def _number(e: sp.Expr, numbers: Chain, parameter: sp.Symbol, critical: sp.Expr) -> float | None:
    """None if it is undefined, and zero if its sign changes within the error of `critical`."""
    values = []
    for factor in (1, 1 - _NUDGE, 1 + _NUDGE):
        value = sp.sympify(e.xreplace(numbers | {parameter: critical * factor}))
        if not value.is_Rational:
            value = value.evalf(DIGITS, chop=True)
        if not value.is_number or not value.is_real:
            return None
        values.append(value)
    if min(values) <= 0 <= max(values):
        return 0.0
    return float(values[0])
