"""R0 as the abscissa of a bifurcation diagram: which parameter moves it, and how."""

import numpy as np
import sympy as sp

from isocline.algebra.floats import approximate
from isocline.model.expressions import symbols_in
from isocline.steady_states.unfolding import Range
from isocline.symbolic.premises import failing
from isocline.symbolic.reproduction import Reproduction

_LEAST_R0, _MOST_R0 = 0.05, 2.0  # the span of a diagram, with the threshold near its middle
_BEYOND = 1.2  # times the model's own R0, which the span takes in
_WEAKEST = 0.2  # a parameter with a smaller sensitivity index hardly moves R0
_SAMPLES = 50  # at which R0 is seen to be monotone


def transmission_range(r0: Reproduction) -> Range | None:
    """Of the parameter that does most to R0 through new infections alone, across R0 = 1."""
    if not r0.value or not r0.sensitivities:
        return None
    elsewhere = symbols_in([*r0.V, *r0.disease_free.point.values(), *r0.disease_free.equations])
    candidates = symbols_in(r0.F) - elsewhere
    indices = {
        p: r0.sensitivities[p.name].value or 0.0
        for p in r0.model.parameters
        if p in candidates and p.name in r0.sensitivities and r0.model.values[p] > 0
    }
    # Of two that do as much, the one in fewer entries of F has no other effect.
    ranked = sorted(indices, key=lambda p: (-round(indices[p], 6), sum(e.has(p) for e in r0.F)))
    if not ranked or indices[ranked[0]] < _WEAKEST:
        return None
    p = ranked[0]
    # R0 is usually a power of such a parameter. If not, the span is only somewhat different.
    ends = [
        float(r0.model.values[p]) * (target / r0.value) ** (1 / indices[p])
        for target in (_LEAST_R0, max(_MOST_R0, _BEYOND * r0.value))
    ]
    return Range(p, sp.Rational(f"{ends[0]:.1g}"), sp.Rational(f"{ends[1]:.2g}"))


def is_abscissa(r0: Reproduction, along: Range) -> bool:
    """Whether R0 is a threshold at both ends of the range, and strictly monotone between."""
    p, rest = along.parameter, r0.disease_free
    if r0.value is None or p in symbols_in(rest.equations):
        return False
    for end in (along.low, along.high):
        if failing(r0.conditions, rest.numbers({**r0.model.values, p: end})):
            return False
    samples = np.linspace(float(along.low), float(along.high), _SAMPLES)
    steps = np.diff(r0_along(r0, p, samples))
    return bool((steps > 0).all() or (steps < 0).all())


def r0_along(r0: Reproduction, p: sp.Symbol, values: np.ndarray) -> np.ndarray:
    """The spectral radius at each value of p; NaN where the matrix is undefined."""
    numbers = r0.disease_free.numbers(r0.model.values)
    at = {name: float(value) for name, value in numbers.items() if value.is_number}
    with np.errstate(all="ignore"):
        entries = [approximate(e, {**at, p: values}) for e in r0.next_generation]
    stacked = np.array([np.broadcast_to(entry, values.shape) for entry in entries], float)
    matrices = stacked.T.reshape(len(values), *r0.next_generation.shape)
    is_defined = np.isfinite(matrices).all(axis=(1, 2))
    radii = np.full(len(values), np.nan)
    radii[is_defined] = np.abs(np.linalg.eigvals(matrices[is_defined])).max(axis=1)
    return radii
