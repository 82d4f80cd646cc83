"""heyoka as the peer, and the tolerance at which Isocline is at least as accurate as it."""

import heyoka
import numpy as np
import sympy as sp

TOLERANCE = 1e-9
LADDER = [10 ** (-k / 4) for k in range(16, 57)]


def system(model):
    """With the parameters as run-time arguments, as Isocline has them."""
    parameters = [p for p in model.parameters if any(rate.has(p) for rate in model.rhs)]
    variables = [heyoka.expression(x.name) for x in model.states]
    arguments = [*variables, *(heyoka.par[k] for k in range(len(parameters)))]
    rates = sp.lambdify([*model.states, *parameters], list(model.rhs), modules=[])(*arguments)
    return list(zip(variables, rates)), np.array([float(model.values[p]) for p in parameters])


def start_of(model):
    return np.array([float(value) for value in model.start().values()])


def integrator(model, tolerance=TOLERANCE, kind=np.float64):
    """A function of the start and the end time."""
    equations, values = system(model)
    taylor = heyoka.taylor_adaptive(
        equations,
        start_of(model).astype(kind),
        pars=values.astype(kind),
        tol=kind(tolerance),
        fp_type=kind,
    )

    def run(start, until):
        taylor.time, taylor.state[:] = kind(0), start
        taylor.propagate_until(kind(until))
        return taylor.state.astype(float)

    return run


def reference(model):
    return integrator(model, 1e-18, np.longdouble)


def error(found, true):
    """The root mean square, over cases, of the error relative to the state's size."""
    found, true = np.atleast_2d(found), np.atleast_2d(true)
    return np.sqrt(np.mean((np.abs(found - true).max(axis=1) / np.abs(true).max(axis=1)) ** 2))


def loosest(run, true, allowed):
    """The largest tolerance of the ladder from which on the error is no more than `allowed`."""
    errors = [error(run(tolerance), true) for tolerance in LADDER]
    k = next((k for k in range(len(LADDER)) if max(errors[k : k + 3]) <= allowed), len(LADDER) - 1)
    return LADDER[k], errors[k]
