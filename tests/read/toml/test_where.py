"""Names for formulas, constant totals, and equalities among the hypotheses."""

from dataclasses import replace

import pytest
import sympy as sp
from conftest import parse, same

import isocline
from isocline import InputError, Model, star
from isocline.claims.notation import Notation
from isocline.read.formula.parser import read_formula, read_inequalities
from isocline.read.formula.scope import Scope
from isocline.symbolic.abbreviations import abbreviate

a, b, c, u, v, M = sp.symbols("a b c u v M")
EXCHANGE = "[equations]\nu = 'b v - a u'\nv = 'a u - b v'\n"
SHARES = "[equations]\nu = 'c - f u'\nv = 'f u - b v'\n"


@pytest.fixture
def load(write):
    return lambda text: isocline.load(write("m.toml", text))


@pytest.mark.parametrize("sign", [r"\ne", r"\neq", "!=", "≠", r"\not="])
def test_equalities_are_read_only_where_they_are_allowed(sign):
    scope = Scope((a, b, c))
    relations = read_inequalities(f"a = a, b {sign} c", scope, equalities=True)
    assert [(r.func, r.args) for r in relations] == [(sp.Eq, (a, a)), (sp.Ne, (b, c))]
    with pytest.raises(InputError, match="not an inequality"):
        read_inequalities(f"b {sign} c", scope)


@pytest.mark.parametrize("key", ["totals", "assume"])
@pytest.mark.parametrize("text", ["u + v = M", "M = v + u", "u = M - v"])
def test_a_total_has_one_form_and_declares_its_value(load, key, text):
    model = load(f"{key} = ['{text}']\n{EXCHANGE}[parameters]\na = 1")
    assert [total.args for total in model.totals] == [(u + v, M)]
    assert model.assume == () and M in model.parameters and M in model.positive


def test_a_word_alone_is_the_name_of_a_total(load):
    assert load(f"totals = 'u + v = utot'\n{EXCHANGE}").totals[0].rhs == sp.Symbol("utot")


def test_a_total_need_only_be_kept_on_its_level_set():
    flow = {u: c - a * u * v - b * u, v: a * u * v - b * v}
    assert Model("m", flow, totals=[sp.Eq(u + v, c / b)]).totals
    assert Model("m", flow, totals=[sp.Eq(u + v, M)], assume=[sp.Eq(c, b * M)]).totals
    with pytest.raises(InputError, match="do not keep"):
        Model("m", flow, totals=[sp.Eq(u + v, M)])


def test_assumptions_hold_equalities_and_r0(load):
    model = load(r"assume = ['a = 2b', 'a \ne 1', '\mathcal{R}_0 > 1', 'u < 3']" + f"\n{EXCHANGE}")
    assert [r.rel_op for r in model.assume] == ["==", "!=", ">", "<"]
    assert model.assume[2].lhs == sp.Symbol("R_0") and model.parameters == (a, b)
    assert "a = 2" in str(model) and r"\ne" in model.latex()


def test_a_parameter_named_r0_is_the_one_assumed(load):
    model = load("assume = 'R_0 > 1'\n[equations]\nu = 'R0*u'")
    assert model.assume[0].lhs in model.parameters


def test_abbreviations_pass_over_equalities():
    rates = {u: parse("(p + q)*u - (r + s)*u*v"), v: parse("(1 - m)*k*u*v - (d + h)*v")}
    assert abbreviate(Model("m", rates, assume=[sp.Eq(*sp.symbols("p q"))])).names


@pytest.mark.parametrize("table", ["where", "define"])
def test_names_are_substituted_and_kept_for_printing(load, table):
    model = load(f"{SHARES}[{table}]\nf = 'k v/M(t)'\nM = 'u + v'\nk = 'a + b'")
    assert same(model.rhs[0], "c - (a + b)*u*v/(u + v)") and model.parameters == (a, b, c)
    assert same(model.written[u], "c - f*u") and "M = u + v" in str(model)
    assert replace(model, name="copy").written == model.written
    assert replace(model, equations={u: -u, v: model.rhs[1]}).written[u] == -u
    notation = Notation.of(model, {})
    meaning = notation.expand(read_formula("f^* M^*", notation.scope))
    assert same(meaning, (a + b) * star(v))


