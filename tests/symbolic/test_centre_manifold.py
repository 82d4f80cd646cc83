"""Each a and b is checked against null vectors and derivatives that plain SymPy works out."""

import pytest
import sympy as sp

import isocline
from isocline.symbolic.centre_manifold import Direction, at_threshold
from isocline.writeup.describe.centre_manifold import threshold_blocks
from isocline.writeup.document import document
from isocline.writeup.formats.text import to_text

S, V, E, I, R, X, Y = sp.symbols("S V E I R X Y")
A, beta, mu, g, s, r, h, nu, phi, N, c = sp.symbols("A beta mu g s r h nu phi N c")
VALUES = {A: 3, beta: 0.2, mu: 0.1, g: 0.7, s: 0.4, r: 2, h: 3, nu: 0.3, phi: 0.2, c: 0.6}
FORCE = 3 * beta * (I + c * E) / (S + V + E + I)

MODELS = {
    "stages": (
        {S: A - beta * S * I - mu * S, E: beta * S * I - (s + mu) * E, I: s * E - (g + mu) * I},
        [E, I],
    ),
    "treatment": (
        {S: A - beta * S * I - mu * S, I: beta * S * I - (g + mu) * I - r * I / (1 + h * I)},
        [I],
    ),
    "vaccine": (
        {
            S: A - FORCE * S - (nu + mu) * S + g * I + r * V,
            V: nu * S - phi * FORCE * V - (mu + r) * V,
            E: FORCE * (S + phi * V) - (s + mu) * E,
            I: s * E - (g + mu) * I,
        },
        [E, I],
    ),
    "vector": (
        {
            S: A - beta * S * Y / (S + I) - mu * S,
            I: beta * S * Y / (S + I) - (g + mu) * I,
            X: h - c * X * I / (S + I) - s * X,
            Y: c * X * I / (S + I) - s * Y,
        },
        [I, Y],
    ),
    "awareness": (
        {S: A - beta * sp.exp(-h * I) * S * I - mu * S, I: beta * sp.exp(-h * I) * S * I - g * I},
        [I],
    ),
}


def analysed(equations, infected, parameter=None, values=VALUES, **more):
    used = set().union(*(e.free_symbols for e in equations.values()))
    model = isocline.Model("m", equations, {p: v for p, v in values.items() if p in used}, **more)
    reproduction = isocline.r0(model, infected)
    return reproduction, at_threshold(model, reproduction, parameter)


@pytest.mark.parametrize(
    ("name", "parameter"),
    [*((name, None) for name in MODELS), ("vaccine", "s"), ("treatment", "mu"), ("stages", "g")],
)
def test_against_plain_sympy(name, parameter):
    reproduction, result = analysed(*MODELS[name], parameter)
    model, p, formulas = result.model, result.parameter, result.formulas
    assert p.name == (parameter or "beta")
    at = {**model.values, p: sp.Float(result.critical, 30)}
    assert isocline.r0(model, reproduction.infected, {p: result.critical}).value == pytest.approx(1)

    f, x, rest = sp.Matrix(model.rhs), model.states, reproduction.disease_free.point
    J = f.jacobian(x).subs(rest)
    w, v = (
        sp.Matrix([formulas.expanded(named.get(k, sp.S.Zero)).subs(at) for k in range(len(x))])
        for named in (
            {int(name.name[1:]) - 1: name for name in chain}
            for chain in (formulas.right, formulas.left)
        )
    )
    assert (J.subs(at) * w).norm() < 1e-12 < (v.T * w)[0]
    assert (v.T * J.subs(at)).norm() < 1e-12
    a = sum(vk * (w.T * sp.hessian(fk, x).subs(rest).subs(at) * w)[0] for vk, fk in zip(v, f))
    assert result.a == pytest.approx(float(a))
    assert result.b == pytest.approx(float((v.T * J.diff(p).subs(at) * w)[0]))
    assert bool(formulas.expanded(formulas.backward_if).subs(at)) == bool(a > 0)
    assert to_text(document(model, threshold_blocks(result)))


@pytest.mark.parametrize(
    ("saturation", "direction"), [(3, Direction.BACKWARD), (0.01, Direction.FORWARD)]
)
def test_the_direction_is_where_the_endemic_equilibria_are(saturation, direction):
    _, result = analysed(*MODELS["treatment"], values=VALUES | {h: saturation})
    assert result.direction is direction
    below = result.model.at({beta: 0.999 * result.critical})
    endemic = [e for e in isocline.equilibria(below) if "I" in e.present]
    assert bool(endemic) == (direction is Direction.BACKWARD)


def test_a_is_exactly_zero_on_the_border():
    # The border is h r A = (g + mu + r)^2.
    _, result = analysed(*MODELS["treatment"], values=VALUES | {h: sp.Rational(784, 600)})
    assert (result.a, result.direction) == (0, Direction.DEGENERATE)


def test_without_values_only_a_general_direction_is_given():
    _, always = analysed(*MODELS["stages"], values={})
    _, depends = analysed(*MODELS["treatment"], values={})
    assert (always.critical, always.a, always.direction) == (None, None, Direction.FORWARD)
    assert depends.direction is None


def test_a_conserved_total_is_kept():
    equations = {S: r * R - beta * S * I, I: beta * S * I - g * I, R: g * I - r * R}
    _, result = analysed(equations, [I], initial={S: 9, I: 1, R: 0})
    assert sp.simplify(sum(map(result.formulas.expanded, result.formulas.right))) == 0
    assert result.critical == pytest.approx(0.07)
    assert result.a == pytest.approx(-2 * 0.07 * (1 + 0.7 / 2))


def test_no_critical_value_where_another_route_is_enough():
    equations = {S: A - (beta + c) * S * I - mu * S, I: (beta + c) * S * I - g * I}
    _, result = analysed(equations, [I], "beta")
    assert (result.critical, result.direction) == (None, None)


@pytest.mark.parametrize(
    ("equations", "infected"),
    [
        ({S: A - S * (beta * I + c * Y + mu), I: (beta * S - g) * I, Y: (c * S - s) * Y}, [I, Y]),
        ({S: -beta * S * I, I: beta * S * I - g * I, R: g * I}, [I]),
        ({S: A - beta * S * I - mu * S, I: beta * S * I - g * I - r * sp.Min(I, 2 * I**2)}, [I]),
    ],
    ids=["two strains", "a continuum", "a corner"],
)
def test_nothing_where_the_theorem_does_not_apply(equations, infected):
    assert analysed(equations, infected)[1] is None
