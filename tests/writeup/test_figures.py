"""The figures of an epidemic, against formulas derived by hand."""

import numpy as np
import pytest
import sympy as sp
from conftest import model_of, same

import isocline
from isocline.bifurcation.threshold import transmission_range
from isocline.errors import InputError
from isocline.symbolic.flows import flows
from isocline.writeup.plots.placement import placed

BRANCHING = {
    "S": "A - b*S*(I + c*J)/(S + E + I + J) - m*S + w*J",
    "E": "b*S*(I + c*J)/(S + E + I + J) - (s + m)*E",
    "I": "p*s*E - (d + m)*I",
    "J": "(1 - p)*s*E - (w + m)*J",
}
VIRUS = {"T": "A - k*T*V - d*T", "I": "k*T*V - a*I", "V": "n*a*I - c*V - k*T*V"}
FOOD = {"x": "r*x*(1 - x/K) - a*x*y/(1 + x)", "y": "e*a*x*y/(1 + x) - d*y"}


def rates(equations):
    return {(str(f.source), str(f.target)): f.rate for f in flows(model_of(equations))}


@pytest.fixture(scope="module")
def sis():
    """R0 = b/2. An endemic state has b (1 - I) = 1 + 1/(1 + 9 I)."""
    return model_of({"I": "b*(1 - I)*I - I - I/(1 + 9*I)"}, {"b": 3}, infected=["I"])


@pytest.mark.parametrize("equations", [BRANCHING, VIRUS, FOOD])
def test_the_flows_add_up_to_the_equations(equations):
    model = model_of(equations)
    every = flows(model)
    for x, rate in model.equations.items():
        net = sum(f.rate * (int(f.target == x) - int(f.source == x)) for f in every)
        assert sp.cancel(net - rate) == 0


def test_a_stage_that_branches_feeds_both_of_its_successors():
    found = rates(BRANCHING)
    assert {ends for ends in found if "None" not in ends} == set(zip("SEEJ", "EIJS"))
    assert same(found["E", "J"], "(1 - p)*s*E") and same(found["E", "None"], "m*E")


def test_what_is_produced_is_no_transfer():
    assert {ends for ends in rates(VIRUS) if "None" not in ends} == {("T", "I")}


def test_a_long_rate_is_named_in_a_key():
    texts = [text.get_text() for text in isocline.plot(model_of(BRANCHING)).axes[0].texts]
    assert "$f_{1}$" in texts and texts[-1].startswith("$f_{1}$ = ")


def test_no_two_compartments_share_a_place():
    places = placed(8, [(0, 1), (0, 2), (0, 3), (0, 4), (4, 0), (5, 6)])
    assert min(abs(z - w) for k, z in enumerate(places) for w in places[:k]) >= 1


def test_the_bars_are_the_indices_by_size():
    equations = {"S": "A - b*S*I - m*S", "I": "b*S*I - (g + m)*I"}
    model = model_of(equations, {"A": 1, "b": 1, "m": 1, "g": 3}, infected=["I"])
    (ax,) = isocline.plot(isocline.r0(model)).axes
    assert [bar.get_width() for bar in ax.patches] == pytest.approx([-1.25, 1, 1, -0.75])
    assert transmission_range(isocline.r0(model)).parameter.name == "b"
    with pytest.raises(InputError, match="no sensitivity indices"):
        isocline.plot(isocline.r0(model_of(equations, infected=["I"])))


def test_a_backward_bifurcation_against_r0(sis):
    b, i = sp.symbols("b I")
    r0 = isocline.r0(sis, new_infections={i: b * (1 - i) * i})
    (ax,) = isocline.plot(isocline.bifurcations(sis, {"b": (1, 4)}), against=r0).axes
    assert ax.get_xlim() == pytest.approx((0.5, 2))
    endemic = [line for line in ax.lines if "stable" in line.get_label() and any(line.get_ydata())]
    assert {line.get_label() for line in endemic} == {"stable", "unstable"}
    for line in endemic:
        across, up = map(np.array, line.get_data())
        assert 2 * across * (1 - up) == pytest.approx(1 + 1 / (1 + 9 * up), rel=5e-3)
    with pytest.raises(InputError, match="only the bifurcations"):
        isocline.plot(sis, against=r0)


def test_r0_must_move_with_the_parameter():
    model = model_of({"S": "1 - S - b*S*I", "I": "b*S*I - I - c*I**2"}, {"b": 2, "c": 1})
    diagram = isocline.bifurcations(model, {"c": (1, 2)})
    with pytest.raises(InputError, match="does not rise or fall"):
        isocline.plot(diagram, against=isocline.r0(model))
    with pytest.raises(InputError, match="other values"):
        isocline.plot(diagram, against=isocline.r0(model, values={"b": 3}))


@pytest.mark.parametrize(("low", "name"), [(0, "without control"), (1, "with $u$ = 1")])
def test_an_optimum_is_drawn_beside_the_run_without_control(low, name):
    x, u = sp.symbols("x u")
    control = isocline.Control({u: (low, 3)}, cost=x**2 + u**2)
    model = model_of({"x": "-x - u*x"}, initial={"x": 2}, control=control)
    figure = isocline.plot(isocline.optimize(model, "horizon", until=1))
    (line,) = [line for line in figure.axes[1].lines if line.get_label() == name]
    t, values = line.get_data()
    assert values == pytest.approx(2 * np.exp(-(1 + low) * t), rel=1e-5)
