"""`Model` and `Control`: what a user declares, checked and frozen."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import sympy as sp

from isocline.display import Displayed
from isocline.errors import InputError, choices
from isocline.model.expressions import exact, expression, symbols_in
from isocline.model.totals import as_total, check_kept
from isocline.model.where import Formulas, put_in, with_stars, written_out
from isocline.names import STAR, find, key, natural

Values = Mapping[Any, Any]
"""Numbers by symbol or by name."""
R0 = sp.Symbol("R_0")
"""In `Model.assume`, the basic reproduction number, unless the model has its own R_0."""
_TABLES = ("equations", "abbreviations", "lyapunov", "outputs")


@dataclass(frozen=True)
class Control:
    """An optimal control problem: maximise `profit`, or minimise `cost`, over time.

    A parameter in `bounds` becomes a control; so does a state, which then loses its equation.
    The states in `absent` are held at zero.
    """

    bounds: Values
    profit: Any = None
    cost: Any = None
    discount: Any = 0
    constraints: Iterable[Any] = ()
    absent: Iterable[Any] = ()

    def _checked(self) -> Control:
        if (self.profit is None) == (self.cost is None) or not self.bounds:
            raise InputError("a control problem needs bounds, and either a profit or a cost")
        bounds = {}
        for control, pair in self.bounds.items():
            if not isinstance(pair, list | tuple) or len(pair) != 2:
                raise InputError(f"the bounds of {control} are not a pair", "Write [low, high].")
            low, high = (
                sp.sympify(float(b)) if b in (math.inf, -math.inf) else expression(b) for b in pair
            )
            if (high - low).is_negative:
                raise InputError(
                    f"the bounds of {control} are the wrong way round", "Write [low, high]."
                )
            bounds[_symbol(control)] = (low, high)
        aims = {
            aim: expression(e)
            for aim in ("profit", "cost")
            if (e := getattr(self, aim)) is not None
        }
        return replace(
            self,
            bounds=bounds,
            discount=expression(self.discount),
            **aims,
            constraints=inequalities(self.constraints),
            absent=tuple(map(_symbol, self.absent)),
        )

    def _without(self, meanings: Formulas) -> Control:
        """With the model's `where` substituted."""
        formulas = {
            name: put_in(e, meanings)
            for name in ("profit", "cost", "discount")
            if (e := getattr(self, name)) is not None
        }
        return replace(
            self,
            bounds={u: tuple(put_in(b, meanings) for b in pair) for u, pair in self.bounds.items()},
            constraints=tuple(put_in(c, meanings) for c in self.constraints),
            **formulas,
        )

    @property
    def expressions(self) -> list[sp.Basic]:
        aim = self.cost if self.profit is None else self.profit
        return [
            aim,
            self.discount,
            *self.constraints,
            *(b for pair in self.bounds.values() for b in pair),
        ]


def _symbol(name: Any) -> sp.Symbol:
    if not isinstance(name, str | sp.Symbol):
        raise InputError(
            f"{name} is not a symbol", "Declare it with sympy.symbols, not as a function."
        )
    return sp.Symbol(name if isinstance(name, str) else name.name)


def inequalities(relations: Iterable[Any], equalities: bool = False) -> tuple[sp.Rel, ...]:
    """Checked and unevaluated. With `equalities`, Eq and Ne are allowed too."""
    signs, mend = ["<", "<=", ">", ">="], "Write it like m > tau."
    if equalities:
        signs, mend = [*signs, "==", "!="], "Write it like m > tau, or sympy.Eq(m, tau)."
    found = []
    for relation in [relations] if isinstance(relations, sp.Basic) else relations:
        for part in (
            sorted(sp.And.make_args(relation), key=str)
            if isinstance(relation, sp.And)
            else [relation]
        ):
            if part is True or part is sp.true:  # SymPy decided it from its own assumptions
                continue
            if getattr(part, "rel_op", None) not in signs:
                raise InputError(f"{part} is not an inequality", mend)
            found.append(part.func(expression(part.lhs), expression(part.rhs), evaluate=False))
    return tuple(found)


