"""Kernels of the model lemnaouar2019.

Written by `isocline derive`: change the model, not this file. It needs NumPy alone.
"""

# Competing prey in a fished and a reserved zone, a predator with a Holling II response, and two
# taxed efforts (Lemnaouar, Khalfaoui, Louartassi and Tolaimate 2019). The values are those of
# Figure 1, except p1, p2 and delta, for which the paper prints none.

import decimal
import math
import warnings
from fractions import Fraction
from itertools import pairwise
from struct import Struct
from typing import NamedTuple

import numpy as np
from numpy import asarray, empty  # by name: a look-up in np slows a small kernel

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


def rates(t, y, p):
    """dy/dt as a tuple, in plain arithmetic: `numba.njit` compiles it."""
    x, y, z, E1, E2 = y
    (
        r1, r2, K, sigma1, sigma2, q1, q2, n1, n2, a, b, u, v, beta, d, w, lambda1, lambda2, m1,
        m2, tau1, tau2, c1, c2, p1, p2, delta
    ) = p
    product_x = sigma1*x
    product_x_y = x*y
    inverse_x = 1/(b + x)
    return (
        sigma2*y - n1*product_x_y - product_x + x*(r1*(1.0 - x/K) - q1*E1 - a*inverse_x*z - u*x),
        product_x - n2*product_x_y + y*(r2 - sigma2 - v*y),
        z*(-d - w - q2*E2 + a*beta*inverse_x*x),
        lambda1*E1*(q1*(m1 - tau1)*x - c1),
        lambda2*E2*(q2*(m2 - tau2)*z - c2),
    )


def rhs(t, y, p):
    """dy/dt. The states are the rows of y, and any parameter may be an array."""
    return _evaluate(rates, 0.0, y, p, _VECTOR)


def _jacobian(t, y, p):
    """Row by row."""
    x, y, z, E1, E2 = y
    (
        r1, r2, K, sigma1, sigma2, q1, q2, n1, n2, a, b, u, v, beta, d, w, lambda1, lambda2, m1,
        m2, tau1, tau2, c1, c2, p1, p2, delta
    ) = p
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A5 = m1 - tau1
    A6 = m2 - tau2
    product_E1 = q1*E1
    sum_x = b + x
    ratio_x_z = a*b*z/sum_x**2
    product_x = q1*x
    product_E2 = q2*E2
    product_z = q2*z
    return (
        A2 - 2*A1*x - n1*y - product_E1 - ratio_x_z, sigma2 - n1*x, -a*x/sum_x, -product_x, 0.0,
        sigma1 - n2*y, A3 - n2*x - 2*v*y, 0.0, 0.0, 0.0,
        beta*ratio_x_z, 0.0, a*beta*x/sum_x - A4 - product_E2, 0.0, -product_z,
        A5*lambda1*product_E1, 0.0, 0.0, lambda1*(A5*product_x - c1), 0.0,
        0.0, 0.0, A6*lambda2*product_E2, 0.0, lambda2*(A6*product_z - c2),
    )


def jacobian(t, y, p):
    """The entry [i, j] is the derivative of rate i by state j."""
    return _evaluate(_jacobian, 0.0, y, p, _MATRIX)


def _charpoly(t, y, p):
    """1, a1, a2, ... in the Jacobian's entries."""
    (
        J_11, J_12, J_13, J_14, _, J_21, J_22, _, _, _, J_31, _, J_33, _, J_35, J_41, _, _, J_44,
        _, _, _, J_53, _, J_55
    ) = _jacobian(t, y, p)
    return (
        1,
        -J_11 - J_22 - J_33 - J_44 - J_55,
        (
            J_11*(J_22 + J_33 + J_44 + J_55) - J_12*J_21 - J_13*J_31 - J_14*J_41 + J_22*(J_33 + J_44
            + J_55) + J_33*(J_44 + J_55) - J_35*J_53 + J_44*J_55
        ),
        (
            J_11*J_35*J_53 + J_22*(J_11*(-J_33 - J_44 - J_55) + J_13*J_31 + J_14*J_41 + J_33*(-J_44
            - J_55) + J_35*J_53 - J_44*J_55) + J_33*(J_12*J_21 + J_14*J_41) + J_44*(J_11*(-J_33
            - J_55) + J_12*J_21 + J_13*J_31 - J_33*J_55 + J_35*J_53) + J_55*(-J_11*J_33 + J_12*J_21
            + J_13*J_31 + J_14*J_41)
        ),
        (
            J_12*J_21*(-J_33*J_55 + J_35*J_53) + J_14*J_41*(-J_33*J_55 + J_35*J_53)
            + J_22*(-J_11*J_35*J_53 - J_14*J_33*J_41 + J_44*(J_11*(J_33 + J_55) - J_13*J_31
            + J_33*J_55 - J_35*J_53) + J_55*(J_11*J_33 - J_13*J_31 - J_14*J_41))
            + J_44*(-J_11*J_35*J_53 - J_12*J_21*J_33 + J_55*(J_11*J_33 - J_12*J_21 - J_13*J_31))
        ),
        (
            J_12*J_21*J_44*(J_33*J_55 - J_35*J_53) + J_22*(J_14*J_41*(J_33*J_55 - J_35*J_53)
            + J_44*(J_11*(-J_33*J_55 + J_35*J_53) + J_13*J_31*J_55))
        ),
    )


def charpoly(y, p, t=0.0):
    """The coefficients of det(sI - J), from the leading 1."""
    return _evaluate(_charpoly, 0.0, y, p, _POLYNOMIAL)


def _hurwitz(t, y, p):
    """Delta_1, Delta_2, ... in the coefficients."""
    _, a1, a2, a3, a4, a5 = _charpoly(t, y, p)
    return (
        a1,
        a1*a2 - a3,
        a1*(-a1*a4 + a2*a3 + a5) - a3**2,
        a1*(-a2**2*a5 + a4*(-a1*a4 + a2*a3 + 2*a5)) + a3*(a2*a5 - a3*a4) - a5**2,
        a5*(-a1**2*a4**2 - a1*a2**2*a5 + a1*a2*a3*a4 + 2*a1*a4*a5 + a2*a3*a5 - a3**2*a4 - a5**2),
    )


def hurwitz(y, p, t=0.0):
    """The Hurwitz determinants: all are positive if and only if the Jacobian is stable."""
    return _evaluate(_hurwitz, 0.0, y, p, _VECTOR)


def equilibria(p):
    """The feasible equilibria, as an array (count, states).

    At parameters where the general formulas do not apply, this raises a ValueError.
    With arrays in p the shape is (count, states, *shape), padded with NaN. A degenerate set of
    parameters is then all NaN, and a RuntimeWarning says where.
    """
    return _equilibria(p)


