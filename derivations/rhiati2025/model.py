"""Rhiati, Zine and Louartassi, Commun. Math. Biol. Neurosci. 2025:106, system (1)."""

import sympy as sp

from isocline import Control, Model

x, y, z, E1, E2 = sp.symbols("x y z E1 E2")
r1, r2, k, sigma1, sigma2, u, v, a, b, beta, d, w = sp.symbols(
    "r1 r2 k sigma1 sigma2 u v a b beta d w"
)
q1, q2, m1, m2, tau1, tau2, c1, c2 = sp.symbols("q1 q2 m1 m2 tau1 tau2 c1 c2")
lambda1, lambda2, p1, D, delta = sp.symbols("lambda1 lambda2 p1 D delta")
predation = a * x * z / (b + x**2)

# fmt: off
model = Model(
    "rhiati2025",
    {
        x: r1*x*(1 - x/k) - sigma1*x + sigma2*y - u*x**2 - predation - q1*E1*x,
        y: (r2 - sigma2)*y + sigma1*x - v*y**2,
        z: beta*predation - d*z - w*z - q2*E2*z,
        E1: lambda1*(q1*x*(m1 - tau1) - c1)*E1,
        E2: lambda2*(q2*z*(m2 - tau2) - c2)*E2,
    },
    values={
        r1: 3, r2: 2, k: 10, sigma1: 1, sigma2: 1, u: 0.1, v: 1, a: 3, b: 2, beta: 0.5, d: 0.2,
        w: 0.2, q1: 1, q2: 1, m1: 2, m2: 2, tau1: 1, tau2: 1, c1: 1, c2: 1, lambda1: 1, lambda2: 1,
        p1: 2, D: 1, delta: 0.05,
    },
    initial={x: 10, y: 10, z: 10, E1: 10, E2: 10},
    assume=[m1 > tau1, m2 > tau2],
    scenarios={
        "setA": {},
        "setB": {
            r1: "32/3", r2: 9, k: 4, sigma1: 2, sigma2: 2, u: 2, v: 4, a: 10, b: 0.25, d: 1, w: 1,
            lambda1: 2, c1: 4,
        },
    },
    control=Control({E1: (0, sp.oo)}, profit=(p1*q1*x - D)*E1, discount=delta, absent=[z, E2]),
    description="Prey in a fished and a reserved zone, a predator with a Holling IV response, and "
    "two efforts (Rhiati, Zine and Louartassi 2025). The paper prints no parameter values: these "
    "are not the paper's.",
)
