"""Model -> the names that its author would use: outflow rates, totals and forces of infection.

The author's own names come first. These are for printing; `abbreviations` also computes in those
that stand for constants.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from isocline.algebra.ring import is_zero
from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.model.where import Formulas, put_in
from isocline.names import fresh, key
from isocline.symbolic.premises import Premises
from isocline.symbolic.tidy import common_factor_out, shapes, size, tidy

_SHORTEST_TOTAL = 3  # states; a sum of two is as short as it is clear
_SHORTEST_FORCE = 3  # symbols; beta I needs no name


@dataclass(frozen=True)
class Shorthand:
    """A name's formula may use the other names."""

    constants: Formulas
    """In the parameters alone."""
    totals: Formulas
    """Sums of states that divide a rate, and the author's names that hold states."""
    forces: Formulas
    """Of infection: the rates per head at which susceptibles are infected."""
    model: Model

    @property
    def names(self) -> Formulas:
        return {**self.constants, **self.totals, **self.forces}

    def formula(self, e: sp.Expr) -> sp.Expr:
        """With the names of constants and totals, where their formulas stand in it."""
        in_states = {name: put_in(e, self.model.meanings) for name, e in self.totals.items()}
        return with_names(with_names(e, in_states), self.constants)

    def rate(self, e: sp.Expr) -> sp.Expr:
        """A rate, or a part of one, with all the names."""
        variables = (*self.model.states, *self.totals, *self.forces)
        e = self.formula(e)
        for name, force in self.forces.items():
            e = _with_force(e, name, force, self.model.states, variables)
        for name in self.totals:  # the author's forces, where their terms were multiplied out
            if name in self.model.where:
                force = self.model.where[name]
                e = _with_force(e, name, force, self.model.states, variables)
        gathered = sp.Add(*(self.formula(c) * shape for shape, c in shapes(e, variables).items()))
        return with_complements(min(e, gathered, key=size))

    def used_in(self, formulas: Iterable[sp.Basic]) -> Formulas:
        """The names that a reader of these needs."""
        names, used = self.names, symbols_in(formulas)
        for _ in names:  # no chain of names is longer
            used |= symbols_in(e for name, e in names.items() if name in used)
        return {name: e for name, e in names.items() if name in used}


def shorthand(model: Model, infected: Sequence[sp.Symbol], conserved: Formulas) -> Shorthand:
    """Without infected states, or if the model lists its abbreviations, only the author's.

    `conserved` are the constant totals that have their names already.
    """
    constants = constant_names(model, infected)
    totals = {name: e for name, e in model.where.items() if model.meanings[name].has(*model.states)}
    if not infected or model.abbreviations is not None:
        return Shorthand(constants, totals, {}, model)
    totals |= {**conserved, **_totals(model, conserved)}
    forces = _forces(Shorthand(constants, totals, {}, model), infected)
    return Shorthand(constants, totals, forces, model)


def taken_names(model: Model) -> list[sp.Symbol]:
    """All that the author has given a meaning."""
    tables = (model.where, model.outputs, model.lyapunov, model.abbreviations or {})
    return [*model.states, *model.parameters, *(name for table in tables for name in table)]