def polynomial_x_on_x_y(p):
    """Degree 3: the coefficients from the highest power, up to a common factor."""
    r1, r2, K, sigma1, sigma2, n1, n2, u = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.u
    v = p.v
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    return _vector([
        A1*(A1*v - n1*n2),
        A1*A3*n1 - 2*A1*A2*v + A1*n2*sigma2 + A2*n1*n2 - n1**2*sigma1,
        A2**2*v - A1*A3*sigma2 - A2*A3*n1 - A2*n2*sigma2 + 2*n1*sigma1*sigma2,
        sigma2*(A2*A3 - sigma1*sigma2),
    ], *p)


def polynomial_y_on_x_y_z(p, x):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    r2, sigma1, sigma2, n2, v = p.r2, p.sigma1, p.sigma2, p.n2, p.v
    A3 = r2 - sigma2
    return _vector([v, n2*x - A3, -sigma1*x], x, *p)


def polynomial_y_on_x_y_E1(p, x):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    r2, sigma1, sigma2, n2, v = p.r2, p.sigma1, p.sigma2, p.n2, p.v
    A3 = r2 - sigma2
    return _vector([v, n2*x - A3, -sigma1*x], x, *p)


def polynomial_x_on_x_y_z_E2(p, z):
    """Degree 5: the coefficients from the highest power, up to a common factor."""
    r1, r2, K, sigma1, sigma2, n1, n2, a = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.a
    b, u, v = p.b, p.u, p.v
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    constant = A1*A3*n1
    constant_2 = A1*n2*sigma2
    constant_3 = A2*n1*n2
    constant_4 = A1*A2*v
    constant_5 = n1**2*sigma1
    constant_6 = A1*n1*n2
    constant_7 = A1**2*v
    constant_8 = A2**2*v
    constant_9 = A1*A3*sigma2
    constant_10 = A2*A3*n1
    constant_11 = A2*n2*sigma2
    product_z = a*z
    product_z_2 = 2*product_z
    product_z_3 = n1*n2*product_z
    product_z_4 = A3*product_z
    constant_12 = sigma1*sigma2**2
    constant_13 = b*sigma1*sigma2
    product_z_5 = 2*b*product_z
    return _vector([
        A1*(A1*v - n1*n2),
        (
            2*b*constant_7 - 2*b*constant_6 + constant + constant_2 + constant_3 - 2*constant_4
            - constant_5
        ),
        (
            b**2*constant_7 - b**2*constant_6 + 2*b*constant + 2*b*constant_2 + 2*b*constant_3
            - 4*b*constant_4 - 2*b*constant_5 - constant_10 - constant_11 + constant_8 - constant_9
            + 2*n1*sigma1*sigma2 + A1*v*product_z_2 - product_z_3
        ),
        (
            A2*A3*sigma2 + b**2*constant + b**2*constant_2 + b**2*constant_3 - 2*b**2*constant_4
            - b**2*constant_5 - 2*b*constant_10 - 2*b*constant_11 + 2*b*constant_8 - 2*b*constant_9
            - constant_12 + 4*constant_13*n1 + A1*v*product_z_5 - A2*v*product_z_2 - b*product_z_3
            + n1*product_z_4 + n2*sigma2*product_z
        ),
        (
            A2**2*b**2*v + 2*A2*A3*b*sigma2 - b**2*constant_10 - b**2*constant_11 - b**2*constant_9
            + 2*b**2*n1*sigma1*sigma2 - 2*b*constant_12 - A2*v*product_z_5 + A3*a*b*n1*z
            + a**2*v*z**2 + a*b*n2*sigma2*z - sigma2*product_z_4
        ),
        b*sigma2*(A2*A3*b - constant_13 - product_z_4),
    ], z, *p)


