"""Kernels of the model kadhim2026.

Written by `isocline derive`: change the model, not this file. It needs NumPy alone.
"""

# Two harvested prey, one with fear and one with a refuge, and their predator (Kadhim, Jaber and
# Hasan 2026). The values are those of Table 1.

import decimal
import math
import warnings
from fractions import Fraction
from itertools import pairwise, product
from struct import Struct
from typing import NamedTuple

import numpy as np
from numpy import asarray, empty  # by name: a look-up in np slows a small kernel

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


def rates(t, y, p):
    """dy/dt as a tuple, in plain arithmetic: `numba.njit` compiles it."""
    x, y, z = y
    (
        r, f, alpha1, delta, beta, g, s, k, m, alpha2, gamma, e1, e2, c, d, q1, q2, E1, E2, n1, n2,
        n3, n4
    ) = p
    ratio_x_y_z = alpha1*x*z/(g + beta*y + delta*x)
    ratio_y_z = alpha2*(1 - m)*y*z/(1.0 + gamma*(1 - m)*y**2)
    return (
        x*(r/(1.0 + f*z) - E1*q1/(E1*n1 + n2*x)) - ratio_x_y_z,
        y*(s*(1.0 - y/k) - E2*q2/(E2*n3 + n4*y)) - ratio_y_z,
        e1*ratio_x_y_z + e2*ratio_y_z + z*(-d - c*z),
    )


def rhs(t, y, p):
    """dy/dt. The states are the rows of y, and any parameter may be an array."""
    return _evaluate(rates, 0.0, y, p, _VECTOR)


def _jacobian(t, y, p):
    """Row by row."""
    x, y, z = y
    (
        r, f, alpha1, delta, beta, g, s, k, m, alpha2, gamma, e1, e2, c, d, q1, q2, E1, E2, n1, n2,
        n3, n4
    ) = p
    A1 = -m + 1
    sum_z = 1.0 + f*z
    sum_x = E1*n1 + n2*x
    sum_y = g + beta*y
    sum_x_y = delta*x + sum_y
    ratio_x_y = alpha1/sum_x_y
    ratio_x_y_2 = alpha1/sum_x_y**2
    product_x_y_z = ratio_x_y_2*z
    product_y = n4*y
    sum_y_2 = E2*n3 + product_y
    product_y_2 = gamma*y**2
    sum_y_3 = 1.0 + A1*product_y_2
    ratio_y = A1*alpha2/sum_y_3
    product_z = 2*z
    ratio_y_2 = A1**2*alpha2*product_y_2/sum_y_3**2
    product_y_3 = ratio_y*y
    product_x = e1*x
    return (
        r/sum_z - E1*q1/sum_x - ratio_x_y*z + x*(E1*n2*q1/sum_x**2 + delta*product_x_y_z),
        beta*product_x_y_z*x,
        x*(-f*r/sum_z**2 - ratio_x_y),
        0.0,
        s + E2*q2*product_y/sum_y_2**2 - E2*q2/sum_y_2 + product_z*ratio_y_2 - ratio_y*z - 2*s/k*y,
        -product_y_3,
        e1*product_x_y_z*sum_y,
        z*(A1*alpha2*e2/sum_y_3 - beta*product_x*ratio_x_y_2 - 2*e2*ratio_y_2),
        e2*product_y_3 - d - c*product_z + product_x*ratio_x_y,
    )


def jacobian(t, y, p):
    """The entry [i, j] is the derivative of rate i by state j."""
    return _evaluate(_jacobian, 0.0, y, p, _MATRIX)


def _charpoly(t, y, p):
    """1, a1, a2, ... in the Jacobian's entries."""
    J_11, J_12, J_13, _, J_22, J_23, J_31, J_32, J_33 = _jacobian(t, y, p)
    return (
        1,
        -J_11 - J_22 - J_33,
        J_11*(J_22 + J_33) - J_13*J_31 + J_22*J_33 - J_23*J_32,
        J_11*(-J_22*J_33 + J_23*J_32) + J_31*(-J_12*J_23 + J_13*J_22),
    )


def charpoly(y, p, t=0.0):
    """The coefficients of det(sI - J), from the leading 1."""
    return _evaluate(_charpoly, 0.0, y, p, _POLYNOMIAL)


def _hurwitz(t, y, p):
    """Delta_1, Delta_2, ... in the coefficients."""
    _, a1, a2, a3 = _charpoly(t, y, p)
    return (a1, a1*a2 - a3, a3*(a1*a2 - a3))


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


def polynomial_y_on_y(p):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    s, k, q2, E2, n3, n4 = p.s, p.k, p.q2, p.E2, p.n3, p.n4
    return _vector([n4*s, s*(E2*n3 - k*n4), E2*k*(q2 - n3*s)], *p)


def polynomial_y_on_x_y(p):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    s, k, q2, E2, n3, n4 = p.s, p.k, p.q2, p.E2, p.n3, p.n4
    return _vector([n4*s, s*(E2*n3 - k*n4), E2*k*(q2 - n3*s)], *p)


def polynomial_x_on_x_z(p):
    """Degree 4: the coefficients from the highest power, up to a common factor."""
    r, f, alpha1, delta, g, e1, c, d, q1 = p.r, p.f, p.alpha1, p.delta, p.g, p.e1, p.c, p.d, p.q1
    E1, n1, n2 = p.E1, p.n1, p.n2
    constant = c**2*r
    constant_2 = alpha1**2*c*e1
    constant_3 = c**2*q1
    constant_4 = alpha1**3*e1**2
    constant_5 = alpha1*delta**2
    constant_6 = d**2*f*n2
    constant_7 = E1*c*e1*f*q1
    constant_8 = E1*constant_2*n1
    constant_9 = E1*f*n1
    constant_10 = alpha1*constant_6*g
    constant_11 = alpha1*constant_7*g
    constant_12 = E1*constant_3*g
    constant_13 = alpha1*d**2*f*n1
    constant_14 = alpha1*c*d*n1
    constant_15 = 2*E1*delta
    constant_16 = c*d*f*g*q1
    constant_17 = constant*g*n1
    return _vector([
        constant*delta**3*n2,
        (
            E1*c**2*delta**3*n1*r + E1*c*d*delta**3*f*q1 - E1*constant_3*delta**3
            + 2*alpha1**2*d*delta*e1*f*n2 + alpha1*c*d*delta**2*n2 + 3*c**2*delta**2*g*n2*r
            - constant_2*delta*n2 - constant_4*f*n2 - constant_5*constant_6 - constant_5*constant_7
        ),
        (
            2*E1*alpha1**2*d*delta*e1*f*n1 + E1*alpha1*c*d*delta**2*n1 + 3*E1*c**2*delta**2*g*n1*r
            + 3*E1*c*d*delta**2*f*g*q1 - E1*constant_13*delta**2 + 2*alpha1**2*d*e1*f*g*n2
            + 2*alpha1*c*d*delta*g*n2 + 3*c**2*delta*g**2*n2*r - 2*constant_10*delta
            - 2*constant_11*delta - 3*constant_12*delta**2 - constant_2*g*n2
            - constant_4*constant_9 - constant_8*delta
        ),
        (
            g*(3*E1*constant_16*delta + 3*E1*constant_17*delta + 2*alpha1**2*constant_9*d*e1
            + alpha1*c*d*g*n2 + constant*g**2*n2 - constant_10 - constant_11 - 3*constant_12*delta
            - constant_13*constant_15 + constant_14*constant_15 - constant_8)
        ),
        E1*g**2*(constant_14 - constant_13 + constant_16 + constant_17 - constant_3*g),
    ], *p)


