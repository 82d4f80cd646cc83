"""Kernels of the model lemnaouar2019.

Written by `isocline derive`: change the model, not this file. It needs NumPy alone.
"""

# Competing prey in a fished and a reserved zone, a predator with a Holling II response, and two
# taxed efforts (Lemnaouar, Khalfaoui, Louartassi and Tolaimate 2019). The values are those of
# Figure 1, except p1, p2 and delta, for which the paper prints none.

import decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

STATES = ("x", "y", "z", "E1", "E2")
CONTROLLED = ("x", "y", "z", "E1", "E2")
CONTROLS = ("tau1", "tau2")
INITIAL = (10.0, 10.0, 10.0, 10.0, 10.0)


class Parameters(NamedTuple):
    """The model's values are the defaults."""

    r1: float = 6.0
    r2: float = 8.0
    K: float = 4.0
    sigma1: float = 2.3
    sigma2: float = 2.0
    q1: float = 0.1
    q2: float = 0.2
    n1: float = 0.5
    n2: float = 0.3
    a: float = 1.0
    b: float = 0.45
    u: float = 0.4
    v: float = 0.4
    beta: float = 0.8
    d: float = 0.85
    w: float = 0.4
    lambda1: float = 2.0
    lambda2: float = 2.1
    m1: float = 3.5
    m2: float = 2.3
    tau1: float = 1.0
    tau2: float = 1.21
    c1: float = 4.0
    c2: float = 4.0
    p1: float = 3.5
    p2: float = 2.3
    delta: float = 0.05


SCENARIOS = {
    'fig1': Parameters(),
    'fig2': Parameters(K=5.0, sigma1=2.0, u=0.0001, d=0.3),
    'fig3': Parameters(K=5.0),
    'fig4': Parameters(
        r1=10.0,
        K=5.0,
        sigma1=2.0,
        sigma2=8.0,
        b=1.1,
        u=0.01,
        beta=1.1,
        d=0.3,
        lambda2=4.1,
        m1=1.0,
        m2=3.3,
    ),
    'fig5': Parameters(
        r1=5.0,
        r2=1.0,
        sigma1=1.0,
        sigma2=1.0,
        a=0.94,
        b=0.7,
        u=0.0001,
        v=0.333,
        beta=0.998,
        d=0.03,
        w=3e-05,
        c1=0.5,
        c2=0.3,
    ),
}


def rhs(t, y, p):
    """dy/dt. The states are the rows of y, and any parameter may be an array."""
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, lambda1 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1
    lambda2, m1, m2, tau1, tau2, c1, c2 = p.lambda2, p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    _0 = 1/(b + x)
    return _vector([
        -_0*a*x*z - E1*q1*x - n1*x*y + r1*x*(1 - x/K) - sigma1*x + sigma2*y - u*x**2,
        -n2*x*y + sigma1*x - v*y**2 + y*(r2 - sigma2),
        _0*a*beta*x*z - E2*q2*z - d*z - w*z,
        E1*lambda1*(-c1 + q1*x*(m1 - tau1)),
        E2*lambda2*(-c2 + q2*z*(m2 - tau2)),
    ], x, *p)


