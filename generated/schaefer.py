"""Kernels of the model schaefer.

Written by `isocline derive`: change the model, not this file. It needs NumPy alone.
"""

# Schaefer's fishery: a logistic stock under a constant effort, at illustrative values.

import decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

STATES = ("x",)
CONTROLLED = ("x",)
CONTROLS = ("E",)
INITIAL = (90.0,)


class Parameters(NamedTuple):
    """The model's values are the defaults."""

    r: float = 1.0
    K: float = 100.0
    q: float = 0.5
    E: float = 1.0
    p: float = 2.0
    c: float = 20.0
    delta: float = 0.1


def rhs(t, y, p):
    """dy/dt. The states are the rows of y, and any parameter may be an array."""
    x, = np.asarray(y)
    r, K, q, E = p.r, p.K, p.q, p.E
    return _vector([-E*q*x + r*x*(1 - x/K)], x, *p)


def jacobian(t, y, p):
    """The entry [i, j] is the derivative of rate i by state j."""
    x, = np.asarray(y)
    r, K, q, E = p.r, p.K, p.q, p.E
    return _matrix([
        [-E*q + r - 2*r*x/K],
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


def lyapunov_volterra_on_none(y, star, p):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, = np.asarray(star)
    x, = np.asarray(y)
    r, K, q, E = p.r, p.K, p.q, p.E
    return _vector([x, x*(-E*q + r) - r*x**2/K], x_star, x, *p)


def lyapunov_quadratic_on_none(y, star, p):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, = np.asarray(star)
    x, = np.asarray(y)
    r, K, q, E = p.r, p.K, p.q, p.E
    return _vector([x**2/2, x**2*(-E*q + r - r*x/K)], x_star, x, *p)


def branch_on_none(star, p):
    """At the equilibrium `star`, a branch point needs one of these to be zero."""
    x_star, = np.asarray(star)
    r, q, E = p.r, p.q, p.E
    return _vector([E*q - r], x_star, *p)


def lyapunov_volterra_on_x(y, star, p):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, = np.asarray(star)
    x, = np.asarray(y)
    r, K = p.r, p.K
    return _vector([x - x_star*np.log(x/x_star) - x_star, -r*(x - x_star)**2/K], x_star, x, *p)


def lyapunov_quadratic_on_x(y, star, p):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, = np.asarray(star)
    x, = np.asarray(y)
    r, K, q, E = p.r, p.K, p.q, p.E
    _0 = (x - x_star)**2
    return _vector([_0/2, _0*(-E*q + r - r*(x + x_star)/K)], x_star, x, *p)


def hamiltonian(t, y, adjoint, control, p):
    """In current values; y holds CONTROLLED, and control holds CONTROLS."""
    mu, = np.asarray(adjoint)
    E, = np.asarray(control)
    x, = np.asarray(y)
    r, K, q, E, p_, c = p.r, p.K, p.q, p.E, p.p, p.c
    return _vector([E*(-c + p_*q*x) + mu*(-E*q*x + r*x*(1 - x/K))], mu, E, x, *p)[0]


def adjoint_rhs(t, y, adjoint, control, p):
    """The rates of the current-value adjoints."""
    mu, = np.asarray(adjoint)
    E, = np.asarray(control)
    x, = np.asarray(y)
    r, K, q, E, p_, delta = p.r, p.K, p.q, p.E, p.p, p.delta
    return _vector([-E*p_*q + delta*mu - mu*(-E*q + r - 2*r*x/K)], mu, E, x, *p)


def switching(t, y, adjoint, control, p):
    """The derivative of the Hamiltonian by each control."""
    mu, = np.asarray(adjoint)
    E, = np.asarray(control)
    x, = np.asarray(y)
    q, p_, c = p.q, p.p, p.c
    return _vector([-c - mu*q*x + p_*q*x], mu, E, x, *p)


def singular_E(t, y, adjoint, control, p):
    """The control's value strictly inside its bounds."""
    mu, = np.asarray(adjoint)
    E, = np.asarray(control)
    x, = np.asarray(y)
    r, K, q, p_, c, delta = p.r, p.K, p.q, p.p, p.c, p.delta
    _0 = r**2*x
    return _vector([
        (
            (_0*mu + 3*_0*p_ + K*c*delta**2/(q*x) - K*delta**2*p_ + 2*K*delta*p_*r - K*p_*r**2
            - 2*delta*p_*r*x - 2*p_*r**2*x**2/K)/(q*(mu*r*x + p_*(K*delta - K*r + 3*r*x)))
        ),
    ], mu, E, x, *p)[0]


def _candidates_0(p):
    """Present: no state."""
    return [
        [0]
    ]


def _candidates_1(p):
    """Present: x."""
    r, K, q, E = p.r, p.K, p.q, p.E
    return [
        [x]
        for x in _roots([r, K*(E*q - r)])
    ]


def _premises(p):
    """What the derivation took as not zero, and as not negative."""
    r, K, q, E = p.r, p.K, p.q, p.E
    _nonzero = [K]
    _signed = r, K, q, E
    return _nonzero, _signed


def _residuals(y, p):
    """Zero at an equilibrium."""
    x, = y
    r, K, q, E = p.r, p.K, p.q, p.E
    return [-E*q*x + r*x*(1 - x/K)]


_SEARCHES = [
    _candidates_0,
    _candidates_1,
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
