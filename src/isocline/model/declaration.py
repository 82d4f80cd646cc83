"""`Model` and `Control`: what a user declares, checked and frozen."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import sympy as sp

from isocline.display import Displayed
from isocline.errors import InputError, choices
from isocline.model.assumptions import respelt, without_totals
from isocline.model.expressions import as_symbol, exact, expression, symbols_in
from isocline.model.totals import as_total, check_kept
from isocline.model.where import Formulas, check_names, put_in, with_stars, written_out
from isocline.names import find, is_starred, key, natural

Values = Mapping[Any, Any]
"""As a user gives them: numbers or formulas of any type, by symbol or by name."""
R0 = sp.Symbol("R_0")
"""In `Model.assume`, the basic reproduction number, unless the model has its own R_0."""

_TABLES = ("equations", "abbreviations", "lyapunov", "outputs")
"""The fields of a model that give a formula for each of some names, and may use `where`."""


def inequalities(relations: Iterable[sp.Basic], equalities: bool = False) -> tuple[sp.Rel, ...]:
    """Checked and unevaluated. With `equalities`, Eq and Ne are allowed too."""
    allowed = ["<", "<=", ">", ">="]
    mend = "Write it like m > tau."
    if equalities:
        allowed += ["==", "!="]
        mend = "Write it like m > tau, or sympy.Eq(m, tau)."
    checked = []
    for part in _conjuncts(relations):
        if part is True or part is sp.true:  # SymPy decided it from its own assumptions
            continue
        if not isinstance(part, sp.Rel) or part.rel_op not in allowed:
            raise InputError(f"{part} is not an inequality", mend)
        checked.append(part.func(expression(part.lhs), expression(part.rhs), evaluate=False))
    return tuple(checked)


def _conjuncts(relations: Iterable[sp.Basic]) -> Iterator[sp.Basic]:
    """Of one relation or several, with each And taken apart."""
    if isinstance(relations, sp.Basic):
        relations = [relations]
    for relation in relations:
        if isinstance(relation, sp.And):
            yield from sorted(relation.args, key=str)
        else:
            yield relation


@dataclass(frozen=True)
class Control:
    """An optimal control problem: maximise `profit`, or minimise `cost`, over time.

    A parameter in `bounds` becomes a control; so does a state, which then loses its equation.
    The states in `absent` are held at zero.
    """

    bounds: Values
    profit: sp.Expr = None
    cost: sp.Expr = None
    discount: sp.Expr = 0
    constraints: Iterable[sp.Rel] = ()
    absent: Iterable[sp.Symbol] = ()

    def _aims(self) -> dict[str, sp.Expr]:
        """Those of the profit and the cost that are given."""
        both = {"profit": self.profit, "cost": self.cost}
        return {aim: e for aim, e in both.items() if e is not None}

    def _checked(self) -> Control:
        """With exact numbers and plain symbols, or an InputError."""
        if len(self._aims()) != 1 or not self.bounds:
            raise InputError("a control problem needs bounds, and either a profit or a cost")
        bounds = {as_symbol(u): _checked_bounds(u, pair) for u, pair in self.bounds.items()}
        aims = {aim: expression(e) for aim, e in self._aims().items()}
        return replace(
            self,
            bounds=bounds,
            discount=expression(self.discount),
            constraints=inequalities(self.constraints),
            absent=tuple(map(as_symbol, self.absent)),
            **aims,
        )

    def _without(self, meanings: Formulas) -> Control:
        """With the model's `where` substituted."""
        bounds = {}
        for u, (low, high) in self.bounds.items():
            bounds[u] = (put_in(low, meanings), put_in(high, meanings))
        aims = {aim: put_in(e, meanings) for aim, e in self._aims().items()}
        return replace(
            self,
            bounds=bounds,
            discount=put_in(self.discount, meanings),
            constraints=tuple(put_in(c, meanings) for c in self.constraints),
            **aims,
        )

    @property
    def expressions(self) -> list[sp.Basic]:
        """Every formula in the problem."""
        ends = [end for pair in self.bounds.values() for end in pair]
        return [*self._aims().values(), self.discount, *self.constraints, *ends]


def _checked_bounds(control: object, pair: object) -> tuple[sp.Expr, sp.Expr]:
    mend = "Write [low, high]."
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise InputError(f"the bounds of {control} are not a pair", mend)
    low, high = map(_bound, pair)
    if (high - low).is_negative:
        raise InputError(f"the bounds of {control} are the wrong way round", mend)
    return low, high


def _bound(end: object) -> sp.Expr:
    """Unlike any other formula, it may be infinite."""
    if end == math.inf:
        return sp.oo
    if end == -math.inf:
        return -sp.oo
    return expression(end)


