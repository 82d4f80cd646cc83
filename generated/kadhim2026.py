"""Kernels of the model kadhim2026.

Written by `isocline derive`: change the model, not this file. It needs NumPy alone.
"""

# Two harvested prey, one with fear and one with a refuge, and their predator (Kadhim, Jaber and
# Hasan 2026). The values are those of Table 1.

import decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

STATES = ("x", "y", "z")
INITIAL = (4.0, 5.0, 2.0)


class Parameters(NamedTuple):
    """The model's values are the defaults."""

    r: float = 0.8
    f: float = 0.5
    alpha1: float = 0.6
    delta: float = 0.3
    beta: float = 0.2
    g: float = 0.5
    s: float = 0.6
    k: float = 8.0
    m: float = 0.5
    alpha2: float = 0.15
    gamma: float = 0.1
    e1: float = 0.4
    e2: float = 0.4
    c: float = 0.1
    d: float = 0.25
    q1: float = 0.1
    q2: float = 0.1
    E1: float = 0.01
    E2: float = 0.01
    n1: float = 1.0
    n2: float = 1.0
    n3: float = 1.0
    n4: float = 1.0


SCENARIOS = {
    'table1': Parameters(),
    'fig3a': Parameters(r=0.001),
    'fig3c': Parameters(r=0.013),
    'fig3e': Parameters(r=0.25),
    'fig3g': Parameters(r=0.93),
    'fig9': Parameters(alpha2=0.85),
}


def rhs(t, y, p):
    """dy/dt. The states are the rows of y, and any parameter may be an array."""
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    _0 = alpha1*x*z/(beta*y + delta*x + g)
    _1 = alpha2*y*z*(-m + 1)/(gamma*y**2*(-m + 1) + 1)
    return _vector([
        -_0 - E1*q1*x/(E1*n1 + n2*x) + r*x/(f*z + 1),
        -_1 - E2*q2*y/(E2*n3 + n4*y) + s*y*(1 - y/k),
        _0*e1 + _1*e2 - c*z**2 - d*z,
    ], x, *p)


def jacobian(t, y, p):
    """The entry [i, j] is the derivative of rate i by state j."""
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = f*z + 1
    _1 = E1*n1 + n2*x
    _2 = beta*y + g
    _3 = _2 + delta*x
    _4 = alpha1/_3**2
    _5 = E2*n3 + n4*y
    _6 = gamma*y**2
    _7 = _6*A1 + 1
    _8 = A1*alpha2/_7
    _9 = _6*A1**2*alpha2/_7**2
    return _matrix([
        [
            x*(_4*delta*z + E1*n2*q1/_1**2) - alpha1*z/_3 - E1*q1/_1 + r/_0,
            _4*beta*x*z,
            x*(-alpha1/_3 - f*r/_0**2),
        ],
        [0, -_8*z + 2*_9*z + s - 2*s*y/k - E2*q2/_5 + E2*n4*q2*y/_5**2, -_8*y],
        [
            _2*_4*e1*z,
            z*(-2*_9*e2 - _4*beta*e1*x + A1*alpha2*e2/_7),
            _8*e2*y - 2*c*z - d + alpha1*e1*x/_3,
        ],
    ], x, *p)


def charpoly(y, p, t=0.0):
    """The coefficients of det(sI - J), from the leading 1."""
    matrix = jacobian(t, y, p)
    return np.array(_characteristic(matrix, np.ones(matrix.shape[2:])))


def hurwitz(y, p, t=0.0):
    """The Hurwitz determinants: all are positive if and only if the Jacobian is stable."""
    a, n = charpoly(y, p, t), len(STATES)
    places = [[2 * j - i + 1 for j in range(n)] for i in range(n)]
    rows = [[a[k] if 0 <= k <= n else 0 * a[0] for k in row] for row in places]
    matrix = np.moveaxis(np.array(rows), (0, 1), (-2, -1))
    return np.array([np.linalg.det(matrix[..., :k, :k]) for k in range(1, n + 1)])


def equilibria(p):
    """The feasible equilibria, as an array (count, states).

    At parameters where the general formulas do not apply, this raises a ValueError.
    """
    with decimal.localcontext(prec=_DIGITS):
        given = [_exact(p)]
        try:
            nonzero, signed = _premises(*given)
        except ZeroDivisionError:
            raise ValueError(_DEGENERATE) from None
        if not all(nonzero) or any(value < 0 for value in signed):
            raise ValueError(_DEGENERATE)
        found = {
            tuple(map(float, point)): None
            for search in _SEARCHES
            for point in search(*given)
            if _is_equilibrium(point, given)
        }
    return np.array(list(found), float).reshape(-1, len(STATES))


def polynomial_y_on_y(p):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    s, k, q2, E2, n3, n4 = p.s, p.k, p.q2, p.E2, p.n3, p.n4
    return _vector([n4*s, s*(E2*n3 - k*n4), E2*k*(-n3*s + q2)], *p)


def polynomial_y_on_x_y(p):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    s, k, q2, E2, n3, n4 = p.s, p.k, p.q2, p.E2, p.n3, p.n4
    return _vector([n4*s, s*(E2*n3 - k*n4), E2*k*(-n3*s + q2)], *p)


def polynomial_x_on_x_z(p):
    """Degree 4: the coefficients from the highest power, up to a common factor."""
    r, f, alpha1, delta, g, e1, c, d, q1 = p.r, p.f, p.alpha1, p.delta, p.g, p.e1, p.c, p.d, p.q1
    E1, n1, n2 = p.E1, p.n1, p.n2
    _0 = c**2*r
    _1 = alpha1**2*c*e1
    _2 = c**2*q1
    _3 = alpha1**3*e1**2
    _4 = alpha1*delta**2
    _5 = d**2*f*n2
    _6 = E1*c*e1*f*q1
    _7 = _1*E1*n1
    _8 = E1*f*n1
    _9 = _5*alpha1*g
    _10 = _6*alpha1*g
    _11 = _2*E1*g
    _12 = alpha1*d**2*f*n1
    _13 = alpha1*c*d*n1
    _14 = 2*E1*delta
    _15 = c*d*f*g*q1
    _16 = _0*g*n1
    return _vector([
        _0*delta**3*n2,
        (
            -_3*f*n2 - _4*_5 - _4*_6 - _1*delta*n2 - _2*E1*delta**3 + E1*c**2*delta**3*n1*r
            + E1*c*d*delta**3*f*q1 + 2*alpha1**2*d*delta*e1*f*n2 + alpha1*c*d*delta**2*n2
            + 3*c**2*delta**2*g*n2*r
        ),
        (
            -_3*_8 - _7*delta - 2*_9*delta - 2*_10*delta - 3*_11*delta**2 - _12*E1*delta**2
            - _1*g*n2 + 2*E1*alpha1**2*d*delta*e1*f*n1 + E1*alpha1*c*d*delta**2*n1
            + 3*E1*c**2*delta**2*g*n1*r + 3*E1*c*d*delta**2*f*g*q1 + 2*alpha1**2*d*e1*f*g*n2
            + 2*alpha1*c*d*delta*g*n2 + 3*c**2*delta*g**2*n2*r
        ),
        (
            g*(-_7 + 2*_8*alpha1**2*d*e1 + _0*g**2*n2 - _9 - _10 - 3*_11*delta - _12*_14 + _13*_14
            + 3*_15*E1*delta + 3*_16*E1*delta + alpha1*c*d*g*n2)
        ),
        E1*g**2*(-_12 + _13 + _15 + _16 - _2*g),
    ], *p)


def polynomial_y_on_y_z(p):
    """Degree 6: the coefficients from the highest power, up to a common factor."""
    s, k, m, alpha2, gamma, e2, c, d, q2 = p.s, p.k, p.m, p.alpha2, p.gamma, p.e2, p.c, p.d, p.q2
    E2, n3, n4 = p.E2, p.n3, p.n4
    A1 = -m + 1
    _0 = c*n4*s
    _1 = A1**2*gamma**2
    _2 = A1*E2*gamma*k
    _3 = E2*k*n3
    _4 = c*k*n4*s
    _5 = A1*alpha2*d
    _6 = _5*k*n4
    _7 = E2*c*n3*s
    _8 = A1**2*alpha2**2*e2
    return _vector([
        _0*_1,
        _1*c*s*(E2*n3 - k*n4),
        A1*c*gamma*(-_3*A1*gamma*s + _2*q2 + 2*n4*s),
        A1*gamma*(-2*_4 - _6 + 2*E2*c*n3*s),
        _0 - _3*A1**2*alpha2*d*gamma - 2*_7*A1*gamma*k + _8*k*n4 + 2*_2*c*q2,
        _3*_8 - _4 - _6 + _7,
        E2*k*(-_5*n3 - c*n3*s + c*q2),
    ], *p)


def polynomial_y_on_x_y_z(p):
    """Degree 19: the coefficients from the highest power, up to a common factor."""
    return np.array(_polynomial_y_on_x_y_z(_exact(p)), float)


