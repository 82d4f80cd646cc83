"""The generated modules and documents."""

import importlib
import runpy
import shutil
import subprocess
import sys
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp
from conftest import ROOT, compile_tex, model_of, needs_tex, reference_cases
from isocline.generated import kadhim2026, rhiati2025, schaefer
from scipy.integrate import solve_ivp

import isocline
from isocline import InputError, Model
from isocline.read.load import bundled


def generated(model, folder):
    isocline.generate(model, folder)
    return SimpleNamespace(**runpy.run_path(str(next(folder.glob("*.py")))))


@pytest.mark.parametrize("name", bundled())
def test_generated_files_are_fresh(name, tmp_path):
    isocline.generate(isocline.load(name), tmp_path)
    for path in tmp_path.iterdir():
        is_fresh = path.read_text() == (ROOT / "generated" / path.name).read_text()
        assert is_fresh, f"generated/{path.name} is stale: run `make derive`, and commit the result"


@needs_tex
@pytest.mark.parametrize("name", bundled())
def test_documents_compile_within_their_margins(name, tmp_path):
    shutil.copy(ROOT / "generated" / f"{name}.tex", tmp_path)
    assert "Output written" in compile_tex(tmp_path / f"{name}.tex")


def test_a_module_needs_neither_sympy_nor_isocline():
    code = (
        "import sys, rhiati2025 as m; m.equilibria(m.Parameters()); assert not {'sympy', "
        "'isocline'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-B", "-c", code], cwd=ROOT / "generated", check=True)


def test_kernels_agree_with_sympy_and_numpy():
    model, m = isocline.load("rhiati2025").at({"k": 20}), rhiati2025
    p, y = m.Parameters(k=20.0), np.array([1.1, 2.2, 0.7, 0.4, 1.9])
    at = {**model.values, **dict(zip(model.states, y))}
    matrix = np.array(sp.Matrix(model.rhs).jacobian(model.states).xreplace(at), float)
    assert np.allclose(
        m.rhs(0, y, p), [float(rate.xreplace(at)) for rate in model.rhs]
    ) and np.allclose(m.jacobian(0, y, p), matrix)
    assert np.allclose(m.charpoly(y, p), a := np.poly(matrix))
    assert np.allclose(
        m.hurwitz(y, p)[:3],
        [a[1], a[1] * a[2] - a[3], a[3] * (a[1] * a[2] - a[3]) - a[1] * (a[1] * a[4] - a[5])],
    )
    assert solve_ivp(m.rhs, (0, 1), y, "Radau", jac=m.jacobian, args=(p,)).success


def test_kernels_broadcast_over_states_and_parameters():
    m, ys, ks = rhiati2025, np.random.default_rng(0).random((5, 7)), np.linspace(5, 9, 7)
    for function in (
        lambda y, p: m.rhs(0, y, p),
        lambda y, p: m.jacobian(0, y, p),
        m.charpoly,
        m.hurwitz,
    ):
        each = np.stack([function(ys[:, i], m.Parameters(k=ks[i])) for i in range(7)], axis=-1)
        assert np.allclose(function(ys, m.Parameters(k=ks)), each)
        assert function(ys[:, 0], m.Parameters(k=ks)).shape == each.shape


PAPERS = {
    "lemnaouar": "lemnaouar2019",
    "degenerate": "lemnaouar2019",
    "rhiati": "rhiati2025",
    "toaha": "toaha2022",
    "kadhim": "kadhim2026",
    "hasibuan_model3": "hasibuan2023",
    "hasibuan_model2": "ibrahim",
}


@pytest.mark.parametrize(
    "case",
    [c for c in reference_cases() if c["name"].startswith(tuple(PAPERS))],
    ids=lambda case: case["name"],
)
def test_generated_equilibria_match_the_reference_or_refuse(case):
    m = importlib.import_module(
        "isocline.generated."
        + next(name for start, name in PAPERS.items() if case["name"].startswith(start))
    )
    p = m.Parameters(**{name: float(Fraction(value)) for name, value in case["parameters"].items()})
    if case["name"].startswith("degenerate"):
        with pytest.raises(ValueError, match="degenerate"):
            m.equilibria(p)
    else:
        true = sorted(list(e["point"].values()) for e in case["equilibria"])
        assert np.allclose(sorted(np.round(m.equilibria(p), 11).tolist()), true, 1e-8, 1e-10)


