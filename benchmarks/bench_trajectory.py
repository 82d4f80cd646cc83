"""One long trajectory, warm, against heyoka and against solve_ivp, at equal or smaller error."""

import numpy as np
import sympy as sp
import taylor
from common import fastest, models, report
from scipy.integrate import solve_ivp

import isocline

UNTIL = 2000
# The error is measured at 20 times up to here: while the run still moves, and before chaos wins.
WINDOWS = {"rhiati2025": 1000, "kadhim2026": 200, "hastings": 500, "lorenz": 10}


def compare(model):
    start, times = taylor.start_of(model), np.linspace(0, WINDOWS[model.name], 21)[1:]
    exact, peer = taylor.reference(model), taylor.integrator(model)
    true = [exact(start, t) for t in times]
    allowed = taylor.error([peer(start, t) for t in times], true)

    def ours(until, rtol, points=2):
        return isocline.simulate(model, until, rtol=rtol, atol=rtol, points=points)

    rtol, error = taylor.loosest(lambda rtol: ours(times[-1], rtol, 21).y.T[1:], true, allowed)
    mine, theirs = fastest(lambda: ours(UNTIL, rtol), lambda: peer(start, UNTIL), repeats=25)
    report(model.name, mine, theirs, "heyoka", 1.5, f"errors {error:.1e} and {allowed:.1e}")

    rhs = sp.lambdify([sp.Dummy(), model.states], [e.xreplace(model.values) for e in model.rhs])

    def scipy(until, **more):
        return solve_ivp(rhs, (0, until), start, "DOP853", rtol=rtol, atol=rtol, **more).y

    (slow,) = fastest(lambda: scipy(UNTIL), repeats=2)
    its_error = taylor.error(scipy(times[-1], t_eval=times).T, true)
    report(model.name, mine, slow, "solve_ivp", 300, f"errors {error:.1e} and {its_error:.1e}")


def main():
    for model in models():
        compare(model)
