"""Sweeps of equilibria, against the exact solver."""

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from conftest import model_of

import isocline

N = sp.Symbol("N")
SIS = {"S": "I - S*I/50", "I": "S*I/50 - I"}


def assert_exact(model, names, rows):
    exact = isocline.equilibria(model, {name: rows[name].iloc[0] for name in names})
    rows = rows.dropna()
    assert len(rows) == len(exact)
    for e in exact:
        same = np.isclose(rows[list(e.point)], list(e.point.values()), rtol=1e-5, atol=0).all(
            axis=1
        )
        assert list(rows.stability[same]) == [e.stability]


def test_a_map_of_a_million_points_agrees_with_the_exact_solver():
    model = isocline.load("rhiati2025")
    result = isocline.sweep(model, {"a": (1.01, 10, 1000), "c1": (0.21, 8, 1000)})
    regimes, draw = result._regime_of_each().reshape(1000, 1000), np.random.default_rng(0)
    edges = np.flatnonzero(
        (regimes != np.roll(regimes, 1, 0)) | (regimes != np.roll(regimes, -1, 1))
    )
    points = {*draw.choice(edges, 150), *draw.integers(0, 10**6, 50)}
    table = pd.DataFrame(result.table())
    assert len(result.regimes) >= 4 and result.exact < 1000
    for _, rows in table[table.point.isin(points)].groupby("point"):
        assert_exact(model, ["a", "c1"], rows)


@pytest.mark.parametrize(
    ("name", "vary"),
    [
        ("kadhim2026", {"alpha2": (0.01, 1), "f": (0.1, 1)}),
        ("lemnaouar2019", {"n1": (0.01, 3), "n2": (0.01, 3), "d": (0.01, 1)}),
    ],
)
def test_random_samples_agree_with_the_exact_solver(name, vary):
    model = isocline.load(name)
    result = isocline.sweep(model, vary, samples=80)
    assert result.exact < 20
    for _, rows in pd.DataFrame(result.table()).groupby("point"):
        assert_exact(model, vary, rows)


def test_points_on_a_bifurcation_go_to_the_exact_solver(rosenzweig, lorenz):
    result = isocline.sweep(rosenzweig, {"K": (0, 6, 7)})
    table = pd.DataFrame(result.table())
    assert result.exact == 3 and list(table[table.stability == "nonhyperbolic"].K) == [2, 5]
    for _, rows in pd.DataFrame(
        isocline.sweep(lorenz, {"rho": [0.5, 1, 10, 470 / 19, 30]}).table()
    ).groupby("point"):
        assert_exact(lorenz, ["rho"], rows)


def test_a_sweep_moves_the_total():
    model = model_of(SIS, {"N": 100}, initial={"S": N - 1, "I": 1})
    assert isocline.sweep(model, {"N": [10, 30, 49, 51]}).regimes == {"S": 3, "S I": 1}


def test_an_undefined_point_is_told_from_a_continuum():
    model = model_of({"x": "(a - 1)*x/a"}, {"a": 2})
    assert list(isocline.sweep(model, {"a": [0, 1]}).table()["regime"]) == [
        "none stable (undefined)",
        "none stable (continuum)",
    ]
