"""Combinations with weights that are not negative."""

import numpy as np
import pytest
import sympy as sp
from algebra.strategies import matrices
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from isocline import budget
from isocline.algebra.cones import combination, support, weights_on
from isocline.algebra.ring import to_fmpq, to_rational


@given(matrices(3, 5), matrices(5, 1, st.integers(0, 3)))
def test_a_planted_combination_is_met_exactly(matrix, planted):
    columns = [dict(enumerate(map(to_fmpq, matrix.col(j)))) for j in range(5)]
    weights = combination(columns, dict(enumerate(map(to_fmpq, matrix * planted))))
    assert all(weight > 0 for weight in weights.values())
    dense = sp.Matrix([to_rational(weights.get(j, fmpq(0))) for j in range(5)])
    assert matrix * dense == matrix * planted


def test_a_target_outside_the_cone_has_only_signed_weights():
    columns = [{"a": fmpq(1)}, {"a": fmpq(1), "b": fmpq(3)}]
    assert combination(columns, {"b": fmpq(1)}) is None
    signed = weights_on(dict(enumerate(columns)), {"b": fmpq(1)}, fmpq(0))
    assert signed == {0: fmpq(-1, 3), 1: fmpq(1, 3)}
    assert weights_on(dict(enumerate(columns)), {"c": fmpq(1)}, fmpq(0)) is None


def test_a_programme_that_runs_out_of_time_is_not_called_infeasible(monkeypatch):
    matrix = np.random.default_rng(0).random((30, 60))
    columns = [dict(enumerate(column)) for column in matrix.T]
    target = dict(enumerate(matrix.sum(axis=1)))
    assert support(columns, target)
    monkeypatch.setattr(budget, "remaining", lambda: 0.0)
    with pytest.raises(budget.OverBudget):
        support(columns, target)
