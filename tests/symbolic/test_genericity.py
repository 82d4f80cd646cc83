"""The formulas at thresholds, against the numbers of `bifurcations` and against plain SymPy."""

import pytest
import sympy as sp

import isocline
from isocline.names import star

x, y, z = sp.symbols("x y z")
r, K, h, e, d, A, B, s, b = sp.symbols("r K h e d A B s b")

HOLLING = {x: r * x * (1 - x / K) - x * y / (h + x), y: e * x * y / (h + x) - d * y}
BRUSSELATOR = {x: A - (B + 1) * x + x**2 * y, y: B * x - x**2 * y}
LORENZ = {x: s * (y - x), y: r * x - y - x * z, z: x * y - b * z}
AUTOCATALYSIS = {x: d * (1 - x) - x * y**2, y: x * y**2 - (d + h) * y}


def threshold(model, kind, *present):
    (found,) = (t for t in isocline.derive(model).family(*present).thresholds if t.kind == kind)
    return found


def place(model, parameter, point):
    stars = {star(state): point.point[state.name] for state in model.states}
    return {**model.values, parameter: point.value, **stars}


@pytest.mark.parametrize(
    ("equations", "values", "span"),
    [
        (HOLLING, {r: 1.3, K: 4, h: 0.7, e: 0.9, d: 0.4}, (0.01, 20)),
        (BRUSSELATOR, {A: 1.5, B: 3}, (0.1, 20)),
        (LORENZ, {s: 10, r: 20, b: 2}, (2, 40)),
    ],
)
def test_a_hopf_point(equations, values, span):
    model = isocline.Model("m", equations, values)
    hopf = threshold(model, "hopf", *equations)
    p = hopf.at_hopf.parameter
    point = next(b for b in isocline.bifurcations(model, {p: span}).points if b.kind == "hopf")
    at = place(model, p, point)
    J = sp.Matrix(model.rhs).jacobian(model.states).subs({u: star(u) for u in equations}).subs(at)
    weight = 2
    if len(equations) == 3:
        weight = 2 * (J.trace() ** 2 + point.frequency**2)
    slope = hopf.at_hopf.slope
    assert float(-slope.formula.subs(at) / weight) == pytest.approx(point.transversality)
    assert slope.sign * point.transversality <= 0
    if len(equations) == 2:
        assert (hopf.lyapunov.is_times_frequency, hopf.lyapunov.sign) == (True, -1)
        coefficient = float(hopf.lyapunov.formula.subs(at)) / point.frequency
        assert coefficient == pytest.approx(point.lyapunov)


@pytest.mark.parametrize(
    ("equations", "values", "kind", "present", "varied", "span"),
    [
        (HOLLING, {r: 1.3, K: 4, h: 0.7, e: 0.9, d: 0.4}, "branch", "x", d, (0.5, 0.85)),
        (AUTOCATALYSIS, {d: 0.04, h: 0.05}, "fold", "xy", h, (0.01, 0.1)),
    ],
)
def test_sotomayors_quantities(equations, values, kind, present, varied, span):
    model = isocline.Model("m", equations, values)
    found = threshold(model, kind, *present).at_zero
    point = next(b for b in isocline.bifurcations(model, {varied: span}).points if b.kind == kind)
    at = place(model, varied, point) | {u: point.point[u.name] for u in equations}
    for name, formula in (found.right | found.left).items():
        at[name] = formula.subs(at)
    w, v = (sp.Matrix(sorted(c, key=str)).subs(at) for c in (found.right, found.left))
    f, states = sp.Matrix(model.rhs), model.states
    J = f.jacobian(states)
    assert (J.subs(at) * w).norm() + (v.T * J.subs(at)).norm() < 1e-9
    unfolding = f.diff(found.parameter)
    if kind == "branch":
        assert unfolding.subs(at).norm() < 1e-12
        unfolding = J.diff(found.parameter) * w
    bend = sp.Matrix([(w.T * sp.hessian(rate, states) * w)[0] for rate in f])
    for ours, vector in ((found.unfolding, unfolding), (found.bend, bend)):
        value = float(v.dot(vector.subs(at)))
        assert float(ours.formula.subs(at)) == pytest.approx(value)
        assert ours.sign * value >= 0


def test_a_conserved_total_is_held_fixed():
    # With x = N - y, the flow is y' = b (N - y) y - d y, whose second derivative is -2 b.
    model = isocline.Model("m", {y: b * x * y - d * y, x: d * y - b * x * y})
    found = threshold(model, "branch", x).at_zero
    assert found.bend.formula == -2 * b


def test_a_pitchfork_is_not_called_transcritical():
    model = isocline.Model("m", {x: r * x - d * x - x**3})
    assert "does not show that the bifurcation is transcritical" in str(isocline.derive(model))
