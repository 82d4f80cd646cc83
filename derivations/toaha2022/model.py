"""Toaha, Firman and Ribal (2022), system (4)-(6).

Equation (4) prints a x z for the predation; the paper's numbers need alpha x z.
"""

import sympy as sp

from isocline import Control, Model

x, y, z = sp.symbols("x y z")
r, s, a, K, L, tau1, tau2, alpha, beta, k = sp.symbols("r s a K L tau1 tau2 alpha beta k")
q1, q2, E1, E2, p1, p2, c1, c2, delta = sp.symbols("q1 q2 E1 E2 p1 p2 c1 c2 delta")
predation = alpha * x * z / (a + x)

# fmt: off
model = Model(
    "toaha2022",
    {
        x: r*x*(1 - x/K) - tau1*x + tau2*y - predation - q1*E1*x,
        y: s*y*(1 - y/L) + tau1*x - tau2*y,
        z: beta*predation - k*z - q2*E2*z,
    },
    values={
        r: 1.5, s: 1.5, a: 100, K: 1000, L: 1000, tau1: 0.25, tau2: 0.25, alpha: 0.5, beta: 0.5,
        k: 0.1, q1: 1, q2: 1, E1: 0, E2: 0, p1: 10, p2: 12, c1: 5, c2: 6, delta: 0.005,
    },
    initial={x: 950, y: 950, z: 600},
    assume=[beta < 1],
    scenarios={
        "unharvested": {},
        "z200": {E1: 0.95507, E2: 0.10249},
        "discounted": {E1: 1.13676, E2: 0.10278},
        "horizon": {r: 1.8, s: 1.8, a: 200, beta: 0.15, k: 0.01, q1: 0.01, q2: 0.01},
    },
    control=Control(
        {E1: (0, 1), E2: (0, 1)}, profit=(p1*q1*x - c1)*E1 + (p2*q2*z - c2)*E2, discount=delta
    ),
    description="Prey in a free and a forbidden area, and a predator with a Holling II response, "
    "harvested at fixed efforts (Toaha, Firman and Ribal 2022). The values are those of the first "
    "example, without harvest; the scenario horizon is Example 5.2.",
)
