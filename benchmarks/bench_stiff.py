"""Stiff runs, warm, against CVODES in CasADi and in libRoadRunner, at equal or smaller error.

The small problems are from Hairer and Wanner (1996, section IV.10).
"""

import casadi
import libsbml
import numpy as np
import roadrunner
import sympy as sp
import taylor
from common import fastest, report
from scipy.integrate import solve_ivp

import isocline

RTOL, ATOL = 1e-8, 1e-14  # of the peers
LOOKS = 11


def model_of(name, rates, start, real=False):
    states = sp.symbols(f"y0:{len(start)}")
    equations = dict(zip(states, rates(*states)))
    initial = dict(zip(states, start))
    return isocline.Model(name, equations, initial=initial, real=states if real else ())


def robertson():
    def rates(a, b, c):
        return [-0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b**2, 3e7 * b**2]

    return model_of("Robertson", rates, [1, 0, 0])


def hires():
    def rates(a, b, c, d, e, f, g, h):
        return [
            -1.71 * a + 0.43 * b + 8.32 * c + 0.0007,
            1.71 * a - 8.75 * b,
            -10.03 * c + 0.43 * d + 0.035 * e,
            8.32 * b + 1.71 * c - 1.12 * d,
            -1.745 * e + 0.43 * f + 0.43 * g,
            -280 * f * h + 0.69 * d + 1.71 * e - 0.43 * f + 0.69 * g,
            280 * f * h - 1.81 * g,
            -280 * f * h + 1.81 * g,
        ]

    return model_of("HIRES", rates, [1, 0, 0, 0, 0, 0, 0, 0.0057])


def oregonator():
    def rates(x, y, z):
        return [
            77.27 * (y + x * (1 - 8.375e-6 * x - y)),
            (z - (1 + x) * y) / 77.27,
            0.161 * (x - z),
        ]

    return model_of("Oregonator", rates, [1, 2, 3])


def cable(cells=60):
    """FitzHugh-Nagumo cells in a row, coupled by fast diffusion."""

    def rates(*y):
        v, w = y[:cells], y[cells:]
        neighbours = zip([v[0], *v], [*v[1:], v[-1]])
        voltages = [
            400 * (left - 2 * a + right) + a - a**3 / 3 - b + 0.5
            for a, b, (left, right) in zip(v, w, neighbours)
        ]
        return voltages + [0.08 * (a + 0.7 - 0.8 * b) for a, b in zip(v, w)]

    start = [1.5 * (k < cells // 10 + 1) for k in range(2 * cells)]
    return model_of(f"a chain of {2 * cells}", rates, start, real=True)


def with_casadi(model, times):
    y = casadi.SX.sym("y", len(model.states))
    rates = sp.lambdify(model.states, list(model.rhs), modules=[])(*casadi.vertsplit(y))
    options = {"reltol": RTOL, "abstol": ATOL, "max_num_steps": 10**6}
    problem = {"x": y, "ode": casadi.vertcat(*rates)}
    cvodes = casadi.integrator("run", "cvodes", problem, 0, list(times[1:]), options)
    start = casadi.DM(taylor.start_of(model))
    return lambda: cvodes(x0=start)["xf"].full().T


def with_roadrunner(model, times):
    document = libsbml.SBMLDocument(3, 1)
    sbml = document.createModel()
    for (x, rate), start in zip(model.equations.items(), taylor.start_of(model)):
        quantity, rule = sbml.createParameter(), sbml.createRateRule()
        quantity.setId(x.name), quantity.setValue(start), quantity.setConstant(False)
        rule.setVariable(x.name)
        rule.setMath(libsbml.parseL3Formula(str(rate.evalf(17)).replace("**", "^")))
    runner = roadrunner.RoadRunner(libsbml.writeSBMLToString(document))
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = RTOL, ATOL
    runner.integrator.maximum_num_steps = 10**6
    runner.selections = [x.name for x in model.states]

    def run():
        runner.reset()
        return np.array(runner.simulate(0, times[-1], len(times)))[1:]

    return run


def compare(model, until):
    times = np.linspace(0, until, LOOKS)
    rhs = sp.lambdify([sp.Dummy(), model.states], model.rhs)
    start = taylor.start_of(model)
    true = solve_ivp(rhs, (0, until), start, "LSODA", times[1:], rtol=1e-13, atol=1e-18).y.T

    def ours(rtol):
        return isocline.simulate(model, until, rtol=rtol, atol=rtol, points=LOOKS).y.T[1:]

    for name, make in (("CasADi", with_casadi), ("libRoadRunner", with_roadrunner)):
        peer = make(model, times)
        allowed = taylor.error(peer(), true)
        rtol, error = taylor.loosest(ours, true, allowed)
        mine, theirs = fastest(lambda rtol=rtol: ours(rtol), peer)
        report(model.name, mine, theirs, name, 1, f"errors {error:.1e} and {allowed:.1e}")


def main():
    for model, until in (
        (robertson(), 1e5),
        (hires(), 321.8122),
        (oregonator(), 360),
        (cable(), 30),
    ):
        compare(model, until)
