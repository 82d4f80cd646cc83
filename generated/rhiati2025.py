"""Kernels of the model rhiati2025.

Written by `isocline derive`: change the model, not this file. It needs NumPy alone.
"""

# Prey in a fished and a reserved zone, a predator with a Holling IV response, and two efforts
# (Rhiati, Zine and Louartassi 2025). The paper prints no parameter values: these are not the
# paper's.

import decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

STATES = ("x", "y", "z", "E1", "E2")
CONTROLLED = ("x", "y")
CONTROLS = ("E1",)
INITIAL = (10.0, 10.0, 10.0, 10.0, 10.0)


class Parameters(NamedTuple):
    """The model's values are the defaults."""

    r1: float = 3.0
    r2: float = 2.0
    k: float = 10.0
    sigma1: float = 1.0
    sigma2: float = 1.0
    u: float = 0.1
    v: float = 1.0
    a: float = 3.0
    b: float = 2.0
    beta: float = 0.5
    d: float = 0.2
    w: float = 0.2
    q1: float = 1.0
    q2: float = 1.0
    m1: float = 2.0
    m2: float = 2.0
    tau1: float = 1.0
    tau2: float = 1.0
    c1: float = 1.0
    c2: float = 1.0
    lambda1: float = 1.0
    lambda2: float = 1.0
    p1: float = 2.0
    D: float = 1.0
    delta: float = 0.05


SCENARIOS = {
    'setA': Parameters(),
    'setB': Parameters(
        r1=10.666666666666666,
        r2=9.0,
        k=4.0,
        sigma1=2.0,
        sigma2=2.0,
        u=2.0,
        v=4.0,
        a=10.0,
        b=0.25,
        d=1.0,
        w=1.0,
        c1=4.0,
        lambda1=2.0,
    ),
}


def rhs(t, y, p):
    """dy/dt. The states are the rows of y, and any parameter may be an array."""
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, q2, m1, m2, tau1 = p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2, p.tau1
    tau2, c1, c2, lambda1, lambda2 = p.tau2, p.c1, p.c2, p.lambda1, p.lambda2
    _0 = 1/(b + x**2)
    return _vector([
        -_0*a*x*z - E1*q1*x + r1*x*(1 - x/k) - sigma1*x + sigma2*y - u*x**2,
        sigma1*x - v*y**2 + y*(r2 - sigma2),
        _0*a*beta*x*z - E2*q2*z - d*z - w*z,
        E1*lambda1*(-c1 + q1*x*(m1 - tau1)),
        E2*lambda2*(-c2 + q2*z*(m2 - tau2)),
    ], x, *p)