def jacobian(t, y, p):
    """The entry [i, j] is the derivative of rate i by state j."""
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, lambda1 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1
    lambda2, m1, m2, tau1, tau2, c1, c2 = p.lambda2, p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = a*b*z/(b + x)**2
    _1 = 1/(b + x)
    return _matrix([
        [-_0 - 2*A1*x + A2 - E1*q1 - n1*y, -n1*x + sigma2, -_1*a*x, -q1*x, 0],
        [-n2*y + sigma1, A3 - n2*x - 2*v*y, 0, 0, 0],
        [_0*beta, 0, _1*a*beta*x - A4 - E2*q2, 0, -q2*z],
        [A5*E1*lambda1*q1, 0, 0, lambda1*(A5*q1*x - c1), 0],
        [0, 0, A6*E2*lambda2*q2, 0, lambda2*(A6*q2*z - c2)],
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


def polynomial_x_on_x_y(p):
    """Degree 3: the coefficients from the highest power, up to a common factor."""
    r1, r2, K, sigma1, sigma2, n1, n2, u = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.u
    v = p.v
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    return _vector([
        A1*(A1*v - n1*n2),
        -2*A1*A2*v + A1*A3*n1 + A1*n2*sigma2 + A2*n1*n2 - n1**2*sigma1,
        -A1*A3*sigma2 + A2**2*v - A2*A3*n1 - A2*n2*sigma2 + 2*n1*sigma1*sigma2,
        sigma2*(A2*A3 - sigma1*sigma2),
    ], *p)


def polynomial_y_on_x_y_z(p, x):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    r2, sigma1, sigma2, n2, v = p.r2, p.sigma1, p.sigma2, p.n2, p.v
    A3 = r2 - sigma2
    return _vector([v, -A3 + n2*x, -sigma1*x], x, *p)


def polynomial_y_on_x_y_E1(p, x):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    r2, sigma1, sigma2, n2, v = p.r2, p.sigma1, p.sigma2, p.n2, p.v
    A3 = r2 - sigma2
    return _vector([v, -A3 + n2*x, -sigma1*x], x, *p)


def polynomial_x_on_x_y_z_E2(p, z):
    """Degree 5: the coefficients from the highest power, up to a common factor."""
    r1, r2, K, sigma1, sigma2, n1, n2, a = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.a
    b, u, v = p.b, p.u, p.v
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    _0 = A1*A3*n1
    _1 = A1*n2*sigma2
    _2 = A2*n1*n2
    _3 = A1*A2*v
    _4 = n1**2*sigma1
    _5 = A1*n1*n2
    _6 = A1**2*v
    _7 = A2**2*v
    _8 = A1*A3*sigma2
    _9 = A2*A3*n1
    _10 = A2*n2*sigma2
    _11 = 2*a*z
    _12 = a*n1*n2*z
    _13 = A3*a*z
    _14 = sigma1*sigma2**2
    _15 = b*sigma1*sigma2
    _16 = 2*a*b*z
    return _vector([
        A1*(A1*v - n1*n2),
        -2*_5*b + 2*_6*b + _0 + _1 + _2 - 2*_3 - _4,
        (
            -_5*b**2 + _6*b**2 + _7 - _8 - _9 - _10 + _11*A1*v - _12 + 2*_0*b + 2*_1*b + 2*_2*b
            - 4*_3*b - 2*_4*b + 2*n1*sigma1*sigma2
        ),
        (
            2*_7*b - 2*_8*b - 2*_9*b - 2*_10*b - _11*A2*v - _12*b + _13*n1 - _14 + 4*_15*n1
            + _16*A1*v + _0*b**2 + _1*b**2 + _2*b**2 - 2*_3*b**2 - _4*b**2 + A2*A3*sigma2
            + a*n2*sigma2*z
        ),
        (
            -_8*b**2 - _9*b**2 - _10*b**2 - _13*sigma2 - 2*_14*b - _16*A2*v + A2**2*b**2*v
            + 2*A2*A3*b*sigma2 + A3*a*b*n1*z + a**2*v*z**2 + a*b*n2*sigma2*z
            + 2*b**2*n1*sigma1*sigma2
        ),
        b*sigma2*(-_13 - _15 + A2*A3*b),
    ], z, *p)


def polynomial_y_on_x_y_z_E1_E2(p, x):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    r2, sigma1, sigma2, n2, v = p.r2, p.sigma1, p.sigma2, p.n2, p.v
    A3 = r2 - sigma2
    return _vector([v, -A3 + n2*x, -sigma1*x], x, *p)


def branch_on_none(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, r2, sigma1, sigma2 = p.r1, p.r2, p.sigma1, p.sigma2
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    return _vector([A2*A3 - sigma1*sigma2], x_star, *p)


def lyapunov_volterra_on_x_y(y, star, p, l1=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, K, sigma1, sigma2, q1, n1, n2, a = p.r1, p.K, p.sigma1, p.sigma2, p.q1, p.n1, p.n2, p.a
    b, u, v, beta, d, w, lambda1, lambda2 = p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1, p.lambda2
    m1, m2, tau1, tau2, c1, c2 = p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    A1 = u + r1/K
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = (b + x_star)/(b*beta)
    _1 = _0*E2/A6
    return _vector([
        (
            _0*z + _1/lambda2 + l1*(y - y_star*np.log(y/y_star) - y_star) + x
            - x_star*np.log(x/x_star) - x_star + E1/(A5*lambda1)
        ),
        (
            -_1*c2 + E1*(q1*x_star - c1/A5) - l1*(y - y_star)**2*(sigma1*x_star/(y*y_star) + v)
            + z*(-A4/beta + x_star*(-A4/beta + a)/b) + (-A1 - sigma2*y_star/(x*x_star))*(x
            - x_star)**2 + (x - x_star)*(y - y_star)*(-l1*n2 + l1*sigma1/y - n1 + sigma2/x)
        ),
    ], x_star, x, l1, *p)


def lyapunov_quadratic_on_x_y(y, star, p, l1=1.0, l2=1.0, l3=1.0, l4=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, lambda1 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1
    lambda2, m1, m2, tau1, tau2, c1, c2 = p.lambda2, p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E1**2*l3
    _1 = E2**2*l4
    _2 = l2*z**2
    _3 = (x - x_star)**2
    _4 = l1*(y - y_star)**2
    _5 = 1/(b + x_star)
    return _vector([
        _0/2 + _1/2 + _2/2 + _3/2 + _4/2,
        (
            _0*lambda1*(A5*q1*x_star - c1) - _1*c2*lambda2 + _2*(_5*a*beta*x_star - A4) + _3*(-A1*(x
            + x_star) + A2 - n1*y_star) + _4*(A3 - n2*x_star - v*y - v*y_star) + E1*q1*(x
            - x_star)*(A5*E1*l3*lambda1 - x) + E2*q2*z*(A6*E2*l4*lambda2 - l2*z) + a*z*(x
            - x_star)*(_5*b*beta*l2*z - x)/(b + x) + (x - x_star)*(y - y_star)*(-l1*n2*y
            + l1*sigma1 - n1*x + sigma2)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def fold_on_x_y(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, K, sigma1, sigma2, n1, n2, u, v = p.r1, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.u, p.v
    A1 = u + r1/K
    return _vector([
        (
            (-A1*x_star - sigma2*y_star/x_star)*(-sigma1*x_star/y_star - v*y_star) - (-n1*x_star
            + sigma2)*(-n2*y_star + sigma1)
        ),
    ], x_star, *p)


def branch_on_x_y(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    q1, a, b, beta, d, w, lambda1, m1 = p.q1, p.a, p.b, p.beta, p.d, p.w, p.lambda1, p.m1
    tau1, c1 = p.tau1, p.c1
    A4 = d + w
    A5 = m1 - tau1
    return _vector([A4 - a*beta*x_star/(b + x_star), -lambda1*(A5*q1*x_star - c1)], x_star, *p)


def lyapunov_volterra_on_x_y_z(y, star, p, l1=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, K, sigma1, sigma2, q1, q2, n1, n2 = p.r1, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1, p.n2
    a, b, u, v, beta, lambda1, lambda2, m1 = p.a, p.b, p.u, p.v, p.beta, p.lambda1, p.lambda2, p.m1
    m2, tau1, tau2, c1, c2 = p.m2, p.tau1, p.tau2, p.c1, p.c2
    A1 = u + r1/K
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = (b + x_star)/(b*beta)
    _1 = _0*E2/A6
    return _vector([
        (
            _0*(z - z_star*np.log(z/z_star) - z_star) + _1/lambda2 + l1*(y - y_star*np.log(y/y_star)
            - y_star) + x - x_star*np.log(x/x_star) - x_star + E1/(A5*lambda1)
        ),
        (
            _1*(A6*q2*z_star - c2) + E1*(q1*x_star - c1/A5) - l1*(y
            - y_star)**2*(sigma1*x_star/(y*y_star) + v) + (x - x_star)**2*(-A1 + a*z_star/((b
            + x)*(b + x_star)) - sigma2*y_star/(x*x_star)) + (x - x_star)*(y - y_star)*(-l1*n2
            + l1*sigma1/y - n1 + sigma2/x)
        ),
    ], x_star, x, l1, *p)


def lyapunov_quadratic_on_x_y_z(y, star, p, l1=1.0, l2=1.0, l3=1.0, l4=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, lambda1 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1
    lambda2, m1, m2, tau1, tau2, c1, c2 = p.lambda2, p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E1**2*l3
    _1 = E2**2*l4
    _2 = (x - x_star)**2
    _3 = l1*(y - y_star)**2
    _4 = l2*(z - z_star)**2
    _5 = 1/(b + x_star)
    _6 = 1/(b + x)
    return _vector([
        _0/2 + _1/2 + _2/2 + _3/2 + _4/2,
        (
            _0*lambda1*(A5*q1*x_star - c1) + _1*lambda2*(A6*q2*z_star - c2) + _6*a*(x - x_star)*(z
            - z_star)*(_5*b*beta*l2*z - x) + _2*(-_5*_6*a*b*z_star - A1*(x + x_star) + A2
            - n1*y_star) + _3*(A3 - n2*x_star - v*y - v*y_star) + _4*(_5*a*beta*x_star - A4)
            + E1*q1*(x - x_star)*(A5*E1*l3*lambda1 - x) + E2*q2*(z - z_star)*(A6*E2*l4*lambda2
            - l2*z) + (x - x_star)*(y - y_star)*(-l1*n2*y + l1*sigma1 - n1*x + sigma2)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def branch_on_x_y_z(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    q1, q2, a, b, beta, d, w, lambda2, m1 = p.q1, p.q2, p.a, p.b, p.beta, p.d, p.w, p.lambda2, p.m1
    m2, tau1, tau2, c1, c2 = p.m2, p.tau1, p.tau2, p.c1, p.c2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    return _vector([A4*A5*b*q1 + A4*c1 - a*beta*c1, -lambda2*(A6*q2*z_star - c2)], x_star, *p)


def hopf_on_x_y_z(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, K, sigma1, sigma2, n1, n2, a, b = p.r1, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.a, p.b
    u, v, d, w = p.u, p.v, p.d, p.w
    A1 = u + r1/K
    A4 = d + w
    _0 = sigma1*x_star/y_star + v*y_star
    _1 = a*z_star/(b + x_star)**2
    _2 = _1*A4*b
    _3 = -_1*x_star + A1*x_star + sigma2*y_star/x_star
    return _vector([
        -_0*_2 + (_0 + _3)*(_0*_3 + _2 - (-n1*x_star + sigma2)*(-n2*y_star + sigma1)),
    ], x_star, *p)


def lyapunov_volterra_on_x_y_E1(y, star, p, l1=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, K, sigma1, sigma2, n1, n2, a, b = p.r1, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.a, p.b
    u, v, beta, d, w, lambda1, lambda2, m1 = p.u, p.v, p.beta, p.d, p.w, p.lambda1, p.lambda2, p.m1
    m2, tau1, tau2, c2 = p.m2, p.tau1, p.tau2, p.c2
    A1 = u + r1/K
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = (b + x_star)/(b*beta)
    _1 = _0*E2/A6
    return _vector([
        (
            _0*z + _1/lambda2 + l1*(y - y_star*np.log(y/y_star) - y_star) + x
            - x_star*np.log(x/x_star) - x_star + (E1 - E1_star*np.log(E1/E1_star)
            - E1_star)/(A5*lambda1)
        ),
        (
            -_1*c2 - l1*(y - y_star)**2*(sigma1*x_star/(y*y_star) + v) + z*(-A4/beta
            + x_star*(-A4/beta + a)/b) + (-A1 - sigma2*y_star/(x*x_star))*(x - x_star)**2 + (x
            - x_star)*(y - y_star)*(-l1*n2 + l1*sigma1/y - n1 + sigma2/x)
        ),
    ], x_star, x, l1, *p)


def lyapunov_quadratic_on_x_y_E1(y, star, p, l1=1.0, l2=1.0, l3=1.0, l4=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, lambda1 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1
    lambda2, m1, m2, tau1, tau2, c1, c2 = p.lambda2, p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E2**2*l4
    _1 = l2*z**2
    _2 = (x - x_star)**2
    _3 = l1*(y - y_star)**2
    _4 = l3*(E1 - E1_star)**2
    _5 = 1/(b + x_star)
    return _vector([
        _0/2 + _1/2 + _2/2 + _3/2 + _4/2,
        (
            -_0*c2*lambda2 + _1*(_5*a*beta*x_star - A4) + _2*(-A1*(x + x_star) + A2 - E1_star*q1
            - n1*y_star) + _3*(A3 - n2*x_star - v*y - v*y_star) + _4*lambda1*(A5*q1*x_star - c1)
            + E2*q2*z*(A6*E2*l4*lambda2 - l2*z) + a*z*(x - x_star)*(_5*b*beta*l2*z - x)/(b + x)
            + q1*(E1 - E1_star)*(x - x_star)*(A5*E1*l3*lambda1 - x) + (x - x_star)*(y
            - y_star)*(-l1*n2*y + l1*sigma1 - n1*x + sigma2)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def branch_on_x_y_E1(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    q1, a, b, beta, d, w, m1, tau1, c1 = p.q1, p.a, p.b, p.beta, p.d, p.w, p.m1, p.tau1, p.c1
    A4 = d + w
    A5 = m1 - tau1
    return _vector([A4*A5*b*q1 + A4*c1 - a*beta*c1], x_star, *p)


def hopf_on_x_y_E1(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, K, sigma1, sigma2, q1, n1, n2, u = p.r1, p.K, p.sigma1, p.sigma2, p.q1, p.n1, p.n2, p.u
    v, lambda1, c1 = p.v, p.lambda1, p.c1
    A1 = u + r1/K
    _0 = sigma1*x_star/y_star + v*y_star
    _1 = E1_star*c1*lambda1*q1
    _2 = A1*x_star + sigma2*y_star/x_star
    return _vector([
        -_0*_1 + (_0 + _2)*(_0*_2 + _1 - (-n1*x_star + sigma2)*(-n2*y_star + sigma1)),
    ], x_star, *p)


def lyapunov_volterra_on_x_y_z_E2(y, star, p, l1=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, K, sigma1, sigma2, q1, n1, n2, a = p.r1, p.K, p.sigma1, p.sigma2, p.q1, p.n1, p.n2, p.a
    b, u, v, beta, lambda1, lambda2, m1 = p.b, p.u, p.v, p.beta, p.lambda1, p.lambda2, p.m1
    m2, tau1, tau2, c1 = p.m2, p.tau1, p.tau2, p.c1
    A1 = u + r1/K
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = (b + x_star)/(b*beta)
    return _vector([
        (
            _0*(z - z_star*np.log(z/z_star) - z_star) + _0*(E2 - E2_star*np.log(E2/E2_star)
            - E2_star)/(A6*lambda2) + l1*(y - y_star*np.log(y/y_star) - y_star) + x
            - x_star*np.log(x/x_star) - x_star + E1/(A5*lambda1)
        ),
        (
            E1*(q1*x_star - c1/A5) - l1*(y - y_star)**2*(sigma1*x_star/(y*y_star) + v) + (x
            - x_star)**2*(-A1 + a*z_star/((b + x)*(b + x_star)) - sigma2*y_star/(x*x_star)) + (x
            - x_star)*(y - y_star)*(-l1*n2 + l1*sigma1/y - n1 + sigma2/x)
        ),
    ], x_star, x, l1, *p)


def lyapunov_quadratic_on_x_y_z_E2(y, star, p, l1=1.0, l2=1.0, l3=1.0, l4=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, lambda1 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1
    lambda2, m1, m2, tau1, tau2, c1, c2 = p.lambda2, p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E1**2*l3
    _1 = (x - x_star)**2
    _2 = l1*(y - y_star)**2
    _3 = l2*(z - z_star)**2
    _4 = l4*(E2 - E2_star)**2
    _5 = 1/(b + x_star)
    _6 = 1/(b + x)
    return _vector([
        _0/2 + _1/2 + _2/2 + _3/2 + _4/2,
        (
            _0*lambda1*(A5*q1*x_star - c1) + _6*a*(x - x_star)*(z - z_star)*(_5*b*beta*l2*z - x)
            + _1*(-_5*_6*a*b*z_star - A1*(x + x_star) + A2 - n1*y_star) + _2*(A3 - n2*x_star - v*y
            - v*y_star) + _3*(_5*a*beta*x_star - A4 - E2_star*q2) + _4*lambda2*(A6*q2*z_star - c2)
            + E1*q1*(x - x_star)*(A5*E1*l3*lambda1 - x) + q2*(E2 - E2_star)*(z
            - z_star)*(A6*E2*l4*lambda2 - l2*z) + (x - x_star)*(y - y_star)*(-l1*n2*y + l1*sigma1
            - n1*x + sigma2)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def fold_on_x_y_z_E2(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, K, sigma1, sigma2, q2, n1, n2, a = p.r1, p.K, p.sigma1, p.sigma2, p.q2, p.n1, p.n2, p.a
    b, u, v, lambda2, c2 = p.b, p.u, p.v, p.lambda2, p.c2
    A1 = u + r1/K
    return _vector([
        (
            -E2_star*c2*lambda2*q2*(-n1*x_star + sigma2)*(-n2*y_star + sigma1)
            + E2_star*c2*lambda2*q2*(-sigma1*x_star/y_star - v*y_star)*(-A1*x_star
            + a*x_star*z_star/(b + x_star)**2 - sigma2*y_star/x_star)
        ),
    ], x_star, *p)


def branch_on_x_y_z_E2(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    q1, lambda1, m1, tau1, c1 = p.q1, p.lambda1, p.m1, p.tau1, p.c1
    A5 = m1 - tau1
    return _vector([-lambda1*(A5*q1*x_star - c1)], x_star, *p)


def hopf_on_x_y_z_E2(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, K, sigma1, sigma2, q2, n1, n2, a = p.r1, p.K, p.sigma1, p.sigma2, p.q2, p.n1, p.n2, p.a
    b, u, v, beta, lambda2, c2 = p.b, p.u, p.v, p.beta, p.lambda2, p.c2
    A1 = u + r1/K
    _0 = sigma1*x_star/y_star + v*y_star
    _1 = E2_star*c2*lambda2*q2
    _2 = a**2*b*beta*x_star*z_star/(b + x_star)**3
    _3 = A1*x_star - a*x_star*z_star/(b + x_star)**2 + sigma2*y_star/x_star
    _4 = _0*_1 + _0*_2 + _1*_3
    _5 = (-n1*x_star + sigma2)*(-n2*y_star + sigma1)
    return _vector([
        (
            -_4**2 + _4*(_0 + _3)*(_0*_3 - _5 + _1 + _2) - (_0 + _3)**2*(_0*_3*E2_star*c2*lambda2*q2
            - _5*_1)
        ),
    ], x_star, *p)


def lyapunov_volterra_on_x_y_z_E1_E2(y, star, p, l1=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, K, sigma1, sigma2, n1, n2, a, b = p.r1, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.a, p.b
    u, v, beta, lambda1, lambda2, m1, m2 = p.u, p.v, p.beta, p.lambda1, p.lambda2, p.m1, p.m2
    tau1, tau2 = p.tau1, p.tau2
    A1 = u + r1/K
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = (b + x_star)/(b*beta)
    return _vector([
        (
            _0*(z - z_star*np.log(z/z_star) - z_star) + _0*(E2 - E2_star*np.log(E2/E2_star)
            - E2_star)/(A6*lambda2) + l1*(y - y_star*np.log(y/y_star) - y_star) + x
            - x_star*np.log(x/x_star) - x_star + (E1 - E1_star*np.log(E1/E1_star)
            - E1_star)/(A5*lambda1)
        ),
        (
            -l1*(y - y_star)**2*(sigma1*x_star/(y*y_star) + v) + (x - x_star)**2*(-A1 + a*z_star/((b
            + x)*(b + x_star)) - sigma2*y_star/(x*x_star)) + (x - x_star)*(y - y_star)*(-l1*n2
            + l1*sigma1/y - n1 + sigma2/x)
        ),
    ], x_star, x, l1, *p)


def lyapunov_quadratic_on_x_y_z_E1_E2(y, star, p, l1=1.0, l2=1.0, l3=1.0, l4=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, lambda1 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1
    lambda2, m1, m2, tau1, tau2, c1, c2 = p.lambda2, p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = (x - x_star)**2
    _1 = l1*(y - y_star)**2
    _2 = l2*(z - z_star)**2
    _3 = l3*(E1 - E1_star)**2
    _4 = l4*(E2 - E2_star)**2
    _5 = 1/(b + x_star)
    _6 = 1/(b + x)
    return _vector([
        _0/2 + _1/2 + _2/2 + _3/2 + _4/2,
        (
            _0*(-_5*_6*a*b*z_star - A1*(x + x_star) + A2 - E1_star*q1 - n1*y_star) + _6*a*(x
            - x_star)*(z - z_star)*(_5*b*beta*l2*z - x) + _1*(A3 - n2*x_star - v*y - v*y_star)
            + _2*(_5*a*beta*x_star - A4 - E2_star*q2) + _3*lambda1*(A5*q1*x_star - c1)
            + _4*lambda2*(A6*q2*z_star - c2) + q1*(E1 - E1_star)*(x - x_star)*(A5*E1*l3*lambda1
            - x) + q2*(E2 - E2_star)*(z - z_star)*(A6*E2*l4*lambda2 - l2*z) + (x - x_star)*(y
            - y_star)*(-l1*n2*y + l1*sigma1 - n1*x + sigma2)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def hopf_on_x_y_z_E1_E2(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, K, sigma1, sigma2, q1, q2, n1, n2 = p.r1, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1, p.n2
    a, b, u, v, beta, lambda1, lambda2, c1 = p.a, p.b, p.u, p.v, p.beta, p.lambda1, p.lambda2, p.c1
    c2 = p.c2
    A1 = u + r1/K
    _0 = sigma1*x_star/y_star + v*y_star
    _1 = A1*x_star - a*x_star*z_star/(b + x_star)**2 + sigma2*y_star/x_star
    _2 = E1_star*c1*lambda1*q1
    _3 = E2_star*c2*lambda2*q2
    _4 = (-n1*x_star + sigma2)*(-n2*y_star + sigma1)
    _5 = _0*_1*_3 + _2*_3 - _3*_4
    _6 = -_0*_2
    _7 = a**2*b*beta*x_star*z_star/(b + x_star)**3
    _8 = _0*_1 + _7 + _2 + _3 - _4
    _9 = _0*_7 + _0*_3 - _6 + _1*_3
    return _vector([
        (
            -_0**2*E1_star**2*E2_star**2*c1**2*c2**2*lambda1**2*lambda2**2*q1**2*q2**2
            - _8**2*_0*E1_star*E2_star*c1*c2*lambda1*lambda2*q1*q2*(_0 + _1) - _5**2*(_0 + _1)**2
            - 2*_5*_6*_3*(_0 + _1) + _5*_8*_9*(_0 + _1) - _9**2*_5 - _6*_8*_9*_3
        ),
    ], x_star, *p)


def hamiltonian(t, y, adjoint, control, p):
    """In current values; y holds CONTROLLED, and control holds CONTROLS."""
    mu1, mu2, mu3, mu4, mu5 = np.asarray(adjoint)
    tau1, tau2 = np.asarray(control)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, lambda1 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1
    lambda2, m1, m2, tau1, tau2, c1, c2 = p.lambda2, p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    p1, p2 = p.p1, p.p2
    _0 = 1/(b + x)
    return _vector([
        (
            E1*lambda1*mu4*(-c1 + q1*x*(m1 - tau1)) + E1*(-c1 + p1*q1*x) + E2*lambda2*mu5*(-c2
            + q2*z*(m2 - tau2)) + E2*(-c2 + p2*q2*z) + mu1*(-_0*a*x*z - E1*q1*x - n1*x*y + r1*x*(1
            - x/K) - sigma1*x + sigma2*y - u*x**2) + mu2*(-n2*x*y + sigma1*x - v*y**2 + y*(r2
            - sigma2)) + mu3*(_0*a*beta*x*z - E2*q2*z - d*z - w*z)
        ),
    ], mu1, tau1, x, *p)[0]


def adjoint_rhs(t, y, adjoint, control, p):
    """The rates of the current-value adjoints."""
    mu1, mu2, mu3, mu4, mu5 = np.asarray(adjoint)
    tau1, tau2 = np.asarray(control)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, lambda1 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1
    lambda2, m1, m2, tau1, tau2, c1, c2 = p.lambda2, p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    p1, p2, delta = p.p1, p.p2, p.delta
    _0 = a*b*z/(b + x)**2
    _1 = 1/(b + x)
    return _vector([
        (
            -_0*beta*mu3 - E1*lambda1*mu4*q1*(m1 - tau1) - E1*p1*q1 + delta*mu1 - mu1*(-_0 - E1*q1
            - n1*y + r1 - sigma1 - 2*x*(K*u + r1)/K) - mu2*(-n2*y + sigma1)
        ),
        delta*mu2 - mu1*(-n1*x + sigma2) - mu2*(-n2*x + r2 - sigma2 - 2*v*y),
        (
            _1*a*mu1*x - E2*lambda2*mu5*q2*(m2 - tau2) - E2*p2*q2 + delta*mu3 - mu3*(_1*a*beta*x
            - E2*q2 - d - w)
        ),
        c1 + delta*mu4 - lambda1*mu4*(-c1 + q1*x*(m1 - tau1)) + mu1*q1*x - p1*q1*x,
        c2 + delta*mu5 - lambda2*mu5*(-c2 + q2*z*(m2 - tau2)) + mu3*q2*z - p2*q2*z,
    ], mu1, tau1, x, *p)


def switching(t, y, adjoint, control, p):
    """The derivative of the Hamiltonian by each control."""
    mu1, mu2, mu3, mu4, mu5 = np.asarray(adjoint)
    tau1, tau2 = np.asarray(control)
    x, y, z, E1, E2 = np.asarray(y)
    q1, q2, lambda1, lambda2 = p.q1, p.q2, p.lambda1, p.lambda2
    return _vector([-E1*lambda1*mu4*q1*x, -E2*lambda2*mu5*q2*z], mu1, tau1, x, *p)


def _candidates_0(p):
    """Present: no state."""
    return [
        [0, 0, 0, 0, 0]
    ]


def _candidates_1(p):
    """Present: x, y."""
    r1, r2, K, sigma1, sigma2, n1, n2, u = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.u
    v = p.v
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    return [
        [x, y, 0, 0, 0]
        for x in _roots([
            A1*(A1*v - n1*n2),
            -2*A1*A2*v + A1*A3*n1 + A1*n2*sigma2 + A2*n1*n2 - n1**2*sigma1,
            -A1*A3*sigma2 + A2**2*v - A2*A3*n1 - A2*n2*sigma2 + 2*n1*sigma1*sigma2,
            sigma2*(A2*A3 - sigma1*sigma2),
        ])
        for y in _roots([n1*x - sigma2, x*(A1*x - A2)])
    ]


def _candidates_2(p):
    """Present: x, y, z."""
    r1, r2, K, sigma1, sigma2, n1, n2, a = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.a
    b, u, v, beta, d, w = p.b, p.u, p.v, p.beta, p.d, p.w
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    return [
        [x, y, z, 0, 0]
        for x in _roots([A4 - a*beta, A4*b])
        for y in _roots([v, -A3 + n2*x, -sigma1*x])
        for z in _roots([a*x, (b + x)*(A1*x**2 - A2*x + n1*x*y - sigma2*y)])
    ]


def _candidates_3(p):
    """Present: x, y, E1."""
    r1, r2, K, sigma1, sigma2, q1, n1, n2 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.n1, p.n2
    u, v, m1, tau1, c1 = p.u, p.v, p.m1, p.tau1, p.c1
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A5 = m1 - tau1
    return [
        [x, y, 0, E1, 0]
        for x in _roots([A5*q1, -c1])
        for y in _roots([v, -A3 + n2*x, -sigma1*x])
        for E1 in _roots([q1*x, A1*x**2 - A2*x + n1*x*y - sigma2*y])
    ]


def _candidates_4(p):
    """Present: x, y, z, E2."""
    r1, r2, K, sigma1, sigma2, q2, n1, n2 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q2, p.n1, p.n2
    a, b, u, v, beta, d, w, m2, tau2, c2 = p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.m2, p.tau2, p.c2
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A6 = m2 - tau2
    return [
        [x, y, z, 0, E2]
        for z in _roots([A6*q2, -c2])
        for x in _roots([
            A1*(A1*v - n1*n2),
            (
                2*A1**2*b*v - 2*A1*A2*v + A1*A3*n1 - 2*A1*b*n1*n2 + A1*n2*sigma2 + A2*n1*n2
                - n1**2*sigma1
            ),
            (
                A1**2*b**2*v - 4*A1*A2*b*v + 2*A1*A3*b*n1 - A1*A3*sigma2 + 2*A1*a*v*z
                - A1*b**2*n1*n2 + 2*A1*b*n2*sigma2 + A2**2*v - A2*A3*n1 + 2*A2*b*n1*n2
                - A2*n2*sigma2 - a*n1*n2*z - 2*b*n1**2*sigma1 + 2*n1*sigma1*sigma2
            ),
            (
                -2*A1*A2*b**2*v + A1*A3*b**2*n1 - 2*A1*A3*b*sigma2 + 2*A1*a*b*v*z
                + A1*b**2*n2*sigma2 + 2*A2**2*b*v - 2*A2*A3*b*n1 + A2*A3*sigma2 - 2*A2*a*v*z
                + A2*b**2*n1*n2 - 2*A2*b*n2*sigma2 + A3*a*n1*z - a*b*n1*n2*z + a*n2*sigma2*z
                - b**2*n1**2*sigma1 + 4*b*n1*sigma1*sigma2 - sigma1*sigma2**2
            ),
            (
                -A1*A3*b**2*sigma2 + A2**2*b**2*v - A2*A3*b**2*n1 + 2*A2*A3*b*sigma2 - 2*A2*a*b*v*z
                - A2*b**2*n2*sigma2 + A3*a*b*n1*z - A3*a*sigma2*z + a**2*v*z**2 + a*b*n2*sigma2*z
                + 2*b**2*n1*sigma1*sigma2 - 2*b*sigma1*sigma2**2
            ),
            b*sigma2*(A2*A3*b - A3*a*z - b*sigma1*sigma2),
        ])
        for y in _roots([(b + x)*(n1*x - sigma2), x*(A1*b*x + A1*x**2 - A2*b - A2*x + a*z)])
        for E2 in _roots([q2*(b + x), A4*b + A4*x - a*beta*x])
    ]


def _candidates_5(p):
    """Present: x, y, z, E1, E2."""
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, m1, m2 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.m1, p.m2
    tau1, tau2, c1, c2 = p.tau1, p.tau2, p.c1, p.c2
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    return [
        [x, y, z, E1, E2]
        for x in _roots([A5*q1, -c1])
        for z in _roots([A6*q2, -c2])
        for E2 in _roots([q2*(b + x), A4*b + A4*x - a*beta*x])
        for y in _roots([v, -A3 + n2*x, -sigma1*x])
        for E1 in _roots([
            q1*x*(b + x),
            (
                A1*b*x**2 + A1*x**3 - A2*b*x - A2*x**2 + a*x*z + b*n1*x*y - b*sigma2*y + n1*x**2*y
                - sigma2*x*y
            ),
        ])
    ]


def _premises(p):
    """What the derivation took as not zero, and as not negative."""
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, lambda1 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1
    lambda2, m1, m2, tau1, tau2, c1, c2 = p.lambda2, p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    A1 = u + r1/K
    A2 = r1 - sigma1
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _nonzero = [
        lambda2,
        c2,
        lambda1,
        c1,
        b,
        A4,
        sigma2,
        sigma1,
        A1*sigma2 - A2*n1,
        A4*A5*b*q1 + A4*c1 - a*beta*c1,
        (
            A1*A6*b*n1*q2*sigma2 + A1*A6*q2*sigma2**2 - A2*A6*b*n1**2*q2 - A2*A6*n1*q2*sigma2
            + a*c2*n1**2
        ),
        q2,
    ]
    _signed = (
        r1, r2, K, sigma1, sigma2, q1, q2, n1, n2, a, b, u, v, beta, d, w, lambda1, lambda2, m1,
        m2, tau1, tau2, c1, c2
    )
    return _nonzero, _signed


def _residuals(y, p):
    """Zero at an equilibrium."""
    x, y, z, E1, E2 = y
    r1, r2, K, sigma1, sigma2, q1, q2, n1 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1
    n2, a, b, u, v, beta, d, w, lambda1 = p.n2, p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.lambda1
    lambda2, m1, m2, tau1, tau2, c1, c2 = p.lambda2, p.m1, p.m2, p.tau1, p.tau2, p.c1, p.c2
    return [
        -E1*q1*x - a*x*z/(b + x) - n1*x*y + r1*x*(1 - x/K) - sigma1*x + sigma2*y - u*x**2,
        -n2*x*y + sigma1*x - v*y**2 + y*(r2 - sigma2),
        -E2*q2*z + a*beta*x*z/(b + x) - d*z - w*z,
        E1*lambda1*(-c1 + q1*x*(m1 - tau1)),
        E2*lambda2*(-c2 + q2*z*(m2 - tau2)),
    ]


_SEARCHES = [
    _candidates_0,
    _candidates_1,
    _candidates_2,
    _candidates_3,
    _candidates_4,
    _candidates_5,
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