def _polynomial_y_on_x_y_z(p):
    """It has 6,855 terms, so it is computed from the two equations it comes from."""
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1

    def value(y):
        _f = [
            (
                A1**2*E2*alpha1*alpha2*e1*gamma*k*n3*y**2 + A1**2*E2*alpha2**2*delta*e2*k*n3*y
                - A1**2*E2*alpha2*d*delta*gamma*k*n3*y**2 - A1**2*E2*c*delta*gamma**2*k*n3*s*y**4
                + A1**2*E2*c*delta*gamma**2*k*q2*y**4 + A1**2*E2*c*delta*gamma**2*n3*s*y**5
                + A1**2*alpha1*alpha2*e1*gamma*k*n4*y**3 + A1**2*alpha2**2*delta*e2*k*n4*y**2
                - A1**2*alpha2*d*delta*gamma*k*n4*y**3 - A1**2*c*delta*gamma**2*k*n4*s*y**5
                + A1**2*c*delta*gamma**2*n4*s*y**6 + A1*E2*alpha1*alpha2*e1*k*n3
                - A1*E2*alpha2*d*delta*k*n3 - 2*A1*E2*c*delta*gamma*k*n3*s*y**2
                + 2*A1*E2*c*delta*gamma*k*q2*y**2 + 2*A1*E2*c*delta*gamma*n3*s*y**3
                + A1*alpha1*alpha2*e1*k*n4*y - A1*alpha2*d*delta*k*n4*y
                - 2*A1*c*delta*gamma*k*n4*s*y**3 + 2*A1*c*delta*gamma*n4*s*y**4 - E2*c*delta*k*n3*s
                + E2*c*delta*k*q2 + E2*c*delta*n3*s*y - c*delta*k*n4*s*y + c*delta*n4*s*y**2
            ),
            (
                A1**2*E2*alpha2**2*beta*e2*k*n3*y**2 + A1**2*E2*alpha2**2*e2*g*k*n3*y
                - A1**2*E2*alpha2*beta*d*gamma*k*n3*y**3 - A1**2*E2*alpha2*d*g*gamma*k*n3*y**2
                - A1**2*E2*beta*c*gamma**2*k*n3*s*y**5 + A1**2*E2*beta*c*gamma**2*k*q2*y**5
                + A1**2*E2*beta*c*gamma**2*n3*s*y**6 - A1**2*E2*c*g*gamma**2*k*n3*s*y**4
                + A1**2*E2*c*g*gamma**2*k*q2*y**4 + A1**2*E2*c*g*gamma**2*n3*s*y**5
                + A1**2*alpha2**2*beta*e2*k*n4*y**3 + A1**2*alpha2**2*e2*g*k*n4*y**2
                - A1**2*alpha2*beta*d*gamma*k*n4*y**4 - A1**2*alpha2*d*g*gamma*k*n4*y**3
                - A1**2*beta*c*gamma**2*k*n4*s*y**6 + A1**2*beta*c*gamma**2*n4*s*y**7
                - A1**2*c*g*gamma**2*k*n4*s*y**5 + A1**2*c*g*gamma**2*n4*s*y**6
                - A1*E2*alpha2*beta*d*k*n3*y - A1*E2*alpha2*d*g*k*n3
                - 2*A1*E2*beta*c*gamma*k*n3*s*y**3 + 2*A1*E2*beta*c*gamma*k*q2*y**3
                + 2*A1*E2*beta*c*gamma*n3*s*y**4 - 2*A1*E2*c*g*gamma*k*n3*s*y**2
                + 2*A1*E2*c*g*gamma*k*q2*y**2 + 2*A1*E2*c*g*gamma*n3*s*y**3
                - A1*alpha2*beta*d*k*n4*y**2 - A1*alpha2*d*g*k*n4*y - 2*A1*beta*c*gamma*k*n4*s*y**4
                + 2*A1*beta*c*gamma*n4*s*y**5 - 2*A1*c*g*gamma*k*n4*s*y**3
                + 2*A1*c*g*gamma*n4*s*y**4 - E2*beta*c*k*n3*s*y + E2*beta*c*k*q2*y
                + E2*beta*c*n3*s*y**2 - E2*c*g*k*n3*s + E2*c*g*k*q2 + E2*c*g*n3*s*y
                - beta*c*k*n4*s*y**2 + beta*c*n4*s*y**3 - c*g*k*n4*s*y + c*g*n4*s*y**2
            ),
        ]
        _g = [
            A1**2*alpha2**2*delta*k**2*n2*r*(E2*n3 + n4*y)**2,
            (
                A1**2*E1*E2**2*alpha2**2*delta*k**2*n1*n3**2*r
                - A1**2*E1*E2**2*alpha2**2*delta*k**2*n3**2*q1
                - A1**2*E1*E2**2*alpha2*delta*f*gamma*k**2*n3**2*q1*s*y**2
                + A1**2*E1*E2**2*alpha2*delta*f*gamma*k**2*n3*q1*q2*y**2
                + A1**2*E1*E2**2*alpha2*delta*f*gamma*k*n3**2*q1*s*y**3
                + 2*A1**2*E1*E2*alpha2**2*delta*k**2*n1*n3*n4*r*y
                - 2*A1**2*E1*E2*alpha2**2*delta*k**2*n3*n4*q1*y
                - 2*A1**2*E1*E2*alpha2*delta*f*gamma*k**2*n3*n4*q1*s*y**3
                + A1**2*E1*E2*alpha2*delta*f*gamma*k**2*n4*q1*q2*y**3
                + 2*A1**2*E1*E2*alpha2*delta*f*gamma*k*n3*n4*q1*s*y**4
                + A1**2*E1*alpha2**2*delta*k**2*n1*n4**2*r*y**2
                - A1**2*E1*alpha2**2*delta*k**2*n4**2*q1*y**2
                - A1**2*E1*alpha2*delta*f*gamma*k**2*n4**2*q1*s*y**4
                + A1**2*E1*alpha2*delta*f*gamma*k*n4**2*q1*s*y**5
                - A1**2*E2**2*alpha1*alpha2*gamma*k**2*n2*n3**2*s*y**2
                + A1**2*E2**2*alpha1*alpha2*gamma*k**2*n2*n3*q2*y**2
                + A1**2*E2**2*alpha1*alpha2*gamma*k*n2*n3**2*s*y**3
                - A1**2*E2**2*alpha1*f*gamma**2*k**2*n2*n3**2*s**2*y**4
                + 2*A1**2*E2**2*alpha1*f*gamma**2*k**2*n2*n3*q2*s*y**4
                - A1**2*E2**2*alpha1*f*gamma**2*k**2*n2*q2**2*y**4
                + 2*A1**2*E2**2*alpha1*f*gamma**2*k*n2*n3**2*s**2*y**5
                - 2*A1**2*E2**2*alpha1*f*gamma**2*k*n2*n3*q2*s*y**5
                - A1**2*E2**2*alpha1*f*gamma**2*n2*n3**2*s**2*y**6
                + A1**2*E2**2*alpha2**2*beta*k**2*n2*n3**2*r*y
                + A1**2*E2**2*alpha2**2*g*k**2*n2*n3**2*r
                - 2*A1**2*E2*alpha1*alpha2*gamma*k**2*n2*n3*n4*s*y**3
                + A1**2*E2*alpha1*alpha2*gamma*k**2*n2*n4*q2*y**3
                + 2*A1**2*E2*alpha1*alpha2*gamma*k*n2*n3*n4*s*y**4
                - 2*A1**2*E2*alpha1*f*gamma**2*k**2*n2*n3*n4*s**2*y**5
                + 2*A1**2*E2*alpha1*f*gamma**2*k**2*n2*n4*q2*s*y**5
                + 4*A1**2*E2*alpha1*f*gamma**2*k*n2*n3*n4*s**2*y**6
                - 2*A1**2*E2*alpha1*f*gamma**2*k*n2*n4*q2*s*y**6
                - 2*A1**2*E2*alpha1*f*gamma**2*n2*n3*n4*s**2*y**7
                + 2*A1**2*E2*alpha2**2*beta*k**2*n2*n3*n4*r*y**2
                + 2*A1**2*E2*alpha2**2*g*k**2*n2*n3*n4*r*y
                - A1**2*alpha1*alpha2*gamma*k**2*n2*n4**2*s*y**4
                + A1**2*alpha1*alpha2*gamma*k*n2*n4**2*s*y**5
                - A1**2*alpha1*f*gamma**2*k**2*n2*n4**2*s**2*y**6
                + 2*A1**2*alpha1*f*gamma**2*k*n2*n4**2*s**2*y**7
                - A1**2*alpha1*f*gamma**2*n2*n4**2*s**2*y**8
                + A1**2*alpha2**2*beta*k**2*n2*n4**2*r*y**3
                + A1**2*alpha2**2*g*k**2*n2*n4**2*r*y**2
                - A1*E1*E2**2*alpha2*delta*f*k**2*n3**2*q1*s
                + A1*E1*E2**2*alpha2*delta*f*k**2*n3*q1*q2
                + A1*E1*E2**2*alpha2*delta*f*k*n3**2*q1*s*y
                - 2*A1*E1*E2*alpha2*delta*f*k**2*n3*n4*q1*s*y
                + A1*E1*E2*alpha2*delta*f*k**2*n4*q1*q2*y
                + 2*A1*E1*E2*alpha2*delta*f*k*n3*n4*q1*s*y**2
                - A1*E1*alpha2*delta*f*k**2*n4**2*q1*s*y**2
                + A1*E1*alpha2*delta*f*k*n4**2*q1*s*y**3 - A1*E2**2*alpha1*alpha2*k**2*n2*n3**2*s
                + A1*E2**2*alpha1*alpha2*k**2*n2*n3*q2 + A1*E2**2*alpha1*alpha2*k*n2*n3**2*s*y
                - 2*A1*E2**2*alpha1*f*gamma*k**2*n2*n3**2*s**2*y**2
                + 4*A1*E2**2*alpha1*f*gamma*k**2*n2*n3*q2*s*y**2
                - 2*A1*E2**2*alpha1*f*gamma*k**2*n2*q2**2*y**2
                + 4*A1*E2**2*alpha1*f*gamma*k*n2*n3**2*s**2*y**3
                - 4*A1*E2**2*alpha1*f*gamma*k*n2*n3*q2*s*y**3
                - 2*A1*E2**2*alpha1*f*gamma*n2*n3**2*s**2*y**4
                - 2*A1*E2*alpha1*alpha2*k**2*n2*n3*n4*s*y + A1*E2*alpha1*alpha2*k**2*n2*n4*q2*y
                + 2*A1*E2*alpha1*alpha2*k*n2*n3*n4*s*y**2
                - 4*A1*E2*alpha1*f*gamma*k**2*n2*n3*n4*s**2*y**3
                + 4*A1*E2*alpha1*f*gamma*k**2*n2*n4*q2*s*y**3
                + 8*A1*E2*alpha1*f*gamma*k*n2*n3*n4*s**2*y**4
                - 4*A1*E2*alpha1*f*gamma*k*n2*n4*q2*s*y**4
                - 4*A1*E2*alpha1*f*gamma*n2*n3*n4*s**2*y**5 - A1*alpha1*alpha2*k**2*n2*n4**2*s*y**2
                + A1*alpha1*alpha2*k*n2*n4**2*s*y**3 - 2*A1*alpha1*f*gamma*k**2*n2*n4**2*s**2*y**4
                + 4*A1*alpha1*f*gamma*k*n2*n4**2*s**2*y**5 - 2*A1*alpha1*f*gamma*n2*n4**2*s**2*y**6
                - E2**2*alpha1*f*k**2*n2*n3**2*s**2 + 2*E2**2*alpha1*f*k**2*n2*n3*q2*s
                - E2**2*alpha1*f*k**2*n2*q2**2 + 2*E2**2*alpha1*f*k*n2*n3**2*s**2*y
                - 2*E2**2*alpha1*f*k*n2*n3*q2*s*y - E2**2*alpha1*f*n2*n3**2*s**2*y**2
                - 2*E2*alpha1*f*k**2*n2*n3*n4*s**2*y + 2*E2*alpha1*f*k**2*n2*n4*q2*s*y
                + 4*E2*alpha1*f*k*n2*n3*n4*s**2*y**2 - 2*E2*alpha1*f*k*n2*n4*q2*s*y**2
                - 2*E2*alpha1*f*n2*n3*n4*s**2*y**3 - alpha1*f*k**2*n2*n4**2*s**2*y**2
                + 2*alpha1*f*k*n2*n4**2*s**2*y**3 - alpha1*f*n2*n4**2*s**2*y**4
            ),
            (
                -A1**2*E1*E2**2*alpha1*alpha2*gamma*k**2*n1*n3**2*s*y**2
                + A1**2*E1*E2**2*alpha1*alpha2*gamma*k**2*n1*n3*q2*y**2
                + A1**2*E1*E2**2*alpha1*alpha2*gamma*k*n1*n3**2*s*y**3
                - A1**2*E1*E2**2*alpha1*f*gamma**2*k**2*n1*n3**2*s**2*y**4
                + 2*A1**2*E1*E2**2*alpha1*f*gamma**2*k**2*n1*n3*q2*s*y**4
                - A1**2*E1*E2**2*alpha1*f*gamma**2*k**2*n1*q2**2*y**4
                + 2*A1**2*E1*E2**2*alpha1*f*gamma**2*k*n1*n3**2*s**2*y**5
                - 2*A1**2*E1*E2**2*alpha1*f*gamma**2*k*n1*n3*q2*s*y**5
                - A1**2*E1*E2**2*alpha1*f*gamma**2*n1*n3**2*s**2*y**6
                + A1**2*E1*E2**2*alpha2**2*beta*k**2*n1*n3**2*r*y
                - A1**2*E1*E2**2*alpha2**2*beta*k**2*n3**2*q1*y
                + A1**2*E1*E2**2*alpha2**2*g*k**2*n1*n3**2*r
                - A1**2*E1*E2**2*alpha2**2*g*k**2*n3**2*q1
                - A1**2*E1*E2**2*alpha2*beta*f*gamma*k**2*n3**2*q1*s*y**3
                + A1**2*E1*E2**2*alpha2*beta*f*gamma*k**2*n3*q1*q2*y**3
                + A1**2*E1*E2**2*alpha2*beta*f*gamma*k*n3**2*q1*s*y**4
                - A1**2*E1*E2**2*alpha2*f*g*gamma*k**2*n3**2*q1*s*y**2
                + A1**2*E1*E2**2*alpha2*f*g*gamma*k**2*n3*q1*q2*y**2
                + A1**2*E1*E2**2*alpha2*f*g*gamma*k*n3**2*q1*s*y**3
                - 2*A1**2*E1*E2*alpha1*alpha2*gamma*k**2*n1*n3*n4*s*y**3
                + A1**2*E1*E2*alpha1*alpha2*gamma*k**2*n1*n4*q2*y**3
                + 2*A1**2*E1*E2*alpha1*alpha2*gamma*k*n1*n3*n4*s*y**4
                - 2*A1**2*E1*E2*alpha1*f*gamma**2*k**2*n1*n3*n4*s**2*y**5
                + 2*A1**2*E1*E2*alpha1*f*gamma**2*k**2*n1*n4*q2*s*y**5
                + 4*A1**2*E1*E2*alpha1*f*gamma**2*k*n1*n3*n4*s**2*y**6
                - 2*A1**2*E1*E2*alpha1*f*gamma**2*k*n1*n4*q2*s*y**6
                - 2*A1**2*E1*E2*alpha1*f*gamma**2*n1*n3*n4*s**2*y**7
                + 2*A1**2*E1*E2*alpha2**2*beta*k**2*n1*n3*n4*r*y**2
                - 2*A1**2*E1*E2*alpha2**2*beta*k**2*n3*n4*q1*y**2
                + 2*A1**2*E1*E2*alpha2**2*g*k**2*n1*n3*n4*r*y
                - 2*A1**2*E1*E2*alpha2**2*g*k**2*n3*n4*q1*y
                - 2*A1**2*E1*E2*alpha2*beta*f*gamma*k**2*n3*n4*q1*s*y**4
                + A1**2*E1*E2*alpha2*beta*f*gamma*k**2*n4*q1*q2*y**4
                + 2*A1**2*E1*E2*alpha2*beta*f*gamma*k*n3*n4*q1*s*y**5
                - 2*A1**2*E1*E2*alpha2*f*g*gamma*k**2*n3*n4*q1*s*y**3
                + A1**2*E1*E2*alpha2*f*g*gamma*k**2*n4*q1*q2*y**3
                + 2*A1**2*E1*E2*alpha2*f*g*gamma*k*n3*n4*q1*s*y**4
                - A1**2*E1*alpha1*alpha2*gamma*k**2*n1*n4**2*s*y**4
                + A1**2*E1*alpha1*alpha2*gamma*k*n1*n4**2*s*y**5
                - A1**2*E1*alpha1*f*gamma**2*k**2*n1*n4**2*s**2*y**6
                + 2*A1**2*E1*alpha1*f*gamma**2*k*n1*n4**2*s**2*y**7
                - A1**2*E1*alpha1*f*gamma**2*n1*n4**2*s**2*y**8
                + A1**2*E1*alpha2**2*beta*k**2*n1*n4**2*r*y**3
                - A1**2*E1*alpha2**2*beta*k**2*n4**2*q1*y**3
                + A1**2*E1*alpha2**2*g*k**2*n1*n4**2*r*y**2
                - A1**2*E1*alpha2**2*g*k**2*n4**2*q1*y**2
                - A1**2*E1*alpha2*beta*f*gamma*k**2*n4**2*q1*s*y**5
                + A1**2*E1*alpha2*beta*f*gamma*k*n4**2*q1*s*y**6
                - A1**2*E1*alpha2*f*g*gamma*k**2*n4**2*q1*s*y**4
                + A1**2*E1*alpha2*f*g*gamma*k*n4**2*q1*s*y**5
                - A1*E1*E2**2*alpha1*alpha2*k**2*n1*n3**2*s
                + A1*E1*E2**2*alpha1*alpha2*k**2*n1*n3*q2
                + A1*E1*E2**2*alpha1*alpha2*k*n1*n3**2*s*y
                - 2*A1*E1*E2**2*alpha1*f*gamma*k**2*n1*n3**2*s**2*y**2
                + 4*A1*E1*E2**2*alpha1*f*gamma*k**2*n1*n3*q2*s*y**2
                - 2*A1*E1*E2**2*alpha1*f*gamma*k**2*n1*q2**2*y**2
                + 4*A1*E1*E2**2*alpha1*f*gamma*k*n1*n3**2*s**2*y**3
                - 4*A1*E1*E2**2*alpha1*f*gamma*k*n1*n3*q2*s*y**3
                - 2*A1*E1*E2**2*alpha1*f*gamma*n1*n3**2*s**2*y**4
                - A1*E1*E2**2*alpha2*beta*f*k**2*n3**2*q1*s*y
                + A1*E1*E2**2*alpha2*beta*f*k**2*n3*q1*q2*y
                + A1*E1*E2**2*alpha2*beta*f*k*n3**2*q1*s*y**2
                - A1*E1*E2**2*alpha2*f*g*k**2*n3**2*q1*s + A1*E1*E2**2*alpha2*f*g*k**2*n3*q1*q2
                + A1*E1*E2**2*alpha2*f*g*k*n3**2*q1*s*y
                - 2*A1*E1*E2*alpha1*alpha2*k**2*n1*n3*n4*s*y
                + A1*E1*E2*alpha1*alpha2*k**2*n1*n4*q2*y
                + 2*A1*E1*E2*alpha1*alpha2*k*n1*n3*n4*s*y**2
                - 4*A1*E1*E2*alpha1*f*gamma*k**2*n1*n3*n4*s**2*y**3
                + 4*A1*E1*E2*alpha1*f*gamma*k**2*n1*n4*q2*s*y**3
                + 8*A1*E1*E2*alpha1*f*gamma*k*n1*n3*n4*s**2*y**4
                - 4*A1*E1*E2*alpha1*f*gamma*k*n1*n4*q2*s*y**4
                - 4*A1*E1*E2*alpha1*f*gamma*n1*n3*n4*s**2*y**5
                - 2*A1*E1*E2*alpha2*beta*f*k**2*n3*n4*q1*s*y**2
                + A1*E1*E2*alpha2*beta*f*k**2*n4*q1*q2*y**2
                + 2*A1*E1*E2*alpha2*beta*f*k*n3*n4*q1*s*y**3
                - 2*A1*E1*E2*alpha2*f*g*k**2*n3*n4*q1*s*y + A1*E1*E2*alpha2*f*g*k**2*n4*q1*q2*y
                + 2*A1*E1*E2*alpha2*f*g*k*n3*n4*q1*s*y**2
                - A1*E1*alpha1*alpha2*k**2*n1*n4**2*s*y**2 + A1*E1*alpha1*alpha2*k*n1*n4**2*s*y**3
                - 2*A1*E1*alpha1*f*gamma*k**2*n1*n4**2*s**2*y**4
                + 4*A1*E1*alpha1*f*gamma*k*n1*n4**2*s**2*y**5
                - 2*A1*E1*alpha1*f*gamma*n1*n4**2*s**2*y**6
                - A1*E1*alpha2*beta*f*k**2*n4**2*q1*s*y**3 + A1*E1*alpha2*beta*f*k*n4**2*q1*s*y**4
                - A1*E1*alpha2*f*g*k**2*n4**2*q1*s*y**2 + A1*E1*alpha2*f*g*k*n4**2*q1*s*y**3
                - E1*E2**2*alpha1*f*k**2*n1*n3**2*s**2 + 2*E1*E2**2*alpha1*f*k**2*n1*n3*q2*s
                - E1*E2**2*alpha1*f*k**2*n1*q2**2 + 2*E1*E2**2*alpha1*f*k*n1*n3**2*s**2*y
                - 2*E1*E2**2*alpha1*f*k*n1*n3*q2*s*y - E1*E2**2*alpha1*f*n1*n3**2*s**2*y**2
                - 2*E1*E2*alpha1*f*k**2*n1*n3*n4*s**2*y + 2*E1*E2*alpha1*f*k**2*n1*n4*q2*s*y
                + 4*E1*E2*alpha1*f*k*n1*n3*n4*s**2*y**2 - 2*E1*E2*alpha1*f*k*n1*n4*q2*s*y**2
                - 2*E1*E2*alpha1*f*n1*n3*n4*s**2*y**3 - E1*alpha1*f*k**2*n1*n4**2*s**2*y**2
                + 2*E1*alpha1*f*k*n1*n4**2*s**2*y**3 - E1*alpha1*f*n1*n4**2*s**2*y**4
            ),
        ]
        _spurious = alpha1*(A1*gamma*y**2 + 1)
        return _resultant(_f, _g) / _spurious

    return _interpolate(value, 19)


