"""A model -> its equations as the methods take them, and their compiled code on demand."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import sympy as sp

from isocline.model import Model
from isocline.model.calculus import per_capita
from isocline.model.expressions import symbols_in
from isocline.simulation.steppers import lanes, radau, taylor
from isocline.simulation.steppers.frame import Layout
from isocline.simulation.steppers.machine import Compiled, vector_width
from isocline.simulation.steppers.switches import smoothed
from isocline.simulation.steppers.system import System
from isocline.symbolic.invariance import kept_states

_NO_TIME = sp.Dummy("t")


class Form(NamedTuple):
    """How a run carries its equations at present."""

    slides: tuple[tuple[int, int], ...] = ()
    """The switches along which it slides, each with the level of its function."""
    logs: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Kernel:
    compiled: Compiled
    room: int
    tables: tuple[np.ndarray, ...] = ()
    width: int = 1

    def __call__(self, *arrays: np.ndarray) -> int:
        return self.compiled(*arrays, np.empty(self.room), *self.tables)


class Equations:
    """They hold no values, so that all runs of a model share them."""

    def __init__(
        self,
        rates: Mapping[sp.Symbol, sp.Expr],
        parameters: tuple[sp.Symbol, ...],
        time: sp.Symbol,
    ) -> None:
        self.rates, self.parameters, self.time = rates, parameters, time
        self.states = states = tuple(rates)
        self.layout = Layout(len(states))
        self.kept = kept_states(rates, time)
        self.is_factored = np.array([per_capita(f, x) != f for x, f in rates.items()])
        self.is_kept = np.array([x in self.kept.states for x in states])
        smooth, self.switches = smoothed(list(rates.values()), [*states, time])
        self.bounds = tuple(b for switch in self.switches for b in (switch.low, switch.high))
        self.plain = System(
            states,
            smooth,
            (*parameters, *self.bounds),
            time,
            tuple(switch.function for switch in self.switches),
            factored=frozenset(np.flatnonzero(self.is_factored).tolist()),
            clipped=frozenset(np.flatnonzero(self.is_kept & ~self.is_factored).tolist()),
        )
        self._systems = {Form(): self.plain}
        self._kernels: dict[tuple[Form, int | None], Kernel] = {}
        self._in_lanes: dict[int, Kernel] = {}

    def system(self, form: Form) -> System:
        if form not in self._systems:
            if form.logs:
                system = self.system(Form(form.slides)).in_logarithms(form.logs)
            else:
                j, level = form.slides[-1]
                system = self.system(Form(form.slides[:-1])).sliding(j, self.switches[j], level)
            self._systems[form] = system
        return self._systems[form]

    def kernel(self, form: Form, order: int | None) -> Kernel:
        """Of Taylor's method of that order, or with None of Radau's."""
        kernel = self._kernels.get((form, order))
        if kernel is None:
            system = self.system(form)
            if order is None:
                written = radau.written(system)
                kernel = Kernel(Compiled(written.module), written.room, (written.programmes,))
            else:
                kernel = Kernel(Compiled(taylor.module(system, order)), taylor.room(system, order))
            self._kernels[form, order] = kernel
        return kernel

    def in_lanes(self, order: int) -> Kernel:
        if order not in self._in_lanes:
            width = vector_width()
            compiled = Compiled(lanes.module(self.plain, order, width))
            room = taylor.room(self.plain, order) * width
            self._in_lanes[order] = Kernel(compiled, room, width=width)
        return self._in_lanes[order]


def equations_of(model: Model) -> Equations:
    return _equations(model.states, model.rhs, model.parameters, model.time or _NO_TIME)


@lru_cache(maxsize=64)
def _equations(
    states: tuple[sp.Symbol, ...],
    rates: tuple[sp.Expr, ...],
    parameters: tuple[sp.Symbol, ...],
    time: sp.Symbol,
) -> Equations:
    used = symbols_in(rates)
    return Equations(dict(zip(states, rates)), tuple(p for p in parameters if p in used), time)
