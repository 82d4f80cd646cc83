"""A run that has stopped at a switch -> the same run on the other side, or sliding along it."""

import numpy as np
import sympy as sp

from isocline.algebra.floats import approximate
from isocline.simulation.steppers.equations import Form
from isocline.simulation.steppers.frame import Slot
from isocline.simulation.steppers.run import Run
from isocline.simulation.steppers.system import System

_SHARES = (0.0, 1.0)  # the bounds of what is watched in a sliding mode


def cross(run: Run) -> None:
    j, side = divmod(int(run.frame[Slot.SWITCH]), 2)
    switch, bounds = run.equations.switches[j], _bounds(run)
    if j in dict(run.form.slides):
        _leave_slide(run, j, is_above=side == 1)
    else:
        level = bounds[j, side]
        if _attracts(run, j, level):
            run.form = run.form._replace(slides=(*run.form.slides, (j, int(level))))
            bounds[j] = _SHARES
        else:
            bounds[j] = switch.bounds_beside(level, is_above=side == 1)
    for k in range(len(bounds)):
        if k != j:
            _settle(run, k)


def _bounds(run: Run) -> np.ndarray:
    """A view of the frame, with a row for each switch."""
    return run.frame[-len(run.equations.bounds) :].reshape(-1, 2)


def _system(run: Run) -> System:
    return run.equations.system(Form(run.form.slides))


def _value(run: Run, e: sp.Expr) -> float:
    system, parameters = run.equations.plain, run.frame[run.equations.layout.parameters]
    known = dict(zip((*system.states, *system.parameters), (*run.state, *parameters)))
    return float(approximate(e, known | {system.time: run.time}))


def _attracts(run: Run, j: int, level: float) -> bool:
    """Whether the flow runs into the surface from both sides. It leaves the bounds changed."""
    switch = run.equations.switches[j]
    drift = _system(run).drifts[j]
    if drift.free_symbols.isdisjoint([switch.low, switch.high]):
        return False
    _bounds(run)[j] = switch.bounds_beside(level, is_above=True)
    above = _value(run, drift)
    _bounds(run)[j] = switch.bounds_beside(level, is_above=False)
    return above < 0 < _value(run, drift)


def _leave_slide(run: Run, j: int, is_above: bool) -> None:
    slides = dict(run.form.slides)
    _bounds(run)[j] = run.equations.switches[j].bounds_beside(slides.pop(j), is_above)
    run.form = run.form._replace(slides=tuple(slides.items()))


def _settle(run: Run, k: int) -> None:
    """A function that holds the bounds of another switch may have jumped past its own."""
    equations = run.equations
    if k in dict(run.form.slides):
        _settle_slide(run, k)
    elif not equations.plain.watched[k].free_symbols.isdisjoint(equations.bounds):
        value, (low, high) = _value(run, _system(run).watched[k]), _bounds(run)[k]
        if not low <= value <= high:
            _bounds(run)[k] = equations.switches[k].bounds_at(value)


def _settle_slide(run: Run, k: int) -> None:
    """It ends if the surface no longer attracts, on a side where the flow runs away from it."""
    slides = dict(run.form.slides)
    level, switch = slides.pop(k), run.equations.switches[k]
    drift = run.equations.system(Form(tuple(slides.items()))).drifts[k]
    if _value(run, drift.xreplace(switch.fixed_beside(level, is_above=True))) > 0:
        _leave_slide(run, k, is_above=True)
    elif _value(run, drift.xreplace(switch.fixed_beside(level, is_above=False))) < 0:
        _leave_slide(run, k, is_above=False)