def jacobian(t, y, p):
    """The entry [i, j] is the derivative of rate i by state j."""
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, q2, m1, m2, tau1 = p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2, p.tau1
    tau2, c1, c2, lambda1, lambda2 = p.tau2, p.c1, p.c2, p.lambda1, p.lambda2
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = b - x**2
    _1 = b + x**2
    _2 = 1/_1**2
    return _matrix([
        [-_0*_2*a*z - 2*A1*x + A2 - E1*q1, sigma2, -a*x/_1, -q1*x, 0],
        [sigma1, A3 - 2*v*y, 0, 0, 0],
        [_0*_2*a*beta*z, 0, -A4 - E2*q2 + a*beta*x/_1, 0, -q2*z],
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
    r1, r2, k, sigma1, sigma2, u, v = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    return _vector([
        A1**2*v,
        -2*A1*A2*v,
        -A1*A3*sigma2 + A2**2*v,
        sigma2*(A2*A3 - sigma1*sigma2),
    ], *p)


def polynomial_x_on_x_y_z(p):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    a, b, beta, d, w = p.a, p.b, p.beta, p.d, p.w
    A4 = d + w
    return _vector([A4, -a*beta, A4*b], *p)


def polynomial_y_on_x_y_z(p, x):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    r2, sigma1, sigma2, v = p.r2, p.sigma1, p.sigma2, p.v
    A3 = r2 - sigma2
    return _vector([-v, A3, sigma1*x], x, *p)


def polynomial_y_on_x_y_E1(p, x):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    r2, sigma1, sigma2, v = p.r2, p.sigma1, p.sigma2, p.v
    A3 = r2 - sigma2
    return _vector([-v, A3, sigma1*x], x, *p)


def polynomial_x_on_x_y_z_E2(p, z):
    """Degree 7: the coefficients from the highest power, up to a common factor."""
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    _0 = A1**2*v
    _1 = 2*A1*A2*v
    _2 = A2**2*v
    _3 = A1*A3*sigma2
    _4 = sigma1*sigma2**2
    _5 = 2*a*v*z
    return _vector([
        _0,
        -_1,
        2*_0*b + _2 - _3,
        -_4 - 4*A1*A2*b*v + 2*A1*a*v*z + A2*A3*sigma2,
        _0*b**2 - _5*A2 + 2*_2*b - 2*_3*b,
        -_1*b**2 - 2*_4*b + 2*A1*a*b*v*z + 2*A2*A3*b*sigma2 - A3*a*sigma2*z,
        -_5*A2*b - _3*b**2 + A2**2*b**2*v + a**2*v*z**2,
        b*sigma2*(A2*A3*b - A3*a*z - b*sigma1*sigma2),
    ], z, *p)


def polynomial_y_on_x_y_z_E1_E2(p, x):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    r2, sigma1, sigma2, v = p.r2, p.sigma1, p.sigma2, p.v
    A3 = r2 - sigma2
    return _vector([-v, A3, sigma1*x], x, *p)


def lyapunov_volterra_on_none(y, star, p, l1=1.0, l2=1.0, l3=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, m1, m2, tau1, tau2 = p.beta, p.d, p.w, p.q1, p.m1, p.m2, p.tau1, p.tau2
    c1, c2, lambda1, lambda2 = p.c1, p.c2, p.lambda1, p.lambda2
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E2*l2/A6
    _1 = a*x/(b + x**2)
    return _vector([
        _0/lambda2 + E1*l3 + l1*y + l2*z + x,
        (
            -_0*c2 + _1*beta*l2*z + A5*E1*l3*lambda1*q1*x + E1*(-c1*l3*lambda1 - q1*x) + x*(-A1*x
            + A2 + l1*sigma1) + y*(A3*l1 - l1*v*y + sigma2) + z*(-_1 - A4*l2)
        ),
    ], x_star, x, l1, l2, l3, *p)


def lyapunov_quadratic_on_none(y, star, p, l1=1.0, l2=1.0, l3=1.0, l4=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, q2, m1, m2, tau1 = p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2, p.tau1
    tau2, c1, c2, lambda1, lambda2 = p.tau2, p.c1, p.c2, p.lambda1, p.lambda2
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E1**2*l3
    _1 = E2**2*l4
    _2 = l1*y**2
    _3 = l2*z**2
    return _vector([
        _0/2 + _1/2 + _2/2 + _3/2 + x**2/2,
        (
            -_0*c1*lambda1 - _1*c2*lambda2 + _2*(A3 - v*y) - _3*A4 + E1*q1*x*(A5*E1*l3*lambda1 - x)
            + E2*q2*z*(A6*E2*l4*lambda2 - l2*z) + a*x*z*(beta*l2*z - x)/(b + x**2) + x**2*(-A1*x
            + A2) + x*y*(l1*sigma1 + sigma2)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def branch_on_none(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, r2, sigma1, sigma2 = p.r1, p.r2, p.sigma1, p.sigma2
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    return _vector([A2*A3 - sigma1*sigma2], x_star, *p)


def hopf_on_none(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, r2, sigma1, sigma2 = p.r1, p.r2, p.sigma1, p.sigma2
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    return _vector([A2 + A3], x_star, *p)


def lyapunov_volterra_on_x_y(y, star, p, l1=1.0, l2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, k, sigma1, sigma2, u, v, a, b = p.r1, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, m1, m2, tau1, tau2 = p.beta, p.d, p.w, p.q1, p.m1, p.m2, p.tau1, p.tau2
    c1, c2, lambda1, lambda2 = p.c1, p.c2, p.lambda1, p.lambda2
    A1 = u + r1/k
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E2*l2/A6
    _1 = 1/(b + x_star**2)
    _2 = a/(b + x**2)
    return _vector([
        (
            _0/lambda2 + l1*(y - y_star*np.log(y/y_star) - y_star) + l2*z + x
            - x_star*np.log(x/x_star) - x_star + E1/(A5*lambda1)
        ),
        (
            -_0*c2 + E1*(q1*x_star - c1/A5) - l1*(y - y_star)**2*(sigma1*x_star/(y*y_star) + v)
            + l2*z*(_1*a*beta*x_star - A4) + z*(x - x_star)*(_2*_1*beta*l2*(b - x*x_star) - _2)
            + (-A1 - sigma2*y_star/(x*x_star))*(x - x_star)**2 + (x - x_star)*(y
            - y_star)*(l1*sigma1/y + sigma2/x)
        ),
    ], x_star, x, l1, l2, *p)


def lyapunov_quadratic_on_x_y(y, star, p, l1=1.0, l2=1.0, l3=1.0, l4=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, q2, m1, m2, tau1 = p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2, p.tau1
    tau2, c1, c2, lambda1, lambda2 = p.tau2, p.c1, p.c2, p.lambda1, p.lambda2
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E1**2*l3
    _1 = E2**2*l4
    _2 = l2*z**2
    _3 = (x - x_star)**2
    _4 = (y - y_star)**2
    _5 = 1/(b + x_star**2)
    _6 = a/(b + x**2)
    return _vector([
        _0/2 + _1/2 + _2/2 + _3/2 + _4*l1/2,
        (
            _0*lambda1*(A5*q1*x_star - c1) - _1*c2*lambda2 + _2*(_5*a*beta*x_star - A4) + _3*(-A1*(x
            + x_star) + A2) + _4*(A3*l1 - l1*v*(y + y_star)) + E1*q1*(x - x_star)*(A5*E1*l3*lambda1
            - x) + E2*q2*z*(A6*E2*l4*lambda2 - l2*z) + z*(x - x_star)*(_5*_6*beta*l2*z*(b
            - x*x_star) - _6*x) + (x - x_star)*(y - y_star)*(l1*sigma1 + sigma2)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def fold_on_x_y(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, k, sigma1, sigma2, u, v = p.r1, p.k, p.sigma1, p.sigma2, p.u, p.v
    A1 = u + r1/k
    A2 = r1 - sigma1
    return _vector([
        -sigma1*sigma2 + (-2*A1*x_star + A2)*(-sigma1*x_star/y_star - v*y_star),
    ], x_star, *p)


def branch_on_x_y(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    a, b, beta, d, w, q1, m1, tau1, c1 = p.a, p.b, p.beta, p.d, p.w, p.q1, p.m1, p.tau1, p.c1
    lambda1 = p.lambda1
    A4 = d + w
    A5 = m1 - tau1
    return _vector([A4 - a*beta*x_star/(b + x_star**2), -lambda1*(A5*q1*x_star - c1)], x_star, *p)


def lyapunov_volterra_on_x_y_z(y, star, p, l1=1.0, l2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, k, sigma1, sigma2, u, v, a, b = p.r1, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, q1, q2, m1, m2, tau1, tau2, c1 = p.beta, p.q1, p.q2, p.m1, p.m2, p.tau1, p.tau2, p.c1
    c2, lambda1, lambda2 = p.c2, p.lambda1, p.lambda2
    A1 = u + r1/k
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = 1/(b + x**2)
    _1 = 1/(b + x_star**2)
    return _vector([
        (
            l1*(y - y_star*np.log(y/y_star) - y_star) + l2*(z - z_star*np.log(z/z_star) - z_star)
            + x - x_star*np.log(x/x_star) - x_star + E2*l2/(A6*lambda2) + E1/(A5*lambda1)
        ),
        (
            E1*(q1*x_star - c1/A5) + E2*l2*(q2*z_star - c2/A6) - l1*(y
            - y_star)**2*(sigma1*x_star/(y*y_star) + v) + (x - x_star)**2*(_1*_0*a*z_star*(x
            + x_star) - A1 - sigma2*y_star/(x*x_star)) + (x - x_star)*(y - y_star)*(l1*sigma1/y
            + sigma2/x) + (x - x_star)*(z - z_star)*(_1*_0*a*beta*l2*(b - x*x_star) - _0*a)
        ),
    ], x_star, x, l1, l2, *p)


def lyapunov_quadratic_on_x_y_z(y, star, p, l1=1.0, l2=1.0, l3=1.0, l4=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, q2, m1, m2, tau1 = p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2, p.tau1
    tau2, c1, c2, lambda1, lambda2 = p.tau2, p.c1, p.c2, p.lambda1, p.lambda2
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E1**2*l3
    _1 = E2**2*l4
    _2 = (x - x_star)**2
    _3 = (y - y_star)**2
    _4 = l2*(z - z_star)**2
    _5 = 1/(b + x_star**2)
    _6 = a/(b + x**2)
    _7 = _6*(b - x*x_star)
    return _vector([
        _0/2 + _1/2 + _2/2 + _3*l1/2 + _4/2,
        (
            _0*lambda1*(A5*q1*x_star - c1) + _1*lambda2*(A6*q2*z_star - c2) + _2*(-_7*_5*z_star
            - A1*(x + x_star) + A2) + _3*(A3*l1 - l1*v*(y + y_star)) + _4*(_5*a*beta*x_star - A4)
            + E1*q1*(x - x_star)*(A5*E1*l3*lambda1 - x) + E2*q2*(z - z_star)*(A6*E2*l4*lambda2
            - l2*z) + (x - x_star)*(y - y_star)*(l1*sigma1 + sigma2) + (x - x_star)*(z
            - z_star)*(-_6*x + _7*_5*beta*l2*z)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def fold_on_x_y_z(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    a, b, beta, d, w = p.a, p.b, p.beta, p.d, p.w
    A4 = d + w
    return _vector([4*A4**2*b - a**2*beta**2], x_star, *p)


def branch_on_x_y_z(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    a, b, beta, d, w, q1, q2, m1, m2 = p.a, p.b, p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2
    tau1, tau2, c1, c2, lambda2 = p.tau1, p.tau2, p.c1, p.c2, p.lambda2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    return _vector([
        A4*A5**2*b*q1**2 + A4*c1**2 - A5*a*beta*c1*q1,
        -lambda2*(A6*q2*z_star - c2),
    ], x_star, *p)


def hopf_on_x_y_z(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, k, sigma1, sigma2, u, v, a, b = p.r1, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta = p.beta
    A1 = u + r1/k
    A2 = r1 - sigma1
    _0 = sigma1*x_star/y_star + v*y_star
    _1 = b - x_star**2
    _2 = b + x_star**2
    _3 = _1*a**2*beta*x_star*z_star/_2**3
    _4 = 2*A1*x_star
    _5 = -_1*a*z_star/_2**2
    return _vector([
        -_0*_3 + (-_0*(-_4 + _5 + A2) + _3 - sigma1*sigma2)*(_0 + _4 - _5 - A2),
    ], x_star, *p)


def lyapunov_volterra_on_x_y_E1(y, star, p, l1=1.0, l2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, k, sigma1, sigma2, u, v, a, b = p.r1, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, m1, m2, tau1, tau2, c2 = p.beta, p.d, p.w, p.m1, p.m2, p.tau1, p.tau2, p.c2
    lambda1, lambda2 = p.lambda1, p.lambda2
    A1 = u + r1/k
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E2*l2/A6
    _1 = 1/(b + x_star**2)
    _2 = a/(b + x**2)
    return _vector([
        (
            _0/lambda2 + l1*(y - y_star*np.log(y/y_star) - y_star) + l2*z + x
            - x_star*np.log(x/x_star) - x_star + (E1 - E1_star*np.log(E1/E1_star)
            - E1_star)/(A5*lambda1)
        ),
        (
            -_0*c2 - l1*(y - y_star)**2*(sigma1*x_star/(y*y_star) + v) + l2*z*(_1*a*beta*x_star
            - A4) + z*(x - x_star)*(_1*_2*beta*l2*(b - x*x_star) - _2) + (-A1
            - sigma2*y_star/(x*x_star))*(x - x_star)**2 + (x - x_star)*(y - y_star)*(l1*sigma1/y
            + sigma2/x)
        ),
    ], x_star, x, l1, l2, *p)


def lyapunov_quadratic_on_x_y_E1(y, star, p, l1=1.0, l2=1.0, l3=1.0, l4=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, q2, m1, m2, tau1 = p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2, p.tau1
    tau2, c1, c2, lambda1, lambda2 = p.tau2, p.c1, p.c2, p.lambda1, p.lambda2
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E2**2*l4
    _1 = l2*z**2
    _2 = (x - x_star)**2
    _3 = (y - y_star)**2
    _4 = l3*(E1 - E1_star)**2
    _5 = 1/(b + x_star**2)
    _6 = a/(b + x**2)
    return _vector([
        _0/2 + _1/2 + _2/2 + _3*l1/2 + _4/2,
        (
            -_0*c2*lambda2 + _1*(_5*a*beta*x_star - A4) + _2*(-A1*(x + x_star) + A2 - E1_star*q1)
            + _3*(A3*l1 - l1*v*(y + y_star)) + _4*lambda1*(A5*q1*x_star - c1)
            + E2*q2*z*(A6*E2*l4*lambda2 - l2*z) + q1*(E1 - E1_star)*(x - x_star)*(A5*E1*l3*lambda1
            - x) + z*(x - x_star)*(_6*_5*beta*l2*z*(b - x*x_star) - _6*x) + (x - x_star)*(y
            - y_star)*(l1*sigma1 + sigma2)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def branch_on_x_y_E1(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    a, b, beta, d, w, q1, m1, tau1, c1 = p.a, p.b, p.beta, p.d, p.w, p.q1, p.m1, p.tau1, p.c1
    A4 = d + w
    A5 = m1 - tau1
    return _vector([A4*A5**2*b*q1**2 + A4*c1**2 - A5*a*beta*c1*q1], x_star, *p)


def lyapunov_volterra_on_x_y_z_E2(y, star, p, l1=1.0, l2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, k, sigma1, sigma2, u, v, a, b = p.r1, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, q1, m1, m2, tau1, tau2, c1 = p.beta, p.q1, p.m1, p.m2, p.tau1, p.tau2, p.c1
    lambda1, lambda2 = p.lambda1, p.lambda2
    A1 = u + r1/k
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = 1/(b + x**2)
    _1 = 1/(b + x_star**2)
    return _vector([
        (
            l1*(y - y_star*np.log(y/y_star) - y_star) + l2*(z - z_star*np.log(z/z_star) - z_star)
            + x - x_star*np.log(x/x_star) - x_star + l2*(E2 - E2_star*np.log(E2/E2_star)
            - E2_star)/(A6*lambda2) + E1/(A5*lambda1)
        ),
        (
            E1*(q1*x_star - c1/A5) - l1*(y - y_star)**2*(sigma1*x_star/(y*y_star) + v) + (x
            - x_star)**2*(_0*_1*a*z_star*(x + x_star) - A1 - sigma2*y_star/(x*x_star)) + (x
            - x_star)*(y - y_star)*(l1*sigma1/y + sigma2/x) + (x - x_star)*(z
            - z_star)*(_0*_1*a*beta*l2*(b - x*x_star) - _0*a)
        ),
    ], x_star, x, l1, l2, *p)


def lyapunov_quadratic_on_x_y_z_E2(y, star, p, l1=1.0, l2=1.0, l3=1.0, l4=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, q2, m1, m2, tau1 = p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2, p.tau1
    tau2, c1, c2, lambda1, lambda2 = p.tau2, p.c1, p.c2, p.lambda1, p.lambda2
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = E1**2*l3
    _1 = (x - x_star)**2
    _2 = (y - y_star)**2
    _3 = l2*(z - z_star)**2
    _4 = l4*(E2 - E2_star)**2
    _5 = 1/(b + x_star**2)
    _6 = a/(b + x**2)
    _7 = _6*(b - x*x_star)
    return _vector([
        _0/2 + _1/2 + _2*l1/2 + _3/2 + _4/2,
        (
            _0*lambda1*(A5*q1*x_star - c1) + _1*(-_5*_7*z_star - A1*(x + x_star) + A2) + _2*(A3*l1
            - l1*v*(y + y_star)) + _3*(_5*a*beta*x_star - A4 - E2_star*q2)
            + _4*lambda2*(A6*q2*z_star - c2) + E1*q1*(x - x_star)*(A5*E1*l3*lambda1 - x) + q2*(E2
            - E2_star)*(z - z_star)*(A6*E2*l4*lambda2 - l2*z) + (x - x_star)*(y
            - y_star)*(l1*sigma1 + sigma2) + (x - x_star)*(z - z_star)*(_5*_7*beta*l2*z - _6*x)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def fold_on_x_y_z_E2(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, k, sigma1, sigma2, u, v, a, b, q2 = p.r1, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b, p.q2
    c2, lambda2 = p.c2, p.lambda2
    A1 = u + r1/k
    A2 = r1 - sigma1
    return _vector([
        (
            -E2_star*c2*lambda2*q2*sigma1*sigma2 + E2_star*c2*lambda2*q2*(-sigma1*x_star/y_star
            - v*y_star)*(-2*A1*x_star + A2 + a*z_star*(-b + x_star**2)/(b + x_star**2)**2)
        ),
    ], x_star, *p)


def branch_on_x_y_z_E2(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    q1, m1, tau1, c1, lambda1 = p.q1, p.m1, p.tau1, p.c1, p.lambda1
    A5 = m1 - tau1
    return _vector([-lambda1*(A5*q1*x_star - c1)], x_star, *p)


def hopf_on_x_y_z_E2(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, k, sigma1, sigma2, u, v, a, b = p.r1, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, q2, c2, lambda2 = p.beta, p.q2, p.c2, p.lambda2
    A1 = u + r1/k
    A2 = r1 - sigma1
    _0 = sigma1*x_star/y_star + v*y_star
    _1 = E2_star*c2*lambda2*q2
    _2 = 2*A1*x_star
    _3 = b - x_star**2
    _4 = b + x_star**2
    _5 = -_3*a*z_star/_4**2
    _6 = -_2 + _5 + A2
    _7 = _3*a**2*beta*x_star*z_star/_4**3
    _8 = _0*_1 + _0*_7 - _1*_6
    _9 = _0 + _2 - _5 - A2
    return _vector([
        (
            -_8**2 + _8*_9*(-_0*_6 + _1 + _7 - sigma1*sigma2) - _9**2*(-_0*_6*E2_star*c2*lambda2*q2
            - _1*sigma1*sigma2)
        ),
    ], x_star, *p)


def lyapunov_volterra_on_x_y_z_E1_E2(y, star, p, l1=1.0, l2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, k, sigma1, sigma2, u, v, a, b = p.r1, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, m1, m2, tau1, tau2, lambda1 = p.beta, p.m1, p.m2, p.tau1, p.tau2, p.lambda1
    lambda2 = p.lambda2
    A1 = u + r1/k
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = 1/(b + x**2)
    _1 = 1/(b + x_star**2)
    return _vector([
        (
            l1*(y - y_star*np.log(y/y_star) - y_star) + l2*(z - z_star*np.log(z/z_star) - z_star)
            + x - x_star*np.log(x/x_star) - x_star + l2*(E2 - E2_star*np.log(E2/E2_star)
            - E2_star)/(A6*lambda2) + (E1 - E1_star*np.log(E1/E1_star) - E1_star)/(A5*lambda1)
        ),
        (
            -l1*(y - y_star)**2*(sigma1*x_star/(y*y_star) + v) + (x - x_star)**2*(_0*_1*a*z_star*(x
            + x_star) - A1 - sigma2*y_star/(x*x_star)) + (x - x_star)*(y - y_star)*(l1*sigma1/y
            + sigma2/x) + (x - x_star)*(z - z_star)*(_0*_1*a*beta*l2*(b - x*x_star) - _0*a)
        ),
    ], x_star, x, l1, l2, *p)


def lyapunov_quadratic_on_x_y_z_E1_E2(y, star, p, l1=1.0, l2=1.0, l3=1.0, l4=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    x, y, z, E1, E2 = np.asarray(y)
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, q2, m1, m2, tau1 = p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2, p.tau1
    tau2, c1, c2, lambda1, lambda2 = p.tau2, p.c1, p.c2, p.lambda1, p.lambda2
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    _0 = (x - x_star)**2
    _1 = (y - y_star)**2
    _2 = l2*(z - z_star)**2
    _3 = l3*(E1 - E1_star)**2
    _4 = l4*(E2 - E2_star)**2
    _5 = 1/(b + x_star**2)
    _6 = a/(b + x**2)
    _7 = _6*(b - x*x_star)
    return _vector([
        _0/2 + _1*l1/2 + _2/2 + _3/2 + _4/2,
        (
            _0*(-_5*_7*z_star - A1*(x + x_star) + A2 - E1_star*q1) + _1*(A3*l1 - l1*v*(y + y_star))
            + _2*(_5*a*beta*x_star - A4 - E2_star*q2) + _3*lambda1*(A5*q1*x_star - c1)
            + _4*lambda2*(A6*q2*z_star - c2) + q1*(E1 - E1_star)*(x - x_star)*(A5*E1*l3*lambda1
            - x) + q2*(E2 - E2_star)*(z - z_star)*(A6*E2*l4*lambda2 - l2*z) + (x - x_star)*(y
            - y_star)*(l1*sigma1 + sigma2) + (x - x_star)*(z - z_star)*(_5*_7*beta*l2*z - _6*x)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def hopf_on_x_y_z_E1_E2(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, k, sigma1, sigma2, u, v, a, b = p.r1, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, q1, q2, c1, c2, lambda1, lambda2 = p.beta, p.q1, p.q2, p.c1, p.c2, p.lambda1, p.lambda2
    A1 = u + r1/k
    _0 = sigma1*x_star/y_star + v*y_star
    _1 = b + x_star**2
    _2 = A1*x_star + sigma2*y_star/x_star - 2*a*x_star**2*z_star/_1**2
    _3 = E2_star*c2*lambda2*q2
    _4 = E1_star*c1*lambda1*q1
    _5 = _0*_2*_3 + _3*_4 - _3*sigma1*sigma2
    _6 = -_0*_4
    _7 = a**2*beta*x_star*z_star*(b - x_star**2)/_1**3
    _8 = _0*_2 + _7 + _3 + _4 - sigma1*sigma2
    _9 = _0*_7 + _0*_3 - _6 + _2*_3
    return _vector([
        (
            -_0**2*E1_star**2*E2_star**2*c1**2*c2**2*lambda1**2*lambda2**2*q1**2*q2**2
            - _8**2*_0*E1_star*E2_star*c1*c2*lambda1*lambda2*q1*q2*(_0 + _2) - _5**2*(_0 + _2)**2
            - 2*_5*_6*_3*(_0 + _2) + _5*_8*_9*(_0 + _2) - _9**2*_5 - _6*_8*_9*_3
        ),
    ], x_star, *p)


def hamiltonian(t, y, adjoint, control, p):
    """In current values; y holds CONTROLLED, and control holds CONTROLS."""
    mu1, mu2 = np.asarray(adjoint)
    E1, = np.asarray(control)
    x, y = np.asarray(y)
    r1, r2, k, sigma1, sigma2, u, v, q1 = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.q1
    p1, D = p.p1, p.D
    return _vector([
        (
            E1*(-D + p1*q1*x) + mu1*(-E1*q1*x + r1*x*(1 - x/k) - sigma1*x + sigma2*y - u*x**2)
            + mu2*(sigma1*x - v*y**2 + y*(r2 - sigma2))
        ),
    ], mu1, E1, x, *p)[0]


def adjoint_rhs(t, y, adjoint, control, p):
    """The rates of the current-value adjoints."""
    mu1, mu2 = np.asarray(adjoint)
    E1, = np.asarray(control)
    x, y = np.asarray(y)
    r1, r2, k, sigma1, sigma2, u, v, q1 = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.q1
    p1, delta = p.p1, p.delta
    return _vector([
        -E1*p1*q1 + delta*mu1 - mu1*(-E1*q1 + r1 - sigma1 - 2*x*(k*u + r1)/k) - mu2*sigma1,
        delta*mu2 - mu1*sigma2 - mu2*(r2 - sigma2 - 2*v*y),
    ], mu1, E1, x, *p)


def switching(t, y, adjoint, control, p):
    """The derivative of the Hamiltonian by each control."""
    mu1, mu2 = np.asarray(adjoint)
    E1, = np.asarray(control)
    x, y = np.asarray(y)
    q1, p1, D = p.q1, p.p1, p.D
    return _vector([-D - mu1*q1*x + p1*q1*x], mu1, E1, x, *p)


def _candidates_0(p):
    """Present: no state."""
    return [
        [0, 0, 0, 0, 0]
    ]


def _candidates_1(p):
    """Present: x, y."""
    r1, r2, k, sigma1, sigma2, u, v = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    return [
        [x, y, 0, 0, 0]
        for x in _roots([
            A1**2*v,
            -2*A1*A2*v,
            -A1*A3*sigma2 + A2**2*v,
            sigma2*(A2*A3 - sigma1*sigma2),
        ])
        for y in _roots([-sigma2, x*(A1*x - A2)])
    ]


def _candidates_2(p):
    """Present: x, y, z."""
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w = p.beta, p.d, p.w
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    return [
        [x, y, z, 0, 0]
        for x in _roots([A4, -a*beta, A4*b])
        for y in _roots([-v, A3, sigma1*x])
        for z in _roots([a*x, (b + x**2)*(A1*x**2 - A2*x - sigma2*y)])
    ]


def _candidates_3(p):
    """Present: x, y, E1."""
    r1, r2, k, sigma1, sigma2, u, v, q1 = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.q1
    m1, tau1, c1 = p.m1, p.tau1, p.c1
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A5 = m1 - tau1
    return [
        [x, y, 0, E1, 0]
        for x in _roots([A5*q1, -c1])
        for y in _roots([-v, A3, sigma1*x])
        for E1 in _roots([q1*x, A1*x**2 - A2*x - sigma2*y])
    ]


def _candidates_4(p):
    """Present: x, y, z, E2."""
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q2, m2, tau2, c2 = p.beta, p.d, p.w, p.q2, p.m2, p.tau2, p.c2
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A6 = m2 - tau2
    return [
        [x, y, z, 0, E2]
        for z in _roots([A6*q2, -c2])
        for x in _roots([
            A1**2*v,
            -2*A1*A2*v,
            2*A1**2*b*v - A1*A3*sigma2 + A2**2*v,
            -4*A1*A2*b*v + 2*A1*a*v*z + A2*A3*sigma2 - sigma1*sigma2**2,
            A1**2*b**2*v - 2*A1*A3*b*sigma2 + 2*A2**2*b*v - 2*A2*a*v*z,
            (
                -2*A1*A2*b**2*v + 2*A1*a*b*v*z + 2*A2*A3*b*sigma2 - A3*a*sigma2*z
                - 2*b*sigma1*sigma2**2
            ),
            -A1*A3*b**2*sigma2 + A2**2*b**2*v - 2*A2*a*b*v*z + a**2*v*z**2,
            b*sigma2*(A2*A3*b - A3*a*z - b*sigma1*sigma2),
        ])
        for y in _roots([-sigma2*(b + x**2), x*(A1*b*x + A1*x**3 - A2*b - A2*x**2 + a*z)])
        for E2 in _roots([q2*(b + x**2), A4*b + A4*x**2 - a*beta*x])
    ]


def _candidates_5(p):
    """Present: x, y, z, E1, E2."""
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, q2, m1, m2, tau1 = p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2, p.tau1
    tau2, c1, c2 = p.tau2, p.c1, p.c2
    A1 = u + r1/k
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    return [
        [x, y, z, E1, E2]
        for x in _roots([A5*q1, -c1])
        for z in _roots([A6*q2, -c2])
        for E2 in _roots([q2*(b + x**2), A4*b + A4*x**2 - a*beta*x])
        for y in _roots([-v, A3, sigma1*x])
        for E1 in _roots([
            q1*x*(b + x**2),
            A1*b*x**2 + A1*x**4 - A2*b*x - A2*x**3 + a*x*z - b*sigma2*y - sigma2*x**2*y,
        ])
    ]


def _premises(p):
    """What the derivation took as not zero, and as not negative."""
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, q2, m1, m2, tau1 = p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2, p.tau1
    tau2, c1, c2, lambda1, lambda2 = p.tau2, p.c1, p.c2, p.lambda1, p.lambda2
    A4 = d + w
    A5 = m1 - tau1
    _nonzero = [
        lambda2,
        c2,
        lambda1,
        c1,
        b,
        A4,
        sigma2,
        sigma1,
        A4*A5**2*b*q1**2 + A4*c1**2 - A5*a*beta*c1*q1,
        q2,
    ]
    _signed = (
        r1, r2, k, sigma1, sigma2, u, v, a, b, beta, d, w, q1, q2, m1, m2, tau1, tau2, c1, c2,
        lambda1, lambda2
    )
    return _nonzero, _signed


def _residuals(y, p):
    """Zero at an equilibrium."""
    x, y, z, E1, E2 = y
    r1, r2, k, sigma1, sigma2, u, v, a, b = p.r1, p.r2, p.k, p.sigma1, p.sigma2, p.u, p.v, p.a, p.b
    beta, d, w, q1, q2, m1, m2, tau1 = p.beta, p.d, p.w, p.q1, p.q2, p.m1, p.m2, p.tau1
    tau2, c1, c2, lambda1, lambda2 = p.tau2, p.c1, p.c2, p.lambda1, p.lambda2
    return [
        -E1*q1*x - a*x*z/(b + x**2) + r1*x*(1 - x/k) - sigma1*x + sigma2*y - u*x**2,
        sigma1*x - v*y**2 + y*(r2 - sigma2),
        -E2*q2*z + a*beta*x*z/(b + x**2) - d*z - w*z,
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
