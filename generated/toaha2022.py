"""Kernels of the model toaha2022.

Written by `isocline derive`: change the model, not this file. It needs NumPy alone.
"""

# Prey in a free and a forbidden area, and a predator with a Holling II response, harvested at fixed
# efforts (Toaha, Firman and Ribal 2022). The values are those of the first example, without
# harvest; the scenario horizon is Example 5.2.

import decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

STATES = ("x", "y", "z")
CONTROLLED = ("x", "y", "z")
CONTROLS = ("E1", "E2")
INITIAL = (950.0, 950.0, 600.0)


class Parameters(NamedTuple):
    """The model's values are the defaults."""

    r: float = 1.5
    s: float = 1.5
    a: float = 100.0
    K: float = 1000.0
    L: float = 1000.0
    tau1: float = 0.25
    tau2: float = 0.25
    alpha: float = 0.5
    beta: float = 0.5
    k: float = 0.1
    q1: float = 1.0
    q2: float = 1.0
    E1: float = 0.0
    E2: float = 0.0
    p1: float = 10.0
    p2: float = 12.0
    c1: float = 5.0
    c2: float = 6.0
    delta: float = 0.005


SCENARIOS = {
    'unharvested': Parameters(),
    'z200': Parameters(E1=0.95507, E2=0.10249),
    'discounted': Parameters(E1=1.13676, E2=0.10278),
    'horizon': Parameters(r=1.8, s=1.8, a=200.0, beta=0.15, k=0.01, q1=0.01, q2=0.01),
}


def rhs(t, y, p):
    """dy/dt. The states are the rows of y, and any parameter may be an array."""
    x, y, z = np.asarray(y)
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q1, q2, E1, E2 = p.beta, p.k, p.q1, p.q2, p.E1, p.E2
    _0 = 1/(a + x)
    _1 = tau1*x - tau2*y
    return _vector([
        -_0*alpha*x*z - _1 - E1*q1*x + r*x*(1 - x/K),
        _1 + s*y*(1 - y/L),
        _0*alpha*beta*x*z - E2*q2*z - k*z,
    ], x, *p)


