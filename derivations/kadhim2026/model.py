"""Kadhim, Jaber and Hasan, Commun. Math. Biol. Neurosci. 2026:35, system (1)."""

import sympy as sp

from isocline import Model

x, y, z = sp.symbols("x y z")
r, f, alpha1, delta, beta, g, s, k, m = sp.symbols("r f alpha1 delta beta g s k m")
alpha2, gamma, e1, e2, c, d = sp.symbols("alpha2 gamma e1 e2 c d")
q1, q2, E1, E2, n1, n2, n3, n4 = sp.symbols("q1 q2 E1 E2 n1 n2 n3 n4")
first = alpha1 * x * z / (delta * x + beta * y + g)
second = alpha2 * (1 - m) * y * z / (1 + gamma * (1 - m) * y**2)

# fmt: off
model = Model(
    "kadhim2026",
    {
        x: r*x/(1 + f*z) - q1*E1*x/(n1*E1 + n2*x) - first,
        y: s*y*(1 - y/k) - q2*E2*y/(n3*E2 + n4*y) - second,
        z: e1*first + e2*second - c*z**2 - d*z,
    },
    values={
        r: 0.8, f: 0.5, alpha1: 0.6, delta: 0.3, beta: 0.2, g: 0.5, s: 0.6, k: 8, m: 0.5,
        alpha2: 0.15, gamma: 0.1, e1: 0.4, e2: 0.4, c: 0.1, d: 0.25, q1: 0.1, q2: 0.1, E1: 0.01,
        E2: 0.01, n1: 1, n2: 1, n3: 1, n4: 1,
    },
    initial={x: 4, y: 5, z: 2},
    assume=[m < 1],
    scenarios={
        "table1": {},
        "fig3a": {r: 0.001},
        "fig3c": {r: 0.013},
        "fig3e": {r: 0.25},
        "fig3g": {r: 0.93},
        "fig9": {alpha2: 0.85},
    },
    description="Two harvested prey, one with fear and one with a refuge, and their predator "
    "(Kadhim, Jaber and Hasan 2026). The values are those of Table 1.",
)
