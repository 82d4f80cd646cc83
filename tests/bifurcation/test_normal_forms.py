"""Directions and Lyapunov coefficients, against closed forms and simulation."""

import numpy as np
import pytest
from conftest import BRUSSELATOR, model_of
from scipy.integrate import solve_ivp

import isocline


def test_the_brusselator():
    (hopf,) = isocline.bifurcations(model_of(BRUSSELATOR, {"A": 2}), {"B": (1, 9)}).points
    ours = (hopf.value, hopf.frequency, hopf.transversality, hopf.lyapunov)
    assert ours == pytest.approx((5, 2, 0.5, -1 / 6))
    assert hopf.criticality == "supercritical"


def test_lorenz(lorenz):
    diagram = isocline.bifurcations(lorenz, {"rho": (0, 30)})
    pitchfork, *hopfs = diagram.points
    assert diagram.complete
    assert (pitchfork.kind, pitchfork.value, pitchfork.direction) == ("branch", 1, "forward")
    assert [(b.kind, b.value, b.criticality) for b in hopfs] == 2 * [
        ("hopf", pytest.approx(470 / 19), "subcritical")
    ]


@pytest.mark.parametrize(
    ("rate", "true"),
    [
        ("x*(p - 1 - x)", [("branch", 1, "forward")]),
        ("x*(p - 1 + x - x**2)", [("fold", 0.75, None), ("branch", 1, "backward")]),
    ],
)
def test_the_direction_of_a_branch(rate, true):
    diagram = isocline.bifurcations(model_of({"x": rate}), {"p": (0.1, 2)})
    assert [(b.kind, b.value, b.direction) for b in diagram.points] == true


@pytest.mark.parametrize("cubic", [-1, 3])
def test_criticality_is_confirmed_by_simulation_on_both_sides(cubic):
    model = model_of({"x": f"p*x - y + x**2 + x*y + ({cubic})*x**3", "y": "x + p*y"}, real="xyp")
    points = isocline.bifurcations(model, {"p": (-0.05, 0.05)}).points
    (hopf,) = (b for b in points if b.kind == "hopf")
    # A subcritical point is a supercritical one with time reversed.
    sign = {"supercritical": 1, "subcritical": -1}[hopf.criticality]

    def final_radius(p):
        def rates(t, state):
            x, y = state
            return [p * x - y + x**2 + x * y + cubic * x**3, x + p * y]

        run = solve_ivp(rates, (0, sign * 4000), [0.03, 0], "DOP853", rtol=1e-7, atol=1e-10)
        return np.hypot(*run.y[:, -40:]).mean()

    predicted = np.sqrt(2 * 0.002 / abs(hopf.lyapunov))
    assert final_radius(sign * 0.002) == pytest.approx(predicted, rel=0.1)
    assert final_radius(-sign * 0.002) < 1e-4
