"""Bifurcations, against values that were computed independently."""

import numpy as np
import pytest
from conftest import BRUSSELATOR, model_of
from scipy.integrate import solve_ivp

import isocline


def values(found, kind):
    return [b.value for b in found.points if b.kind == kind]


@pytest.mark.parametrize(
    ("parameter", "high", "true"),
    [
        ("f", 1, {"fold": [0.3340984864]}),
        ("beta", 3, {"hopf": [0.1542672883], "fold": [0.2771988559]}),
        (
            "alpha2",
            1,
            {
                "fold": [0.06173797797, 0.8301329296],
                "hopf": [0.2469811652, 0.8039046245, 0.8277550051, 0.8301219591],
                "branch": [0.8288213951],
            },
        ),
    ],
)
def test_kadhim(parameter, high, true):
    found = isocline.bifurcations(isocline.load("kadhim2026"), {parameter: (0.001, high)})
    assert found.complete
    assert all(
        np.isclose(values(found, kind), value, rtol=2e-9).any()
        for kind in true
        for value in true[kind]
    )


def test_a_model_that_is_not_rational_is_continued():
    model = model_of({"u": "3*u*(1 - u) - u*v - p*(1 - exp(-5*u))", "v": "-v + 3*u*v"})
    found = isocline.bifurcations(model, {"p": (0, 1)})
    assert not found.complete and "continuation" in found.notes[0]
    assert [b.kind for b in found.points] == ["branch", "hopf", "branch", "fold"]
    assert [b.value for b in found.points] == pytest.approx(
        [0.6, 0.6715938475, 0.8219043454, 0.8329293222], rel=1e-8
    )


def test_the_brusselator_and_lorenz(lorenz):
    (hopf,) = isocline.bifurcations(model_of(BRUSSELATOR, {"A": 2}), {"B": (1, 9)}).points
    assert (hopf.value, hopf.frequency, hopf.transversality, hopf.lyapunov) == pytest.approx(
        (5, 2, 0.5, -1 / 6)
    )
    found = isocline.bifurcations(lorenz, {"rho": (0, 30)})
    assert found.complete and [(b.kind, b.value) for b in found.points] == [
        ("branch", 1),
        *[("hopf", pytest.approx(470 / 19))] * 2,
    ]
    assert found.points[1].criticality == "subcritical"


def test_the_table_of_ranges(rosenzweig, tmp_path):
    found = isocline.bifurcations(rosenzweig, {"K": (1, 10)})
    table = [
        (
            s.low,
            s.high,
            len(s.equilibria),
            [e.present for e in s.equilibria if e.stability == "stable"],
        )
        for s in found.ranges
    ]
    assert (
        table == [(1, 2, 2, [("x",)]), (2, 5, 3, [("x", "y")]), (5, 10, 3, [])]
        and found.points[0].direction == "forward"
    )


def test_a_neutral_saddle_is_no_hopf_point():
    assert not isocline.bifurcations(
        model_of({"x": "p*x + y", "y": "x"}, real=["x", "y", "p"]), {"p": (-1, 1)}
    ).points


def test_a_backward_branch_and_an_escape_to_infinity():
    found = isocline.bifurcations(model_of({"x": "x*(p - 1 + x - x**2)"}), {"p": (0.1, 2)})
    assert [(b.kind, b.value, b.direction) for b in found.points] == [
        ("fold", 0.75, None),
        ("branch", 1, "backward"),
    ]
    found = isocline.bifurcations(model_of({"x": "1 - (p - 1)*x"}), {"p": (0.1, 2)})
    assert [(s.high, len(s.equilibria)) for s in found.ranges] == [(1, 0), (2, 1)]


@pytest.mark.parametrize("cubic", [-1, 3])
def test_criticality_is_confirmed_by_simulation_on_both_sides(cubic):
    model = model_of(
        {"x": f"p*x - y + x**2 + x*y + ({cubic})*x**3", "y": "x + p*y"}, real=["x", "y", "p"]
    )
    (hopf,) = (
        b for b in isocline.bifurcations(model, {"p": (-0.05, 0.05)}).points if b.kind == "hopf"
    )

    def radius(p, start, direction):
        def f(t, u):
            return [p * u[0] - u[1] + u[0] ** 2 + u[0] * u[1] + cubic * u[0] ** 3, u[0] + p * u[1]]

        return np.hypot(
            *solve_ivp(f, (0, direction * 4000), [start, 0], "DOP853", rtol=1e-7, atol=1e-10).y[
                :, -40:
            ]
        ).mean()

    # A subcritical point is a supercritical one with time reversed.
    sign = 1 if hopf.criticality == "supercritical" else -1
    assert radius(sign * 0.002, 0.03, sign) == pytest.approx(
        np.sqrt(2 * 0.002 / abs(hopf.lyapunov)), rel=0.1
    )
    assert radius(-sign * 0.002, 0.03, sign) < 1e-4


def test_cusp_and_bogdanov_takens_points_of_normal_forms(tmp_path):
    cusp = isocline.bifurcations(
        model_of({"x": "a + b*x - x**3"}, real=["x", "a", "b"]), {"a": (-1, 1.1), "b": (-1, 2)}
    )
    assert [(c.kind, *c.values.values()) for c in cusp.points] == [
        ("cusp", pytest.approx(0, abs=1e-6), pytest.approx(0, abs=1e-6))
    ]
    a, b = cusp.curves[0].values.T
    assert np.allclose(27 * a**2, 4 * b**3, atol=1e-7)
    takens = isocline.bifurcations(
        model_of({"x": "y", "y": "a + b*x + x**2 - x*y"}, real=["x", "y", "a", "b"]),
        {"a": (-1, 1.1), "b": (-1, 1.2)},
    )
    assert [(c.kind, *c.values.values()) for c in takens.points] == [
        ("bogdanov-takens", pytest.approx(0, abs=1e-6), pytest.approx(0, abs=1e-6))
    ]
    hopf = np.vstack([c.values for c in takens.curves if c.kind == "hopf"])
    assert np.nanmax(np.abs(hopf[:, 0])) < 1e-7 and np.nanmax(hopf[:, 1]) < 0
    isocline.plot(takens, tmp_path / "curves.png")


def test_continuation_over_a_range_whose_end_is_no_float():
    model = model_of({"x": "x*(1 - x) - h*tanh(x)"}, {"h": 0.5})
    assert isocline.bifurcations(model, {"h": ("0.1", "0.3")}).points == ()