def jacobian(t, y, p):
    """The entry [i, j] is the derivative of rate i by state j."""
    x, y, z = np.asarray(y)
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q1, q2, E1, E2 = p.beta, p.k, p.q1, p.q2, p.E1, p.E2
    A1 = -E1*q1 + r - tau1
    A2 = E2*q2 + k
    _0 = a*alpha*z/(a + x)**2
    _1 = 1/(a + x)
    return _matrix([
        [-_0 + A1 - 2*r*x/K, tau2, -_1*alpha*x],
        [tau1, s - tau2 - 2*s*y/L, 0],
        [_0*beta, 0, _1*alpha*beta*x - A2],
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
    r, s, K, L, tau1, tau2, q1, E1 = p.r, p.s, p.K, p.L, p.tau1, p.tau2, p.q1, p.E1
    A1 = -E1*q1 + r - tau1
    return _vector([
        r**2*s,
        -2*A1*K*r*s,
        K*(A1**2*K*s - L*r*s*tau2 + L*r*tau2**2),
        K**2*L*tau2*(A1*s - A1*tau2 - tau1*tau2),
    ], *p)


def polynomial_y_on_x_y_z(p, x):
    """Degree 2: the coefficients from the highest power, up to a common factor."""
    s, L, tau1, tau2 = p.s, p.L, p.tau1, p.tau2
    return _vector([-s, L*(s - tau2), L*tau1*x], x, *p)


def lyapunov_volterra_on_none(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q1, q2, E1, E2 = p.beta, p.k, p.q1, p.q2, p.E1, p.E2
    A1 = -E1*q1 + r - tau1
    A2 = E2*q2 + k
    _0 = alpha*x/(a + x)
    return _vector([
        w1*y + w2*z + x,
        (
            _0*beta*w2*z + x*(A1 + tau1*w1 - r*x/K) + y*(s*w1 - tau2*w1 + tau2 - s*w1*y/L) + z*(-_0
            - A2*w2)
        ),
    ], x_star, x, w1, w2, *p)


def lyapunov_quadratic_on_none(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q1, q2, E1, E2 = p.beta, p.k, p.q1, p.q2, p.E1, p.E2
    A1 = -E1*q1 + r - tau1
    A2 = E2*q2 + k
    _0 = w1*y**2
    _1 = w2*z**2
    return _vector([
        _0/2 + _1/2 + x**2/2,
        (
            _0*(s - tau2 - s*y/L) - _1*A2 + alpha*x*z*(beta*w2*z - x)/(a + x) + x**2*(A1 - r*x/K)
            + x*y*(tau1*w1 + tau2)
        ),
    ], x_star, x, w1, w2, *p)


def branch_on_none(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, s, tau1, tau2, q1, E1 = p.r, p.s, p.tau1, p.tau2, p.q1, p.E1
    A1 = -E1*q1 + r - tau1
    return _vector([A1*s - A1*tau2 - tau1*tau2], x_star, *p)


def hopf_on_none(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, s, tau1, tau2, q1, E1 = p.r, p.s, p.tau1, p.tau2, p.q1, p.E1
    A1 = -E1*q1 + r - tau1
    return _vector([A1 + s - tau2], x_star, *p)


def lyapunov_volterra_on_x_y(y, star, p, w1=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q2, E2 = p.beta, p.k, p.q2, p.E2
    A2 = E2*q2 + k
    return _vector([
        (
            w1*(y - y_star*np.log(y/y_star) - y_star) + x - x_star*np.log(x/x_star) - x_star + z*(a
            + x_star)/(a*beta)
        ),
        (
            -w1*(y - y_star)**2*(tau1*x_star/(y*y_star) + s/L) + z*(-A2/beta + x_star*(-A2/beta
            + alpha)/a) + (x - x_star)**2*(-tau2*y_star/(x*x_star) - r/K) + (x - x_star)*(y
            - y_star)*(tau1*w1/y + tau2/x)
        ),
    ], x_star, x, w1, *p)


def lyapunov_quadratic_on_x_y(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q1, q2, E1, E2 = p.beta, p.k, p.q1, p.q2, p.E1, p.E2
    A1 = -E1*q1 + r - tau1
    A2 = E2*q2 + k
    _0 = w2*z**2
    _1 = (x - x_star)**2
    _2 = (y - y_star)**2
    _3 = 1/(a + x_star)
    return _vector([
        _0/2 + _1/2 + _2*w1/2,
        (
            _0*(_3*alpha*beta*x_star - A2) + _1*(A1 - r*(x + x_star)/K) + _2*(s*w1 - tau2*w1
            - s*w1*(y + y_star)/L) + alpha*z*(x - x_star)*(_3*a*beta*w2*z - x)/(a + x) + (x
            - x_star)*(y - y_star)*(tau1*w1 + tau2)
        ),
    ], x_star, x, w1, w2, *p)


def fold_on_x_y(star, p):
    """At the equilibrium `star`, a fold point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, s, K, L, tau1, tau2, q1, E1 = p.r, p.s, p.K, p.L, p.tau1, p.tau2, p.q1, p.E1
    A1 = -E1*q1 + r - tau1
    return _vector([
        -tau1*tau2 + (A1 - 2*r*x_star/K)*(-tau1*x_star/y_star - s*y_star/L),
    ], x_star, *p)


def branch_on_x_y(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    a, alpha, beta, k, q2, E2 = p.a, p.alpha, p.beta, p.k, p.q2, p.E2
    A2 = E2*q2 + k
    return _vector([A2 - alpha*beta*x_star/(a + x_star)], x_star, *p)


def lyapunov_volterra_on_x_y_z(y, star, p, w1=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta = p.beta
    return _vector([
        (
            w1*(y - y_star*np.log(y/y_star) - y_star) + x - x_star*np.log(x/x_star) - x_star + (a
            + x_star)*(z - z_star*np.log(z/z_star) - z_star)/(a*beta)
        ),
        (
            -w1*(y - y_star)**2*(tau1*x_star/(y*y_star) + s/L) + (x - x_star)**2*(alpha*z_star/((a
            + x)*(a + x_star)) - tau2*y_star/(x*x_star) - r/K) + (x - x_star)*(y
            - y_star)*(tau1*w1/y + tau2/x)
        ),
    ], x_star, x, w1, *p)


def lyapunov_quadratic_on_x_y_z(y, star, p, w1=1.0, w2=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, y_star, z_star = np.asarray(star)
    x, y, z = np.asarray(y)
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q1, q2, E1, E2 = p.beta, p.k, p.q1, p.q2, p.E1, p.E2
    A1 = -E1*q1 + r - tau1
    A2 = E2*q2 + k
    _0 = (x - x_star)**2
    _1 = (y - y_star)**2
    _2 = w2*(z - z_star)**2
    _3 = 1/(a + x_star)
    _4 = 1/(a + x)
    return _vector([
        _0/2 + _1*w1/2 + _2/2,
        (
            _0*(-_3*_4*a*alpha*z_star + A1 - r*(x + x_star)/K) + _1*(s*w1 - tau2*w1 - s*w1*(y
            + y_star)/L) + _2*(_3*alpha*beta*x_star - A2) + _4*alpha*(x - x_star)*(z
            - z_star)*(_3*a*beta*w2*z - x) + (x - x_star)*(y - y_star)*(tau1*w1 + tau2)
        ),
    ], x_star, x, w1, w2, *p)


def hopf_on_x_y_z(star, p):
    """At the equilibrium `star`, a hopf point needs one of these to be zero."""
    x_star, y_star, z_star = np.asarray(star)
    r, s, a, K, L, tau1, tau2, alpha, k = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha, p.k
    q1, q2, E1, E2 = p.q1, p.q2, p.E1, p.E2
    A1 = -E1*q1 + r - tau1
    A2 = E2*q2 + k
    _0 = tau1*x_star/y_star + s*y_star/L
    _1 = a*alpha*z_star/(a + x_star)**2
    _2 = _1 - A1 + 2*r*x_star/K
    return _vector([-_0*_1*A2 + (_0 + _2)*(_0*_2 + _1*A2 - tau1*tau2)], x_star, *p)


def hamiltonian(t, y, adjoint, control, p):
    """In current values; y holds CONTROLLED, and control holds CONTROLS."""
    mu1, mu2, mu3 = np.asarray(adjoint)
    E1, E2 = np.asarray(control)
    x, y, z = np.asarray(y)
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q1, q2, E1, E2, p1, p2, c1 = p.beta, p.k, p.q1, p.q2, p.E1, p.E2, p.p1, p.p2, p.c1
    c2 = p.c2
    _0 = tau1*x - tau2*y
    _1 = 1/(a + x)
    return _vector([
        (
            E1*(-c1 + p1*q1*x) + E2*(-c2 + p2*q2*z) + mu1*(-_0 - _1*alpha*x*z - E1*q1*x + r*x*(1
            - x/K)) + mu2*(_0 + s*y*(1 - y/L)) + mu3*(_1*alpha*beta*x*z - E2*q2*z - k*z)
        ),
    ], mu1, E1, x, *p)[0]


def adjoint_rhs(t, y, adjoint, control, p):
    """The rates of the current-value adjoints."""
    mu1, mu2, mu3 = np.asarray(adjoint)
    E1, E2 = np.asarray(control)
    x, y, z = np.asarray(y)
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q1, q2, E1, E2, p1, p2 = p.beta, p.k, p.q1, p.q2, p.E1, p.E2, p.p1, p.p2
    delta = p.delta
    _0 = a*alpha*z/(a + x)**2
    _1 = 1/(a + x)
    return _vector([
        -_0*beta*mu3 - E1*p1*q1 + delta*mu1 - mu1*(-_0 - E1*q1 + r - tau1 - 2*r*x/K) - mu2*tau1,
        delta*mu2 - mu1*tau2 - mu2*(s - tau2 - 2*s*y/L),
        _1*alpha*mu1*x - E2*p2*q2 + delta*mu3 - mu3*(_1*alpha*beta*x - E2*q2 - k),
    ], mu1, E1, x, *p)


def switching(t, y, adjoint, control, p):
    """The derivative of the Hamiltonian by each control."""
    mu1, mu2, mu3 = np.asarray(adjoint)
    E1, E2 = np.asarray(control)
    x, y, z = np.asarray(y)
    q1, q2, p1, p2, c1, c2 = p.q1, p.q2, p.p1, p.p2, p.c1, p.c2
    return _vector([-c1 - mu1*q1*x + p1*q1*x, -c2 - mu3*q2*z + p2*q2*z], mu1, E1, x, *p)


def _candidates_0(p):
    """Present: no state."""
    return [
        [0, 0, 0]
    ]


def _candidates_1(p):
    """Present: x, y."""
    r, s, K, L, tau1, tau2, q1, E1 = p.r, p.s, p.K, p.L, p.tau1, p.tau2, p.q1, p.E1
    A1 = -E1*q1 + r - tau1
    return [
        [x, y, 0]
        for x in _roots([
            r**2*s,
            -2*A1*K*r*s,
            K*(A1**2*K*s - L*r*s*tau2 + L*r*tau2**2),
            K**2*L*tau2*(A1*s - A1*tau2 - tau1*tau2),
        ])
        for y in _roots([-K*tau2, x*(-A1*K + r*x)])
    ]


def _candidates_2(p):
    """Present: x, y, z."""
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q1, q2, E1, E2 = p.beta, p.k, p.q1, p.q2, p.E1, p.E2
    A1 = -E1*q1 + r - tau1
    A2 = E2*q2 + k
    return [
        [x, y, z]
        for x in _roots([A2 - alpha*beta, A2*a])
        for y in _roots([-s, L*(s - tau2), L*tau1*x])
        for z in _roots([K*alpha*x, (a + x)*(-A1*K*x - K*tau2*y + r*x**2)])
    ]


def _premises(p):
    """What the derivation took as not zero, and as not negative."""
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q1, q2, E1, E2 = p.beta, p.k, p.q1, p.q2, p.E1, p.E2
    A2 = E2*q2 + k
    _nonzero = [a, A2, tau2, K, tau1, L]
    _signed = r, s, a, K, L, tau1, tau2, alpha, beta, k, q1, q2, E1, E2
    return _nonzero, _signed


def _residuals(y, p):
    """Zero at an equilibrium."""
    x, y, z = y
    r, s, a, K, L, tau1, tau2, alpha = p.r, p.s, p.a, p.K, p.L, p.tau1, p.tau2, p.alpha
    beta, k, q1, q2, E1, E2 = p.beta, p.k, p.q1, p.q2, p.E1, p.E2
    return [
        -E1*q1*x - alpha*x*z/(a + x) + r*x*(1 - x/K) - tau1*x + tau2*y,
        s*y*(1 - y/L) + tau1*x - tau2*y,
        -E2*q2*z + alpha*beta*x*z/(a + x) - k*z,
    ]


_SEARCHES = [
    _candidates_0,
    _candidates_1,
    _candidates_2,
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