def polynomial_y_on_y_z(p):
    """Degree 6: the coefficients from the highest power, up to a common factor."""
    s, k, m, alpha2, gamma, e2, c, d, q2 = p.s, p.k, p.m, p.alpha2, p.gamma, p.e2, p.c, p.d, p.q2
    E2, n3, n4 = p.E2, p.n3, p.n4
    A1 = -m + 1
    constant = c*n4*s
    constant_2 = A1**2*gamma**2
    constant_3 = A1*E2*gamma*k
    constant_4 = E2*k*n3
    constant_5 = c*k*n4*s
    constant_6 = A1*alpha2*d
    constant_7 = constant_6*k*n4
    constant_8 = E2*c*n3*s
    constant_9 = A1**2*alpha2**2*e2
    return _vector([
        constant*constant_2,
        c*constant_2*s*(E2*n3 - k*n4),
        A1*c*gamma*(constant_3*q2 - A1*constant_4*gamma*s + 2*n4*s),
        A1*gamma*(2*E2*c*n3*s - 2*constant_5 - constant_7),
        (
            2*c*constant_3*q2 - A1**2*alpha2*constant_4*d*gamma - 2*A1*constant_8*gamma*k + constant
            + constant_9*k*n4
        ),
        constant_4*constant_9 - constant_5 - constant_7 + constant_8,
        E2*k*(c*q2 - c*n3*s - constant_6*n3),
    ], *p)


def polynomial_y_on_x_y_z(p):
    """Degree 19: the coefficients from the highest power, up to a common factor."""
    pair = _pair_polynomial_y_on_x_y_z(_exact(p))
    return np.array(_eliminated(*pair, 19), float)