@dataclass(frozen=True, eq=False, repr=False)
class Model(Displayed):
    """A system of ODEs. Every symbol that is not a state is a parameter.

    States are non-negative and parameters positive, except those in `real`. A symbol named t that
    is not a state and has no value is time. The reference manual describes each argument.
    """

    name: str
    equations: Values
    values: Values = field(default_factory=dict)
    initial: Values = field(default_factory=dict)
    real: Iterable[Any] = ()
    assume: Iterable[Any] = ()
    scenarios: Mapping[str, Values] = field(default_factory=dict)
    abbreviations: Values | None = None
    lyapunov: Values = field(default_factory=dict)
    outputs: Values = field(default_factory=dict)
    control: Control | None = None
    infected: Iterable[Any] = ()
    time: Any = None
    description: str = ""
    _source: str = "MODEL"
    where: Values = field(default_factory=dict)
    """Names for formulas, as given. In every other field they have been substituted."""
    totals: Iterable[Any] = ()
    """Equalities such as S + I + R = N, with the states on the left."""
    remarks: Iterable[str] = ()
    """What a reader of the model should know about how its file was read."""
    _written: Values = field(default_factory=dict)

    def __post_init__(self) -> None:
        if (
            not isinstance(self.name, str)
            or not self.name
            or not isinstance(self.equations, Mapping)
        ):
            raise InputError(
                "a model needs a name and its equations", "Write Model('name', {x: r*x})."
            )
        for table in (*_TABLES, "where"):
            if (given := getattr(self, table)) is not None:
                self._set(**{table: {_symbol(name): expression(e) for name, e in given.items()}})
        if any(not isinstance(rate, sp.Expr) for rate in self.equations.values()):
            raise InputError(
                "an equation is not an expression", "Give each state's rate alone: {x: r*x}."
            )
        self._set(
            assume=inequalities(self.assume, equalities=True),
            totals=inequalities(self.totals, equalities=True),
            control=self.control and self.control._checked(),
            remarks=tuple(self.remarks),
        )
        self._substitute_where()
        self._set(time=self._time())
        self._settle_totals()
        self._name_r0()
        self._set(values=self._numbers(self.values), initial=self._starts(self.initial))
        symbols = (*self.states, *self.parameters)
        real = {find(name, symbols, "state or parameter") for name in self.real}
        self._set(
            real=frozenset(real | {p for p, value in self.values.items() if value.is_negative})
        )
        self._set(
            scenarios={
                str(name): {
                    find(s, symbols, "state or parameter"): exact(v) for s, v in changes.items()
                }
                for name, changes in self.scenarios.items()
            }
        )
        self._set(infected=tuple(find(name, self.states, "state") for name in self.infected))
        for control in self.control.bounds if self.control else ():
            find(control, symbols_in(self.rhs), "parameter in its equations")

    def _set(self, **fields: Any) -> None:
        self.__dict__.update(fields)

    def _substitute_where(self) -> None:
        taken = {key(name): "a state" for name in self.states}
        taken |= {key(name): "a parameter with a value" for name in self.values}
        for name, e in self.where.items():
            if key(name) in taken:
                raise InputError(
                    f"{name} is under `where`, and is also {taken[key(name)]}", "Keep one of them."
                )
            if not isinstance(e, sp.Expr):
                raise InputError(f"{name} under `where` is not a formula", "Give one side alone.")
        meanings = with_stars(self.meanings, self.states)
        # A copy made with `dataclasses.replace` keeps the short form of each unchanged equation.
        written = dict(self.equations)
        for x, e in self._written.items():
            if put_in(e, meanings) == written.get(x):
                written[x] = e
        self._set(_written=written)
        if not meanings:
            return
        for table in _TABLES:
            if (given := getattr(self, table)) is not None:
                self._set(**{table: {name: put_in(e, meanings) for name, e in given.items()}})
        starts = dict(self.initial)
        for x, start in self.initial.items():
            if isinstance(start, sp.Basic):
                starts[x] = put_in(expression(start), meanings)
                if starts[x].has(*self.states):
                    raise InputError(
                        f"the start of {x} depends on a state", "Use numbers and parameters."
                    )
        self._set(
            initial=starts,
            assume=tuple(put_in(r, meanings) for r in self.assume),
            totals=tuple(put_in(r, meanings) for r in self.totals),
            control=self.control and self.control._without(meanings),
        )

    def _settle_totals(self) -> None:
        """An equality that is assumed of the states is a total."""
        assume, totals = [], list(self.totals)
        for relation in self.assume:
            if relation.rel_op not in ("==", "!="):
                assume.append(relation)
            elif isinstance(relation, sp.Eq) and relation.has(*self.states):
                totals.append(relation)
            elif any(s in self.states or s.name.endswith(STAR) for s in relation.free_symbols):
                raise InputError(
                    f"the assumption on {relation.lhs} and {relation.rhs} involves a state",
                    "Put it in a claim's `given`, or in a theorem's `region`.",
                )
            else:
                assume.append(relation)
        totals = list(dict.fromkeys(as_total(r, self.states, self.time) for r in totals))
        if totals:
            check_kept(totals, self.equations, assume)
        self._set(assume=tuple(assume), totals=tuple(totals))

    def _name_r0(self) -> None:
        """One spelling for the reproduction number, so that later stages can substitute it."""
        own = [s for s in (*self.states, *self.parameters) if key(s) == key(R0)]
        spellings = {s: [*own, R0][0] for s in symbols_in(self.assume) if key(s) == key(R0)}
        self._set(assume=tuple(put_in(r, spellings) for r in self.assume))

    def _time(self) -> sp.Symbol | None:
        used = symbols_in([*self.rhs, *self.outputs.values(), *self.meanings.values()])
        if self.time is not None:
            return _symbol(self.time) if _symbol(self.time) in used else None
        t = sp.Symbol("t")
        return t if t in used and "t" not in map(str, (*self.states, *self.values)) else None

    def _numbers(self, values: Values) -> dict[sp.Symbol, sp.Expr]:
        found = {find(name, self.parameters, "parameter"): exact(v) for name, v in values.items()}
        for p, value in found.items():
            if not value.is_number:
                raise InputError(
                    f"the value of {p} is not a number", "Put the formula in the equations."
                )
        return found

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
        starts = [e for e in self.initial.values() if isinstance(e, sp.Basic)]
        others = [
            *self.outputs.values(),
            *self.lyapunov.values(),
            *self.meanings.values(),
            *self.totals,
            *(self.control.expressions if self.control else ()),
        ]
        used = symbols_in([*self.rhs, *map(expression, starts), *others]) - {
            *self.states,
            self.time,
        }
        used = {s for s in used if not s.name.endswith(STAR)}
        given = [
            s for s in map(_symbol, self.values) if s in used or not self._is_misspelt(s, used)
        ]
        return tuple(dict.fromkeys([*given, *sorted(used, key=natural)]))

    def _is_misspelt(self, name: sp.Symbol, used: set[sp.Symbol]) -> bool:
        """Whether a value belongs to a state, or to a parameter spelt another way."""
        return name in self.states or key(name) in {
            key(s) for s in used if s.name not in map(str, self.values)
        }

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
        if scenario is not None and scenario not in self.scenarios:
            raise InputError(
                f"the model has no scenario named {scenario}", choices(scenario, self.scenarios)
            )
        named = self.scenarios[scenario] if scenario else {}
        model = copy.copy(self)
        model._set(
            values={
                **self.values,
                **{s: v for s, v in named.items() if s not in self.equations},
                **self._numbers(values or {}),
            },
            initial={
                **self.initial,
                **{s: v for s, v in named.items() if s in self.equations},
                **self._starts(initial or {}),
            },
        )
        return model

    def require(self, parameters: Iterable[sp.Symbol]) -> None:
        """Refuse to go on unless these parameters have values."""
        if missing := sorted((p for p in parameters if p not in self.values), key=natural):
            raise InputError(
                f"no value is given for {', '.join(map(str, missing))}",
                f"Add it to the model, or pass --set {missing[0]}=1 (values= in Python).",
            )

    def start(self) -> dict[sp.Symbol, sp.Expr]:
        """The initial state, in numbers."""
        if missing := [x for x in self.states if x not in self.initial]:
            raise InputError(
                f"no initial value is given for {', '.join(map(str, missing))}",
                f"Add it to the model, or pass --initial {missing[0]}=1 (initial= in Python).",
            )
        self.require(symbols_in(self.initial.values()))
        return {x: sp.sympify(self.initial[x].xreplace(self.values)) for x in self.states}
