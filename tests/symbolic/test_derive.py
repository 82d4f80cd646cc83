"""The symbolic analysis, against textbook formulas and SymPy's own calculus."""

from functools import cache

import numpy as np
import pytest
import sympy as sp
from conftest import BRUSSELATOR, LORENZ, ROSENZWEIG, SEIR, model_of, parse, same

import isocline
from isocline import InputError, star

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


@pytest.mark.parametrize("name", ["rhiati2025", "kadhim2026", "toaha2022"])
def test_every_formula_holds_at_the_equilibria_found_at_numbers(name):
    d = derived(name)
    model = d.model
    true_jacobian = sp.Matrix(model.rhs).jacobian(model.states).xreplace(model.values)
    for e in isocline.equilibria(model):
        family, point = d.family(*e.present), {s: e.point[s.name] for s in model.states}
        at = {
            **model.values,
            **{a: v.xreplace(model.values) for a, v in d.abbreviations.items()},
            **{star(s): v for s, v in point.items()},
        }
        for c in family.coordinates:
            assert not c.values or any(
                np.isclose(complex(v.xreplace(at)), at[c.symbol]) for v in c.values
            )
            assert (
                c.degree < 3
                or c.terms > 100
                or np.isclose(
                    np.roots([float(k.xreplace(at)) for k in c.coefficients]), at[c.symbol]
                ).any()
            )
        assert all(condition.xreplace(at) for condition in family.conditions)
        assert np.allclose(
            np.array(family.stability.jacobian.xreplace(at), float),
            np.array(true_jacobian.xreplace(point), float),
        )
        entries = {name: entry.xreplace(at) for name, entry in family.stability.entries.items()}
        roots = np.concatenate(
            [
                np.roots([1, *(float(c.xreplace(entries)) for c in b.coefficients)])
                for b in family.stability.blocks
            ]
        )
        assert np.allclose(np.poly(roots), np.poly(e.eigenvalues))
        elsewhere = {**at, **{s: 0.7 + k / 3 for k, s in enumerate(model.states)}}
        for found in family.lyapunov:
            rate = sum(found.function.diff(s) * f for s, f in model.equations.items())
            there = {**elsewhere, **dict.fromkeys(found.weights, 1.3)}
            assert float(found.derivative.xreplace(there)) == pytest.approx(
                float(rate.xreplace(there))
            )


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


def test_a_spent_budget_leaves_a_note():
    assert any(
        "--budget" in note
        for note in isocline.derive(isocline.load("kadhim2026"), budget=0.3).notes
    )


@pytest.mark.parametrize(
    ("equations", "infected", "true"),
    [
        (SEIR, "E,I", "beta*epsilon/((epsilon + d)*(gamma + d))"),
        ({"S": "-beta*S*I", "I": "beta*S*I - gamma*I", "R": "gamma*I"}, "I", "beta*N/gamma"),
        (
            {"S": "-beta*S*I/(S + I + R)", "I": "beta*S*I/(S + I + R) - gamma*I", "R": "gamma*I"},
            "I",
            "beta/gamma",
        ),
        ({"I": "beta*I*(N - I) - gamma*I"}, "I", "beta*N/gamma"),
        ({"x": "a*b*y*(1 - x) - r*x", "y": "a*c*x*(1 - y) - m*y"}, "x,y", "sqrt(a**2*b*c/(r*m))"),
        (
            {"S": "L - b*S*I - (m + v)*S", "V": "v*S - s*b*V*I - m*V", "I": "b*(S + s*V)*I - g*I"},
            "I",
            "b*L*(m + s*v)/(g*m*(m + v))",
        ),
        ({"T": "s - d*T - b*T*V", "I": "b*T*V - m*I", "V": "p*I - c*V"}, "I,V", "b*p*s/(c*d*m)"),
    ],
)
def test_r0(equations, infected, true):
    assert same(isocline.r0(model_of(equations), infected).expression, true)


def test_r0_at_numbers_with_its_sensitivities():
    found = isocline.r0(
        model_of(
            {"S": "-beta*S*I", "I": "beta*S*I - gamma*I", "R": "gamma*I"},
            {"beta": 0.002, "gamma": 0.5},
            initial={"S": 990, "I": 10, "R": 0},
        ),
        ["I"],
    )
    assert found.value == pytest.approx(4) and found.sensitivities == {
        "beta": (1, 1),
        "gamma": (-1, -1),
    }


def test_the_split_can_be_overridden_and_a_wrong_list_is_refused():
    model = model_of({"T": "s - d*T - b*T*V", "I": "b*T*V - m*I", "V": "p*I - c*V"})
    assert same(
        isocline.r0(
            model, "I,V", new_infections={"I": parse("b*T*V"), "V": parse("p*I")}
        ).expression
        ** 2,
        "b*p*s/(c*d*m)",
    )
    with pytest.raises(InputError, match="does not stay zero"):
        isocline.r0(model, "I")


def test_r0_abbreviates_the_endemic_state():
    endemic = isocline.derive(model_of(SEIR, infected="EI")).families[-1]
    assert endemic.conditions == (sp.Symbol("R_0") > 1,) and endemic.coordinates[0].values == (
        1 / sp.Symbol("R_0"),
    )