def _pair_polynomial_y_on_x_y_z(p):
    """The resultant has 6,855 terms, so it is computed from these two equations."""
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    _f = [
        [
            A1**2*c*delta*gamma**2*n4*s,
            A1**2*c*delta*gamma**2*s*(E2*n3 - k*n4),
            A1*c*delta*gamma*(-A1*E2*gamma*k*n3*s + A1*E2*gamma*k*q2 + 2*n4*s),
            (
                A1*gamma*(A1*alpha1*alpha2*e1*k*n4 - A1*alpha2*d*delta*k*n4 + 2*E2*c*delta*n3*s
                - 2*c*delta*k*n4*s)
            ),
            (
                A1**2*E2*alpha1*alpha2*e1*gamma*k*n3 - A1**2*E2*alpha2*d*delta*gamma*k*n3
                + A1**2*alpha2**2*delta*e2*k*n4 - 2*A1*E2*c*delta*gamma*k*n3*s
                + 2*A1*E2*c*delta*gamma*k*q2 + c*delta*n4*s
            ),
            (
                A1**2*E2*alpha2**2*delta*e2*k*n3 + A1*alpha1*alpha2*e1*k*n4 - A1*alpha2*d*delta*k*n4
                + E2*c*delta*n3*s - c*delta*k*n4*s
            ),
            E2*k*(A1*alpha1*alpha2*e1*n3 - A1*alpha2*d*delta*n3 - c*delta*n3*s + c*delta*q2),
        ],
        [
            A1**2*beta*c*gamma**2*n4*s,
            A1**2*c*gamma**2*s*(E2*beta*n3 - beta*k*n4 + g*n4),
            (
                A1*c*gamma*(-A1*E2*beta*gamma*k*n3*s + A1*E2*beta*gamma*k*q2 + A1*E2*g*gamma*n3*s
                - A1*g*gamma*k*n4*s + 2*beta*n4*s)
            ),
            (
                A1*gamma*(-A1*E2*c*g*gamma*k*n3*s + A1*E2*c*g*gamma*k*q2 - A1*alpha2*beta*d*k*n4
                + 2*E2*beta*c*n3*s - 2*beta*c*k*n4*s + 2*c*g*n4*s)
            ),
            (
                -A1**2*E2*alpha2*beta*d*gamma*k*n3 + A1**2*alpha2**2*beta*e2*k*n4
                - A1**2*alpha2*d*g*gamma*k*n4 - 2*A1*E2*beta*c*gamma*k*n3*s
                + 2*A1*E2*beta*c*gamma*k*q2 + 2*A1*E2*c*g*gamma*n3*s - 2*A1*c*g*gamma*k*n4*s
                + beta*c*n4*s
            ),
            (
                A1**2*E2*alpha2**2*beta*e2*k*n3 - A1**2*E2*alpha2*d*g*gamma*k*n3
                + A1**2*alpha2**2*e2*g*k*n4 - 2*A1*E2*c*g*gamma*k*n3*s + 2*A1*E2*c*g*gamma*k*q2
                - A1*alpha2*beta*d*k*n4 + E2*beta*c*n3*s - beta*c*k*n4*s + c*g*n4*s
            ),
            (
                A1**2*E2*alpha2**2*e2*g*k*n3 - A1*E2*alpha2*beta*d*k*n3 - A1*alpha2*d*g*k*n4
                - E2*beta*c*k*n3*s + E2*beta*c*k*q2 + E2*c*g*n3*s - c*g*k*n4*s
            ),
            E2*g*k*(-A1*alpha2*d*n3 - c*n3*s + c*q2),
        ],
    ]
    _g = [
        [
            A1**2*alpha2**2*delta*k**2*n2*n4**2*r,
            2*A1**2*E2*alpha2**2*delta*k**2*n2*n3*n4*r,
            A1**2*E2**2*alpha2**2*delta*k**2*n2*n3**2*r,
        ],
        [
            -A1**2*alpha1*f*gamma**2*n2*n4**2*s**2,
            2*A1**2*alpha1*f*gamma**2*n2*n4*s**2*(-E2*n3 + k*n4),
            (
                -A1*alpha1*f*gamma*n2*s*(A1*E2**2*gamma*n3**2*s - 4*A1*E2*gamma*k*n3*n4*s
                + 2*A1*E2*gamma*k*n4*q2 + A1*gamma*k**2*n4**2*s + 2*n4**2*s)
            ),
            (
                A1*gamma*s*(A1*E1*alpha2*delta*f*k*n4**2*q1 + 2*A1*E2**2*alpha1*f*gamma*k*n2*n3**2*s
                - 2*A1*E2**2*alpha1*f*gamma*k*n2*n3*q2 - 2*A1*E2*alpha1*f*gamma*k**2*n2*n3*n4*s
                + 2*A1*E2*alpha1*f*gamma*k**2*n2*n4*q2 + A1*alpha1*alpha2*k*n2*n4**2
                - 4*E2*alpha1*f*n2*n3*n4*s + 4*alpha1*f*k*n2*n4**2*s)
            ),
            (
                2*A1**2*E1*E2*alpha2*delta*f*gamma*k*n3*n4*q1*s
                - A1**2*E1*alpha2*delta*f*gamma*k**2*n4**2*q1*s
                - A1**2*E2**2*alpha1*f*gamma**2*k**2*n2*n3**2*s**2
                + 2*A1**2*E2**2*alpha1*f*gamma**2*k**2*n2*n3*q2*s
                - A1**2*E2**2*alpha1*f*gamma**2*k**2*n2*q2**2
                + 2*A1**2*E2*alpha1*alpha2*gamma*k*n2*n3*n4*s
                - A1**2*alpha1*alpha2*gamma*k**2*n2*n4**2*s
                - 2*A1*E2**2*alpha1*f*gamma*n2*n3**2*s**2 + 8*A1*E2*alpha1*f*gamma*k*n2*n3*n4*s**2
                - 4*A1*E2*alpha1*f*gamma*k*n2*n4*q2*s - 2*A1*alpha1*f*gamma*k**2*n2*n4**2*s**2
                - alpha1*f*n2*n4**2*s**2
            ),
            (
                A1**2*E1*E2**2*alpha2*delta*f*gamma*k*n3**2*q1*s
                - 2*A1**2*E1*E2*alpha2*delta*f*gamma*k**2*n3*n4*q1*s
                + A1**2*E1*E2*alpha2*delta*f*gamma*k**2*n4*q1*q2
                + A1**2*E2**2*alpha1*alpha2*gamma*k*n2*n3**2*s
                - 2*A1**2*E2*alpha1*alpha2*gamma*k**2*n2*n3*n4*s
                + A1**2*E2*alpha1*alpha2*gamma*k**2*n2*n4*q2 + A1**2*alpha2**2*beta*k**2*n2*n4**2*r
                + A1*E1*alpha2*delta*f*k*n4**2*q1*s + 4*A1*E2**2*alpha1*f*gamma*k*n2*n3**2*s**2
                - 4*A1*E2**2*alpha1*f*gamma*k*n2*n3*q2*s
                - 4*A1*E2*alpha1*f*gamma*k**2*n2*n3*n4*s**2
                + 4*A1*E2*alpha1*f*gamma*k**2*n2*n4*q2*s + A1*alpha1*alpha2*k*n2*n4**2*s
                - 2*E2*alpha1*f*n2*n3*n4*s**2 + 2*alpha1*f*k*n2*n4**2*s**2
            ),
            (
                -A1**2*E1*E2**2*alpha2*delta*f*gamma*k**2*n3**2*q1*s
                + A1**2*E1*E2**2*alpha2*delta*f*gamma*k**2*n3*q1*q2
                + A1**2*E1*alpha2**2*delta*k**2*n1*n4**2*r - A1**2*E1*alpha2**2*delta*k**2*n4**2*q1
                - A1**2*E2**2*alpha1*alpha2*gamma*k**2*n2*n3**2*s
                + A1**2*E2**2*alpha1*alpha2*gamma*k**2*n2*n3*q2
                + 2*A1**2*E2*alpha2**2*beta*k**2*n2*n3*n4*r + A1**2*alpha2**2*g*k**2*n2*n4**2*r
                + 2*A1*E1*E2*alpha2*delta*f*k*n3*n4*q1*s - A1*E1*alpha2*delta*f*k**2*n4**2*q1*s
                - 2*A1*E2**2*alpha1*f*gamma*k**2*n2*n3**2*s**2
                + 4*A1*E2**2*alpha1*f*gamma*k**2*n2*n3*q2*s
                - 2*A1*E2**2*alpha1*f*gamma*k**2*n2*q2**2 + 2*A1*E2*alpha1*alpha2*k*n2*n3*n4*s
                - A1*alpha1*alpha2*k**2*n2*n4**2*s - E2**2*alpha1*f*n2*n3**2*s**2
                + 4*E2*alpha1*f*k*n2*n3*n4*s**2 - 2*E2*alpha1*f*k*n2*n4*q2*s
                - alpha1*f*k**2*n2*n4**2*s**2
            ),
            (
                E2*k*(2*A1**2*E1*alpha2**2*delta*k*n1*n3*n4*r
                - 2*A1**2*E1*alpha2**2*delta*k*n3*n4*q1 + A1**2*E2*alpha2**2*beta*k*n2*n3**2*r
                + 2*A1**2*alpha2**2*g*k*n2*n3*n4*r + A1*E1*E2*alpha2*delta*f*n3**2*q1*s
                - 2*A1*E1*alpha2*delta*f*k*n3*n4*q1*s + A1*E1*alpha2*delta*f*k*n4*q1*q2
                + A1*E2*alpha1*alpha2*n2*n3**2*s - 2*A1*alpha1*alpha2*k*n2*n3*n4*s
                + A1*alpha1*alpha2*k*n2*n4*q2 + 2*E2*alpha1*f*n2*n3**2*s**2
                - 2*E2*alpha1*f*n2*n3*q2*s - 2*alpha1*f*k*n2*n3*n4*s**2 + 2*alpha1*f*k*n2*n4*q2*s)
            ),
            (
                E2**2*k**2*(A1**2*E1*alpha2**2*delta*n1*n3**2*r - A1**2*E1*alpha2**2*delta*n3**2*q1
                + A1**2*alpha2**2*g*n2*n3**2*r - A1*E1*alpha2*delta*f*n3**2*q1*s
                + A1*E1*alpha2*delta*f*n3*q1*q2 - A1*alpha1*alpha2*n2*n3**2*s
                + A1*alpha1*alpha2*n2*n3*q2 - alpha1*f*n2*n3**2*s**2 + 2*alpha1*f*n2*n3*q2*s
                - alpha1*f*n2*q2**2)
            ),
        ],
        [
            -A1**2*E1*alpha1*f*gamma**2*n1*n4**2*s**2,
            2*A1**2*E1*alpha1*f*gamma**2*n1*n4*s**2*(-E2*n3 + k*n4),
            (
                A1*E1*f*gamma*s*(-A1*E2**2*alpha1*gamma*n1*n3**2*s
                + 4*A1*E2*alpha1*gamma*k*n1*n3*n4*s - 2*A1*E2*alpha1*gamma*k*n1*n4*q2
                - A1*alpha1*gamma*k**2*n1*n4**2*s + A1*alpha2*beta*k*n4**2*q1
                - 2*alpha1*n1*n4**2*s)
            ),
            (
                A1*E1*gamma*s*(2*A1*E2**2*alpha1*f*gamma*k*n1*n3**2*s
                - 2*A1*E2**2*alpha1*f*gamma*k*n1*n3*q2 - 2*A1*E2*alpha1*f*gamma*k**2*n1*n3*n4*s
                + 2*A1*E2*alpha1*f*gamma*k**2*n1*n4*q2 + 2*A1*E2*alpha2*beta*f*k*n3*n4*q1
                + A1*alpha1*alpha2*k*n1*n4**2 - A1*alpha2*beta*f*k**2*n4**2*q1
                + A1*alpha2*f*g*k*n4**2*q1 - 4*E2*alpha1*f*n1*n3*n4*s + 4*alpha1*f*k*n1*n4**2*s)
            ),
            (
                E1*(-A1**2*E2**2*alpha1*f*gamma**2*k**2*n1*n3**2*s**2
                + 2*A1**2*E2**2*alpha1*f*gamma**2*k**2*n1*n3*q2*s
                - A1**2*E2**2*alpha1*f*gamma**2*k**2*n1*q2**2
                + A1**2*E2**2*alpha2*beta*f*gamma*k*n3**2*q1*s
                + 2*A1**2*E2*alpha1*alpha2*gamma*k*n1*n3*n4*s
                - 2*A1**2*E2*alpha2*beta*f*gamma*k**2*n3*n4*q1*s
                + A1**2*E2*alpha2*beta*f*gamma*k**2*n4*q1*q2
                + 2*A1**2*E2*alpha2*f*g*gamma*k*n3*n4*q1*s
                - A1**2*alpha1*alpha2*gamma*k**2*n1*n4**2*s
                - A1**2*alpha2*f*g*gamma*k**2*n4**2*q1*s - 2*A1*E2**2*alpha1*f*gamma*n1*n3**2*s**2
                + 8*A1*E2*alpha1*f*gamma*k*n1*n3*n4*s**2 - 4*A1*E2*alpha1*f*gamma*k*n1*n4*q2*s
                - 2*A1*alpha1*f*gamma*k**2*n1*n4**2*s**2 + A1*alpha2*beta*f*k*n4**2*q1*s
                - alpha1*f*n1*n4**2*s**2)
            ),
            (
                E1*(A1**2*E2**2*alpha1*alpha2*gamma*k*n1*n3**2*s
                - A1**2*E2**2*alpha2*beta*f*gamma*k**2*n3**2*q1*s
                + A1**2*E2**2*alpha2*beta*f*gamma*k**2*n3*q1*q2
                + A1**2*E2**2*alpha2*f*g*gamma*k*n3**2*q1*s
                - 2*A1**2*E2*alpha1*alpha2*gamma*k**2*n1*n3*n4*s
                + A1**2*E2*alpha1*alpha2*gamma*k**2*n1*n4*q2
                - 2*A1**2*E2*alpha2*f*g*gamma*k**2*n3*n4*q1*s
                + A1**2*E2*alpha2*f*g*gamma*k**2*n4*q1*q2 + A1**2*alpha2**2*beta*k**2*n1*n4**2*r
                - A1**2*alpha2**2*beta*k**2*n4**2*q1 + 4*A1*E2**2*alpha1*f*gamma*k*n1*n3**2*s**2
                - 4*A1*E2**2*alpha1*f*gamma*k*n1*n3*q2*s
                - 4*A1*E2*alpha1*f*gamma*k**2*n1*n3*n4*s**2
                + 4*A1*E2*alpha1*f*gamma*k**2*n1*n4*q2*s + 2*A1*E2*alpha2*beta*f*k*n3*n4*q1*s
                + A1*alpha1*alpha2*k*n1*n4**2*s - A1*alpha2*beta*f*k**2*n4**2*q1*s
                + A1*alpha2*f*g*k*n4**2*q1*s - 2*E2*alpha1*f*n1*n3*n4*s**2
                + 2*alpha1*f*k*n1*n4**2*s**2)
            ),
            (
                E1*(-A1**2*E2**2*alpha1*alpha2*gamma*k**2*n1*n3**2*s
                + A1**2*E2**2*alpha1*alpha2*gamma*k**2*n1*n3*q2
                - A1**2*E2**2*alpha2*f*g*gamma*k**2*n3**2*q1*s
                + A1**2*E2**2*alpha2*f*g*gamma*k**2*n3*q1*q2
                + 2*A1**2*E2*alpha2**2*beta*k**2*n1*n3*n4*r
                - 2*A1**2*E2*alpha2**2*beta*k**2*n3*n4*q1 + A1**2*alpha2**2*g*k**2*n1*n4**2*r
                - A1**2*alpha2**2*g*k**2*n4**2*q1 - 2*A1*E2**2*alpha1*f*gamma*k**2*n1*n3**2*s**2
                + 4*A1*E2**2*alpha1*f*gamma*k**2*n1*n3*q2*s
                - 2*A1*E2**2*alpha1*f*gamma*k**2*n1*q2**2 + A1*E2**2*alpha2*beta*f*k*n3**2*q1*s
                + 2*A1*E2*alpha1*alpha2*k*n1*n3*n4*s - 2*A1*E2*alpha2*beta*f*k**2*n3*n4*q1*s
                + A1*E2*alpha2*beta*f*k**2*n4*q1*q2 + 2*A1*E2*alpha2*f*g*k*n3*n4*q1*s
                - A1*alpha1*alpha2*k**2*n1*n4**2*s - A1*alpha2*f*g*k**2*n4**2*q1*s
                - E2**2*alpha1*f*n1*n3**2*s**2 + 4*E2*alpha1*f*k*n1*n3*n4*s**2
                - 2*E2*alpha1*f*k*n1*n4*q2*s - alpha1*f*k**2*n1*n4**2*s**2)
            ),
            (
                E1*E2*k*(A1**2*E2*alpha2**2*beta*k*n1*n3**2*r - A1**2*E2*alpha2**2*beta*k*n3**2*q1
                + 2*A1**2*alpha2**2*g*k*n1*n3*n4*r - 2*A1**2*alpha2**2*g*k*n3*n4*q1
                + A1*E2*alpha1*alpha2*n1*n3**2*s - A1*E2*alpha2*beta*f*k*n3**2*q1*s
                + A1*E2*alpha2*beta*f*k*n3*q1*q2 + A1*E2*alpha2*f*g*n3**2*q1*s
                - 2*A1*alpha1*alpha2*k*n1*n3*n4*s + A1*alpha1*alpha2*k*n1*n4*q2
                - 2*A1*alpha2*f*g*k*n3*n4*q1*s + A1*alpha2*f*g*k*n4*q1*q2
                + 2*E2*alpha1*f*n1*n3**2*s**2 - 2*E2*alpha1*f*n1*n3*q2*s
                - 2*alpha1*f*k*n1*n3*n4*s**2 + 2*alpha1*f*k*n1*n4*q2*s)
            ),
            (
                E1*E2**2*k**2*(A1**2*alpha2**2*g*n1*n3**2*r - A1**2*alpha2**2*g*n3**2*q1
                - A1*alpha1*alpha2*n1*n3**2*s + A1*alpha1*alpha2*n1*n3*q2
                - A1*alpha2*f*g*n3**2*q1*s + A1*alpha2*f*g*n3*q1*q2 - alpha1*f*n1*n3**2*s**2
                + 2*alpha1*f*n1*n3*q2*s - alpha1*f*n1*q2**2)
            ),
        ],
    ]
    _spurious = [A1*alpha1*gamma, 0, alpha1]
    return _f, _g, _spurious


