"""Hasibuan, Supriatna, Rusyaman and Biswas, Mathematics 2023, 11(18), 4015, system (3)."""

import sympy as sp

from isocline import Control, Model

x, E, r, K, u, q, a = sp.symbols("x E r K u q a")

model = Model(
    "hasibuan2023",
    {x: r * x * (1 - x / K) - u * q * E * x, E: u * q * E * (x - a * E)},
    values={r: 1.42, K: 1000, u: 0.6, q: 0.0018, a: 250},
    initial={x: 200, E: 10},
    scenarios={
        "fig1": {},
        "fig2": {a: "11664/289"},
        "fig3": {a: 0.025, x: 80, E: 1200},
        "fig5": {a: 300, r: "27/17500", x: 400, E: 2},
        "fig7": {a: 0.3, r: 0.001080324097, x: 11, E: 2},
        "fig8": {a: 0.3259557343, x: 200, E: 2000},
    },
    control=Control({E: (0, sp.oo)}, profit=u * q * E * x),
    description="A fishery with an implicit reserve, whose critical biomass is proportional to the "
    "effort (Hasibuan, Supriatna, Rusyaman and Biswas 2023). The values are those of Figure 1. The "
    "control problem maximises the yield.",
)
