"""Ibrahim's fishery, as system (2) of Hasibuan et al., Mathematics 2023, 11(18), 4015."""

import sympy as sp

from isocline import Model

x, E, r, K, u, q, a = sp.symbols("x E r K u q a")

model = Model(
    "ibrahim",
    {x: r * x * (1 - x / K) - u * q * E * x, E: u * q * E * (x - a)},
    values={r: 1.42, K: 1000, u: 0.6, q: 0.0018, a: 300},
    initial={x: 200, E: 2000},
    assume=[a < K],
    scenarios={
        "fig4": {r: "27/17500", x: 400, E: 2},
        "fig6": {a: 0.3, r: 0.001080324097, x: 11, E: 2},
        "fig8": {},
    },
    description="Ibrahim's fishery, with an implicit reserve and a fixed critical biomass. The "
    "values and figure numbers are those of Hasibuan, Supriatna, Rusyaman and Biswas (2023).",
)
