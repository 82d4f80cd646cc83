"""Equilibria on the level set of a total."""

import pytest
import sympy as sp
from conftest import model_of, same

import isocline
from isocline import Control

u, N, S, I = sp.symbols("u N S I")
ROOT = sp.sqrt(3)
SIS = {"S": "I - S*I/50", "I": "S*I/50 - I"}


def listed(equations, values=None, **options):
    result = isocline.equilibria(model_of(equations, values, **options))
    assert result.complete, result.notes
    return [(*e.point.values(), e.stability) for e in result]


def test_conservation_laws_take_their_totals_from_the_start():
    assert listed({"A": "B - 2*A", "B": "2*A - B"}, initial={"A": 3, "B": 0}) == [(1, 2, "stable")]
    result = isocline.equilibria(
        model_of({"S": "-S*I", "I": "S*I - I/3", "R": "I/3"}, initial={"S": 0.9, "I": 0.1, "R": 0})
    )
    assert (
        not result
        and len(result.continua) == 1
        and same(result.laws[0].lhs - result.laws[0].rhs, "S + I + R - 1")
    )


@pytest.mark.parametrize("total", [100 * ROOT, 100 * sp.pi])
def test_an_irrational_total(total):
    result = isocline.equilibria(model_of(SIS, initial={"S": total - 1, "I": 1}))
    assert result.complete
    assert [e.point["I"] for e in result] == pytest.approx([0, float(total) - 50])


def test_a_declared_total_is_the_only_level():
    rates = {"S": "(S + I)/10 - S*I/50 + I - S/10", "I": "S*I/50 - I - I/10"}
    options = {"values": {"N": 100}, "assume": [sp.Eq(S + I, N)]}
    result = isocline.equilibria(model_of(rates, **options))
    assert not result.continua and [e.point["I"] for e in result] == [0, 45]
    model = model_of(
        {"S": "(N - S)/10 - S*I/50 + u*I", "I": "S*I/50 - u*I - I/10"},
        control=Control({u: (0, 1)}, cost=I + 50 * u**2),
        **options,
    )  # I = 95 - 50u
    assert isocline.optimize(model, "steady").objective == pytest.approx(82.5)


def test_r0_where_a_rate_of_zero_moves_the_disease_free_state():
    equations = {"S": "-b*S*I - u*S", "I": "b*S*I - g*I", "R": "g*I + u*S"}
    model = model_of(
        equations, {"b": 0.5, "g": 0.1, "u": 0}, initial={"S": 0.95, "I": 0.05, "R": 0}
    )
    assert isocline.r0(model, ["I"]).value == pytest.approx(5)


def test_a_total_without_a_start_is_left_free():
    result = isocline.equilibria(model_of({"A": "B - 2*A", "B": "2*A - B"}))
    assert len(result.continua) == 1 and not result.laws
    assert result.notes == ("A + B is conserved; give initial values to fix its total.",)
