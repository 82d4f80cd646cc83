"""Schaefer's fishery, with the profit of Gordon and Clark."""

import sympy as sp

from isocline import Control, Model

x, r, K, q, E, p, c, delta = sp.symbols("x r K q E p c delta")

model = Model(
    "schaefer",
    {x: r * x * (1 - x / K) - q * E * x},
    values={r: 1, K: 100, q: 0.5, E: 1, p: 2, c: 20, delta: 0.1},
    initial={x: 90},
    control=Control({E: (0, 3)}, profit=(p * q * x - c) * E, discount=delta),
    description="Schaefer's fishery: a logistic stock under a constant effort, at illustrative "
    "values.",
)
