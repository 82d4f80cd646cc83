"""The short form of the endemic equilibrium, against the model's own equations."""

import json
import random

import pytest
import sympy as sp

import isocline
from isocline.cli import main
from isocline.model.where import written_out
from isocline.symbolic.endemic import endemic
from isocline.symbolic.endemic.descartes import cases
from isocline.symbolic.short_jacobian import short_jacobian
from isocline.symbolic.shorthand import shorthand

# The infected states, the degree, and the equations.
MODELS = {
    "waning": (
        "I",
        1,
        {"S": "a - b*S*I - m*S + w*R", "I": "b*S*I - (g + m)*I", "R": "g*I - (w + m)*R"},
    ),
    "leaky vaccine": (
        "I",
        2,
        {
            "S": "a - b*S*I/(S + V + I) - (m + v)*S",
            "V": "v*S - (1 - q)*b*V*I/(S + V + I) - m*V",
            "I": "b*(S + (1 - q)*V)*I/(S + V + I) - (g + m)*I",
        },
    ),
    "treatment": ("I", 2, {"S": "a - b*S*I - m*S", "I": "b*S*I - g*I - w*I/(1 + v*I)"}),
    "vectors": (
        "I,Y",
        2,
        {
            "S": "a - b*S*Y/(S + I) - m*S",
            "I": "b*S*Y/(S + I) - (m + g)*I",
            "X": "v - q*X*I/(S + I) - w*X",
            "Y": "q*X*I/(S + I) - w*Y",
        },
    ),
    "vectors and contact": (
        "I,Y",
        2,
        {
            "S": "a - b*S*Y - v*S*I - m*S",
            "I": "b*S*Y + v*S*I - g*I",
            "X": "w - q*X*I - w*X",
            "Y": "q*X*I - w*Y",
        },
    ),
    "relapse": (
        "I,R",
        1,
        {"S": "a - b*S*I - m*S", "I": "b*S*I + w*R - (g + m)*I", "R": "g*I - (w + m)*R"},
    ),
}


def written(tmp_path, infected, equations, values):
    lines = [f"infected = {infected.split(',')}", "[equations]"]
    lines += [f"{x} = '{rate}'" for x, rate in equations.items()]
    used = set("".join(equations.values()))
    lines += ["[parameters]", *(f"{p} = {v}" for p, v in values.items() if p in used)]
    path = tmp_path / "model.toml"
    path.write_text("\n".join(lines))
    return str(path)


def random_values(seed):
    rng = random.Random(seed)
    return {p: rng.randint(5, 95) / 100 for p in "mgwvq"} | {"a": 3, "b": rng.randint(1, 9)}


def assert_is_complete(form):
    """Against the exact list of equilibria, which is found by another method."""
    infected = form.reproduction.infected
    listed = [[float(v) for v in e.point.values()] for e in isocline.equilibria(form.model)]
    first = form.model.states.index(infected[0])
    expected = sorted(point for point in listed if point[first] > 0)
    found = sorted(list(point.values()) for point in form.states)
    assert found == [pytest.approx(point) for point in expected]


@pytest.mark.parametrize("name", MODELS)
def test_the_chain_solves_the_equations_at_each_root(name, tmp_path):
    infected, degree, equations = MODELS[name]
    model = isocline.load(written(tmp_path, infected, equations, random_values(name)))
    number = isocline.r0(model)
    form = endemic(number)
    assert form.degree == degree and form.is_always_feasible
    known = {**model.values, number.symbol: number.expression.subs(model.values)}
    for symbol, meaning in form.abbreviations.items():
        known[symbol] = meaning.subs(known)
    coefficients = [sp.expand(c.subs(known)) for c in form.coefficients]
    assert sp.sign(coefficients[-1]) == sp.sign(1 - known[number.symbol])
    assert tuple(map(sp.sign, coefficients)) in [case.signs for case in form.cases]
    polynomial = sp.Poly(coefficients, form.variable).as_expr()
    for x, formula in form.chain.items():
        known[x] = sp.cancel(formula.subs(known))
    for residual in (*model.rhs, form.definition - form.variable):
        numerator, _ = sp.fraction(sp.cancel(residual.subs(known)))
        assert sp.rem(numerator, polynomial, form.variable) == 0
    assert_is_complete(form)
    assert "endemic" in form.latex()


@pytest.mark.parametrize("change", [{"v": 0}, {"q": 1}, {"q": 1.5}, {"b": 0.01}])
def test_values_at_which_the_chain_degenerates(change, tmp_path):
    infected, _, equations = MODELS["leaky vaccine"]
    values = random_values(0) | {"b": 30} | change
    model = isocline.load(written(tmp_path, infected, equations, values))
    form = endemic(isocline.r0(model))
    if form is not None:
        assert_is_complete(form)


def test_two_equilibria_below_the_threshold_in_json(tmp_path, capsys):
    infected, _, equations = MODELS["treatment"]
    values = {"a": 10, "b": 0.2, "m": 1, "g": 1, "w": 2, "v": 4}
    assert (
        main(["r0", written(tmp_path, infected, equations, values), "--json", "--parameter", "b"])
        == 0
    )
    data = json.loads(capsys.readouterr().out)
    assert data["bifurcation"]["direction"] == "backward"
    assert data["bifurcation"]["critical"] == pytest.approx(0.3)
    # 2 (1 + 4 I) = (3 + 4 I)(1 + I/5)
    roots = sorted(sp.Poly([4, -17, 5], sp.Dummy()).nroots())
    assert data["value"] < 1 and "1 - R_0" in data["endemic"]["coefficients"][-1]
    assert sorted(s["I"] for s in data["endemic"]["states"]) == pytest.approx(roots)


@pytest.mark.parametrize(
    ("infected", "equations"),
    [
        ("I", {"S": "a - b*S*I*exp(-I) - m*S", "I": "b*S*I*exp(-I) - g*I"}),
        ("I,J", {"S": "a - b*S*I - v*S*J - m*S", "I": "b*S*I - g*I", "J": "v*S*J - w*J"}),
    ],
)
def test_r0_answers_where_there_is_no_such_form(infected, equations, tmp_path, capsys):
    assert main(["r0", written(tmp_path, infected, equations, {}), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["endemic"] is None


def test_a_derivation_prints_the_chain_in_place_of_radicals(tmp_path):
    infected, _, equations = MODELS["treatment"]
    text = isocline.derive(isocline.load(written(tmp_path, infected, equations, {}))).latex()
    assert "Descartes" in text and r"\sqrt" not in text


def test_descartes_counts():
    counts = {case.signs: case.counts for case in cases([1, None])}
    assert counts == {(1, 1, 1): (0,), (1, -1, 1): (0, 2), (1, 1, -1): (1,), (1, -1, -1): (1,)}
    assert [case.counts for case in cases([1, 0])] == [(0,), (1,)]


@pytest.mark.parametrize("name", ["leaky vaccine", "vectors", "treatment"])
def test_the_short_jacobian_is_the_jacobian(name, tmp_path):
    infected, _, equations = MODELS[name]
    model = isocline.load(written(tmp_path, infected, equations, {}))
    short = shorthand(model, model.infected, {})
    printed = short_jacobian(short).xreplace(written_out(short.names))
    true = sp.Matrix(model.rhs).jacobian(model.states)
    assert (printed - true).applyfunc(sp.cancel).is_zero_matrix
