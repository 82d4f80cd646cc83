"""The predator and prey of Lotka and Volterra."""

import sympy as sp

from isocline import Model

x, y, a, b, c, d = sp.symbols("x y a b c d")

model = Model(
    "lotka_volterra",
    {x: a * x - b * x * y, y: c * x * y - d * y},
    values={a: 1, b: 0.5, c: 0.25, d: 0.75},
    initial={x: 4, y: 1},
    description="The predator and prey of Lotka and Volterra, at illustrative values.",
)