def lyapunov_volterra_on_none(y, star, p, w1=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k
    e1, e2, c, d, q1, q2, E1, E2, n1, n2 = p.e1, p.e2, p.c, p.d, p.q1, p.q2, p.E1, p.E2, p.n1, p.n2
    n3, n4 = p.n3, p.n4
    product_w1_y = w1*y
    ratio_w1 = w1/e2
    product_w1_z = ratio_w1*z
    product_y = beta*y
    sum_x = g + delta*x
    inverse_x_y = 1/(product_y + sum_x)
    ratio_x = alpha1/sum_x
    product_x_z = x*z
    return _vector([
        product_w1_y + product_w1_z + x,
        (
            inverse_x_y*product_x_z*product_y*ratio_x - c*ratio_w1*z**2 - d*product_w1_z + (s
            - q2/n3)*product_w1_y + product_x_z*(alpha1*e1/e2*inverse_x_y*w1 - f*r/(1.0 + f*z)
            - ratio_x) + w1*y**2*(n4*q2/n3/(E2*n3 + n4*y) - s/k) + (r - q1/n1)*x
            + n2*q1/n1*x**2/(E1*n1 + n2*x)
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
    x_squared = x**2
    y_squared = y**2
    product_w1_y = w1*y_squared
    product_w2_z = w2*z**2
    product_y = beta*y
    sum_x = g + delta*x
    inverse_x_y = 1/(product_y + sum_x)
    ratio_x = alpha1/sum_x
    return _vector([
        product_w1_y/2 + product_w2_z/2 + x_squared/2,
        (
            A1*alpha2*y*z*(e2*w2*z - w1*y)/(1.0 + A1*gamma*y_squared)
            + inverse_x_y*product_y*ratio_x*x_squared*z + product_w1_y*(s - E2*q2/(E2*n3 + n4*y)
            - s/k*y) - product_w2_z*(d + c*z) + x*z*(alpha1*e1*inverse_x_y*w2*z - f*r*x/(1.0 + f*z)
            - ratio_x*x) + x_squared*(r - E1*q1/(E1*n1 + n2*x))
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
    constant = E1*n1*r
    return _vector([
        n3*s - q2,
        E1*d*delta*q1 - E1*alpha1*e1*q1 + alpha1*constant*e1 - constant*d*delta + d*g*n2*r,
    ], x_star, *p)


def lyapunov_volterra_on_y(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, d, q1, q2 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.d, p.q1, p.q2
    E1, E2, n1, n2, n3, n4 = p.E1, p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    product_w2_z = w2*z
    inverse_y_star = 1/(1.0 + A1*gamma*y_star**2)
    product_y_star = e2*inverse_y_star
    sum_x = g + delta*x
    inverse_x_y = 1/(beta*y + sum_x)
    sum_y_star_y = y - y_star
    ratio_y_star_x = alpha1/(beta*y_star + sum_x)
    product_x_z = x*z
    return _vector([
        product_w2_z + w1*(y - y_star*np.log(y/y_star) - y_star) + x,
        (
            A1*alpha2*sum_y_star_y*z*(e2*inverse_y_star*w2 - A1*gamma*product_y_star*w2*y*y_star
            - w1)/(1.0 + A1*gamma*y**2) + beta*inverse_x_y*product_x_z*ratio_y_star_x*sum_y_star_y
            - c*w2*z**2 + product_w2_z*(A1*alpha2*product_y_star*y_star - d)
            + product_x_z*(alpha1*e1*inverse_x_y*w2 - f*r/(1.0 + f*z) - ratio_y_star_x)
            + sum_y_star_y**2*w1*(E2*n4*q2/((E2*n3 + n4*y)*(E2*n3 + n4*y_star)) - s/k) + (r
            - q1/n1)*x + n2*q1/n1*x**2/(E1*n1 + n2*x)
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
    x_squared = x**2
    product_w2_z = w2*z**2
    sum_y_star_y = y - y_star
    sum_y_star_y_squared = sum_y_star_y**2
    inverse_y_star = 1/(1.0 + A1*gamma*y_star**2)
    sum_x = g + delta*x
    inverse_x_y = 1/(beta*y + sum_x)
    ratio_y_star_x = alpha1/(beta*y_star + sum_x)
    product_y_star_y_z = sum_y_star_y*z
    inverse_y = 1/(1.0 + A1*gamma*y**2)
    return _vector([
        product_w2_z/2 + sum_y_star_y_squared*w1/2 + x_squared/2,
        (
            beta*inverse_x_y*product_y_star_y_z*ratio_y_star_x*x_squared
            + product_w2_z*(A1*alpha2*e2*inverse_y_star*y_star - d - c*z)
            + product_y_star_y_z*(A1*alpha2*e2*inverse_y*inverse_y_star*w2*z*(1.0
            - A1*gamma*y*y_star) - A1*alpha2*inverse_y*w1*y) + sum_y_star_y_squared*(s*w1
            - E2**2*n3*q2*w1/((E2*n3 + n4*y)*(E2*n3 + n4*y_star)) - s/k*w1*(y + y_star))
            + x*z*(alpha1*e1*inverse_x_y*w2*z - f*r*x/(1.0 + f*z) - ratio_y_star_x*x)
            + x_squared*(r - E1*q1/(E1*n1 + n2*x))
        ),
    ], x_star, x, w1, w2, *p)


def fold_on_y(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    s, k, q2, E2, n3, n4 = p.s, p.k, p.q2, p.E2, p.n3, p.n4
    constant = E2*k*n4
    return _vector([E2**2*n3**2*s + 2*constant*n3*s - 4*constant*q2 + k**2*n4**2*s], x_star, *p)


def branch_on_y(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, s, k, m, alpha2, gamma, e2, d, q1 = p.r, p.s, p.k, p.m, p.alpha2, p.gamma, p.e2, p.d, p.q1
    q2, E2, n1, n3, n4 = p.q2, p.E2, p.n1, p.n3, p.n4
    A1 = -m + 1
    constant = d**2*s**2
    constant_2 = constant*n4**2
    constant_3 = alpha2*d*e2
    constant_4 = E2*n3*n4
    constant_5 = E2**2*constant*n3**2
    constant_6 = k*q2*s
    constant_7 = A1**2*E2**2
    constant_8 = gamma**2*k**2
    return _vector([
        n1*r - q1,
        (
            A1**2*E2**2*alpha2*d*e2*gamma*k*n3**2*s**2 + 2*A1**2*E2**2*d**2*gamma**2*k**2*n3*q2*s
            - A1**2*E2*alpha2**2*constant_6*e2**2*n4 + A1**2*E2*alpha2**2*e2**2*k*n3*n4*s**2
            + A1**2*E2*alpha2*d*e2*gamma*k**2*n4*q2*s - A1**2*constant_3*constant_4*gamma*k**2*s**2
            - A1**2*constant_5*constant_8 + 2*A1*E2*d**2*gamma*k*n4*q2*s
            + A1*alpha2*d*e2*k*n4**2*s**2 - A1*constant_2*gamma*k**2
            - A1*constant_3*constant_4*s**2 - A1*constant_5*gamma - constant_2
            - constant_3*constant_6*constant_7*gamma*n3 - constant_7*constant_8*d**2*q2**2
        ),
    ], x_star, *p)


def fold_on_x_y(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    s, k, q2, E2, n3, n4 = p.s, p.k, p.q2, p.E2, p.n3, p.n4
    constant = E2*k*n4
    return _vector([E2**2*n3**2*s + 2*constant*n3*s - 4*constant*q2 + k**2*n4**2*s], x_star, *p)


def branch_on_x_y(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    alpha1, delta, beta, g, m, alpha2 = p.alpha1, p.delta, p.beta, p.g, p.m, p.alpha2
    gamma, e1, e2, d = p.gamma, p.e1, p.e2, p.d
    A1 = -m + 1
    return _vector([
        (
            d - A1*alpha2*e2*y_star/(1.0 + A1*gamma*y_star**2) - alpha1*e1*x_star/(g + beta*y_star
            + delta*x_star)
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
    product_w1_y = w1*y
    sum_x_star_x = x - x_star
    sum_z_star_z = z - z_star
    product_y = beta*y
    sum_x = g + delta*x
    inverse_x_y = 1/(product_y + sum_x)
    ratio_x = alpha1/sum_x
    y_squared = y**2
    inverse_y = 1/(1.0 + A1*gamma*y_squared)
    sum_x_star = g + delta*x_star
    inverse_x_star_y = 1/(product_y + sum_x_star)
    return _vector([
        (
            product_w1_y + sum_x_star_x + w2*(z - z_star*np.log(z/z_star) - z_star)
            - x_star*np.log(x/x_star)
        ),
        (
            inverse_x_y*product_y*ratio_x*sum_x_star_x*z - c*sum_z_star_z**2*w2 + product_w1_y*(s
            - q2/n3 - A1*alpha2*z_star) + sum_x_star_x**2*(E1*n2*q1/((E1*n1 + n2*x)*(E1*n1
            + n2*x_star)) + delta*ratio_x*z_star/sum_x_star)
            + sum_x_star_x*sum_z_star_z*(alpha1*e1*inverse_x_star_y*inverse_x_y*w2*(g + product_y)
            - f*r/((1.0 + f*z)*(1.0 + f*z_star)) - ratio_x)
            + sum_z_star_z*y*(A1*alpha2*inverse_y*(e2*w2 - w1)
            - alpha1*beta*e1*inverse_x_star_y*w2*x_star/sum_x_star)
            + w1*y_squared*(A1**2*alpha2*gamma*inverse_y*y*z_star - s/k + n4*q2/n3/(E2*n3 + n4*y))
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
    y_squared = y**2
    product_w1_y = w1*y_squared
    sum_x_star_x = x - x_star
    sum_x_star_x_squared = sum_x_star_x**2
    sum_z_star_z = z - z_star
    product_w2_z_star_z = sum_z_star_z**2*w2
    product_y = beta*y
    sum_x = g + delta*x
    inverse_x_y = 1/(product_y + sum_x)
    ratio_x = alpha1/sum_x
    product_x = ratio_x*x
    sum_x_star = g + delta*x_star
    inverse_y = 1/(1.0 + A1*gamma*y_squared)
    product_y_2 = A1*alpha2*inverse_y
    inverse_z_star = 1/(1.0 + f*z_star)
    inverse_x_star_y = 1/(product_y + sum_x_star)
    return _vector([
        product_w1_y/2 + product_w2_z_star_z/2 + sum_x_star_x_squared/2,
        (
            inverse_x_y*product_x*product_y*sum_x_star_x*z + product_w1_y*(s - E2*q2/(E2*n3 + n4*y)
            - product_y_2*z_star - s/k*y) + product_w2_z_star_z*(alpha1*e1*x_star/sum_x_star - d
            - c*z - c*z_star)
            + sum_x_star_x*sum_z_star_z*(alpha1*e1*inverse_x_star_y*inverse_x_y*w2*z*(g
            + product_y) - f*r*inverse_z_star*x/(1.0 + f*z) - product_x)
            + sum_x_star_x_squared*(r*inverse_z_star - E1**2*n1*q1/((E1*n1 + n2*x)*(E1*n1
            + n2*x_star)) - g*ratio_x*z_star/sum_x_star)
            + sum_z_star_z*y*(A1*alpha2*e2*inverse_y*w2*z
            - alpha1*beta*e1*inverse_x_star_y*w2*x_star*z/sum_x_star - product_y_2*w1*y)
        ),
    ], x_star, x, w1, w2, *p)


def fold_on_x_z(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, f, alpha1, delta, g, e1, c, q1, E1 = p.r, p.f, p.alpha1, p.delta, p.g, p.e1, p.c, p.q1, p.E1
    n1, n2 = p.n1, p.n2
    sum_x_star = g + delta*x_star
    ratio_x_star_z_star = alpha1*z_star/sum_x_star**2
    return _vector([
        (
            -c*x_star*z_star*(E1*n2*q1/(E1*n1 + n2*x_star)**2 + delta*ratio_x_star_z_star)
            - e1*g*ratio_x_star_z_star*x_star*(-alpha1/sum_x_star - f*r/(1.0 + f*z_star)**2)
        ),
    ], x_star, *p)


def branch_on_x_z(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    s, m, alpha2, q2, n3 = p.s, p.m, p.alpha2, p.q2, p.n3
    A1 = -m + 1
    return _vector([q2/n3 - s + A1*alpha2*z_star], x_star, *p)


def hopf_on_x_z(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    alpha1, delta, g, c, q1, E1, n1, n2 = p.alpha1, p.delta, p.g, p.c, p.q1, p.E1, p.n1, p.n2
    return _vector([
        (
            c*z_star - x_star*(E1*n2*q1/(E1*n1 + n2*x_star)**2 + alpha1*delta*z_star/(g
            + delta*x_star)**2)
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
    sum_z_star_z = z - z_star
    inverse_z_star = 1/(1.0 + f*z_star)
    sum_y_star = g + beta*y_star
    ratio_y_star_z_star = z_star/sum_y_star
    product_x = delta*x
    inverse_x_y = 1/(g + beta*y + product_x)
    sum_y_star_y = y - y_star
    ratio_y_star_x = alpha1/(product_x + sum_y_star)
    inverse_y_star = 1/(1.0 + A1*gamma*y_star**2)
    ratio_y = alpha2/(1.0 + A1*gamma*y**2)
    return _vector([
        w1*(y - y_star*np.log(y/y_star) - y_star) + w2*(z - z_star*np.log(z/z_star) - z_star) + x,
        (
            A1*ratio_y*sum_y_star_y*sum_z_star_z*(e2*inverse_y_star*w2
            - A1*e2*gamma*inverse_y_star*w2*y*y_star - w1)
            + beta*inverse_x_y*ratio_y_star_x*sum_y_star_y*x*z - c*sum_z_star_z**2*w2
            + sum_y_star_y**2*(A1**2*gamma*inverse_y_star*ratio_y*w1*z_star*(y + y_star)
            + E2*n4*q2*w1/((E2*n3 + n4*y)*(E2*n3 + n4*y_star)) - s/k*w1)
            + sum_z_star_z*x*(alpha1*e1*inverse_x_y*w2 - f*r*inverse_z_star/(1.0 + f*z)
            - ratio_y_star_x) + x**2*(delta*ratio_y_star_x*ratio_y_star_z_star + n2*q1/n1/(E1*n1
            + n2*x)) + x*(r*inverse_z_star - q1/n1 - alpha1*ratio_y_star_z_star)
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
    x_squared = x**2
    sum_y_star_y = y - y_star
    sum_y_star_y_squared = sum_y_star_y**2
    sum_z_star_z = z - z_star
    product_w2_z_star_z = sum_z_star_z**2*w2
    sum_x = g + delta*x
    ratio_y_star_x = alpha1/(beta*y_star + sum_x)
    inverse_x_y = 1/(beta*y + sum_x)
    inverse_y_star = 1/(1.0 + A1*gamma*y_star**2)
    inverse_z_star = 1/(1.0 + f*z_star)
    inverse_y = 1/(1.0 + A1*gamma*y**2)
    product_w1_y = inverse_y*w1
    sum_y_star_y_2 = 1.0 - A1*gamma*y*y_star
    product_y_star = A1*alpha2*inverse_y_star
    return _vector([
        product_w2_z_star_z/2 + sum_y_star_y_squared*w1/2 + x_squared/2,
        (
            beta*inverse_x_y*ratio_y_star_x*sum_y_star_y*x_squared*z
            + product_w2_z_star_z*(A1*alpha2*e2*inverse_y_star*y_star - d - c*z - c*z_star)
            + sum_y_star_y*sum_z_star_z*(e2*inverse_y*product_y_star*sum_y_star_y_2*w2*z
            - A1*alpha2*product_w1_y*y) + sum_y_star_y_squared*(s*w1 - E2**2*n3*q2*w1/((E2*n3
            + n4*y)*(E2*n3 + n4*y_star)) - product_w1_y*product_y_star*sum_y_star_y_2*z_star
            - s/k*w1*(y + y_star)) + sum_z_star_z*x*(alpha1*e1*inverse_x_y*w2*z
            - f*r*inverse_z_star*x/(1.0 + f*z) - ratio_y_star_x*x) + x_squared*(r*inverse_z_star
            - E1*q1/(E1*n1 + n2*x) - ratio_y_star_x*z_star)
        ),
    ], x_star, x, w1, w2, *p)


def fold_on_y_z(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    s, k, m, alpha2, gamma, e2, c, q2, E2 = p.s, p.k, p.m, p.alpha2, p.gamma, p.e2, p.c, p.q2, p.E2
    n3, n4 = p.n3, p.n4
    A1 = -m + 1
    product_y_star = A1*gamma*y_star**2
    sum_y_star = 1.0 + product_y_star
    product_y_star_z_star = y_star*z_star
    product_y_star_z_star_2 = A1**2*product_y_star_z_star
    return _vector([
        (
            alpha2**2*e2*product_y_star_z_star_2*(1.0 - product_y_star)/sum_y_star**3
            - c*product_y_star_z_star*(E2*n4*q2/(E2*n3 + n4*y_star)**2 - s/k
            + 2*alpha2*gamma*product_y_star_z_star_2/sum_y_star**2)
        ),
    ], x_star, *p)


def branch_on_y_z(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, f, alpha1, beta, g, q1, n1 = p.r, p.f, p.alpha1, p.beta, p.g, p.q1, p.n1
    return _vector([q1/n1 + alpha1*z_star/(g + beta*y_star) - r/(1.0 + f*z_star)], x_star, *p)


def hopf_on_y_z(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    s, k, m, alpha2, gamma, c, q2, E2, n3 = p.s, p.k, p.m, p.alpha2, p.gamma, p.c, p.q2, p.E2, p.n3
    n4 = p.n4
    A1 = -m + 1
    return _vector([
        (
            c*z_star - y_star*(2*A1**2*alpha2*gamma*y_star*z_star/(1.0 + A1*gamma*y_star**2)**2
            - s/k + E2*n4*q2/(E2*n3 + n4*y_star)**2)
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
    sum_x_star_x = x - x_star
    sum_z_star_z = z - z_star
    sum_y_star_y = y - y_star
    product_x = delta*x
    sum_y = g + beta*y
    inverse_x_y = 1/(product_x + sum_y)
    sum_y_star = g + beta*y_star
    ratio_y_star_x = alpha1/(product_x + sum_y_star)
    product_x_star = delta*x_star
    inverse_x_star_y_star = 1/(product_x_star + sum_y_star)
    inverse_y = 1/(1.0 + A1*gamma*y**2)
    inverse_y_star = 1/(1.0 + A1*gamma*y_star**2)
    inverse_x_star_y = 1/(product_x_star + sum_y)
    return _vector([
        (
            sum_x_star_x + w1*(y - y_star*np.log(y/y_star) - y_star) + w2*(z
            - z_star*np.log(z/z_star) - z_star) - x_star*np.log(x/x_star)
        ),
        (
            beta*inverse_x_y*ratio_y_star_x*sum_x_star_x*sum_y_star_y*z - c*sum_z_star_z**2*w2
            + sum_x_star_x**2*(E1*n2*q1/((E1*n1 + n2*x)*(E1*n1 + n2*x_star))
            + delta*inverse_x_star_y_star*ratio_y_star_x*z_star)
            + sum_x_star_x*sum_z_star_z*(alpha1*e1*inverse_x_star_y*inverse_x_y*sum_y*w2
            - f*r/((1.0 + f*z)*(1.0 + f*z_star)) - ratio_y_star_x)
            + sum_y_star_y**2*(A1**2*alpha2*gamma*inverse_y*inverse_y_star*w1*z_star*(y + y_star)
            + E2*n4*q2*w1/((E2*n3 + n4*y)*(E2*n3 + n4*y_star)) - s/k*w1)
            + sum_y_star_y*sum_z_star_z*(A1*alpha2*e2*inverse_y*inverse_y_star*w2*(1.0
            - A1*gamma*y*y_star) - A1*alpha2*inverse_y*w1
            - alpha1*beta*e1*inverse_x_star_y*inverse_x_star_y_star*w2*x_star)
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
    sum_x_star_x = x - x_star
    sum_x_star_x_squared = sum_x_star_x**2
    sum_y_star_y = y - y_star
    sum_y_star_y_squared = sum_y_star_y**2
    sum_z_star_z = z - z_star
    product_w2_z_star_z = sum_z_star_z**2*w2
    product_x = delta*x
    sum_y = g + beta*y
    inverse_x_y = 1/(product_x + sum_y)
    sum_y_star = g + beta*y_star
    ratio_y_star_x = alpha1/(product_x + sum_y_star)
    product_y_star_x = ratio_y_star_x*x
    product_x_star = delta*x_star
    inverse_x_star_y_star = 1/(product_x_star + sum_y_star)
    inverse_y_star = 1/(1.0 + A1*gamma*y_star**2)
    inverse_z_star = 1/(1.0 + f*z_star)
    inverse_x_star_y = 1/(product_x_star + sum_y)
    sum_y_star_y_2 = 1.0 - A1*gamma*y*y_star
    inverse_y = 1/(1.0 + A1*gamma*y**2)
    product_w1_y = inverse_y*w1
    return _vector([
        product_w2_z_star_z/2 + sum_x_star_x_squared/2 + sum_y_star_y_squared*w1/2,
        (
            beta*inverse_x_y*product_y_star_x*sum_x_star_x*sum_y_star_y*z
            + product_w2_z_star_z*(A1*alpha2*e2*inverse_y_star*y_star - d
            + alpha1*e1*inverse_x_star_y_star*x_star - c*z - c*z_star)
            + sum_x_star_x*sum_z_star_z*(alpha1*e1*inverse_x_star_y*inverse_x_y*sum_y*w2*z
            - f*r*inverse_z_star*x/(1.0 + f*z) - product_y_star_x)
            + sum_x_star_x_squared*(r*inverse_z_star - E1**2*n1*q1/((E1*n1 + n2*x)*(E1*n1
            + n2*x_star)) - inverse_x_star_y_star*ratio_y_star_x*sum_y_star*z_star)
            + sum_y_star_y*sum_z_star_z*(A1*alpha2*e2*inverse_y*inverse_y_star*sum_y_star_y_2*w2*z
            - A1*alpha2*product_w1_y*y
            - alpha1*beta*e1*inverse_x_star_y*inverse_x_star_y_star*w2*x_star*z)
            + sum_y_star_y_squared*(s*w1
            - A1*alpha2*inverse_y_star*product_w1_y*sum_y_star_y_2*z_star - E2**2*n3*q2*w1/((E2*n3
            + n4*y)*(E2*n3 + n4*y_star)) - s/k*w1*(y + y_star))
        ),
    ], x_star, x, w1, w2, *p)


def fold_on_x_y_z(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, q1, q2, E1 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.q1, p.q2, p.E1
    E2, n1, n2, n3, n4 = p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    product_y_star = beta*y_star
    sum_y_star = g + product_y_star
    sum_x_star_y_star = delta*x_star + sum_y_star
    product_y_star_2 = gamma*y_star**2
    sum_y_star_2 = 1.0 + A1*product_y_star_2
    ratio_y_star = A1*alpha2/sum_y_star_2
    product_x_star = e1*x_star
    product_x_star_y_star = product_x_star*sum_y_star
    product_y_star_z_star = y_star*z_star
    ratio_y_star_2 = 2*A1**2/sum_y_star_2**2
    sum_y_star_z_star = (
        E2*n4*q2/(E2*n3 + n4*y_star)**2 - s/k + alpha2*gamma*product_y_star_z_star*ratio_y_star_2
    )
    ratio_x_star_y_star = alpha1/sum_x_star_y_star**2
    product_x_star_y_star_z_star = ratio_x_star_y_star*z_star
    product_x_star_y_star_z_star_2 = (
        product_y_star_z_star*x_star*(E1*n2*q1/(E1*n1 + n2*x_star)**2
        + delta*product_x_star_y_star_z_star)
    )
    return _vector([
        (
            alpha1**2*product_x_star_y_star*product_y_star*ratio_y_star*z_star**2
            /sum_x_star_y_star**4 + c*product_x_star_y_star_z_star_2*sum_y_star_z_star
            + product_x_star_y_star*product_x_star_y_star_z_star*sum_y_star_z_star*y_star*(-alpha1
            /sum_x_star_y_star - f*r/(1.0 + f*z_star)**2)
            - product_x_star_y_star_z_star_2*ratio_y_star*(A1*alpha2*e2/sum_y_star_2
            - alpha2*e2*product_y_star_2*ratio_y_star_2 - beta*product_x_star*ratio_x_star_y_star)
        ),
    ], x_star, *p)


def hopf_on_x_y_z(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, f, alpha1, delta, beta, g, s, k, m = p.r, p.f, p.alpha1, p.delta, p.beta, p.g, p.s, p.k, p.m
    alpha2, gamma, e1, e2, c, q1, q2, E1 = p.alpha2, p.gamma, p.e1, p.e2, p.c, p.q1, p.q2, p.E1
    E2, n1, n2, n3, n4 = p.E2, p.n1, p.n2, p.n3, p.n4
    A1 = -m + 1
    product_y_star = beta*y_star
    sum_y_star = g + product_y_star
    sum_x_star_y_star = delta*x_star + sum_y_star
    product_y_star_2 = gamma*y_star**2
    sum_y_star_2 = 1.0 + A1*product_y_star_2
    product_x_star = e1*x_star
    product_x_star_y_star = product_x_star*sum_y_star
    product_z_star = c*z_star
    ratio_x_star_y_star = alpha1/sum_x_star_y_star**2
    product_x_star_y_star_z_star = ratio_x_star_y_star*z_star
    sum_x_star_y_star_z_star = E1*n2*q1/(E1*n1 + n2*x_star)**2 + delta*product_x_star_y_star_z_star
    product_x_star_y_star_z_star_2 = sum_x_star_y_star_z_star*x_star
    ratio_y_star = 2*A1**2/sum_y_star_2**2
    sum_y_star_z_star = (
        E2*n4*q2/(E2*n3 + n4*y_star)**2 - s/k + alpha2*gamma*ratio_y_star*y_star*z_star
    )
    product_y_star_z_star = sum_y_star_z_star*y_star
    product_x_star_y_star_z_star_3 = (
        product_x_star_y_star*product_x_star_y_star_z_star*(-alpha1/sum_x_star_y_star - f*r/(1.0
        + f*z_star)**2)
    )
    sum_x_star_y_star_2 = (
        A1*alpha2*e2/sum_y_star_2 - alpha2*e2*product_y_star_2*ratio_y_star
        - beta*product_x_star*ratio_x_star_y_star
    )
    return _vector([
        (
            A1*alpha2*sum_x_star_y_star_2*sum_x_star_y_star_z_star*x_star*y_star*z_star/sum_y_star_2
            - A1*alpha1**2*alpha2*product_x_star_y_star*product_y_star*z_star**2
            /(sum_x_star_y_star**4*sum_y_star_2)
            - product_x_star_y_star_z_star_2*product_y_star_z_star*product_z_star
            - product_x_star_y_star_z_star_3*product_y_star_z_star + (c*z_star
            - product_x_star_y_star_z_star_2
            - product_y_star_z_star)*(A1*alpha2*sum_x_star_y_star_2*y_star*z_star/sum_y_star_2
            - product_x_star_y_star_z_star_2*product_z_star - product_x_star_y_star_z_star_3
            - product_y_star_z_star*product_z_star
            + sum_x_star_y_star_z_star*sum_y_star_z_star*x_star*y_star)
        ),
    ], x_star, *p)


def _candidates_0(roots, p):
    """Present: no state."""
    return [[0, 0, 0]]


def _candidates_1(roots, p):
    """Present: x."""
    r, q1, E1, n1, n2 = p.r, p.q1, p.E1, p.n1, p.n2
    return (
        [x, 0, 0]
        for x in roots([n2*r, E1*(n1*r - q1)])
    )


def _candidates_2(roots, p):
    """Present: y."""
    s, k, q2, E2, n3, n4 = p.s, p.k, p.q2, p.E2, p.n3, p.n4
    return (
        [0, y, 0]
        for y in roots([n4*s, s*(E2*n3 - k*n4), E2*k*(-n3*s + q2)])
    )


def _candidates_3(roots, p):
    """Present: x, y."""
    r, s, k, q1, q2, E1, E2, n1, n2, n3 = p.r, p.s, p.k, p.q1, p.q2, p.E1, p.E2, p.n1, p.n2, p.n3
    n4 = p.n4
    return (
        [x, y, 0]
        for x in roots([n2*r, E1*(n1*r - q1)])
        for y in roots([n4*s, s*(E2*n3 - k*n4), E2*k*(-n3*s + q2)])
    )


def _candidates_4(roots, p):
    """Present: x, z."""
    r, f, alpha1, delta, g, e1, c, d, q1 = p.r, p.f, p.alpha1, p.delta, p.g, p.e1, p.c, p.d, p.q1
    E1, n1, n2 = p.E1, p.n1, p.n2
    return (
        [x, 0, z]
        for x in roots([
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
        for z in roots([c*(delta*x + g), -alpha1*e1*x + d*delta*x + d*g])
    )


def _candidates_5(roots, p):
    """Present: y, z."""
    s, k, m, alpha2, gamma, e2, c, d, q2 = p.s, p.k, p.m, p.alpha2, p.gamma, p.e2, p.c, p.d, p.q2
    E2, n3, n4 = p.E2, p.n3, p.n4
    A1 = -m + 1
    return (
        [0, y, z]
        for y in roots([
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
        for z in roots([c*(A1*gamma*y**2 + 1), -A1*alpha2*e2*y + A1*d*gamma*y**2 + d])
    )


def _candidates_6(roots, p):
    """Present: x, y, z."""
    s, k, m, alpha2, gamma, q2, E2, n3 = p.s, p.k, p.m, p.alpha2, p.gamma, p.q2, p.E2, p.n3
    n4 = p.n4
    A1 = -m + 1
    return (
        [x, y, z]
        for pair in [_pair_polynomial_y_on_x_y_z(p)]
        for y in roots(_eliminated(*pair, 19))
        for x in roots(_remaining(pair, y))
        for z in roots([
            A1*alpha2*k*(E2*n3 + n4*y),
            (A1*gamma*y**2 + 1)*(-E2*k*n3*s + E2*k*q2 + E2*n3*s*y - k*n4*s*y + n4*s*y**2),
        ])
    )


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


# Each search, with the residuals that make a square system where its states are present.
_SEARCHES = [
    (_candidates_0, []),
    (_candidates_1, [0]),
    (_candidates_2, [1]),
    (_candidates_3, [0, 1]),
    (_candidates_4, [0, 2]),
    (_candidates_5, [1, 2]),
    (_candidates_6, [0, 1, 2]),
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
_VECTOR, _MATRIX, _POLYNOMIAL = _layout(3), _layout(3, 3), _layout(4)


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


def _resultant(f, g):
    """Of two polynomials whose coefficients are polynomials: Sylvester's determinant, by minors."""
    rows = [list(enumerate(f, k)) for k in range(len(g) - 1)]
    rows += [list(enumerate(g, k)) for k in range(len(f) - 1)]
    minors = {(): [(-1) ** len(rows)]}
    for row in rows:
        smaller, minors = minors, {}
        for (columns, minor), (j, entry) in product(smaller.items(), row):
            if j in columns:
                continue
            if sum(k > j for k in columns) % 2:
                entry = [-c for c in entry]
            total = minors.setdefault(tuple(sorted([*columns, j])), [])
            total[:0] = [0] * (len(minor) + len(entry) - 1 - len(total))
            for (i, a), (k, b) in product(enumerate(minor[::-1]), enumerate(entry[::-1])):
                total[-1 - i - k] += a * b
    return minors[tuple(range(len(rows)))]


def _eliminated(f, g, spurious, degree):
    """The resultant of f and g, without its factor `spurious`."""
    rest = _resultant(f, g)[-degree - len(spurious) :]
    while spurious and spurious[-1] == 0:
        rest, spurious = rest[:-1], spurious[:-1]
    if any(type(c) is _Ball for c in rest):
        return rest  # dividing would lose digits, and a spurious root is refuted later
    while spurious and spurious[0] == 0:
        rest, spurious = rest[1:], spurious[1:]
    if not spurious:
        raise ZeroDivisionError
    for k in range(degree + 1):
        rest[k] = _Number(rest[k]) / spurious[0]
        for j, c in enumerate(spurious[1:], k + 1):
            rest[j] -= rest[k] * c
    return rest[: degree + 1]


def _remaining(pair, x):
    """At a root x of the resultant, the polynomial of the unknown that was eliminated."""
    f = [_horner(c, x) for c in pair[0]]
    return f if any(f) else [_horner(c, x) for c in pair[1]]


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


def _exact(p):
    return Parameters(*map(_Number, p))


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
