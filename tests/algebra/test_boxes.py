"""Branch and prune, against roots that are known."""

import numpy as np
import pytest
import sympy as sp
from algebra.strategies import x, y

from isocline import budget
from isocline.algebra.boxes import Problem, clusters, narrow
from isocline.model.calculus import jacobian


def search(equations, limits=()):
    problem = Problem(equations, [x, y], jacobian(equations, [x, y]), limits)
    return narrow(problem, np.array([[-4.0, -4.0]]), np.array([[4.0, 4.0]]))


@pytest.mark.parametrize(("limits", "multiples"), [([], [-1, 0, 1]), ([(x + y, 0.5, 9.0)], [0, 1])])
def test_each_root_is_in_one_tiny_cluster(limits, multiples):
    remains = search([sp.sin(x), y - sp.exp(-(x**2))], limits)
    hulls = sorted(clusters(remains.low, remains.high), key=lambda hull: hull[0][0])
    assert remains.finished and len(hulls) == len(multiples)
    for (low, high), k in zip(hulls, multiples):
        assert low[0] <= k * sp.pi.evalf(30) <= high[0] and (high - low).max() < 1e-7


def test_a_search_that_is_cut_short_says_so():
    with budget.limit(0):
        assert not search([sp.sin(x), y]).finished


def test_a_root_is_kept_where_only_a_later_condition_is_undefined():
    rate = sp.Piecewise((sp.exp(-x) - 3, x <= 0), (-2, sp.log(x) < 1), (-3, True))
    remains = search([rate, y])
    ((low, high),) = clusters(remains.low, remains.high)
    assert remains.finished and low[0] <= -sp.log(3) <= high[0]