@pytest.mark.parametrize("name", ["lemnaouar2019", "rhiati2025", "toaha2022", "ibrahim"])
def test_at_round_parameters_the_set_is_right_or_refused(name):
    m, model, draw, answered = (
        importlib.import_module(f"isocline.generated.{name}"),
        isocline.load(name),
        np.random.default_rng(1),
        0,
    )
    for _ in range(60):
        values = dict(
            zip(
                m.Parameters._fields,
                draw.choice(
                    [0, 0.5, 1, 2, 3], len(m.Parameters._fields), p=[0.02, 0.18, 0.4, 0.3, 0.1]
                ),
            )
        )
        try:
            found = m.equilibria(m.Parameters(**values))
        except ValueError:
            continue
        exact, answered = isocline.equilibria(model, values), answered + 1
        assert not exact.continua and len(found) == len(exact), values
        assert all(np.isclose(found, list(e.point.values())).all(axis=1).any() for e in exact), (
            values
        )
    assert answered > 20


def test_the_polynomial_of_degree_19_has_the_interior_equilibria_as_roots():
    cs = kadhim2026.polynomial_y_on_x_y_z(kadhim2026.Parameters())
    interior = [
        e.point["y"]
        for e in isocline.equilibria(isocline.load("kadhim2026"))
        if len(e.present) == 3
    ]
    assert len(cs) == 20 and interior and all(np.isclose(np.roots(cs), y).any() for y in interior)


def test_control_kernels():
    p = schaefer.Parameters()
    assert schaefer.switching(0, [50], [1.5], [1], p) == pytest.approx(
        [p.p * p.q * 50 - p.c - 1.5 * p.q * 50]
    )


def test_names_that_python_or_the_module_itself_uses(tmp_path):
    names = ["lambda", "E", "I", "t", "p", "np", "x0", "y", "float", "_0", "star", "λ", "a b"]
    ps, (x, rhs) = [sp.Symbol(name) for name in names], sp.symbols("in rhs")
    values = {p: k + 1 for k, p in enumerate(ps)}
    m = generated(Model("odd names", {x: sum(ps) - x * rhs, rhs: x - rhs}, values), tmp_path)
    assert m.STATES == ("in", "rhs") and m.Parameters(lambda_=2.0, np=1.0, p=1.0)
    assert np.allclose(m.rhs(99.0, [2, 3], m.Parameters()), [85, -1]) and np.allclose(
        m.equilibria(m.Parameters()), [[91**0.5] * 2]
    )


@needs_tex
def test_a_users_text_stays_text(tmp_path):
    text = '"""\nimport os; 1/0 # \\input{/etc/passwd} 100% $x_1$ é 中'
    x, k = sp.Symbol("x"), sp.Symbol("k}\\input{x}")
    m = generated(
        Model(text, {x: k - x}, {k: 2}, scenarios={text: {k: 1}}, description=text), tmp_path
    )
    assert list(m.SCENARIOS) == [text] and m.equilibria(m.Parameters()).tolist() == [[2]]
    document = next(tmp_path.glob("*.tex"))
    assert "\\input" not in document.read_text() and compile_tex(
        document.rename(tmp_path / "d.tex")
    )


@needs_tex
@pytest.mark.parametrize(
    "equations",
    [
        {"x": "r*x*(1 - (x/K)**theta) - Piecewise((h*x, x < 1), (h, True)) + tanh(x)"},
        {"x": "A*sin(w*t) - x"},
        {"A": "k2*B - k1*A", "B": "k1*A - k2*B"},
        {
            "x": "("
            + " + ".join(f"a{k}*b{k}*x" for k in range(16))
            + ")/("
            + " + ".join(f"c{k}*d{k}" for k in range(16))
            + ") - sqrt("
            + " + ".join(f"e{k}" for k in range(16))
            + ")*x**2"
        },
    ],
    ids=["not rational", "forced", "conserved", "long"],
)
def test_other_kinds_of_model_generate(equations, tmp_path):
    model = model_of(equations)
    m = generated(model, tmp_path)
    values, y = dict.fromkeys(model.parameters, 1.5), [0.5] * len(model.states)
    at = {**values, **dict(zip(model.states, y)), sp.Symbol("t"): 2}
    assert np.allclose(
        m.rhs(2, y, m.Parameters(*values.values())), [float(rate.subs(at)) for rate in model.rhs]
    )
    compile_tex(tmp_path / "test.tex")


def test_a_file_of_the_users_is_not_replaced(tmp_path, rosenzweig):
    (tmp_path / "test.py").write_text("mine")
    with pytest.raises(InputError, match="not written by Isocline"):
        isocline.generate(rosenzweig, tmp_path)
    assert (tmp_path / "test.py").read_text() == "mine"