def lyapunov_volterra_on_none(y, star, p, w1=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k
    e1, e2, c, d, q1, q2, E1, E2, n1, n2 = p.e1, p.e2, p.c, p.d, p.q1, p.q2, p.E1, p.E2, p.n1, p.n2
    n3, n4 = p.n3, p.n4
    _0 = w1*z/e2
    _1 = delta*x + g
    _2 = 1/(_1 + beta*y)
    return _vector([
        _0 + w1*y + x,
        (
            -_0*d - c*w1*z**2/e2 + w1*y**2*(n4*q2/(n3*(E2*n3 + n4*y)) - s/k) + w1*y*(s - q2/n3)
            + x*z*(_2*alpha1*e1*w1/e2 - f*r/(f*z + 1) - alpha1/_1) + x*(r - q1/n1)
            + n2*q1*x**2/(n1*(E1*n1 + n2*x)) + _2*alpha1*beta*x*y*z/_1
        ),
    ], x_star, x, w1, *p)


def lyapunov_quadratic_on_none(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = w1*y**2
    _1 = w2*z**2
    _2 = delta*x + g
    _3 = 1/(_2 + beta*y)
    return _vector([
        _0/2 + _1/2 + x**2/2,
        (
            _0*(-E2*q2/(E2*n3 + n4*y) + s - s*y/k) - _1*(c*z + d) + A1*alpha2*y*z*(e2*w2*z
            - w1*y)/(A1*gamma*y**2 + 1) + x**2*(-E1*q1/(E1*n1 + n2*x) + r) + x*z*(_3*alpha1*e1*w2*z
            - f*r*x/(f*z + 1) - alpha1*x/_2) + _3*alpha1*beta*x**2*y*z/_2
        ),
    ], x_star, x, w1, w2, *p)


def branch_on_none(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, s, q1, q2, n1, n3 = p.r, p.s, p.q1, p.q2, p.n1, p.n3
    return _vector([n1*r - q1, n3*s - q2], x_star, *p)


def branch_on_x(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, alpha1, delta, g, s, e1, d, q1, q2 = p.r, p.alpha1, p.delta, p.g, p.s, p.e1, p.d, p.q1, p.q2
    E1, n1, n2, n3 = p.E1, p.n1, p.n2, p.n3
    _0 = E1*n1*r
    return _vector([
        n3*s - q2,
        _0*alpha1*e1 - _0*d*delta - E1*alpha1*e1*q1 + E1*d*delta*q1 + d*g*n2*r,
    ], x_star, *p)


def lyapunov_volterra_on_y(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = 1/(A1*gamma*y_star**2 + 1)
    _1 = delta*x + g
    _2 = 1/(_1 + beta*y)
    _3 = alpha1/(_1 + beta*y_star)
    return _vector([
        w1*(y - y_star*np.log(y/y_star) - y_star) + w2*z + x,
        (
            _2*_3*beta*x*z*(y - y_star) + A1*alpha2*z*(y - y_star)*(-_0*A1*e2*gamma*w2*y*y_star
            + _0*e2*w2 - w1)/(A1*gamma*y**2 + 1) - c*w2*z**2 + w1*(y - y_star)**2*(E2*n4*q2/((E2*n3
            + n4*y)*(E2*n3 + n4*y_star)) - s/k) + w2*z*(_0*A1*alpha2*e2*y_star - d)
            + x*z*(_2*alpha1*e1*w2 - _3 - f*r/(f*z + 1)) + x*(r - q1/n1) + n2*q1*x**2/(n1*(E1*n1
            + n2*x))
        ),
    ], x_star, x, w1, w2, *p)


def lyapunov_quadratic_on_y(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = w2*z**2
    _1 = (y - y_star)**2
    _2 = 1/(A1*gamma*y_star**2 + 1)
    _3 = delta*x + g
    _4 = 1/(_3 + beta*y)
    _5 = alpha1/(_3 + beta*y_star)
    _6 = z*(y - y_star)
    _7 = 1/(A1*gamma*y**2 + 1)
    return _vector([
        _0/2 + _1*w1/2 + x**2/2,
        (
            _0*(_2*A1*alpha2*e2*y_star - c*z - d) + _1*(-E2**2*n3*q2*w1/((E2*n3 + n4*y)*(E2*n3
            + n4*y_star)) + s*w1 - s*w1*(y + y_star)/k) + _4*_5*_6*beta*x**2
            + _6*(_7*_2*A1*alpha2*e2*w2*z*(-A1*gamma*y*y_star + 1) - _7*A1*alpha2*w1*y)
            + x**2*(-E1*q1/(E1*n1 + n2*x) + r) + x*z*(_4*alpha1*e1*w2*z - _5*x - f*r*x/(f*z + 1))
        ),
    ], x_star, x, w1, w2, *p)


def fold_on_y(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    s, k, q2, E2, n3, n4 = p.s, p.k, p.q2, p.E2, p.n3, p.n4
    _0 = E2*k*n4
    return _vector([2*_0*n3*s - 4*_0*q2 + E2**2*n3**2*s + k**2*n4**2*s], x_star, *p)


def branch_on_y(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, s, k, m, alpha2, gamma, e2, d, q1 = p.r, p.s, p.k, p.m, p.alpha2, p.gamma, p.e2, p.d, p.q1
    q2, E2, n1, n3, n4 = p.q2, p.E2, p.n1, p.n3, p.n4
    A1 = -m + 1
    _0 = d**2*s**2
    _1 = _0*n4**2
    _2 = alpha2*d*e2
    _3 = E2*n3*n4
    _4 = _0*E2**2*n3**2
    _5 = k*q2*s
    _6 = A1**2*E2**2
    _7 = gamma**2*k**2
    return _vector([
        n1*r - q1,
        (
            -_4*_7*A1**2 - _4*A1*gamma - _5*_6*_2*gamma*n3 - _5*A1**2*E2*alpha2**2*e2**2*n4
            - _6*_7*d**2*q2**2 - _1*A1*gamma*k**2 - _1 - _2*_3*A1**2*gamma*k**2*s**2
            - _2*_3*A1*s**2 + A1**2*E2**2*alpha2*d*e2*gamma*k*n3**2*s**2
            + 2*A1**2*E2**2*d**2*gamma**2*k**2*n3*q2*s + A1**2*E2*alpha2**2*e2**2*k*n3*n4*s**2
            + A1**2*E2*alpha2*d*e2*gamma*k**2*n4*q2*s + 2*A1*E2*d**2*gamma*k*n4*q2*s
            + A1*alpha2*d*e2*k*n4**2*s**2
        ),
    ], x_star, *p)


def fold_on_x_y(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    s, k, q2, E2, n3, n4 = p.s, p.k, p.q2, p.E2, p.n3, p.n4
    _0 = E2*k*n4
    return _vector([2*_0*n3*s - 4*_0*q2 + E2**2*n3**2*s + k**2*n4**2*s], x_star, *p)


def branch_on_x_y(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    alpha1, delta, beta, g, m, alpha2 = p.alpha1, p.delta, p.beta, p.g, p.m, p.alpha2
    gamma, e1, e2, d = p.gamma, p.e1, p.e2, p.d
    A1 = -m + 1
    return _vector([
        (
            -A1*alpha2*e2*y_star/(A1*gamma*y_star**2 + 1) - alpha1*e1*x_star/(beta*y_star
            + delta*x_star + g) + d
        ),
    ], x_star, *p)


def lyapunov_volterra_on_x_z(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, q1, q2, E1 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.q1, p.q2, p.E1
    E2, n1, n2, n3, n4 = p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = delta*x + g
    _1 = 1/(_0 + beta*y)
    _2 = 1/(A1*gamma*y**2 + 1)
    _3 = delta*x_star + g
    _4 = 1/(_3 + beta*y)
    return _vector([
        w1*y + w2*(z - z_star*np.log(z/z_star) - z_star) + x - x_star*np.log(x/x_star) - x_star,
        (
            -c*w2*(z - z_star)**2 + w1*y**2*(_2*A1**2*alpha2*gamma*y*z_star + n4*q2/(n3*(E2*n3
            + n4*y)) - s/k) + w1*y*(-A1*alpha2*z_star + s - q2/n3) + y*(z
            - z_star)*(_2*A1*alpha2*(e2*w2 - w1) - _4*alpha1*beta*e1*w2*x_star/_3) + (x
            - x_star)**2*(E1*n2*q1/((E1*n1 + n2*x)*(E1*n1 + n2*x_star))
            + alpha1*delta*z_star/(_3*_0)) + (x - x_star)*(z - z_star)*(_4*_1*alpha1*e1*w2*(beta*y
            + g) - f*r/((f*z + 1)*(f*z_star + 1)) - alpha1/_0) + _1*alpha1*beta*y*z*(x - x_star)/_0
        ),
    ], x_star, x, w1, w2, *p)


def lyapunov_quadratic_on_x_z(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = w1*y**2
    _1 = (x - x_star)**2
    _2 = w2*(z - z_star)**2
    _3 = delta*x + g
    _4 = 1/(_3 + beta*y)
    _5 = alpha1*x/_3
    _6 = delta*x_star + g
    _7 = 1/(A1*gamma*y**2 + 1)
    _8 = _7*A1*alpha2
    _9 = 1/(f*z_star + 1)
    _10 = 1/(_6 + beta*y)
    return _vector([
        _0/2 + _1/2 + _2/2,
        (
            _0*(-_8*z_star - E2*q2/(E2*n3 + n4*y) + s - s*y/k) + _5*_4*beta*y*z*(x - x_star)
            + _1*(_9*r - E1**2*n1*q1/((E1*n1 + n2*x)*(E1*n1 + n2*x_star))
            - alpha1*g*z_star/(_6*_3)) + _2*(-c*z - c*z_star - d + alpha1*e1*x_star/_6) + y*(z
            - z_star)*(_7*A1*alpha2*e2*w2*z - _8*w1*y - _10*alpha1*beta*e1*w2*x_star*z/_6) + (x
            - x_star)*(z - z_star)*(-_5 - _9*f*r*x/(f*z + 1) + _10*_4*alpha1*e1*w2*z*(beta*y + g))
        ),
    ], x_star, x, w1, w2, *p)


def fold_on_x_z(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, f, alpha1, delta, g, e1, c, q1, E1 = p.r, p.f, p.alpha1, p.delta, p.g, p.e1, p.c, p.q1, p.E1
    n1, n2 = p.n1, p.n2
    _0 = delta*x_star + g
    _1 = alpha1*z_star/_0**2
    return _vector([
        (
            -_1*e1*g*x_star*(-f*r/(f*z_star + 1)**2 - alpha1/_0) - c*x_star*z_star*(_1*delta
            + E1*n2*q1/(E1*n1 + n2*x_star)**2)
        ),
    ], x_star, *p)


def branch_on_x_z(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    s, m, alpha2, q2, n3 = p.s, p.m, p.alpha2, p.q2, p.n3
    A1 = -m + 1
    return _vector([A1*alpha2*z_star - s + q2/n3], x_star, *p)


def hopf_on_x_z(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    alpha1, delta, g, c, q1, E1, n1, n2 = p.alpha1, p.delta, p.g, p.c, p.q1, p.E1, p.n1, p.n2
    return _vector([
        (
            c*z_star - x_star*(E1*n2*q1/(E1*n1 + n2*x_star)**2 + alpha1*delta*z_star/(delta*x_star
            + g)**2)
        ),
    ], x_star, *p)


def lyapunov_volterra_on_y_z(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, q1, q2, E1 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.q1, p.q2, p.E1
    E2, n1, n2, n3, n4 = p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = 1/(f*z_star + 1)
    _1 = beta*y_star + g
    _2 = 1/(beta*y + delta*x + g)
    _3 = alpha1/(_1 + delta*x)
    _4 = 1/(A1*gamma*y_star**2 + 1)
    _5 = alpha2/(A1*gamma*y**2 + 1)
    return _vector([
        w1*(y - y_star*np.log(y/y_star) - y_star) + w2*(z - z_star*np.log(z/z_star) - z_star) + x,
        (
            _5*A1*(y - y_star)*(z - z_star)*(-_4*A1*e2*gamma*w2*y*y_star + _4*e2*w2 - w1)
            + _2*_3*beta*x*z*(y - y_star) - c*w2*(z - z_star)**2 + x**2*(n2*q1/(n1*(E1*n1 + n2*x))
            + _3*delta*z_star/_1) + x*(z - z_star)*(-_0*f*r/(f*z + 1) + _2*alpha1*e1*w2 - _3)
            + x*(_0*r - q1/n1 - alpha1*z_star/_1) + (y - y_star)**2*(_4*_5*A1**2*gamma*w1*z_star*(y
            + y_star) + E2*n4*q2*w1/((E2*n3 + n4*y)*(E2*n3 + n4*y_star)) - s*w1/k)
        ),
    ], x_star, x, w1, w2, *p)


def lyapunov_quadratic_on_y_z(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = (y - y_star)**2
    _1 = w2*(z - z_star)**2
    _2 = delta*x + g
    _3 = alpha1/(_2 + beta*y_star)
    _4 = 1/(_2 + beta*y)
    _5 = 1/(A1*gamma*y_star**2 + 1)
    _6 = 1/(f*z_star + 1)
    _7 = 1/(A1*gamma*y**2 + 1)
    _8 = -A1*gamma*y*y_star + 1
    _9 = _5*A1*alpha2
    return _vector([
        _0*w1/2 + _1/2 + x**2/2,
        (
            _0*(-_7*_8*_9*w1*z_star - E2**2*n3*q2*w1/((E2*n3 + n4*y)*(E2*n3 + n4*y_star)) + s*w1
            - s*w1*(y + y_star)/k) + _1*(_5*A1*alpha2*e2*y_star - c*z - c*z_star - d)
            + _3*_4*beta*x**2*z*(y - y_star) + x**2*(_6*r - _3*z_star - E1*q1/(E1*n1 + n2*x))
            + x*(z - z_star)*(-_6*f*r*x/(f*z + 1) - _3*x + _4*alpha1*e1*w2*z) + (y - y_star)*(z
            - z_star)*(_7*_8*_9*e2*w2*z - _7*A1*alpha2*w1*y)
        ),
    ], x_star, x, w1, w2, *p)


def fold_on_y_z(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    s, k, m, alpha2, gamma, e2, c, q2, E2 = p.s, p.k, p.m, p.alpha2, p.gamma, p.e2, p.c, p.q2, p.E2
    n3, n4 = p.n3, p.n4
    A1 = -m + 1
    _0 = A1*gamma*y_star**2
    _1 = A1**2*y_star*z_star
    return _vector([
        (
            _1*alpha2**2*e2*(-_0 + 1)/(_0 + 1)**3 - c*y_star*z_star*(2*_1*alpha2*gamma/(_0 + 1)**2
            + E2*n4*q2/(E2*n3 + n4*y_star)**2 - s/k)
        ),
    ], x_star, *p)


def branch_on_y_z(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, f, alpha1, beta, g, q1, n1 = p.r, p.f, p.alpha1, p.beta, p.g, p.q1, p.n1
    return _vector([alpha1*z_star/(beta*y_star + g) - r/(f*z_star + 1) + q1/n1], x_star, *p)


def hopf_on_y_z(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    s, k, m, alpha2, gamma, c, q2, E2, n3 = p.s, p.k, p.m, p.alpha2, p.gamma, p.c, p.q2, p.E2, p.n3
    n4 = p.n4
    A1 = -m + 1
    return _vector([
        (
            c*z_star - y_star*(2*A1**2*alpha2*gamma*y_star*z_star/(A1*gamma*y_star**2 + 1)**2
            + E2*n4*q2/(E2*n3 + n4*y_star)**2 - s/k)
        ),
    ], x_star, *p)


def lyapunov_volterra_on_x_y_z(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, q1, q2, E1 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.q1, p.q2, p.E1
    E2, n1, n2, n3, n4 = p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = beta*y + g
    _1 = 1/(_0 + delta*x)
    _2 = beta*y_star + g
    _3 = alpha1/(_2 + delta*x)
    _4 = 1/(_2 + delta*x_star)
    _5 = 1/(A1*gamma*y**2 + 1)
    _6 = 1/(A1*gamma*y_star**2 + 1)
    _7 = 1/(_0 + delta*x_star)
    return _vector([
        (
            w1*(y - y_star*np.log(y/y_star) - y_star) + w2*(z - z_star*np.log(z/z_star) - z_star)
            + x - x_star*np.log(x/x_star) - x_star
        ),
        (
            _1*_3*beta*z*(x - x_star)*(y - y_star) - c*w2*(z - z_star)**2 + (x
            - x_star)**2*(_4*_3*delta*z_star + E1*n2*q1/((E1*n1 + n2*x)*(E1*n1 + n2*x_star))) + (x
            - x_star)*(z - z_star)*(_7*_0*_1*alpha1*e1*w2 - _3 - f*r/((f*z + 1)*(f*z_star + 1)))
            + (y - y_star)**2*(_5*_6*A1**2*alpha2*gamma*w1*z_star*(y + y_star)
            + E2*n4*q2*w1/((E2*n3 + n4*y)*(E2*n3 + n4*y_star)) - s*w1/k) + (y - y_star)*(z
            - z_star)*(-_4*_7*alpha1*beta*e1*w2*x_star + _5*_6*A1*alpha2*e2*w2*(-A1*gamma*y*y_star
            + 1) - _5*A1*alpha2*w1)
        ),
    ], x_star, x, w1, w2, *p)


def lyapunov_quadratic_on_x_y_z(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = (x - x_star)**2
    _1 = (y - y_star)**2
    _2 = w2*(z - z_star)**2
    _3 = beta*y + g
    _4 = 1/(_3 + delta*x)
    _5 = beta*y_star + g
    _6 = alpha1/(_5 + delta*x)
    _7 = 1/(_5 + delta*x_star)
    _8 = 1/(A1*gamma*y_star**2 + 1)
    _9 = 1/(f*z_star + 1)
    _10 = 1/(_3 + delta*x_star)
    _11 = -A1*gamma*y*y_star + 1
    _12 = 1/(A1*gamma*y**2 + 1)
    return _vector([
        _0/2 + _1*w1/2 + _2/2,
        (
            _0*(-_6*_7*_5*z_star + _9*r - E1**2*n1*q1/((E1*n1 + n2*x)*(E1*n1 + n2*x_star)))
            + _6*_4*beta*x*z*(x - x_star)*(y - y_star) + _1*(-_8*_11*_12*A1*alpha2*w1*z_star
            - E2**2*n3*q2*w1/((E2*n3 + n4*y)*(E2*n3 + n4*y_star)) + s*w1 - s*w1*(y + y_star)/k)
            + _2*(_7*alpha1*e1*x_star + _8*A1*alpha2*e2*y_star - c*z - c*z_star - d) + (x
            - x_star)*(z - z_star)*(-_6*x - _9*f*r*x/(f*z + 1) + _10*_3*_4*alpha1*e1*w2*z) + (y
            - y_star)*(z - z_star)*(-_7*_10*alpha1*beta*e1*w2*x_star*z
            + _8*_11*_12*A1*alpha2*e2*w2*z - _12*A1*alpha2*w1*y)
        ),
    ], x_star, x, w1, w2, *p)


def fold_on_x_y_z(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, q1, q2, E1 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.q1, p.q2, p.E1
    E2, n1, n2, n3, n4 = p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = beta*y_star + g
    _1 = _0 + delta*x_star
    _2 = gamma*y_star**2
    _3 = _2*A1 + 1
    _4 = A1*alpha2/_3
    _5 = _0*e1*x_star
    _6 = 2*A1**2/_3**2
    _7 = _6*alpha2*gamma*y_star*z_star + E2*n4*q2/(E2*n3 + n4*y_star)**2 - s/k
    _8 = alpha1/_1**2
    _9 = x_star*y_star*z_star*(_8*delta*z_star + E1*n2*q1/(E1*n1 + n2*x_star)**2)
    return _vector([
        (
            _7*_8*_5*y_star*z_star*(-f*r/(f*z_star + 1)**2 - alpha1/_1) + _7*_9*c
            - _9*_4*(-_6*_2*alpha2*e2 - _8*beta*e1*x_star + A1*alpha2*e2/_3)
            + _4*_5*alpha1**2*beta*y_star*z_star**2/_1**4
        ),
    ], x_star, *p)


def hopf_on_x_y_z(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, q1, q2, E1 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.q1, p.q2, p.E1
    E2, n1, n2, n3, n4 = p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _0 = beta*y_star + g
    _1 = _0 + delta*x_star
    _2 = gamma*y_star**2
    _3 = _2*A1 + 1
    _4 = _0*e1*x_star
    _5 = alpha1/_1**2
    _6 = _5*delta*z_star + E1*n2*q1/(E1*n1 + n2*x_star)**2
    _7 = 2*A1**2/_3**2
    _8 = _7*alpha2*gamma*y_star*z_star + E2*n4*q2/(E2*n3 + n4*y_star)**2 - s/k
    _9 = _4*_5*z_star*(-f*r/(f*z_star + 1)**2 - alpha1/_1)
    _10 = -_7*_2*alpha2*e2 - _5*beta*e1*x_star + A1*alpha2*e2/_3
    return _vector([
        (
            -_6*_8*c*x_star*y_star*z_star + _6*_10*A1*alpha2*x_star*y_star*z_star/_3 - _8*_9*y_star
            + (-_6*x_star - _8*y_star + c*z_star)*(_6*_8*x_star*y_star - _6*c*x_star*z_star
            - _8*c*y_star*z_star - _9 + _10*A1*alpha2*y_star*z_star/_3)
            - _4*A1*alpha1**2*alpha2*beta*y_star*z_star**2/(_1**4*_3)
        ),
    ], x_star, *p)


def _candidates_0(p):
    """Present: no state."""
    return [
        [0, 0, 0]
    ]


def _candidates_1(p):
    """Present: x."""
    r, q1, E1, n1, n2 = p.r, p.q1, p.E1, p.n1, p.n2
    return [
        [x, 0, 0]
        for x in _roots([n2*r, E1*(n1*r - q1)])
    ]


def _candidates_2(p):
    """Present: y."""
    s, k, q2, E2, n3, n4 = p.s, p.k, p.q2, p.E2, p.n3, p.n4
    return [
        [0, y, 0]
        for y in _roots([n4*s, s*(E2*n3 - k*n4), E2*k*(-n3*s + q2)])
    ]


def _candidates_3(p):
    """Present: x, y."""
    r, s, k, q1, q2, E1, E2, n1, n2, n3 = p.r, p.s, p.k, p.q1, p.q2, p.E1, p.E2, p.n1, p.n2, p.n3
    n4 = p.n4
    return [
        [x, y, 0]
        for x in _roots([n2*r, E1*(n1*r - q1)])
        for y in _roots([n4*s, s*(E2*n3 - k*n4), E2*k*(-n3*s + q2)])
    ]


def _candidates_4(p):
    """Present: x, z."""
    r, f, alpha1, delta, g, e1, c, d, q1 = p.r, p.f, p.alpha1, p.delta, p.g, p.e1, p.c, p.d, p.q1
    E1, n1, n2 = p.E1, p.n1, p.n2
    return [
        [x, 0, z]
        for x in _roots([
            c**2*delta**3*n2*r,
            (
                -E1*alpha1*c*delta**2*e1*f*q1 + E1*c**2*delta**3*n1*r - E1*c**2*delta**3*q1
                + E1*c*d*delta**3*f*q1 - alpha1**3*e1**2*f*n2 - alpha1**2*c*delta*e1*n2
                + 2*alpha1**2*d*delta*e1*f*n2 + alpha1*c*d*delta**2*n2 - alpha1*d**2*delta**2*f*n2
                + 3*c**2*delta**2*g*n2*r
            ),
            (
                -E1*alpha1**3*e1**2*f*n1 - E1*alpha1**2*c*delta*e1*n1
                + 2*E1*alpha1**2*d*delta*e1*f*n1 + E1*alpha1*c*d*delta**2*n1
                - 2*E1*alpha1*c*delta*e1*f*g*q1 - E1*alpha1*d**2*delta**2*f*n1
                + 3*E1*c**2*delta**2*g*n1*r - 3*E1*c**2*delta**2*g*q1 + 3*E1*c*d*delta**2*f*g*q1
                - alpha1**2*c*e1*g*n2 + 2*alpha1**2*d*e1*f*g*n2 + 2*alpha1*c*d*delta*g*n2
                - 2*alpha1*d**2*delta*f*g*n2 + 3*c**2*delta*g**2*n2*r
            ),
            (
                g*(-E1*alpha1**2*c*e1*n1 + 2*E1*alpha1**2*d*e1*f*n1 + 2*E1*alpha1*c*d*delta*n1
                - E1*alpha1*c*e1*f*g*q1 - 2*E1*alpha1*d**2*delta*f*n1 + 3*E1*c**2*delta*g*n1*r
                - 3*E1*c**2*delta*g*q1 + 3*E1*c*d*delta*f*g*q1 + alpha1*c*d*g*n2
                - alpha1*d**2*f*g*n2 + c**2*g**2*n2*r)
            ),
            E1*g**2*(alpha1*c*d*n1 - alpha1*d**2*f*n1 + c**2*g*n1*r - c**2*g*q1 + c*d*f*g*q1),
        ])
        for z in _roots([c*(delta*x + g), -alpha1*e1*x + d*delta*x + d*g])
    ]


def _candidates_5(p):
    """Present: y, z."""
    s, k, m, alpha2, gamma, e2, c, d, q2 = p.s, p.k, p.m, p.alpha2, p.gamma, p.e2, p.c, p.d, p.q2
    E2, n3, n4 = p.E2, p.n3, p.n4
    A1 = -m + 1
    return [
        [0, y, z]
        for y in _roots([
            A1**2*c*gamma**2*n4*s,
            A1**2*c*gamma**2*s*(E2*n3 - k*n4),
            A1*c*gamma*(-A1*E2*gamma*k*n3*s + A1*E2*gamma*k*q2 + 2*n4*s),
            A1*gamma*(-A1*alpha2*d*k*n4 + 2*E2*c*n3*s - 2*c*k*n4*s),
            (
                -A1**2*E2*alpha2*d*gamma*k*n3 + A1**2*alpha2**2*e2*k*n4 - 2*A1*E2*c*gamma*k*n3*s
                + 2*A1*E2*c*gamma*k*q2 + c*n4*s
            ),
            A1**2*E2*alpha2**2*e2*k*n3 - A1*alpha2*d*k*n4 + E2*c*n3*s - c*k*n4*s,
            E2*k*(-A1*alpha2*d*n3 - c*n3*s + c*q2),
        ])
        for z in _roots([c*(A1*gamma*y**2 + 1), -A1*alpha2*e2*y + A1*d*gamma*y**2 + d])
    ]


def _candidates_6(p):
    """Present: x, y, z."""
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    return [
        [x, y, z]
        for y in _roots(_polynomial_y_on_x_y_z(p))
        for x in _roots(_first_nonzero(
            [
                (
                    A1**2*E2*alpha1*alpha2*e1*gamma*k*n3*y**2 + A1**2*E2*alpha2**2*delta*e2*k*n3*y
                    - A1**2*E2*alpha2*d*delta*gamma*k*n3*y**2
                    - A1**2*E2*c*delta*gamma**2*k*n3*s*y**4 + A1**2*E2*c*delta*gamma**2*k*q2*y**4
                    + A1**2*E2*c*delta*gamma**2*n3*s*y**5 + A1**2*alpha1*alpha2*e1*gamma*k*n4*y**3
                    + A1**2*alpha2**2*delta*e2*k*n4*y**2 - A1**2*alpha2*d*delta*gamma*k*n4*y**3
                    - A1**2*c*delta*gamma**2*k*n4*s*y**5 + A1**2*c*delta*gamma**2*n4*s*y**6
                    + A1*E2*alpha1*alpha2*e1*k*n3 - A1*E2*alpha2*d*delta*k*n3
                    - 2*A1*E2*c*delta*gamma*k*n3*s*y**2 + 2*A1*E2*c*delta*gamma*k*q2*y**2
                    + 2*A1*E2*c*delta*gamma*n3*s*y**3 + A1*alpha1*alpha2*e1*k*n4*y
                    - A1*alpha2*d*delta*k*n4*y - 2*A1*c*delta*gamma*k*n4*s*y**3
                    + 2*A1*c*delta*gamma*n4*s*y**4 - E2*c*delta*k*n3*s + E2*c*delta*k*q2
                    + E2*c*delta*n3*s*y - c*delta*k*n4*s*y + c*delta*n4*s*y**2
                ),
                (
                    A1**2*E2*alpha2**2*beta*e2*k*n3*y**2 + A1**2*E2*alpha2**2*e2*g*k*n3*y
                    - A1**2*E2*alpha2*beta*d*gamma*k*n3*y**3 - A1**2*E2*alpha2*d*g*gamma*k*n3*y**2
                    - A1**2*E2*beta*c*gamma**2*k*n3*s*y**5 + A1**2*E2*beta*c*gamma**2*k*q2*y**5
                    + A1**2*E2*beta*c*gamma**2*n3*s*y**6 - A1**2*E2*c*g*gamma**2*k*n3*s*y**4
                    + A1**2*E2*c*g*gamma**2*k*q2*y**4 + A1**2*E2*c*g*gamma**2*n3*s*y**5
                    + A1**2*alpha2**2*beta*e2*k*n4*y**3 + A1**2*alpha2**2*e2*g*k*n4*y**2
                    - A1**2*alpha2*beta*d*gamma*k*n4*y**4 - A1**2*alpha2*d*g*gamma*k*n4*y**3
                    - A1**2*beta*c*gamma**2*k*n4*s*y**6 + A1**2*beta*c*gamma**2*n4*s*y**7
                    - A1**2*c*g*gamma**2*k*n4*s*y**5 + A1**2*c*g*gamma**2*n4*s*y**6
                    - A1*E2*alpha2*beta*d*k*n3*y - A1*E2*alpha2*d*g*k*n3
                    - 2*A1*E2*beta*c*gamma*k*n3*s*y**3 + 2*A1*E2*beta*c*gamma*k*q2*y**3
                    + 2*A1*E2*beta*c*gamma*n3*s*y**4 - 2*A1*E2*c*g*gamma*k*n3*s*y**2
                    + 2*A1*E2*c*g*gamma*k*q2*y**2 + 2*A1*E2*c*g*gamma*n3*s*y**3
                    - A1*alpha2*beta*d*k*n4*y**2 - A1*alpha2*d*g*k*n4*y
                    - 2*A1*beta*c*gamma*k*n4*s*y**4 + 2*A1*beta*c*gamma*n4*s*y**5
                    - 2*A1*c*g*gamma*k*n4*s*y**3 + 2*A1*c*g*gamma*n4*s*y**4 - E2*beta*c*k*n3*s*y
                    + E2*beta*c*k*q2*y + E2*beta*c*n3*s*y**2 - E2*c*g*k*n3*s + E2*c*g*k*q2
                    + E2*c*g*n3*s*y - beta*c*k*n4*s*y**2 + beta*c*n4*s*y**3 - c*g*k*n4*s*y
                    + c*g*n4*s*y**2
                ),
            ],
            [
                A1**2*alpha2**2*delta*k**2*n2*r*(E2*n3 + n4*y)**2,
                (
                    A1**2*E1*E2**2*alpha2**2*delta*k**2*n1*n3**2*r
                    - A1**2*E1*E2**2*alpha2**2*delta*k**2*n3**2*q1
                    - A1**2*E1*E2**2*alpha2*delta*f*gamma*k**2*n3**2*q1*s*y**2
                    + A1**2*E1*E2**2*alpha2*delta*f*gamma*k**2*n3*q1*q2*y**2
                    + A1**2*E1*E2**2*alpha2*delta*f*gamma*k*n3**2*q1*s*y**3
                    + 2*A1**2*E1*E2*alpha2**2*delta*k**2*n1*n3*n4*r*y
                    - 2*A1**2*E1*E2*alpha2**2*delta*k**2*n3*n4*q1*y
                    - 2*A1**2*E1*E2*alpha2*delta*f*gamma*k**2*n3*n4*q1*s*y**3
                    + A1**2*E1*E2*alpha2*delta*f*gamma*k**2*n4*q1*q2*y**3
                    + 2*A1**2*E1*E2*alpha2*delta*f*gamma*k*n3*n4*q1*s*y**4
                    + A1**2*E1*alpha2**2*delta*k**2*n1*n4**2*r*y**2
                    - A1**2*E1*alpha2**2*delta*k**2*n4**2*q1*y**2
                    - A1**2*E1*alpha2*delta*f*gamma*k**2*n4**2*q1*s*y**4
                    + A1**2*E1*alpha2*delta*f*gamma*k*n4**2*q1*s*y**5
                    - A1**2*E2**2*alpha1*alpha2*gamma*k**2*n2*n3**2*s*y**2
                    + A1**2*E2**2*alpha1*alpha2*gamma*k**2*n2*n3*q2*y**2
                    + A1**2*E2**2*alpha1*alpha2*gamma*k*n2*n3**2*s*y**3
                    - A1**2*E2**2*alpha1*f*gamma**2*k**2*n2*n3**2*s**2*y**4
                    + 2*A1**2*E2**2*alpha1*f*gamma**2*k**2*n2*n3*q2*s*y**4
                    - A1**2*E2**2*alpha1*f*gamma**2*k**2*n2*q2**2*y**4
                    + 2*A1**2*E2**2*alpha1*f*gamma**2*k*n2*n3**2*s**2*y**5
                    - 2*A1**2*E2**2*alpha1*f*gamma**2*k*n2*n3*q2*s*y**5
                    - A1**2*E2**2*alpha1*f*gamma**2*n2*n3**2*s**2*y**6
                    + A1**2*E2**2*alpha2**2*beta*k**2*n2*n3**2*r*y
                    + A1**2*E2**2*alpha2**2*g*k**2*n2*n3**2*r
                    - 2*A1**2*E2*alpha1*alpha2*gamma*k**2*n2*n3*n4*s*y**3
                    + A1**2*E2*alpha1*alpha2*gamma*k**2*n2*n4*q2*y**3
                    + 2*A1**2*E2*alpha1*alpha2*gamma*k*n2*n3*n4*s*y**4
                    - 2*A1**2*E2*alpha1*f*gamma**2*k**2*n2*n3*n4*s**2*y**5
                    + 2*A1**2*E2*alpha1*f*gamma**2*k**2*n2*n4*q2*s*y**5
                    + 4*A1**2*E2*alpha1*f*gamma**2*k*n2*n3*n4*s**2*y**6
                    - 2*A1**2*E2*alpha1*f*gamma**2*k*n2*n4*q2*s*y**6
                    - 2*A1**2*E2*alpha1*f*gamma**2*n2*n3*n4*s**2*y**7
                    + 2*A1**2*E2*alpha2**2*beta*k**2*n2*n3*n4*r*y**2
                    + 2*A1**2*E2*alpha2**2*g*k**2*n2*n3*n4*r*y
                    - A1**2*alpha1*alpha2*gamma*k**2*n2*n4**2*s*y**4
                    + A1**2*alpha1*alpha2*gamma*k*n2*n4**2*s*y**5
                    - A1**2*alpha1*f*gamma**2*k**2*n2*n4**2*s**2*y**6
                    + 2*A1**2*alpha1*f*gamma**2*k*n2*n4**2*s**2*y**7
                    - A1**2*alpha1*f*gamma**2*n2*n4**2*s**2*y**8
                    + A1**2*alpha2**2*beta*k**2*n2*n4**2*r*y**3
                    + A1**2*alpha2**2*g*k**2*n2*n4**2*r*y**2
                    - A1*E1*E2**2*alpha2*delta*f*k**2*n3**2*q1*s
                    + A1*E1*E2**2*alpha2*delta*f*k**2*n3*q1*q2
                    + A1*E1*E2**2*alpha2*delta*f*k*n3**2*q1*s*y
                    - 2*A1*E1*E2*alpha2*delta*f*k**2*n3*n4*q1*s*y
                    + A1*E1*E2*alpha2*delta*f*k**2*n4*q1*q2*y
                    + 2*A1*E1*E2*alpha2*delta*f*k*n3*n4*q1*s*y**2
                    - A1*E1*alpha2*delta*f*k**2*n4**2*q1*s*y**2
                    + A1*E1*alpha2*delta*f*k*n4**2*q1*s*y**3
                    - A1*E2**2*alpha1*alpha2*k**2*n2*n3**2*s + A1*E2**2*alpha1*alpha2*k**2*n2*n3*q2
                    + A1*E2**2*alpha1*alpha2*k*n2*n3**2*s*y
                    - 2*A1*E2**2*alpha1*f*gamma*k**2*n2*n3**2*s**2*y**2
                    + 4*A1*E2**2*alpha1*f*gamma*k**2*n2*n3*q2*s*y**2
                    - 2*A1*E2**2*alpha1*f*gamma*k**2*n2*q2**2*y**2
                    + 4*A1*E2**2*alpha1*f*gamma*k*n2*n3**2*s**2*y**3
                    - 4*A1*E2**2*alpha1*f*gamma*k*n2*n3*q2*s*y**3
                    - 2*A1*E2**2*alpha1*f*gamma*n2*n3**2*s**2*y**4
                    - 2*A1*E2*alpha1*alpha2*k**2*n2*n3*n4*s*y + A1*E2*alpha1*alpha2*k**2*n2*n4*q2*y
                    + 2*A1*E2*alpha1*alpha2*k*n2*n3*n4*s*y**2
                    - 4*A1*E2*alpha1*f*gamma*k**2*n2*n3*n4*s**2*y**3
                    + 4*A1*E2*alpha1*f*gamma*k**2*n2*n4*q2*s*y**3
                    + 8*A1*E2*alpha1*f*gamma*k*n2*n3*n4*s**2*y**4
                    - 4*A1*E2*alpha1*f*gamma*k*n2*n4*q2*s*y**4
                    - 4*A1*E2*alpha1*f*gamma*n2*n3*n4*s**2*y**5
                    - A1*alpha1*alpha2*k**2*n2*n4**2*s*y**2 + A1*alpha1*alpha2*k*n2*n4**2*s*y**3
                    - 2*A1*alpha1*f*gamma*k**2*n2*n4**2*s**2*y**4
                    + 4*A1*alpha1*f*gamma*k*n2*n4**2*s**2*y**5
                    - 2*A1*alpha1*f*gamma*n2*n4**2*s**2*y**6 - E2**2*alpha1*f*k**2*n2*n3**2*s**2
                    + 2*E2**2*alpha1*f*k**2*n2*n3*q2*s - E2**2*alpha1*f*k**2*n2*q2**2
                    + 2*E2**2*alpha1*f*k*n2*n3**2*s**2*y - 2*E2**2*alpha1*f*k*n2*n3*q2*s*y
                    - E2**2*alpha1*f*n2*n3**2*s**2*y**2 - 2*E2*alpha1*f*k**2*n2*n3*n4*s**2*y
                    + 2*E2*alpha1*f*k**2*n2*n4*q2*s*y + 4*E2*alpha1*f*k*n2*n3*n4*s**2*y**2
                    - 2*E2*alpha1*f*k*n2*n4*q2*s*y**2 - 2*E2*alpha1*f*n2*n3*n4*s**2*y**3
                    - alpha1*f*k**2*n2*n4**2*s**2*y**2 + 2*alpha1*f*k*n2*n4**2*s**2*y**3
                    - alpha1*f*n2*n4**2*s**2*y**4
                ),
                (
                    -A1**2*E1*E2**2*alpha1*alpha2*gamma*k**2*n1*n3**2*s*y**2
                    + A1**2*E1*E2**2*alpha1*alpha2*gamma*k**2*n1*n3*q2*y**2
                    + A1**2*E1*E2**2*alpha1*alpha2*gamma*k*n1*n3**2*s*y**3
                    - A1**2*E1*E2**2*alpha1*f*gamma**2*k**2*n1*n3**2*s**2*y**4
                    + 2*A1**2*E1*E2**2*alpha1*f*gamma**2*k**2*n1*n3*q2*s*y**4
                    - A1**2*E1*E2**2*alpha1*f*gamma**2*k**2*n1*q2**2*y**4
                    + 2*A1**2*E1*E2**2*alpha1*f*gamma**2*k*n1*n3**2*s**2*y**5
                    - 2*A1**2*E1*E2**2*alpha1*f*gamma**2*k*n1*n3*q2*s*y**5
                    - A1**2*E1*E2**2*alpha1*f*gamma**2*n1*n3**2*s**2*y**6
                    + A1**2*E1*E2**2*alpha2**2*beta*k**2*n1*n3**2*r*y
                    - A1**2*E1*E2**2*alpha2**2*beta*k**2*n3**2*q1*y
                    + A1**2*E1*E2**2*alpha2**2*g*k**2*n1*n3**2*r
                    - A1**2*E1*E2**2*alpha2**2*g*k**2*n3**2*q1
                    - A1**2*E1*E2**2*alpha2*beta*f*gamma*k**2*n3**2*q1*s*y**3
                    + A1**2*E1*E2**2*alpha2*beta*f*gamma*k**2*n3*q1*q2*y**3
                    + A1**2*E1*E2**2*alpha2*beta*f*gamma*k*n3**2*q1*s*y**4
                    - A1**2*E1*E2**2*alpha2*f*g*gamma*k**2*n3**2*q1*s*y**2
                    + A1**2*E1*E2**2*alpha2*f*g*gamma*k**2*n3*q1*q2*y**2
                    + A1**2*E1*E2**2*alpha2*f*g*gamma*k*n3**2*q1*s*y**3
                    - 2*A1**2*E1*E2*alpha1*alpha2*gamma*k**2*n1*n3*n4*s*y**3
                    + A1**2*E1*E2*alpha1*alpha2*gamma*k**2*n1*n4*q2*y**3
                    + 2*A1**2*E1*E2*alpha1*alpha2*gamma*k*n1*n3*n4*s*y**4
                    - 2*A1**2*E1*E2*alpha1*f*gamma**2*k**2*n1*n3*n4*s**2*y**5
                    + 2*A1**2*E1*E2*alpha1*f*gamma**2*k**2*n1*n4*q2*s*y**5
                    + 4*A1**2*E1*E2*alpha1*f*gamma**2*k*n1*n3*n4*s**2*y**6
                    - 2*A1**2*E1*E2*alpha1*f*gamma**2*k*n1*n4*q2*s*y**6
                    - 2*A1**2*E1*E2*alpha1*f*gamma**2*n1*n3*n4*s**2*y**7
                    + 2*A1**2*E1*E2*alpha2**2*beta*k**2*n1*n3*n4*r*y**2
                    - 2*A1**2*E1*E2*alpha2**2*beta*k**2*n3*n4*q1*y**2
                    + 2*A1**2*E1*E2*alpha2**2*g*k**2*n1*n3*n4*r*y
                    - 2*A1**2*E1*E2*alpha2**2*g*k**2*n3*n4*q1*y
                    - 2*A1**2*E1*E2*alpha2*beta*f*gamma*k**2*n3*n4*q1*s*y**4
                    + A1**2*E1*E2*alpha2*beta*f*gamma*k**2*n4*q1*q2*y**4
                    + 2*A1**2*E1*E2*alpha2*beta*f*gamma*k*n3*n4*q1*s*y**5
                    - 2*A1**2*E1*E2*alpha2*f*g*gamma*k**2*n3*n4*q1*s*y**3
                    + A1**2*E1*E2*alpha2*f*g*gamma*k**2*n4*q1*q2*y**3
                    + 2*A1**2*E1*E2*alpha2*f*g*gamma*k*n3*n4*q1*s*y**4
                    - A1**2*E1*alpha1*alpha2*gamma*k**2*n1*n4**2*s*y**4
                    + A1**2*E1*alpha1*alpha2*gamma*k*n1*n4**2*s*y**5
                    - A1**2*E1*alpha1*f*gamma**2*k**2*n1*n4**2*s**2*y**6
                    + 2*A1**2*E1*alpha1*f*gamma**2*k*n1*n4**2*s**2*y**7
                    - A1**2*E1*alpha1*f*gamma**2*n1*n4**2*s**2*y**8
                    + A1**2*E1*alpha2**2*beta*k**2*n1*n4**2*r*y**3
                    - A1**2*E1*alpha2**2*beta*k**2*n4**2*q1*y**3
                    + A1**2*E1*alpha2**2*g*k**2*n1*n4**2*r*y**2
                    - A1**2*E1*alpha2**2*g*k**2*n4**2*q1*y**2
                    - A1**2*E1*alpha2*beta*f*gamma*k**2*n4**2*q1*s*y**5
                    + A1**2*E1*alpha2*beta*f*gamma*k*n4**2*q1*s*y**6
                    - A1**2*E1*alpha2*f*g*gamma*k**2*n4**2*q1*s*y**4
                    + A1**2*E1*alpha2*f*g*gamma*k*n4**2*q1*s*y**5
                    - A1*E1*E2**2*alpha1*alpha2*k**2*n1*n3**2*s
                    + A1*E1*E2**2*alpha1*alpha2*k**2*n1*n3*q2
                    + A1*E1*E2**2*alpha1*alpha2*k*n1*n3**2*s*y
                    - 2*A1*E1*E2**2*alpha1*f*gamma*k**2*n1*n3**2*s**2*y**2
                    + 4*A1*E1*E2**2*alpha1*f*gamma*k**2*n1*n3*q2*s*y**2
                    - 2*A1*E1*E2**2*alpha1*f*gamma*k**2*n1*q2**2*y**2
                    + 4*A1*E1*E2**2*alpha1*f*gamma*k*n1*n3**2*s**2*y**3
                    - 4*A1*E1*E2**2*alpha1*f*gamma*k*n1*n3*q2*s*y**3
                    - 2*A1*E1*E2**2*alpha1*f*gamma*n1*n3**2*s**2*y**4
                    - A1*E1*E2**2*alpha2*beta*f*k**2*n3**2*q1*s*y
                    + A1*E1*E2**2*alpha2*beta*f*k**2*n3*q1*q2*y
                    + A1*E1*E2**2*alpha2*beta*f*k*n3**2*q1*s*y**2
                    - A1*E1*E2**2*alpha2*f*g*k**2*n3**2*q1*s + A1*E1*E2**2*alpha2*f*g*k**2*n3*q1*q2
                    + A1*E1*E2**2*alpha2*f*g*k*n3**2*q1*s*y
                    - 2*A1*E1*E2*alpha1*alpha2*k**2*n1*n3*n4*s*y
                    + A1*E1*E2*alpha1*alpha2*k**2*n1*n4*q2*y
                    + 2*A1*E1*E2*alpha1*alpha2*k*n1*n3*n4*s*y**2
                    - 4*A1*E1*E2*alpha1*f*gamma*k**2*n1*n3*n4*s**2*y**3
                    + 4*A1*E1*E2*alpha1*f*gamma*k**2*n1*n4*q2*s*y**3
                    + 8*A1*E1*E2*alpha1*f*gamma*k*n1*n3*n4*s**2*y**4
                    - 4*A1*E1*E2*alpha1*f*gamma*k*n1*n4*q2*s*y**4
                    - 4*A1*E1*E2*alpha1*f*gamma*n1*n3*n4*s**2*y**5
                    - 2*A1*E1*E2*alpha2*beta*f*k**2*n3*n4*q1*s*y**2
                    + A1*E1*E2*alpha2*beta*f*k**2*n4*q1*q2*y**2
                    + 2*A1*E1*E2*alpha2*beta*f*k*n3*n4*q1*s*y**3
                    - 2*A1*E1*E2*alpha2*f*g*k**2*n3*n4*q1*s*y + A1*E1*E2*alpha2*f*g*k**2*n4*q1*q2*y
                    + 2*A1*E1*E2*alpha2*f*g*k*n3*n4*q1*s*y**2
                    - A1*E1*alpha1*alpha2*k**2*n1*n4**2*s*y**2
                    + A1*E1*alpha1*alpha2*k*n1*n4**2*s*y**3
                    - 2*A1*E1*alpha1*f*gamma*k**2*n1*n4**2*s**2*y**4
                    + 4*A1*E1*alpha1*f*gamma*k*n1*n4**2*s**2*y**5
                    - 2*A1*E1*alpha1*f*gamma*n1*n4**2*s**2*y**6
                    - A1*E1*alpha2*beta*f*k**2*n4**2*q1*s*y**3
                    + A1*E1*alpha2*beta*f*k*n4**2*q1*s*y**4 - A1*E1*alpha2*f*g*k**2*n4**2*q1*s*y**2
                    + A1*E1*alpha2*f*g*k*n4**2*q1*s*y**3 - E1*E2**2*alpha1*f*k**2*n1*n3**2*s**2
                    + 2*E1*E2**2*alpha1*f*k**2*n1*n3*q2*s - E1*E2**2*alpha1*f*k**2*n1*q2**2
                    + 2*E1*E2**2*alpha1*f*k*n1*n3**2*s**2*y - 2*E1*E2**2*alpha1*f*k*n1*n3*q2*s*y
                    - E1*E2**2*alpha1*f*n1*n3**2*s**2*y**2 - 2*E1*E2*alpha1*f*k**2*n1*n3*n4*s**2*y
                    + 2*E1*E2*alpha1*f*k**2*n1*n4*q2*s*y + 4*E1*E2*alpha1*f*k*n1*n3*n4*s**2*y**2
                    - 2*E1*E2*alpha1*f*k*n1*n4*q2*s*y**2 - 2*E1*E2*alpha1*f*n1*n3*n4*s**2*y**3
                    - E1*alpha1*f*k**2*n1*n4**2*s**2*y**2 + 2*E1*alpha1*f*k*n1*n4**2*s**2*y**3
                    - E1*alpha1*f*n1*n4**2*s**2*y**4
                ),
            ],
        ))
        for z in _roots([
            A1*alpha2*k*(E2*n3 + n4*y),
            (A1*gamma*y**2 + 1)*(-E2*k*n3*s + E2*k*q2 + E2*n3*s*y - k*n4*s*y + n4*s*y**2),
        ])
    ]


def _premises(p):
    """What the derivation took as not zero, and as not negative."""
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _nonzero = [g, c + d, n1, E1, n3, E2, k, c, alpha1, alpha2, A1]
    _signed = (
        r, f, alpha1, delta, beta, g, s, k, m, alpha2, gamma, e1, e2, c, d, q1, q2, E1, E2, n1, n2,
        n3, n4
    )
    return _nonzero, _signed


def _residuals(y, p):
    """Zero at an equilibrium."""
    x, y, z = y
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    return [
        -E1*q1*x/(E1*n1 + n2*x) - alpha1*x*z/(beta*y + delta*x + g) + r*x/(f*z + 1),
        -E2*q2*y/(E2*n3 + n4*y) - alpha2*y*z*(-m + 1)/(gamma*y**2*(-m + 1) + 1) + s*y*(1 - y/k),
        (
            alpha1*e1*x*z/(beta*y + delta*x + g) + alpha2*e2*y*z*(-m + 1)/(gamma*y**2*(-m + 1) + 1)
            - c*z**2 - d*z
        ),
    ]


_SEARCHES = [
    _candidates_0,
    _candidates_1,
    _candidates_2,
    _candidates_3,
    _candidates_4,
    _candidates_5,
    _candidates_6,
]
_DEGENERATE = (
    "These parameters are degenerate for the general formulas, or give a continuum of equilibria. "
    "isocline.equilibria solves the model at any values."
)


def _vector(entries, *like):
    """An array of the entries, each broadcast against the values in `like`."""
    shapes = {np.shape(value) for value in like if not isinstance(value, float | int)}
    if shapes:
        shape = np.broadcast_shapes(*shapes, *map(np.shape, entries))
        entries = [np.broadcast_to(entry, shape) for entry in entries]
    return np.array(entries) + 0.0


def _matrix(rows, *like):
    return np.array([_vector(row, *like) for row in rows])


def _characteristic(a, one):
    """Berkowitz's method, which never divides."""
    found = [one]
    for k in range(len(a)):
        column, factors = [a[i][k] for i in range(k)], [one, -a[k][k]]
        for _ in range(k):
            factors.append(-sum(x * y for x, y in zip(a[k], column)))
            column = [sum(x * y for x, y in zip(a[i], column)) for i in range(k)]
        found = [sum(x * y for x, y in zip(factors[i::-1], found)) for i in range(k + 2)]
    return found


# Equilibria are found in long decimals, in which a sum that cancels to half of the digits is zero.
# So a double root is one root, and a coordinate that is zero is not mistaken for a small one.
_DIGITS = 150
_CONTEXT = decimal.Context(prec=_DIGITS)


class _Number(decimal.Decimal):
    def __new__(cls, value):
        if not isinstance(value, decimal.Decimal | int):  # 0.1 is 1/10, and 8/3 is 8/3
            simple = Fraction(float(value)).limit_denominator(10**5)
            exact = simple if float(simple) == value else Fraction(repr(float(value)))
            value = _CONTEXT.divide(exact.numerator, exact.denominator)
        return super().__new__(cls, value)

    def __add__(self, other):
        total = _CONTEXT.add(self, _Number(other))
        return _Number(0 if self and total.adjusted() < self.adjusted() - _DIGITS // 2 else total)

    def __neg__(self):
        return _Number(self.copy_negate())

    def __sub__(self, other):
        return self + -_Number(other)

    def __rsub__(self, other):
        return -self + other

    def __mul__(self, other):
        return _Number(_CONTEXT.multiply(self, _Number(other)))

    def __truediv__(self, other):
        if not other:
            raise ZeroDivisionError
        return _Number(_CONTEXT.divide(self, _Number(other)))

    def __rtruediv__(self, other):
        return _Number(other) / self

    def __pow__(self, other):
        return _Number(_CONTEXT.power(self, _Number(other)))

    __radd__, __rmul__ = __add__, __mul__


def _exact(p):
    return Parameters(*map(_Number, p))


def _resultant(f, g):
    rows = [[0] * k + f + [0] * (len(g) - 2 - k) for k in range(len(g) - 1)]
    rows += [[0] * k + g + [0] * (len(f) - 2 - k) for k in range(len(f) - 1)]
    return _characteristic(rows, _Number(1))[-1]


def _interpolate(function, degree):
    """The coefficients of a polynomial from its values, at nodes that no model has as a pole."""
    nodes = [_Number(k) - _Number(1234567) / 123457 for k in range(degree + 1)]
    table = [function(node) for node in nodes]
    for k in range(1, degree + 1):
        table[k:] = [(b - a) / k for a, b in zip(table[k - 1 :], table[k:])]
    found = []
    for node, c in zip(nodes[::-1], table[::-1]):
        found = [a - node * b for a, b in zip([*found, c], [0, *found])]
    return found


def _is_equilibrium(point, given):
    try:
        return not any(_residuals([_Number(x) for x in point], *given))
    except ZeroDivisionError:
        return False


def _first_nonzero(f, g):
    return f if any(f) else g


def _roots(coefficients, positive=True):
    """The distinct real roots, without zero."""
    if not any(coefficients):
        raise ValueError(_DEGENERATE)
    used = [k for k, c in enumerate(coefficients) if c]
    cs = [decimal.Decimal(c) for c in coefficients[used[0] : used[-1] + 1]]
    mirrored = [] if positive else _positive_roots([c * (-1) ** k for k, c in enumerate(cs)])
    return [_Number(x) for x in [-x for x in reversed(mirrored)] + _positive_roots(cs)]


def _positive_roots(cs):
    """Between two roots of the derivative there is at most one; at one, it is multiple."""
    while not cs[-1]:
        cs = cs[:-1]
    if len(cs) < 3:
        return [-cs[1] / cs[0]] if cs[1:] and cs[0] * cs[1] < 0 else []
    changes = sum(a != b for a, b in pairwise(c > 0 for c in cs if c))
    slope = [c * (len(cs) - 1 - k) for k, c in enumerate(cs[:-1])]
    largest = 2 * max(map(abs, cs))
    low, high = abs(cs[-1]) / largest, largest / abs(cs[0])
    turns = [x for x in _positive_roots(slope) if low < x < high] if changes > 1 else []
    signs = [(x, _sign(cs, x)) for x in (low, *turns, high)]
    found = [_root(cs, slope, a, b, s) for (a, s), (b, t) in pairwise(signs) if s * t < 0]
    return sorted(found + [x for x, sign in signs if not sign])


def _horner(cs, x):
    total = 0
    for c in cs:
        total = total * x + c
    return total


def _sign(cs, x):
    value, size = _horner(cs, x), _horner(map(abs, cs), x)
    return 0 if abs(value) < size.scaleb(-_DIGITS // 2) else 1 if value > 0 else -1


def _root(cs, slope, low, high, sign_low):
    """Newton's method, kept inside a bracket that is halved when it would leave or creep."""
    x, last = (low * high).sqrt(), high
    while abs(last) > x.scaleb(30 - _DIGITS) and (value := _horner(cs, x)):
        low, high = (x, high) if value * sign_low > 0 else (low, x)
        step = value / (_horner(slope, x) or value / high)
        if not (low <= x - step <= high and 3 * abs(step) < abs(last)):
            step = x - (low * high).sqrt()
        x, last = x - step, step
    return x
