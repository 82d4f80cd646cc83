import numpy as np
import pytest
import sympy as sp
from conftest import model_of, same

import isocline
from isocline.bifurcation import tracing
from isocline.errors import InputError
from isocline.writeup.predation import responses


def legend_of(figure):
    return {text.get_text().strip() for text in figure.legends[0].get_texts()}


@pytest.fixture(scope="module")
def fold():
    return isocline.bifurcations(model_of({"x": "a - x**2"}, {"a": 1}, real="x"), {"a": (-1, 1)})


def test_each_branch_stops_at_the_fold(fold):
    branches = {branch.stability: branch for branch in tracing.traced(fold).branches}
    for stability, sign in (("stable", 1), ("unstable", -1)):
        (x,), a = branches[stability].states, branches[stability].values
        assert a.min() < 0.01 and a.max() == 1
        inside = (a > 0.01) & (a < 1)  # the step at either end may overshoot
        assert sign * x[inside] == pytest.approx(np.sqrt(a[inside]), abs=1e-6)
    assert legend_of(isocline.plot(fold)) == {"stable", "unstable", "fold"}


def test_the_cycles_of_hopfs_normal_form_have_the_radius_sqrt_a(monkeypatch):
    monkeypatch.setattr(tracing, "_SAMPLES", 2)
    equations = {"x": "a*x - y - x*(x**2 + y**2)", "y": "x + a*y - y*(x**2 + y**2)"}
    hopf = isocline.bifurcations(model_of(equations, {"a": 1}, real="xy"), {"a": (-1, 1)})
    (cycle,) = tracing.traced(hopf).cycles
    assert cycle.value == pytest.approx(1 / 3)
    assert [*cycle.highest, *-cycle.lowest] == pytest.approx([3**-0.5] * 4, rel=1e-3)


@pytest.mark.parametrize(("start", "panels"), [(2, 1), (1000, 2)])
def test_states_of_different_sizes_get_a_panel_each(start, panels):
    model = model_of({"x": "-x", "y": "-y"}, initial={"x": 1, "y": start})
    assert len(isocline.plot(isocline.simulate(model, 1)).axes) == panels


def test_a_planar_portrait_has_its_equilibria_and_nullclines(rosenzweig):
    run = isocline.simulate(rosenzweig, 20)
    labels = legend_of(isocline.plot(run, phase=["y", "x"]))
    assert labels == {"trajectory", "start", "stable", "unstable", "$x$$' = 0$", "$y$$' = 0$"}
    with pytest.raises(InputError, match="different states"):
        isocline.plot(run, phase=["x", "x"])


def test_a_map_names_its_regimes(rosenzweig):
    sweep = isocline.sweep(rosenzweig, {"K": [1, 3, 9]}, workers=1)
    assert legend_of(isocline.plot(sweep)) == {"x", "x y", "none stable", "not stable"}


def test_only_a_saturating_loss_is_a_response_worth_drawing(rosenzweig):
    (response,) = responses(rosenzweig)
    assert (response.prey, response.predator) == sp.symbols("x y")
    assert same(response.loss, "a*x/(1 + a*h*x)")
    assert responses(model_of({"x": "x - x*y", "y": "x*y - y"})) == []


def test_only_a_trajectory_has_a_phase_portrait(rosenzweig):
    sweep = isocline.sweep(rosenzweig, {"K": [1, 3]}, workers=1)
    with pytest.raises(InputError, match="only a trajectory"):
        isocline.plot(sweep, phase=["x", "y"])


def test_a_diagram_that_runs_out_of_time_says_so(fold, monkeypatch):
    assert not isocline.plot(fold).get_suptitle()
    monkeypatch.setattr(tracing, "_SECONDS", 0)
    assert "may be missing" in isocline.plot(fold).get_suptitle()