@dataclass(frozen=True, eq=False, repr=False)
class Model(Displayed):
    """A system of ODEs. Every symbol that is not a state is a parameter.

    States are non-negative and parameters positive, except those in `real`. A symbol named t that
    is not a state and has no value is time. The reference manual describes each argument.

    A name may be given as text, and a number in any type. Once the model is made, its fields hold
    plain symbols and exact numbers.
    """

    name: str
    equations: Values
    values: Values = field(default_factory=dict)
    initial: Values = field(default_factory=dict)
    real: Iterable[sp.Symbol] = ()
    assume: Iterable[sp.Rel] = ()
    scenarios: Mapping[str, Values] = field(default_factory=dict)
    abbreviations: Values | None = None
    lyapunov: Values = field(default_factory=dict)
    outputs: Values = field(default_factory=dict)
    control: Control | None = None
    infected: Iterable[sp.Symbol] = ()
    time: sp.Symbol = None
    description: str = ""
    _source: str = "MODEL"
    """What stands for the model in the commands that results suggest."""
    where: Values = field(default_factory=dict)
    """Names for formulas, as given. In every other field they have been substituted."""
    totals: Iterable[sp.Eq] = ()
    """Equalities such as S + I + R = N, with the states on the left."""
    remarks: Iterable[str] = ()
    """What a reader of the model should know about how its file was read."""
    _written: Formulas = field(default_factory=dict)

    def __post_init__(self) -> None:
        has_name = isinstance(self.name, str) and self.name != ""
        if not has_name or not isinstance(self.equations, Mapping):
            raise InputError(
                "a model needs a name and its equations", "Write Model('name', {x: r*x})."
            )
        # The order matters: `rhs` and `parameters` are cached, so no step may read them before the
        # names of `where` are gone, and the time and the totals are known.
        self._settle_formulas()
        self._substitute_where()
        self._set(time=self._time())
        self._settle_totals()
        self._settle_r0()
        self._set(values=self._numbers(self.values), initial=self._starts(self.initial))
        self._settle_names()

    def _set(self, **fields: object) -> None:
        """Past the freezing, for a model that no one else holds yet."""
        self.__dict__.update(fields)

    def _tables(self) -> dict[str, Values]:
        return {name: getattr(self, name) for name in _TABLES if getattr(self, name) is not None}

    def _settle_formulas(self) -> None:
        for table, given in {**self._tables(), "where": self.where}.items():
            self._set(**{table: {as_symbol(name): expression(e) for name, e in given.items()}})
        if not all(isinstance(rate, sp.Expr) for rate in self.equations.values()):
            raise InputError(
                "an equation is not an expression", "Give each state's rate alone: {x: r*x}."
            )
        self._set(
            assume=inequalities(self.assume, equalities=True),
            totals=inequalities(self.totals, equalities=True),
            remarks=tuple(self.remarks),
        )
        if self.control:
            self._set(control=self.control._checked())

    def _substitute_where(self) -> None:
        check_names(self.where, self.states, self.values)
        meanings = with_stars(self.meanings, self.states)
        self._set(_written=self._short_equations(meanings))
        if not meanings:
            return
        for table, given in self._tables().items():
            self._set(**{table: {name: put_in(e, meanings) for name, e in given.items()}})
        self._set(
            initial=self._initial_without(meanings),
            assume=tuple(put_in(relation, meanings) for relation in self.assume),
            totals=tuple(put_in(total, meanings) for total in self.totals),
        )
        if self.control:
            self._set(control=self.control._without(meanings))

    def _short_equations(self, meanings: Formulas) -> Formulas:
        """A copy made with `dataclasses.replace` keeps the short form of each unchanged one."""
        written = dict(self.equations)
        for x, short in self._written.items():
            if put_in(short, meanings) == written.get(x):
                written[x] = short
        return written

    def _initial_without(self, meanings: Formulas) -> Values:
        starts = dict(self.initial)
        for x, start in self.initial.items():
            if not isinstance(start, sp.Basic):
                continue
            starts[x] = put_in(expression(start), meanings)
            if starts[x].has(*self.states):
                raise InputError(
                    f"the start of {x} depends on a state", "Use numbers and parameters."
                )
        return starts

    def _time(self) -> sp.Symbol | None:
        """None if no formula uses it."""
        if self.time is not None:
            t = as_symbol(self.time)
        elif "t" in map(str, (*self.states, *self.values)):
            return None
        else:
            t = sp.Symbol("t")
        if t not in symbols_in([*self.rhs, *self.outputs.values(), *self.meanings.values()]):
            return None
        return t

    def _settle_totals(self) -> None:
        conditions, assumed_totals = without_totals(self.assume, self.states)
        given = (*self.totals, *assumed_totals)
        totals = tuple(dict.fromkeys(as_total(total, self.states, self.time) for total in given))
        if totals:
            check_kept(totals, self.equations, conditions)
        self._set(assume=tuple(conditions), totals=totals)

    def _settle_r0(self) -> None:
        """One spelling for the reproduction number, so that later stages can substitute it."""
        own = (s for s in (*self.states, *self.parameters) if key(s) == key(R0))
        self._set(assume=respelt(self.assume, next(own, R0)))

    def _settle_names(self) -> None:
        """Each name that refers to a state or a parameter becomes that symbol."""
        real = {self._symbol_named(name) for name in self.real}
        negative = {p for p, value in self.values.items() if value.is_negative}
        scenarios = {}
        for scenario, changes in self.scenarios.items():
            scenarios[str(scenario)] = {self._symbol_named(s): exact(v) for s, v in changes.items()}
        self._set(
            real=frozenset(real | negative),
            scenarios=scenarios,
            infected=tuple(find(name, self.states, "state") for name in self.infected),
        )
        if self.control:
            for u in self.control.bounds:
                find(u, symbols_in(self.rhs), "parameter in its equations")  # raises if it is none

    def _symbol_named(self, name: object) -> sp.Symbol:
        return find(name, (*self.states, *self.parameters), "state or parameter")

    def _numbers(self, values: Values) -> dict[sp.Symbol, sp.Expr]:
        numbers = {find(name, self.parameters, "parameter"): exact(v) for name, v in values.items()}
        for p, value in numbers.items():
            if not value.is_number:
                raise InputError(
                    f"the value of {p} is not a number", "Put the formula in the equations."
                )
        return numbers

    def _starts(self, initial: Values) -> dict[sp.Symbol, sp.Expr]:
        return {find(name, self.states, "state"): exact(v) for name, v in initial.items()}

    def __repr__(self) -> str:
        return f"<Model {self.name}: {', '.join(map(str, self.states))}>"

    @cached_property
    def states(self) -> tuple[sp.Symbol, ...]:
        return tuple(self.equations)

    @cached_property
    def rhs(self) -> tuple[sp.Expr, ...]:
        return tuple(self.equations.values())

    @cached_property
    def meanings(self) -> Formulas:
        """Each name of `where`, in the states and parameters alone."""
        return written_out(self.where)

    @property
    def written(self) -> Formulas:
        """The equations with the names of `where` still in them, for printing."""
        return self._written

    @cached_property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """Those with values in the order given, and then the rest."""
        symbols = symbols_in(self._formulas()) - {*self.states, self.time}
        used = {s for s in symbols if not is_starred(s)}
        valued = [s for s in map(as_symbol, self.values) if not self._is_misplaced(s, used)]
        return tuple(dict.fromkeys([*valued, *sorted(used, key=natural)]))

    def _formulas(self) -> list[sp.Basic]:
        """Those whose symbols are states, parameters or time."""
        starts = [expression(e) for e in self.initial.values() if isinstance(e, sp.Basic)]
        formulas = [*self.rhs, *starts, *self.totals]
        for table in (self.outputs, self.lyapunov, self.meanings):
            formulas += table.values()
        if self.control:
            formulas += self.control.expressions
        return formulas

    def _is_misplaced(self, name: sp.Symbol, used: set[sp.Symbol]) -> bool:
        """Whether a value is given to a state, or to a parameter that is spelt another way."""
        if name in used:
            return False
        valued = set(map(str, self.values))
        without_value = {key(s) for s in used if s.name not in valued}
        return name in self.states or key(name) in without_value

    @cached_property
    def positive(self) -> frozenset[sp.Symbol]:
        """The parameters that are positive, and the states that are never negative."""
        return frozenset({*self.states, *self.parameters}.difference(self.real))

    @cached_property
    def is_autonomous(self) -> bool:
        return self.time not in symbols_in(self.rhs)

    def at(
        self,
        values: Values | None = None,
        initial: Values | None = None,
        scenario: str | None = None,
    ) -> Model:
        """The same model with other numbers: the scenario's, and then those given."""
        if not (values or initial or scenario):
            return self
        model = copy.copy(self)
        new_values, new_initial = dict(self.values), dict(self.initial)
        for s, value in self._changes(scenario).items():
            if s in self.equations:
                new_initial[s] = value
            else:
                new_values[s] = value
        new_values |= self._numbers(values or {})
        new_initial |= self._starts(initial or {})
        model._set(values=new_values, initial=new_initial)
        return model

    def _changes(self, scenario: str | None) -> Values:
        if scenario is None:
            return {}
        if scenario not in self.scenarios:
            raise InputError(
                f"the model has no scenario named {scenario}", choices(scenario, self.scenarios)
            )
        return self.scenarios[scenario]

    def require(self, parameters: Iterable[sp.Symbol]) -> None:
        """Refuse to go on unless these parameters have values."""
        missing = sorted((p for p in parameters if p not in self.values), key=natural)
        if missing:
            raise InputError(
                f"no value is given for {', '.join(map(str, missing))}",
                f"Add it to the model, or pass --set {missing[0]}=1 (values= in Python).",
            )

    def start(self) -> dict[sp.Symbol, sp.Expr]:
        """The initial state, in numbers."""
        missing = [x for x in self.states if x not in self.initial]
        if missing:
            raise InputError(
                f"no initial value is given for {', '.join(map(str, missing))}",
                f"Add it to the model, or pass --initial {missing[0]}=1 (initial= in Python).",
            )
        self.require(symbols_in(self.initial.values()))
        return {x: sp.sympify(self.initial[x].xreplace(self.values)) for x in self.states}
