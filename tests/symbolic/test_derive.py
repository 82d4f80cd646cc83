"""The symbolic analysis, against textbook formulas and SymPy's own calculus."""

from functools import cache

import numpy as np
import pytest
import sympy as sp
from conftest import BRUSSELATOR, LORENZ, ROSENZWEIG, SEIR, model_of, parse, same

import isocline
from isocline import star

x, y, E = sp.symbols("x y E")


@cache
def derived(name):
    return isocline.derive(isocline.load(name))


@pytest.mark.parametrize(
    ("name", "degrees"),
    [("rhiati2025", [3, 7]), ("lemnaouar2019", [3, 5]), ("kadhim2026", [4, 6, 19])],
)
def test_the_polynomials_of_the_papers(name, degrees):
    assert [
        c.degree for f in derived(name).families for c in f.coordinates if c.degree > 2
    ] == degrees


def check_coordinates(family, at):
    for c in family.coordinates:
        if c.values:
            roots = [complex(value.xreplace(at)) for value in c.values]
        elif c.degree and c.terms <= 100:
            roots = np.roots([float(k.xreplace(at)) for k in c.coefficients])
        else:
            continue
        assert np.isclose(roots, at[c.symbol]).any()
    assert all(condition.xreplace(at) for condition in family.conditions)


def check_linearisation(linearisation, at, jacobian, eigenvalues):
    assert np.allclose(np.array(linearisation.jacobian.xreplace(at), float), jacobian)
    entries = {name: entry.xreplace(at) for name, entry in linearisation.entries.items()}
    polynomial = [1]
    for block in linearisation.blocks:
        factor = [1, *(float(c.xreplace(entries)) for c in block.coefficients)]
        polynomial = np.polymul(polynomial, factor)
    assert np.allclose(polynomial, np.poly(eigenvalues))


def check_lyapunov(function, model, at):
    elsewhere = {s: 0.7 + k / 3 for k, s in enumerate(model.states)}
    there = at | elsewhere | dict.fromkeys(function.weights, 1.3)
    rate = sum(function.function.diff(s) * f for s, f in model.equations.items())
    assert float(function.derivative.xreplace(there)) == pytest.approx(float(rate.xreplace(there)))


@pytest.mark.parametrize("name", ["rhiati2025", "kadhim2026", "toaha2022"])
def test_every_formula_holds_at_the_equilibria_found_at_numbers(name):
    d = derived(name)
    model, equilibria = d.model, isocline.equilibria(d.model)
    assert len(equilibria) > 1 and d.family(*equilibria[-1].present).lyapunov
    numbers = model.values | {a: e.xreplace(model.values) for a, e in d.abbreviations.items()}
    true_jacobian = sp.Matrix(model.rhs).jacobian(model.states).xreplace(model.values)
    for e in equilibria:
        family, point = d.family(*e.present), {s: e.point[s.name] for s in model.states}
        at = numbers | {star(s): value for s, value in point.items()}
        check_coordinates(family, at)
        jacobian = np.array(true_jacobian.xreplace(point), float)
        check_linearisation(family.stability, at, jacobian, e.eigenvalues)
        for function in family.lyapunov:
            check_lyapunov(function, model, at)


def test_the_lyapunov_derivative_reads_as_in_the_paper():
    r, K, a, u, q = sp.symbols("r K a u q")
    volterra = derived("hasibuan2023").family("x", "E").lyapunov[0]
    assert volterra.derivative == -r / K * (x - star(x)) ** 2 - a * u * q * (E - star(E)) ** 2


def test_the_users_own_functions():
    plain, centred = parse("c*x - d*log(x) + b*y - a*log(y)"), (x - star(x)) ** 2
    d = isocline.derive(
        model_of({"x": "a*x - b*x*y", "y": "c*x*y - d*y"}, lyapunov={"H": plain, "W": centred})
    )
    assert d.lyapunov[0].derivative == 0
    assert same(
        d.family("x", "y").lyapunov[0].derivative.subs(star(y), parse("a/b")),
        2 * (x - star(x)) * parse("a*x - b*x*y"),
    )


