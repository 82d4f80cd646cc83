"""Kernels of the model hasibuan2023.

Written by `isocline derive`: change the model, not this file. It needs NumPy alone.
"""

# A fishery with an implicit reserve, whose critical biomass is proportional to the effort
# (Hasibuan, Supriatna, Rusyaman and Biswas 2023). The values are those of Figure 1. The control
# problem maximises the yield.

import decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

STATES = ("x", "E")
CONTROLLED = ("x",)
CONTROLS = ("E",)
INITIAL = (200.0, 10.0)


class Parameters(NamedTuple):
    """The model's values are the defaults."""

    r: float = 1.42
    K: float = 1000.0
    u: float = 0.6
    q: float = 0.0018
    a: float = 250.0


SCENARIOS = {
    'fig1': Parameters(),
    'fig2': Parameters(a=40.3598615916955),
    'fig3': Parameters(a=0.025),
    'fig5': Parameters(r=0.001542857142857143, a=300.0),
    'fig7': Parameters(r=0.001080324097, a=0.3),
    'fig8': Parameters(a=0.3259557343),
}


def rhs(t, y, p):
    """dy/dt. The states are the rows of y, and any parameter may be an array."""
    x, E = np.asarray(y)
    r, K, u, q, a = p.r, p.K, p.u, p.q, p.a
    _0 = E*q*u
    return _vector([-_0*x + r*x*(1 - x/K), _0*(-E*a + x)], x, *p)


def jacobian(t, y, p):
    """The entry [i, j] is the derivative of rate i by state j."""
    x, E = np.asarray(y)
    r, K, u, q, a = p.r, p.K, p.u, p.q, p.a
    _0 = E*q*u
    return _matrix([
        [-_0 + r - 2*r*x/K, -q*u*x],
        [_0, q*u*(-2*E*a + x)],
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


def lyapunov_volterra_on_x_E(y, star, p):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, E_star = np.asarray(star)
    x, E = np.asarray(y)
    r, K, u, q, a = p.r, p.K, p.u, p.q, p.a
    return _vector([
        E - E_star*np.log(E/E_star) - E_star + x - x_star*np.log(x/x_star) - x_star,
        -a*q*u*(E - E_star)**2 - r*(x - x_star)**2/K,
    ], x_star, x, *p)


def lyapunov_quadratic_on_x_E(y, star, p, w1=1.0):
    """The function about the equilibrium `star`, and its derivative along the flow."""
    x_star, E_star = np.asarray(star)
    x, E = np.asarray(y)
    r, K, u, q, a = p.r, p.K, p.u, p.q, p.a
    _0 = (x - x_star)**2
    _1 = w1*(E - E_star)**2
    return _vector([
        _0/2 + _1/2,
        (
            _0*(-E_star*q*u + r - r*(x + x_star)/K) + _1*q*u*(-E*a - E_star*a + x_star) + q*u*(E
            - E_star)*(x - x_star)*(E*w1 - x)
        ),
    ], x_star, x, w1, *p)


def hamiltonian(t, y, adjoint, control, p):
    """In current values; y holds CONTROLLED, and control holds CONTROLS."""
    lambda_, = np.asarray(adjoint)
    E, = np.asarray(control)
    x, = np.asarray(y)
    r, K, u, q = p.r, p.K, p.u, p.q
    _0 = E*q*u*x
    return _vector([_0 + lambda_*(-_0 + r*x*(1 - x/K))], lambda_, E, x, *p)[0]


def adjoint_rhs(t, y, adjoint, control, p):
    """The rates of the current-value adjoints."""
    lambda_, = np.asarray(adjoint)
    E, = np.asarray(control)
    x, = np.asarray(y)
    r, K, u, q = p.r, p.K, p.u, p.q
    _0 = E*q*u
    return _vector([-_0 - lambda_*(-_0 + r - 2*r*x/K)], lambda_, E, x, *p)


def switching(t, y, adjoint, control, p):
    """The derivative of the Hamiltonian by each control."""
    lambda_, = np.asarray(adjoint)
    E, = np.asarray(control)
    x, = np.asarray(y)
    u, q = p.u, p.q
    return _vector([-lambda_*q*u*x + q*u*x], lambda_, E, x, *p)


def singular_E(t, y, adjoint, control, p):
    """The control's value strictly inside its bounds."""
    lambda_, = np.asarray(adjoint)
    E, = np.asarray(control)
    x, = np.asarray(y)
    r, K, u, q = p.r, p.K, p.u, p.q
    return _vector([
        r*(lambda_*x + (-K + 2*x)*(K - x)/K)/(q*u*(-K + lambda_*x + 3*x)),
    ], lambda_, E, x, *p)[0]


def _candidates_0(p):
    """Present: no state."""
    return [
        [0, 0]
    ]


def _candidates_1(p):
    """Present: x."""
    K = p.K
    return [
        [x, 0]
        for x in _roots([1, -K])
    ]


def _candidates_2(p):
    """Present: x, E."""
    r, K, u, q, a = p.r, p.K, p.u, p.q, p.a
    return [
        [x, E]
        for x in _roots([K*q*u + a*r, -K*a*r])
        for E in _roots([-a, x])
    ]


def _premises(p):
    """What the derivation took as not zero, and as not negative."""
    r, K, u, q, a = p.r, p.K, p.u, p.q, p.a
    _nonzero = [u, q, a, K, r]
    _signed = r, K, u, q, a
    return _nonzero, _signed


def _residuals(y, p):
    """Zero at an equilibrium."""
    x, E = y
    r, K, u, q, a = p.r, p.K, p.u, p.q, p.a
    return [-E*q*u*x + r*x*(1 - x/K), E*q*u*(-E*a + x)]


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
