"""Lemnaouar, Khalfaoui, Louartassi and Tolaimate, Commun. Math. Biol. Neurosci. 2019:29, (1)."""

import sympy as sp

from isocline import Control, Model

x, y, z, E1, E2 = sp.symbols("x y z E1 E2")
r1, r2, K, sigma1, sigma2, u, v, a, b, beta, d, w = sp.symbols(
    "r1 r2 K sigma1 sigma2 u v a b beta d w"
)
q1, q2, n1, n2, m1, m2, tau1, tau2, c1, c2 = sp.symbols("q1 q2 n1 n2 m1 m2 tau1 tau2 c1 c2")
lambda1, lambda2, p1, p2, delta = sp.symbols("lambda1 lambda2 p1 p2 delta")
predation = a * x * z / (b + x)

# fmt: off
model = Model(
    "lemnaouar2019",
    {
        x: r1*x*(1 - x/K) - sigma1*x + sigma2*y - u*x**2 - predation - q1*E1*x - n1*x*y,
        y: (r2 - sigma2)*y + sigma1*x - v*y**2 - n2*x*y,
        z: beta*predation - d*z - w*z - q2*E2*z,
        E1: lambda1*(q1*x*(m1 - tau1) - c1)*E1,
        E2: lambda2*(q2*z*(m2 - tau2) - c2)*E2,
    },
    values={
        r1: 6, r2: 8, K: 4, sigma1: 2.3, sigma2: 2, q1: 0.1, q2: 0.2, n1: 0.5, n2: 0.3, a: 1,
        b: 0.45, u: 0.4, v: 0.4, beta: 0.8, d: 0.85, w: 0.4, lambda1: 2, lambda2: 2.1, m1: 3.5,
        m2: 2.3, tau1: 1, tau2: 1.21, c1: 4, c2: 4, p1: 3.5, p2: 2.3, delta: 0.05,
    },
    initial={x: 10, y: 10, z: 10, E1: 10, E2: 10},
    assume=[beta*a > d + w, r1 > sigma1, r2 > sigma2, m1 > tau1, m2 > tau2],
    scenarios={
        "fig1": {},
        "fig2": {K: 5, sigma1: 2, u: 0.0001, d: 0.3},
        "fig3": {K: 5},
        "fig4": {
            r1: 10, K: 5, sigma1: 2, sigma2: 8, b: 1.1, u: 0.01, beta: 1.1, d: 0.3, lambda2: 4.1,
            m1: 1, m2: 3.3,
        },
        "fig5": {
            r1: 5, r2: 1, sigma1: 1, sigma2: 1, a: 0.94, b: 0.7, u: 0.0001, v: 0.333, beta: 0.998,
            d: 0.03, w: 0.00003, c1: 0.5, c2: 0.3,
        },
    },
    control=Control(
        {tau1: (0, m1), tau2: (0, m2)}, profit=(q1*p1*x - c1)*E1 + (q2*p2*z - c2)*E2, discount=delta
    ),
    description="Competing prey in a fished and a reserved zone, a predator with a Holling II "
    "response, and two taxed efforts (Lemnaouar, Khalfaoui, Louartassi and Tolaimate 2019). The "
    "values are those of Figure 1, except p1, p2 and delta, for which the paper prints none.",
)