def constant_names(model: Model, infected: Sequence[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
    """The author's; and in an epidemic, k_1, k_2, ... for the other total outflow rates."""
    names = dict(model.abbreviations or {})
    for name, meaning in model.meanings.items():
        if not meaning.is_Atom and meaning.free_symbols <= set(model.parameters):
            names.setdefault(name, meaning)
    if not infected or model.abbreviations is not None:
        return names
    rates = [rate for rate in dict.fromkeys(_outflow_rates(model)) if rate not in names.values()]
    stem = fresh("kgqm", taken_names(model))
    return names | {sp.Symbol(f"{stem}{k}"): rate for k, rate in enumerate(rates, 1)}


def _outflow_rates(model: Model) -> Iterator[sp.Expr]:
    """Of each state that is left in several ways: the sum of the constant rates per head."""
    premises = Premises.of(model)
    for x, rate in model.equations.items():
        terms = sp.Add.make_args(shapes(rate, model.states).get(x, sp.S.Zero))
        total = tidy(sp.Add(*(-term for term in terms if premises.presumed_sign(term) < 0)))
        if total.is_Add and total.free_symbols <= set(model.parameters):
            yield total


def _totals(model: Model, conserved: Formulas) -> dict[sp.Symbol, sp.Expr]:
    named = [*model.meanings.values(), *conserved.values()]
    sums: list[sp.Expr] = []
    for rate in model.equations.values():
        for power in sorted(rate.atoms(sp.Pow), key=str):
            terms = sp.Add.make_args(power.base)
            is_total = len(terms) >= _SHORTEST_TOTAL and set(terms) <= set(model.states)
            if is_total and power.base not in (*sums, *named):
                sums.append(power.base)
    taken = [*taken_names(model), *conserved]
    return _labelled(["N", "T", "M"], [(total, total.args) for total in sums], taken)


def _labelled(
    stems: Sequence[str],
    formulas: Sequence[tuple[sp.Expr, Sequence[sp.Symbol]]],
    taken: Sequence[sp.Symbol],
) -> dict[sp.Symbol, sp.Expr]:
    """Each formula takes the subscript that its states share, as N_h does; or else a number."""
    stem = fresh(stems, taken)
    if len(formulas) == 1:
        labels = [stem]
    else:
        labels = [f"{stem}{k}" for k in range(1, len(formulas) + 1)]
    subscripts = [{x.name.partition("_")[2] for x in states} for _, states in formulas]
    if all(len(own) == 1 and "" not in own for own in subscripts):
        shared = [f"{stem}_{own.pop()}" for own in subscripts]
        if len(set(map(key, shared)) - set(map(key, taken))) == len(formulas):
            labels = shared
    return {sp.Symbol(label): e for label, (e, _) in zip(labels, formulas)}


def _forces(short: Shorthand, infected: Sequence[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
    """The loss per head of an uninfected state to the infected, if an infected state gains it.

    Of forces that are multiples of one another, as with a leaky vaccine, the shortest is named.
    """
    model = short.model
    variables = (*model.states, *short.totals)
    rates = {x: short.formula(rate) for x, rate in model.written.items()}
    gains = {shape for x in infected for shape in shapes(rates[x], variables)}
    premises = Premises.of(model).assuming(positive=short.totals)
    losses = {}
    for x in model.states:
        if x in infected:
            continue
        terms = []
        for shape, c in shapes(rates[x], variables).items():
            above = shape.as_numer_denom()[0]
            if shape in gains and x in sp.Mul.make_args(above) and above.has(*infected):
                terms.append(-c * shape / x)
        force = common_factor_out(sp.Add(*terms))
        if terms and premises.presumed_sign(force) > 0:
            losses[x] = force
    distinct: dict[sp.Symbol, sp.Expr] = {}
    for x in sorted(losses, key=lambda x: size(losses[x])):
        if all(tidy(losses[x] / force).has(*variables) for force in distinct.values()):
            distinct[x] = losses[x]
    long = [(losses[x], [x]) for x in losses if x in distinct and _is_long(losses[x])]
    return _labelled(["lambda", "Phi", "psi"], long, taken_names(model))


def _is_long(force: sp.Expr) -> bool:
    return size(force) >= _SHORTEST_FORCE


def _with_force(
    e: sp.Expr,
    name: sp.Symbol,
    force: sp.Expr,
    states: Sequence[sp.Symbol],
    variables: Sequence[sp.Symbol],
) -> sp.Expr:
    """With each constant multiple of force * state written through the name, if that is shorter."""
    terms, parts = shapes(e, variables), shapes(force, variables)
    pool = sp.S.Zero
    for x in states:
        if all(shape * x in terms for shape in parts):
            first, *others = (tidy(terms[shape * x] / c) for shape, c in parts.items())
            if all(is_zero(other - first) for other in others):
                pool += first * x
                for shape in parts:
                    del terms[shape * x]
    return min(e, sp.Add(name * pool, *(c * shape for shape, c in terms.items())), key=size)


def with_names(e: sp.Expr, names: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """With each name in the place of its formula, also where that is part of a sum or a product."""
    for name in sorted(names, key=lambda name: -size(names[name])):
        if not names[name].is_Atom:
            e = _with_name(e, name, names[name])
    return e


def _with_name(e: sp.Expr, name: sp.Symbol, meaning: sp.Expr) -> sp.Expr:
    if e == meaning:
        return name
    if not meaning.free_symbols <= e.free_symbols or not (e.is_Add or e.is_Mul or e.is_Pow):
        return e
    if e.is_Add and meaning.is_Add:
        for sign in (1, -1):
            if set((sign * meaning).args) <= set(e.args):
                return sign * name + _with_name(e - sign * meaning, name, meaning)
    if e.is_Mul and meaning.is_Mul and set(meaning.args) <= set(e.args):
        return name * (e / meaning)
    return e.func(*(_with_name(part, name, meaning) for part in e.args))


def with_complements(e: sp.Expr) -> sp.Expr:
    """With 1 - p as an author writes it: not in x - p x, nor as -(p - 1)."""
    if e.is_Mul:
        factors = []
        for factor in map(with_complements, e.args):
            if factor.is_Add and sp.S.NegativeOne in factor.args:
                factors += [sp.S.NegativeOne, -factor]
            else:
                factors.append(factor)
        return sp.Mul(*factors)
    if e.is_Pow:
        return with_complements(e.base) ** e.exp
    if not e.is_Add:
        return e
    terms = list(map(with_complements, e.args))
    for whole in terms:
        for part in terms:
            if whole != 1 and not whole.could_extract_minus_sign() and (-part / whole).is_Symbol:
                return sp.Add(whole * (1 + part / whole), *terms, -whole, -part)
    return sp.Add(*terms)
