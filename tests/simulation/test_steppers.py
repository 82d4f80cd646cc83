"""The order of the method, and its compilation."""

import os
import subprocess
import sys

import numpy as np
from conftest import model_of

from isocline.simulation.steppers.integrator import integrator_of


def test_the_order_of_convergence_is_eight():
    step = integrator_of(model_of({"x": "x**2*cos(t)", "y": "x"})).plain

    def error(n):
        t, h, y = 0.0, 3 / n, (0.8, 0.0)
        for _ in range(n):
            y = step.step(
                t,
                h,
                *y,
                *step.rates(t, *y, False, False, (0.0,)),
                False,
                False,
                1.0,
                1.0,
                1.0,
                (0.0,),
            )[:2]
            t += h
        return abs(y[0] - 1 / (1.25 - np.sin(3)))

    assert 7.3 < np.log2(error(24) / error(48)) < 9.2


def test_the_cache_survives_concurrent_runs_and_damage(tmp_path):
    code = (
        "import isocline, math, sympy as sp; x = sp.Symbol('x'); m = isocline.Model('m', "
        "{x: -x}, initial={x: 1})\n"
        "for _ in range(2): assert abs(isocline.simulate(m, 1, points=2).final['x'] - "
        "math.exp(-1)) < 1e-8"
    )

    def start():
        return subprocess.Popen(
            [sys.executable, "-c", code], env={**os.environ, "ISOCLINE_CACHE": str(tmp_path)}
        )

    assert [process.wait() for process in (start(), start())] == [0, 0]
    stored = list(tmp_path.rglob("*.nb[ci]"))
    assert stored
    for path in stored:
        path.write_bytes(path.read_bytes()[:50])
    assert start().wait() == 0


def test_a_first_small_run_and_its_printing_do_not_import_numba():
    code = (
        "import isocline, sys; str(isocline.simulate(isocline.load('ibrahim'), 10)); "
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