def test_names_serve_in_every_part_of_a_model(load):
    model = load(
        f"assume = ['k > 1', 'M = 2']\n{EXCHANGE}[where]\nM = 'u + v'\nk = 'a/b'\n"
        "[outputs]\nshare = 'u/M'\n[lyapunov]\nV = 'M - M^*'\n[initial]\nu = 'k'\n"
        "[control]\nbounds = { a = [0, 1] }\ncost = 'M^2'\nconstraints = 'M < 5'"
    )
    assert model.assume[0].lhs == a / b == model.initial[u] and model.totals[0].lhs == u + v
    assert list(model.outputs.values()) == [u / (u + v)] and model.control.cost == (u + v) ** 2
    assert list(model.lyapunov.values()) == [u + v - star(u) - star(v)]
    assert model.control.constraints[0].lhs == u + v


def test_a_file_may_give_a_formula_to_a_parameter_of_another(load, write):
    write("base.toml", f"{SHARES}[parameters]\nf = 2")
    assert load("model = 'base.toml'\n[where]\nf = 'a v'").rhs[0] == c - a * u * v


@pytest.mark.parametrize(
    "rest",
    [
        "[define]\nf = 'a + b'",
        "[define]\nf = 'a v'\n[parameters]\nf = 2",
        "[define]\nf = 'f v'",
        "[define]\nf = 'v^*'",
    ],
)
def test_other_definitions_leave_the_parameter_free_with_a_remark(load, rest):
    model = load(SHARES + rest)
    assert same(model.rhs[0], "c - f*u") and not model.where
    assert "parameter of its own" in " ".join(str(model).split())


def test_a_start_off_the_total_is_remarked_on(load):
    assert "does not meet" in str(load(f"totals = 'u + v = 9'\n{EXCHANGE}[initial]\nu = 9\nv = 1"))


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (f"\ntotals = 'u + 2v = M'\n{EXCHANGE}", 2, "do not keep"),
        (f"\ntotals = 'u + 2v = M'\n{EXCHANGE}[parameters]\nM = 1", 2, "do not keep"),
        (f"\nassume = 'u v = 1'\n{EXCHANGE}", 2, "rational weights"),
        (f"\nassume = 'u != v'\n{EXCHANGE}", 2, "region"),
        (f"\nassume = 'a = q'\n{EXCHANGE}", 2, "q is not declared"),
        (f"\ntotals = 'u + w = M'\n{EXCHANGE}", 2, "w is not declared"),
        (f"\ntotals = 'u + v < 1'\n{EXCHANGE}", 2, "region"),
        (f"\ntotals = ['u + v = 1', 'u + v = 2']\n{EXCHANGE}", 2, "contradicts"),
        (f"\ntotals = 'u + v = M'\n{EXCHANGE}[where]\nM = 'u + v'", 2, "cancel"),
        (f"{SHARES}[where]\nf = 'g v'\ng = '2 f'", 6, "back to itself"),
        (f"{SHARES}[define]\nf = 'g v'\ng = '2 f'", 4, "back to itself"),
        (f"{SHARES}[where]\nu = 'v'", 5, "twice"),
        (f"{SHARES}[where]\nf = 'v'\n[parameters]\nf = 1", 5, "twice"),
        (f"{SHARES}[where]\nf = 'v'\n[initial]\nu = 'f'", 7, "depends on a state"),
    ],
)
def test_refusals_name_the_line(load, text, line, words):
    with pytest.raises(InputError) as caught:
        load(text)
    assert caught.value.line == line and words in str(caught.value)