def polynomial_y_on_x_y_z_E1_E2(p, x):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    r2, sigma1, sigma2, n2, v = p.r2, p.sigma1, p.sigma2, p.n2, p.v
    A3 = r2 - sigma2
    return _vector([v, n2*x - A3, -sigma1*x], x, *p)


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
    ratio_x_star = (b + x_star)/(b*beta)
    ratio_x_star_E2 = E2*ratio_x_star/A6
    sum_x_star_x = x - x_star
    sum_y_star_y = y - y_star
    return _vector([
        (
            l1*(y - y_star*np.log(y/y_star) - y_star) + ratio_x_star*z + sum_x_star_x
            - x_star*np.log(x/x_star) + ratio_x_star_E2/lambda2 + E1/(A5*lambda1)
        ),
        (
            E1*(q1*x_star - c1/A5) - c2*ratio_x_star_E2 - l1*sum_y_star_y**2*(v
            + sigma1*x_star/(y*y_star)) + sum_x_star_x**2*(-A1 - sigma2*y_star/(x*x_star))
            + sum_x_star_x*sum_y_star_y*(sigma1*l1/y - n1 - n2*l1 + sigma2/x) + z*((a
            - A4/beta)/b*x_star - A4/beta)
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
    product_l3_E1 = E1**2*l3
    product_l4_E2 = E2**2*l4
    product_l2_z = l2*z**2
    sum_x_star_x = x - x_star
    sum_x_star_x_squared = sum_x_star_x**2
    sum_y_star_y = y - y_star
    product_l1_y_star_y = l1*sum_y_star_y**2
    product_l2_z_2 = l2*z
    inverse_x_star = 1/(b + x_star)
    return _vector([
        (
            product_l1_y_star_y/2 + product_l2_z/2 + product_l3_E1/2 + product_l4_E2/2
            + sum_x_star_x_squared/2
        ),
        (
            q1*E1*sum_x_star_x*(A5*lambda1*E1*l3 - x) + q2*E2*z*(A6*lambda2*E2*l4 - product_l2_z_2)
            + a*sum_x_star_x*z*(b*beta*inverse_x_star*product_l2_z_2 - x)/(b + x)
            - c2*lambda2*product_l4_E2 + lambda1*product_l3_E1*(A5*q1*x_star - c1)
            + product_l1_y_star_y*(A3 - n2*x_star - v*y - v*y_star)
            + product_l2_z*(a*beta*inverse_x_star*x_star - A4) + sum_x_star_x*sum_y_star_y*(sigma2
            - n2*l1*y + sigma1*l1 - n1*x) + sum_x_star_x_squared*(A2 - A1*(x + x_star) - n1*y_star)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def fold_on_x_y(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, K, sigma1, sigma2, n1, n2, u, v = p.r1, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.u, p.v
    A1 = u + r1/K
    return _vector([
        (
            (-A1*x_star - sigma2*y_star/x_star)*(-sigma1*x_star/y_star - v*y_star) - (sigma2
            - n1*x_star)*(sigma1 - n2*y_star)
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
    sum_x_star = b + x_star
    ratio_x_star = sum_x_star/(b*beta)
    ratio_x_star_E2 = E2*ratio_x_star/A6
    sum_x_star_x = x - x_star
    sum_y_star_y = y - y_star
    return _vector([
        (
            l1*(y - y_star*np.log(y/y_star) - y_star) + ratio_x_star*(z - z_star*np.log(z/z_star)
            - z_star) + sum_x_star_x - x_star*np.log(x/x_star) + ratio_x_star_E2/lambda2
            + E1/(A5*lambda1)
        ),
        (
            E1*(q1*x_star - c1/A5) - l1*sum_y_star_y**2*(v + sigma1*x_star/(y*y_star))
            + ratio_x_star_E2*(A6*q2*z_star - c2) + sum_x_star_x**2*(a*z_star/(sum_x_star*(b + x))
            - A1 - sigma2*y_star/(x*x_star)) + sum_x_star_x*sum_y_star_y*(sigma1*l1/y - n1 - n2*l1
            + sigma2/x)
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
    product_l3_E1 = E1**2*l3
    product_l4_E2 = E2**2*l4
    sum_x_star_x = x - x_star
    sum_x_star_x_squared = sum_x_star_x**2
    sum_y_star_y = y - y_star
    product_l1_y_star_y = l1*sum_y_star_y**2
    sum_z_star_z = z - z_star
    product_l2_z_star_z = l2*sum_z_star_z**2
    product_l2_z = l2*z
    inverse_x_star = 1/(b + x_star)
    inverse_x = 1/(b + x)
    return _vector([
        (
            product_l1_y_star_y/2 + product_l2_z_star_z/2 + product_l3_E1/2 + product_l4_E2/2
            + sum_x_star_x_squared/2
        ),
        (
            q1*E1*sum_x_star_x*(A5*lambda1*E1*l3 - x) + q2*E2*sum_z_star_z*(A6*lambda2*E2*l4
            - product_l2_z)
            + a*inverse_x*sum_x_star_x*sum_z_star_z*(b*beta*inverse_x_star*product_l2_z - x)
            + lambda1*product_l3_E1*(A5*q1*x_star - c1) + lambda2*product_l4_E2*(A6*q2*z_star - c2)
            + product_l1_y_star_y*(A3 - n2*x_star - v*y - v*y_star)
            + product_l2_z_star_z*(a*beta*inverse_x_star*x_star - A4)
            + sum_x_star_x*sum_y_star_y*(sigma2 - n2*l1*y + sigma1*l1 - n1*x)
            + sum_x_star_x_squared*(A2 - A1*(x + x_star) - a*b*inverse_x*inverse_x_star*z_star
            - n1*y_star)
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
    sum_x_star_y_star = sigma1*x_star/y_star + v*y_star
    ratio_x_star_z_star = a*z_star/(b + x_star)**2
    product_x_star_z_star = A4*b*ratio_x_star_z_star
    sum_x_star_y_star_z_star = A1*x_star - ratio_x_star_z_star*x_star + sigma2*y_star/x_star
    return _vector([
        (
            (sum_x_star_y_star + sum_x_star_y_star_z_star)*(product_x_star_z_star
            + sum_x_star_y_star*sum_x_star_y_star_z_star - (sigma2 - n1*x_star)*(sigma1
            - n2*y_star)) - product_x_star_z_star*sum_x_star_y_star
        ),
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
    ratio_x_star = (b + x_star)/(b*beta)
    ratio_x_star_E2 = E2*ratio_x_star/A6
    sum_x_star_x = x - x_star
    sum_y_star_y = y - y_star
    return _vector([
        (
            l1*(y - y_star*np.log(y/y_star) - y_star) + ratio_x_star*z + sum_x_star_x
            - x_star*np.log(x/x_star) + ratio_x_star_E2/lambda2 + (E1 - E1_star*np.log(E1/E1_star)
            - E1_star)/(A5*lambda1)
        ),
        (
            sum_x_star_x**2*(-A1 - sigma2*y_star/(x*x_star)) - c2*ratio_x_star_E2
            - l1*sum_y_star_y**2*(v + sigma1*x_star/(y*y_star))
            + sum_x_star_x*sum_y_star_y*(sigma1*l1/y - n1 - n2*l1 + sigma2/x) + z*((a
            - A4/beta)/b*x_star - A4/beta)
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
    product_l4_E2 = E2**2*l4
    product_l2_z = l2*z**2
    sum_x_star_x = x - x_star
    sum_x_star_x_squared = sum_x_star_x**2
    sum_y_star_y = y - y_star
    product_l1_y_star_y = l1*sum_y_star_y**2
    sum_E1_star_E1 = E1 - E1_star
    product_l3_E1_star_E1 = l3*sum_E1_star_E1**2
    product_l2_z_2 = l2*z
    inverse_x_star = 1/(b + x_star)
    return _vector([
        (
            product_l1_y_star_y/2 + product_l2_z/2 + product_l3_E1_star_E1/2 + product_l4_E2/2
            + sum_x_star_x_squared/2
        ),
        (
            q2*E2*z*(A6*lambda2*E2*l4 - product_l2_z_2)
            + a*sum_x_star_x*z*(b*beta*inverse_x_star*product_l2_z_2 - x)/(b + x)
            - c2*lambda2*product_l4_E2 + lambda1*product_l3_E1_star_E1*(A5*q1*x_star - c1)
            + product_l1_y_star_y*(A3 - n2*x_star - v*y - v*y_star)
            + product_l2_z*(a*beta*inverse_x_star*x_star - A4)
            + q1*sum_E1_star_E1*sum_x_star_x*(A5*lambda1*E1*l3 - x)
            + sum_x_star_x*sum_y_star_y*(sigma2 - n2*l1*y + sigma1*l1 - n1*x)
            + sum_x_star_x_squared*(A2 - A1*(x + x_star) - q1*E1_star - n1*y_star)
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
    sum_x_star_y_star = sigma1*x_star/y_star + v*y_star
    product_E1_star = c1*lambda1*q1*E1_star
    sum_x_star_y_star_2 = A1*x_star + sigma2*y_star/x_star
    return _vector([
        (
            (sum_x_star_y_star + sum_x_star_y_star_2)*(product_E1_star
            + sum_x_star_y_star*sum_x_star_y_star_2 - (sigma2 - n1*x_star)*(sigma1 - n2*y_star))
            - product_E1_star*sum_x_star_y_star
        ),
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
    sum_x_star = b + x_star
    ratio_x_star = sum_x_star/(b*beta)
    sum_x_star_x = x - x_star
    sum_y_star_y = y - y_star
    return _vector([
        (
            l1*(y - y_star*np.log(y/y_star) - y_star) + ratio_x_star*(z - z_star*np.log(z/z_star)
            - z_star) + sum_x_star_x - x_star*np.log(x/x_star) + ratio_x_star*(E2
            - E2_star*np.log(E2/E2_star) - E2_star)/(A6*lambda2) + E1/(A5*lambda1)
        ),
        (
            E1*(q1*x_star - c1/A5) - l1*sum_y_star_y**2*(v + sigma1*x_star/(y*y_star))
            + sum_x_star_x**2*(a*z_star/(sum_x_star*(b + x)) - A1 - sigma2*y_star/(x*x_star))
            + sum_x_star_x*sum_y_star_y*(sigma1*l1/y - n1 - n2*l1 + sigma2/x)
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
    product_l3_E1 = E1**2*l3
    sum_x_star_x = x - x_star
    sum_x_star_x_squared = sum_x_star_x**2
    sum_y_star_y = y - y_star
    product_l1_y_star_y = l1*sum_y_star_y**2
    sum_z_star_z = z - z_star
    product_l2_z_star_z = l2*sum_z_star_z**2
    sum_E2_star_E2 = E2 - E2_star
    product_l4_E2_star_E2 = l4*sum_E2_star_E2**2
    product_l2_z = l2*z
    inverse_x_star = 1/(b + x_star)
    inverse_x = 1/(b + x)
    return _vector([
        (
            product_l1_y_star_y/2 + product_l2_z_star_z/2 + product_l3_E1/2
            + product_l4_E2_star_E2/2 + sum_x_star_x_squared/2
        ),
        (
            q1*E1*sum_x_star_x*(A5*lambda1*E1*l3 - x)
            + a*inverse_x*sum_x_star_x*sum_z_star_z*(b*beta*inverse_x_star*product_l2_z - x)
            + lambda1*product_l3_E1*(A5*q1*x_star - c1)
            + lambda2*product_l4_E2_star_E2*(A6*q2*z_star - c2) + product_l1_y_star_y*(A3
            - n2*x_star - v*y - v*y_star) + product_l2_z_star_z*(a*beta*inverse_x_star*x_star - A4
            - q2*E2_star) + q2*sum_E2_star_E2*sum_z_star_z*(A6*lambda2*E2*l4 - product_l2_z)
            + sum_x_star_x*sum_y_star_y*(sigma2 - n2*l1*y + sigma1*l1 - n1*x)
            + sum_x_star_x_squared*(A2 - A1*(x + x_star) - a*b*inverse_x*inverse_x_star*z_star
            - n1*y_star)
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
            c2*lambda2*q2*E2_star*(-sigma1*x_star/y_star - v*y_star)*(a*x_star*z_star/(b
            + x_star)**2 - A1*x_star - sigma2*y_star/x_star) - c2*lambda2*q2*E2_star*(sigma2
            - n1*x_star)*(sigma1 - n2*y_star)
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
    sum_x_star_y_star = sigma1*x_star/y_star + v*y_star
    product_E2_star = c2*lambda2*q2*E2_star
    sum_x_star = b + x_star
    product_x_star_z_star = x_star*z_star
    ratio_x_star_z_star = a**2*b*beta*product_x_star_z_star/sum_x_star**3
    sum_x_star_y_star_z_star = (
        A1*x_star - a*product_x_star_z_star/sum_x_star**2 + sigma2*y_star/x_star
    )
    sum_1 = (
        product_E2_star*sum_x_star_y_star + product_E2_star*sum_x_star_y_star_z_star
        + ratio_x_star_z_star*sum_x_star_y_star
    )
    sum_x_star_y_star_z_star_2 = sum_x_star_y_star + sum_x_star_y_star_z_star
    product_x_star_y_star = (sigma2 - n1*x_star)*(sigma1 - n2*y_star)
    return _vector([
        (
            sum_1*sum_x_star_y_star_z_star_2*(product_E2_star - product_x_star_y_star
            + ratio_x_star_z_star + sum_x_star_y_star*sum_x_star_y_star_z_star) - sum_1**2
            - sum_x_star_y_star_z_star_2**2*(c2*lambda2*q2*E2_star*sum_x_star_y_star
            *sum_x_star_y_star_z_star - product_E2_star*product_x_star_y_star)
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
    sum_x_star = b + x_star
    ratio_x_star = sum_x_star/(b*beta)
    sum_x_star_x = x - x_star
    sum_y_star_y = y - y_star
    return _vector([
        (
            l1*(y - y_star*np.log(y/y_star) - y_star) + ratio_x_star*(z - z_star*np.log(z/z_star)
            - z_star) + sum_x_star_x - x_star*np.log(x/x_star) + ratio_x_star*(E2
            - E2_star*np.log(E2/E2_star) - E2_star)/(A6*lambda2) + (E1 - E1_star*np.log(E1/E1_star)
            - E1_star)/(A5*lambda1)
        ),
        (
            sum_x_star_x**2*(a*z_star/(sum_x_star*(b + x)) - A1 - sigma2*y_star/(x*x_star))
            - l1*sum_y_star_y**2*(v + sigma1*x_star/(y*y_star))
            + sum_x_star_x*sum_y_star_y*(sigma1*l1/y - n1 - n2*l1 + sigma2/x)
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
    sum_x_star_x = x - x_star
    sum_x_star_x_squared = sum_x_star_x**2
    sum_y_star_y = y - y_star
    product_l1_y_star_y = l1*sum_y_star_y**2
    sum_z_star_z = z - z_star
    product_l2_z_star_z = l2*sum_z_star_z**2
    sum_E1_star_E1 = E1 - E1_star
    product_l3_E1_star_E1 = l3*sum_E1_star_E1**2
    sum_E2_star_E2 = E2 - E2_star
    product_l4_E2_star_E2 = l4*sum_E2_star_E2**2
    product_l2_z = l2*z
    inverse_x_star = 1/(b + x_star)
    inverse_x = 1/(b + x)
    return _vector([
        (
            product_l1_y_star_y/2 + product_l2_z_star_z/2 + product_l3_E1_star_E1/2
            + product_l4_E2_star_E2/2 + sum_x_star_x_squared/2
        ),
        (
            a*inverse_x*sum_x_star_x*sum_z_star_z*(b*beta*inverse_x_star*product_l2_z - x)
            + lambda1*product_l3_E1_star_E1*(A5*q1*x_star - c1)
            + lambda2*product_l4_E2_star_E2*(A6*q2*z_star - c2) + product_l1_y_star_y*(A3
            - n2*x_star - v*y - v*y_star) + product_l2_z_star_z*(a*beta*inverse_x_star*x_star - A4
            - q2*E2_star) + q1*sum_E1_star_E1*sum_x_star_x*(A5*lambda1*E1*l3 - x)
            + q2*sum_E2_star_E2*sum_z_star_z*(A6*lambda2*E2*l4 - product_l2_z)
            + sum_x_star_x*sum_y_star_y*(sigma2 - n2*l1*y + sigma1*l1 - n1*x)
            + sum_x_star_x_squared*(A2 - A1*(x + x_star) - q1*E1_star
            - a*b*inverse_x*inverse_x_star*z_star - n1*y_star)
        ),
    ], x_star, x, l1, l2, l3, l4, *p)


def hopf_on_x_y_z_E1_E2(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star, E1_star, E2_star = np.asarray(star)
    r1, K, sigma1, sigma2, q1, q2, n1, n2 = p.r1, p.K, p.sigma1, p.sigma2, p.q1, p.q2, p.n1, p.n2
    a, b, u, v, beta, lambda1, lambda2, c1 = p.a, p.b, p.u, p.v, p.beta, p.lambda1, p.lambda2, p.c1
    c2 = p.c2
    A1 = u + r1/K
    sum_x_star_y_star = sigma1*x_star/y_star + v*y_star
    sum_x_star = b + x_star
    product_x_star_z_star = x_star*z_star
    sum_x_star_y_star_z_star = (
        A1*x_star - a*product_x_star_z_star/sum_x_star**2 + sigma2*y_star/x_star
    )
    sum_x_star_y_star_z_star_2 = sum_x_star_y_star + sum_x_star_y_star_z_star
    product_E1_star = c1*lambda1*q1*E1_star
    product_E2_star = c2*lambda2*q2*E2_star
    product_x_star_y_star = (sigma2 - n1*x_star)*(sigma1 - n2*y_star)
    product_x_star_y_star_z_star = sum_x_star_y_star*sum_x_star_y_star_z_star
    sum_1 = (
        product_E1_star*product_E2_star - product_E2_star*product_x_star_y_star
        + product_E2_star*product_x_star_y_star_z_star
    )
    product_x_star_y_star_E1_star = -product_E1_star*sum_x_star_y_star
    product_1 = product_E2_star*product_x_star_y_star_E1_star
    ratio_x_star_z_star = a**2*b*beta*product_x_star_z_star/sum_x_star**3
    sum_2 = (
        product_E1_star + product_E2_star - product_x_star_y_star + product_x_star_y_star_z_star
        + ratio_x_star_z_star
    )
    sum_3 = (
        product_E2_star*sum_x_star_y_star + product_E2_star*sum_x_star_y_star_z_star
        - product_x_star_y_star_E1_star + ratio_x_star_z_star*sum_x_star_y_star
    )
    return _vector([
        (
            sum_1*sum_2*sum_3*sum_x_star_y_star_z_star_2 - c1**2*c2**2*lambda1**2*lambda2**2*q1**2
            *q2**2*E1_star**2*E2_star**2*sum_x_star_y_star**2 - c1*c2*lambda1*lambda2*q1*q2*E1_star
            *E2_star*sum_2**2*sum_x_star_y_star*sum_x_star_y_star_z_star_2
            - 2*product_1*sum_1*sum_x_star_y_star_z_star_2 - product_1*sum_2*sum_3
            - sum_1**2*sum_x_star_y_star_z_star_2**2 - sum_1*sum_3**2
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
    product_x = sigma1*x
    product_x_y = x*y
    inverse_x = 1/(b + x)
    return _vector([
        (
            lambda1*E1*mu4*(q1*x*(m1 - tau1) - c1) + E1*(p1*q1*x - c1) + lambda2*E2*mu5*(q2*z*(m2
            - tau2) - c2) + E2*(p2*q2*z - c2) + mu1*(r1*x*(1.0 - x/K) - q1*E1*x - a*inverse_x*x*z
            - n1*product_x_y - product_x + sigma2*y - u*x**2) + mu2*(product_x - n2*product_x_y
            - v*y**2 + (r2 - sigma2)*y) + mu3*(a*beta*inverse_x*x*z - q2*E2*z - d*z - w*z)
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
    product_E1 = q1*E1
    sum_tau1 = m1 - tau1
    product_mu4 = lambda1*mu4
    sum_x = b + x
    ratio_x_z = a*b*z/sum_x**2
    product_E2 = q2*E2
    sum_tau2 = m2 - tau2
    product_mu5 = lambda2*mu5
    product_x = q1*x
    product_z = q2*z
    return _vector([
        (
            delta*mu1 - beta*mu3*ratio_x_z - mu1*(r1 - sigma1 - n1*y - product_E1 - ratio_x_z
            - 2*(K*u + r1)/K*x) - mu2*(sigma1 - n2*y) - p1*product_E1
            - product_E1*product_mu4*sum_tau1
        ),
        delta*mu2 - mu1*(sigma2 - n1*x) - mu2*(r2 - sigma2 - n2*x - 2*v*y),
        (
            a*mu1*x/sum_x + delta*mu3 - mu3*(-d - w + a*beta*x/sum_x - product_E2) - p2*product_E2
            - product_E2*product_mu5*sum_tau2
        ),
        c1 + delta*mu4 + mu1*product_x - p1*product_x - product_mu4*(q1*sum_tau1*x - c1),
        c2 + delta*mu5 + mu3*product_z - p2*product_z - product_mu5*(q2*sum_tau2*z - c2),
    ], mu1, tau1, x, *p)


def switching(t, y, adjoint, control, p):
    """The derivative of the Hamiltonian by each control."""
    mu1, mu2, mu3, mu4, mu5 = np.asarray(adjoint)
    tau1, tau2 = np.asarray(control)
    x, y, z, E1, E2 = np.asarray(y)
    q1, q2, lambda1, lambda2 = p.q1, p.q2, p.lambda1, p.lambda2
    return _vector([-lambda1*q1*E1*mu4*x, -lambda2*q2*E2*mu5*z], mu1, tau1, x, *p)


def _candidates_0(roots, p):
    """Present: no state."""
    return [[0, 0, 0, 0, 0]]


def _candidates_1(roots, p):
    """Present: x, y."""
    r1, r2, K, sigma1, sigma2, n1, n2, u = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.u
    v = p.v
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    return (
        [x, y, 0, 0, 0]
        for x in roots([
            A1*(A1*v - n1*n2),
            -2*A1*A2*v + A1*A3*n1 + A1*n2*sigma2 + A2*n1*n2 - n1**2*sigma1,
            -A1*A3*sigma2 + A2**2*v - A2*A3*n1 - A2*n2*sigma2 + 2*n1*sigma1*sigma2,
            sigma2*(A2*A3 - sigma1*sigma2),
        ])
        for y in roots([n1*x - sigma2, x*(A1*x - A2)])
    )


def _candidates_2(roots, p):
    """Present: x, y, z."""
    r1, r2, K, sigma1, sigma2, n1, n2, a = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.n1, p.n2, p.a
    b, u, v, beta, d, w = p.b, p.u, p.v, p.beta, p.d, p.w
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    return (
        [x, y, z, 0, 0]
        for x in roots([A4 - a*beta, A4*b])
        for y in roots([v, -A3 + n2*x, -sigma1*x])
        for z in roots([a*x, (b + x)*(A1*x**2 - A2*x + n1*x*y - sigma2*y)])
    )


def _candidates_3(roots, p):
    """Present: x, y, E1."""
    r1, r2, K, sigma1, sigma2, q1, n1, n2 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q1, p.n1, p.n2
    u, v, m1, tau1, c1 = p.u, p.v, p.m1, p.tau1, p.c1
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A5 = m1 - tau1
    return (
        [x, y, 0, E1, 0]
        for x in roots([A5*q1, -c1])
        for y in roots([v, -A3 + n2*x, -sigma1*x])
        for E1 in roots([q1*x, A1*x**2 - A2*x + n1*x*y - sigma2*y])
    )


def _candidates_4(roots, p):
    """Present: x, y, z, E2."""
    r1, r2, K, sigma1, sigma2, q2, n1, n2 = p.r1, p.r2, p.K, p.sigma1, p.sigma2, p.q2, p.n1, p.n2
    a, b, u, v, beta, d, w, m2, tau2, c2 = p.a, p.b, p.u, p.v, p.beta, p.d, p.w, p.m2, p.tau2, p.c2
    A1 = u + r1/K
    A2 = r1 - sigma1
    A3 = r2 - sigma2
    A4 = d + w
    A6 = m2 - tau2
    return (
        [x, y, z, 0, E2]
        for z in roots([A6*q2, -c2])
        for x in roots([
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
        for y in roots([(b + x)*(n1*x - sigma2), x*(A1*b*x + A1*x**2 - A2*b - A2*x + a*z)])
        for E2 in roots([q2*(b + x), A4*b + A4*x - a*beta*x])
    )


def _candidates_5(roots, p):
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
    return (
        [x, y, z, E1, E2]
        for x in roots([A5*q1, -c1])
        for z in roots([A6*q2, -c2])
        for E2 in roots([q2*(b + x), A4*b + A4*x - a*beta*x])
        for y in roots([v, -A3 + n2*x, -sigma1*x])
        for E1 in roots([
            q1*x*(b + x),
            (
                A1*b*x**2 + A1*x**3 - A2*b*x - A2*x**2 + a*x*z + b*n1*x*y - b*sigma2*y + n1*x**2*y
                - sigma2*x*y
            ),
        ])
    )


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


# Each search, with the residuals that make a square system where its states are present.
_SEARCHES = [
    (_candidates_0, []),
    (_candidates_1, [0, 1]),
    (_candidates_2, [0, 1, 2]),
    (_candidates_3, [0, 1, 3]),
    (_candidates_4, [0, 1, 2, 4]),
    (_candidates_5, [0, 1, 2, 3, 4]),
]
_DEGENERATE = (
    "These parameters are degenerate for the general formulas, or give a continuum of equilibria. "
    "isocline.equilibria solves the model at any values."
)


# Support code: nothing below is derived from the model.
def _layout(*shape):
    """The shape of a result, and the quickest way to fill it with floats."""
    return shape, Struct(f"{math.prod(shape)}d").pack_into


_FLOAT = np.dtype(float)
_VECTOR, _MATRIX, _POLYNOMIAL = _layout(5), _layout(5, 5), _layout(6)


def _evaluate(formulas, t, y, p, layout):
    """In Python's floats where possible: they are several times as fast as NumPy's scalars."""
    y, (shape, fill) = asarray(y), layout
    try:
        if y.dtype == _FLOAT and isinstance(sum(p, t), float):
            if y.ndim == 1:
                entries, result = formulas(t, y.tolist(), p), empty(shape)
                fill(result, 0, *entries)
                return result
            entries = formulas(t, [y[k] for k in range(len(y))], p)
            for entry in entries:
                if type(entry) is not np.ndarray or not entry.ndim:
                    return _rows(entries, y.shape[1:], _FLOAT).reshape(shape + y.shape[1:])
            return np.array(entries).reshape(shape + y.shape[1:])
    except (ArithmeticError, TypeError):
        pass  # Python's floats raise where NumPy's give inf or nan
    t, y, *p = map(_inexact, (t, y, *p))
    result = _vector(formulas(t, y, p), y[0], t, *p)
    return result.reshape(shape + result.shape[1:])


def _rows(entries, shape, dtype):
    result = np.empty((len(entries), *shape), dtype)
    for k, entry in enumerate(entries):
        result[k] = entry
    return result


def _inexact(value):
    if type(value) is float:
        return np.float64(value)
    value = asarray(value)
    return (value.astype(float) if value.dtype.kind in "biu" else value)[()]


def _vector(entries, *like):
    """An array of the entries, each broadcast against the values in `like`."""
    shapes = {np.shape(value) for value in like if not isinstance(value, (float, int))}
    if not any(shapes):
        return np.array(entries) + 0.0
    return _rows(entries, np.broadcast_shapes(*shapes), np.result_type(*entries, 0.0))


def _given(values):
    """The arguments of a search, from the parameters."""
    return [Parameters(*values)]


def _equilibria(values):
    arrays = [np.asarray(value, float) for value in values]
    shape = np.broadcast_shapes(*(a.shape for a in arrays))
    if shape:
        return _batch(arrays, shape)
    with np.errstate(all="ignore"):
        points, is_in_doubt = _in_floats([a[()] for a in arrays], ())
    if not is_in_doubt:
        return points[~np.isnan(points[:, 0])]
    return _in_decimals([v[()] if isinstance(v, np.ndarray) else v for v in values])


def _batch(arrays, shape):
    size, members, degenerate = math.prod(shape), {}, []
    columns = [np.broadcast_to(a, shape).ravel() if a.ndim else a[()] for a in arrays]
    for kind in _KINDS:
        members.update(_decided(columns, [k for k in range(size) if k not in members], kind))
    for k in [k for k in range(size) if k not in members]:
        try:
            members[k] = _in_decimals([c[k] if c.ndim else c for c in columns])
        except (ValueError, OverflowError):  # the second is for an infinite parameter
            members[k] = np.empty((0, len(STATES)))
            degenerate.append(tuple(map(int, np.unravel_index(k, shape))))
    if degenerate:
        where = f"NaN for {len(degenerate)} of {size} sets, first at {degenerate[:10]}. "
        warnings.warn(where + _DEGENERATE, RuntimeWarning, stacklevel=4)
    table = np.full((max(map(len, members.values()), default=0), len(STATES), size), np.nan)
    for k, points in members.items():
        table[: len(points), :, k] = points
    return table.reshape(*table.shape[:2], *shape)


# The floating-point pass. Each number carries a bound on its error, and whatever the bounds leave
# open is marked as in doubt, for the long decimals. It runs on all sets of parameters at once.
_EPS = {kind: np.finfo(kind).eps for kind in (np.float64, np.longdouble)}  # twice the roundoff
# Where NumPy has longer floats than doubles, they get a second try at what is in doubt.
_KINDS = [np.float64, np.longdouble] if _EPS[np.longdouble] < _EPS[np.float64] else [np.float64]
_CHUNK = 4096  # sets at a time, so that the arrays stay in the cache
_TINY = 1e-300  # more than an underflow can lose
_ACCURACY = 1e-10  # relative, of each coordinate; a bound for the worst case, so seldom approached


class _Ball:
    """Within `error` of `value`. The integer 0 is exact, and stays so in a product."""

    __slots__ = ("error", "value")
    __array_ufunc__ = None  # so that NumPy's scalars leave the arithmetic to this class

    def __init__(self, value, error=0.0):
        self.value, self.error = value, error + _EPS[value.dtype.type] * abs(value)

    def __add__(self, other):
        other = _ball(other)
        return _Ball(self.value + other.value, self.error + other.error)

    def __neg__(self):
        return _Ball(-self.value, self.error)

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return -self + other

    def __mul__(self, other):
        if other == 0:
            return 0
        other = _ball(other)
        error = abs(self.value) * other.error + self.error * (abs(other.value) + other.error)
        return _Ball(self.value * other.value, error + _TINY)

    def __truediv__(self, other):
        other = _ball(other)
        value, least = self.value / other.value, np.maximum(abs(other.value) - 2 * other.error, 0)
        return _Ball(value, (self.error + abs(value) * other.error + _TINY) / least + _TINY)

    def __rtruediv__(self, other):
        return _ball(other) / self

    def __pow__(self, n):
        return math.prod([self] * (n - 1), start=self)

    __radd__, __rmul__ = __add__, __mul__


def _ball(x):
    if type(x) is _Ball:
        return x
    ball = _Ball(np.float64(x))
    if type(x) is int and abs(x) < 2**53:
        ball.error = 0.0
    return ball


def _has_sign(x):
    return abs(x.value) > 2 * x.error  # the factor covers the rounding of the bounds themselves


class _Pass:
    """`alive` marks the sets of parameters that have all the roots of the loops now running."""

    def __init__(self, shape, kind):
        self.shape, self.kind = shape, kind
        self.alive, self.doubt = np.ones(shape, bool), np.zeros(shape, bool)

    def require(self, condition):
        self.doubt = self.doubt | (self.alive & ~condition)
        self.alive = self.alive & ~self.doubt

    def stacked(self, numbers):
        """Values and errors, each with a row for every set of parameters."""
        both = np.empty((2, *self.shape, len(numbers)), self.kind)
        for k, x in enumerate(map(_ball, numbers)):
            both[0, ..., k], both[1, ..., k] = x.value, x.error
        return both

    def roots(self, coefficients, positive=True):
        """As `_roots`: the first root of every set, then the second, and so on."""
        used = [k for k, c in enumerate(coefficients) if c != 0] or [0]
        cs = [_ball(c) for c in coefficients[used[0] : used[-1] + 1]]
        self.require(_has_sign(cs[0]) & _has_sign(cs[-1]))
        outer, roots = self.alive, []
        if len(cs) == 2:
            x = -cs[1] / cs[0]
            self.require(_has_sign(x))
            roots = [(x, x.value > 0 if positive else True)]
        elif len(cs) > 2:
            if not positive:
                mirrored = self.positive_roots([c * (-1) ** k for k, c in enumerate(cs)])
                roots = [(-x, exists) for x, exists in reversed(mirrored)]
            roots += self.positive_roots(cs)
        for x, exists in roots:
            self.alive = outer & ~self.doubt & exists
            if self.alive.any():
                yield x
        self.alive = outer

    def positive_roots(self, cs):
        c, e = self.stacked(cs[::-1]).reshape(2, -1, len(cs))
        e = e + 2 * len(cs) * _EPS[self.kind] * abs(c)  # the rounding in a sum of powers
        sets, low, high, is_sure = _isolated(c, e, np.flatnonzero(self.alive))
        x, error, is_confirmed = _refined(c[sets], e[sets], low, high)
        is_sure[sets[~is_confirmed]] = False
        self.require(is_sure.reshape(self.shape))
        rank = np.arange(len(sets)) - np.searchsorted(sets, sets)
        table = np.zeros((rank.max(initial=-1) + 1, 3, *self.shape), self.kind)
        table[:, 0] = np.pi  # where there is no root, since arithmetic on NaN can be very slow
        table.reshape(len(table), 3, len(c))[rank, :, sets] = np.transpose([x, error, is_confirmed])
        return [(_Ball(x, error), exists > 0) for x, error, exists in table]

    def polished(self, point, rows, given):
        """By Newton's method, with the radius of a box that holds just this equilibrium.

        Krawczyk's test: y - inverse f(y) contracts the box. It needs the square system `rows`.
        """
        outer, present = self.alive, [k for k, x in enumerate(point) if x != 0]
        residuals = _Ball(*self.stacked(_residuals([_ball(x) for x in point], *given)))
        self.alive = outer & ~_has_sign(residuals).any(-1)
        self.require(np.isfinite(residuals.error).all(-1) & (rows is not None))
        y, error = self.stacked(point)
        # The box holds the candidate's whole ball, and has room for the error that is allowed.
        width = 4 * (error / abs(y))[..., present].max(-1, initial=10 * _ACCURACY)
        start, radius = y.copy(), width[..., None] * abs(y)
        if present and self.alive.any():
            box = map(_Ball, y.T, radius.T)
            slopes = self.stacked([*_jacobian(0, box, given[0])])
            slopes = slopes.reshape(2, *self.shape, -1, len(point))
            matrix, spread = slopes[..., rows, :][..., present]
            unit, rough = np.eye(len(rows)), matrix.astype(float)
            is_regular = abs(np.linalg.det(rough)) > 0
            inverse = np.linalg.inv(np.where(is_regular[..., None, None], rough, unit))
            for _ in range(3):  # each step gains as many digits as the candidate had
                f, noise = self.stacked(_residuals(map(_Ball, y.T), *given))[..., rows, None]
                y[..., present] -= (inverse @ f)[..., 0]
            r = radius[..., present, None]
            contracts = (abs(unit - inverse @ matrix) + abs(inverse) @ spread) @ r < r / 2
            is_close = 3 * abs(inverse) @ (abs(f) + noise) < _ACCURACY * abs(y[..., present, None])
            stays = (abs(y - start) <= radius / 2).all(-1) & (width < 1 / 2)
            self.require((contracts & is_close).all((-2, -1)) & stays)
        y[~self.alive], self.alive = np.nan, outer
        return y, 2 * radius


def _isolated(c, e, sets):
    """Brackets of one positive root each, in order; and for which rows they are surely all.

    Descartes' rule in the Bernstein basis, for x = scale t / (1 - t), halving the range of t.
    """
    n, is_sure, brackets = c.shape[1] - 1, np.ones(len(c), bool), []
    binomials = np.array([[math.comb(i, j) for i in range(n + 1)] for j in range(n + 1)], float)
    left = binomials / 2.0 ** np.arange(n + 1)
    halves = np.hstack([left, left[::-1, ::-1]])
    scale = abs(c[:, 0] / c[:, -1]) ** (1 / n) * np.log(3)  # so that no cut is a round number
    weights = np.vander(scale[sets], n + 1, increasing=True) / binomials[:, n]
    b, error, t = c[sets] * weights, e[sets] * weights + _TINY, np.zeros(len(sets))
    for width in 0.5 ** np.arange(50):  # beyond that, t has no digits left
        signed = abs(b) > 2 * error
        is_sure[sets[~(signed[:, 0] & signed[:, -1])]] = False
        changes = np.where(signed.all(1), (np.diff(b > 0)).sum(1), 2) * is_sure[sets]
        one, more = changes == 1, changes > 1
        brackets.append([sets[one], t[one], t[one] + width])
        sets, t = np.repeat(sets[more], 2), (t[more, None] + [0, width / 2]).ravel()
        if not len(sets):
            break
        error = ((error[more] + n * _EPS[b.dtype.type] * abs(b[more])) @ halves).reshape(-1, n + 1)
        b = (b[more] @ halves).reshape(-1, n + 1)
    is_sure[sets] = False
    sets, low, high = map(np.concatenate, zip(*brackets))
    order = np.lexsort((low, sets))
    sets, low, high = sets[order], low[order], high[order]
    return sets, scale[sets] * low / (1 - low), scale[sets] * high / (1 - high), is_sure


def _refined(c, e, low, high):
    """The root in each bracket, a bound on its error, and whether the signs confirm that."""
    n = c.shape[1] - 1
    table = np.stack([c, e, np.roll(c * np.arange(n + 1), -1, 1)])

    def at(x):
        return np.einsum("ijk,jk->ij", table, np.vander(x, n + 1, increasing=True))

    reach = 2 * (abs(c[:, :-1] / c[:, -1:]) ** (1 / np.arange(n, 0, -1))).max(1)  # Fujiwara's
    least = 0.5 * (abs(c[:, :1] / c[:, 1:]) ** (1 / np.arange(1, n + 1))).min(1)  # bounds
    a, b = np.maximum(low, least), np.minimum(high, reach)
    x, is_rising = np.sqrt(a * b), at(a)[0] < 0
    for _ in range(60):  # enough for bisection alone
        value, noise, slope = at(x)
        is_open = abs(value) > noise
        if not is_open.any():
            break
        is_below = (value < 0) == is_rising
        a, b, newton = np.where(is_below, x, a), np.where(is_below, b, x), x - value / slope
        # Far from a root Newton's method creeps, by a factor of 1 - 1/n a step.
        is_good = (a < newton) & (newton < b) & (2 * n * abs(newton - x) < x)
        x = np.where(is_open, np.where(is_good, newton, np.sqrt(a * b)), x)
    x, error = x - value / slope, 4 * noise / abs(slope)
    (before, noise_before, _), (after, noise_after, _) = at(x - error), at(x + error)
    is_sure = (abs(before) > 2 * noise_before) & (abs(after) > 2 * noise_after)
    is_sure &= ((before > 0) != (after > 0)) & (low < x - error) & (x + error < high)
    return x, error, is_sure


def _in_floats(values, shape, kind=np.float64):
    """Candidates (*shape, count, states), NaN where they are none; and the sets in doubt."""
    run, points = _Pass(shape, kind), []
    balls = [_Ball(value) for value in values]
    # A parameter that is zero throughout takes its terms out of the polynomials.
    sparse = [x if x.value.any() else 0 for x in balls]
    given, sparse = _given(balls), _given(sparse)
    try:
        nonzero, signed = _premises(*sparse)
        run.require(_has_sign(_Ball(*run.stacked(nonzero))).all(-1))
        value, error = run.stacked(signed)
        run.require((value >= 2 * error).all(-1))
        for search, rows in _SEARCHES:
            if run.doubt.all():
                break
            for point in search(run.roots, *sparse):
                y, radius = run.polished(point, rows, given)
                for other, reach in points:  # two candidates may be one equilibrium
                    run.require(~(abs(y - other) <= radius + reach).all(-1))
                points.append((y, radius))
    except ZeroDivisionError:
        run.doubt = np.ones(shape, bool)
    table = np.reshape([y for y, _ in points], (-1, *shape, len(STATES)))
    return np.moveaxis(table, 0, -2).astype(float), run.doubt


def _decided(columns, sets, kind):
    """The equilibria of each of these sets of parameters that floats of this kind can decide."""
    for start in range(0, len(sets), _CHUNK):
        chunk = sets[start : start + _CHUNK]
        values = [c[chunk] if c.ndim else c for c in columns]
        if kind is np.longdouble:  # the further digits of 0.1 are those of 1/10
            values = [np.vectorize(_lengthened, [kind])(value)[()] for value in values]
        with np.errstate(all="ignore"):
            points, doubt = _in_floats(values, (len(chunk),), kind)
        yield from ((k, y[~np.isnan(y[:, 0])]) for k, y, d in zip(chunk, points, doubt) if not d)


def _lengthened(x):
    return np.longdouble(f"{_Number(x):.40e}" if np.isfinite(x) else x)


# The long decimals, in which a sum that cancels to half of its digits is zero.
# So a double root is one root, and a coordinate that is zero is not mistaken for a small one.
_DIGITS = 150
_CONTEXT = decimal.Context(prec=_DIGITS)


class _Number(decimal.Decimal):
    def __new__(cls, value):
        if isinstance(value, Fraction):
            value = _CONTEXT.divide(value.numerator, value.denominator)
        elif not isinstance(value, decimal.Decimal | int):  # 0.1 is 1/10, and 8/3 is 8/3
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


def _in_decimals(values):
    with decimal.localcontext(prec=_DIGITS):
        given = _given([_Number(value) for value in values])
        try:
            nonzero, signed = _premises(*given)
            if not all(nonzero) or any(value < 0 for value in signed):
                raise ValueError(_DEGENERATE)
            points = {
                tuple(map(float, point)): None
                for search, _ in _SEARCHES
                for point in search(_roots, *given)
                if _is_equilibrium(point, given)
            }
        except ZeroDivisionError:
            raise ValueError(_DEGENERATE) from None
    return np.array(list(points), float).reshape(-1, len(STATES))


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
    cs = [decimal.Decimal(_Number(c)) for c in coefficients[used[0] : used[-1] + 1]]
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