def test_abbreviations_are_automatic_and_can_be_overridden():
    assert parse("u + r1/k") in derived("rhiati2025").abbreviations.values()
    d = isocline.derive(model_of({"x": "r*x - m*x - x**2/K"}, abbreviations={"g": parse("r - m")}))
    assert d.family("x").coordinates[0].values == (parse("g*K"),)


def test_hurwitz_determinants_in_five_dimensions():
    (block,) = derived("rhiati2025").families[-1].stability.blocks
    a = dict(enumerate([1, *sp.symbols("a1:6")]))
    matrix = sp.Matrix(4, 4, lambda i, j: a.get(2 * j - i + 1, 0))
    assert [sp.expand(c) for c, _ in block.conditions] == [
        *(sp.expand(matrix[:k, :k].det()) for k in range(1, 5)),
        a[5],
    ]


@pytest.mark.parametrize(
    ("equations", "real", "parameter", "value"),
    [
        (ROSENZWEIG, "", "K", "(e + d*h)/(a*h*(e - d*h))"),
        (BRUSSELATOR, "", "B", "1 + A**2"),
        (LORENZ, "xyz", "rho", "sigma*(sigma + b + 3)/(sigma - b - 1)"),
    ],
)
def test_hopf_thresholds_in_closed_form(equations, real, parameter, value):
    (hopf,) = (
        t
        for t in isocline.derive(model_of(equations, real=real)).families[-1].thresholds
        if t.kind == "hopf"
    )
    assert same(hopf.solutions[sp.Symbol(parameter)], value)


def test_a_long_food_chain_has_one_family_for_each_length():
    rates = {
        f"x{k}": f"x{k}*(e{k}*x{k - 1} - d{k}" + (f" - a{k}*x{k + 1})" if k < 7 else ")")
        for k in range(1, 8)
    }
    d = isocline.derive(model_of({"x0": "x0*(r - x0 - a0*x1)"} | rates))
    assert [len(f.present) for f in d.families] == list(range(9)) and not d.notes


def test_a_model_that_is_not_rational_gets_what_can_be_derived():
    d = isocline.derive(model_of({"x": "r*x*(1 - x/K) - y*(1 - exp(-c*x))", "y": "y*(b*x - d)"}))
    assert d.family("x").coordinates[0].values == (sp.Symbol("K"),) and d.family(
        "x", "y"
    ).coordinates[0].values == (parse("d/b"),)
    assert d.family().stability.verdict == "unstable"


def test_r0_abbreviates_the_endemic_state():
    endemic = isocline.derive(model_of(SEIR, infected="EI")).families[-1]
    assert endemic.conditions == (sp.Symbol("R_0") > 1,) and endemic.coordinates[0].values == (
        1 / sp.Symbol("R_0"),
    )


def test_a_closed_population_is_judged_at_a_fixed_total():
    d = isocline.derive(model_of({"S": "g*I - b*S*I", "I": "b*S*I - g*I"}))
    assert d.conserved == {parse("N"): parse("S + I")}
    endemic = d.family("S", "I").stability
    assert endemic.jacobian.shape == (1, 1) and endemic.verdict == "stable"


def test_a_quadratic_keeps_only_the_roots_that_can_be_positive():
    (fed,) = isocline.derive(model_of({"x": "a - b*x - x**2"})).family("x").coordinates
    (root,) = fed.values
    assert same(root, "(-b + sqrt(b**2 + 4*a))/2") and not fed.conditions
    harvested = isocline.derive(model_of({"x": "b*x - x**2 - a"})).family("x")
    assert len(harvested.coordinates[0].values) == 2
    assert harvested.conditions == (parse("b**2 >= 4*a"),)
    (fold,) = harvested.thresholds
    assert fold.kind == "fold" and fold.solutions == {parse("a"): parse("b**2/4")}
