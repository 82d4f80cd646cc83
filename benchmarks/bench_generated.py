"""The generated modules against `lambdify`, `eigvals` and the certified solver."""

import importlib.util
import tempfile
from pathlib import Path

import numpy as np
import sympy as sp
from common import fastest, models, report

import isocline

POINTS = 10_000
SETS = 15  # of parameters, solved one at a time
SPREAD = 2  # every parameter is drawn within this factor of the model's value


def module_of(model, folder):
    isocline.generate(model, folder)
    spec = importlib.util.spec_from_file_location(model.name, Path(folder, f"{model.name}.py"))
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def per_call(ours, peer, arguments, calls):
    def repeated(function):
        def work():
            t, y, p = arguments
            for _ in range(calls):
                function(t, y, p)

        return work

    assert ours(*arguments).shape[0] == peer(*arguments).shape[0]
    return [time / calls for time in fastest(repeated(ours), repeated(peer), repeats=40)]


def kernels(model, m):
    p, n = m.Parameters(), len(model.states)
    arguments = [sp.Dummy(), model.states, model.parameters]
    matrix = sp.Matrix(model.rhs).jacobian(model.states)
    rates = sp.lambdify(arguments, list(model.rhs), cse=True)
    square = sp.lambdify(arguments, matrix, cse=True)
    entries = sp.lambdify(arguments, list(matrix), cse=True)

    def rhs(t, y, p):
        return np.array(rates(t, y, p))

    def stacked(t, y, p):  # lambdify cannot stack constant entries with arrays
        return np.array(np.broadcast_arrays(*entries(t, y, p))).reshape(n, n, -1)

    def hurwitz(t, y, p):
        return m.hurwitz(y, p)

    def eigenvalues(t, y, p):
        return np.linalg.eigvals(m.jacobian(t, y, p).T).T

    one = (0.0, np.array(m.INITIAL), p)
    many = (0.0, np.random.default_rng(0).uniform(0.5, 2, (n, POINTS)), p)
    for what, ours, peer, name, at, calls, target in [
        ("rhs", m.rhs, rhs, "lambdify", one, 500, 1.5),
        ("jacobian", m.jacobian, square, "lambdify", one, 500, 1.5),
        ("hurwitz", hurwitz, eigenvalues, "eigvals", one, 100, 1),
        ("rhs, arrays", m.rhs, rhs, "lambdify", many, 10, 1),
        ("jacobian, arrays", m.jacobian, stacked, "lambdify", many, 5, 1),
        ("hurwitz, arrays", hurwitz, eigenvalues, "eigvals", many, 1, 1),
    ]:
        report(f"{model.name}, {what}", *per_call(ours, peer, at, calls), name, target)


def equilibria(model, m):
    draw = np.random.default_rng(0)
    factors = SPREAD ** draw.uniform(-1, 1, (len(model.parameters), POINTS))
    # Four decimals, as a user types: the library's exact arithmetic is slower on sixteen.
    table = np.round(np.array(m.Parameters())[:, None] * factors, 4)
    sets = table.T[:SETS].tolist()

    def alone():
        for values in sets:
            m.equilibria(m.Parameters(*values))

    def library():
        for values in sets:
            isocline.equilibria(model, dict(zip(model.parameters, values)))

    ours, peer, batch = fastest(
        alone, library, lambda: m.equilibria(m.Parameters(*table)), repeats=3
    )
    report(f"{model.name}, equilibria", ours / SETS, peer / SETS, "library", 1)
    report(f"{model.name}, in a batch", batch / POINTS, peer / SETS, "library", 10)


def main():
    with tempfile.TemporaryDirectory() as folder:
        for model in models():
            m = module_of(model, folder)
            kernels(model, m)
            equilibria(model, m)


if __name__ == "__main__":
    main()
