"""An unfolding and a critical point -> a `Bifurcation`, with the coefficients of its normal form.

The method is projection on the critical eigenvectors: Kuznetsov, Elements of Applied Bifurcation
Theory, chapter 5. As there, A is the Jacobian, and B and C are the second and third derivatives.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import mpmath
import sympy as sp
from flint import arb

from isocline.algebra.values import Value
from isocline.bifurcation.germ import Germ, Vector
from isocline.display import Word
from isocline.standing import Standing
from isocline.steady_states.unfolding import Unfolding

_ROUNDING = 1e-40  # what is left of a true zero at 60 digits, with 20 lost to conditioning
_COMPONENT = 1e-8  # of a unit eigenvector: a smaller one may be a zero at a point known in floats
# What mpmath raises for a singular matrix: the second where it finds no pivot at all.
_SINGULAR = (ZeroDivisionError, TypeError)


class Kind(Word):
    FOLD = "fold"
    BRANCH = "branch"
    HOPF = "hopf"


class Criticality(Word):
    SUPERCRITICAL = "supercritical"
    SUBCRITICAL = "subcritical"
    DEGENERATE = "degenerate"


class Direction(Word):
    FORWARD = "forward"
    """The new branch is feasible on the side where the critical eigenvalue is positive."""
    BACKWARD = "backward"


@dataclass(frozen=True)
class Bifurcation:
    """Its public fields are also the keys of its JSON."""

    kind: Kind
    value: float
    point: Mapping[str, float]
    frequency: float | None = None
    transversality: float | None = None
    """The rate at which the critical real part grows with the parameter."""
    lyapunov: float | None = None
    criticality: Criticality | None = None
    direction: Direction | None = None
    standing: Standing = Standing.NUMERICAL
    """Of the kind and the place: exact, or numerical if continuation in floats gave them."""
    _value: Value | None = field(default=None, repr=False, compare=False)
    """Of the parameter, if the standing is exact."""

    @property
    def present(self) -> tuple[str, ...]:
        return tuple(name for name, value in self.point.items() if value != 0)


def classified(
    unfolding: Unfolding,
    kind: Kind,
    balls: Sequence[arb],
    frequency: float = 0.0,
    noise: float = _ROUNDING,
) -> Bifurcation:
    """`balls` are the states, and then the parameter; `frequency` is a Hopf point's, roughly.

    A coefficient counts as zero if it is below `noise`, relative to its terms.
    """
    states = unfolding.model.states
    point = {x.name: float(c) for x, c in zip(states, balls)}
    bare = Bifurcation(kind, float(balls[len(states)]), point)
    if kind is Kind.FOLD:
        return bare
    germ = Germ(unfolding, dict(zip((*states, *unfolding.parameters), balls)))
    if kind is Kind.HOPF:
        return _with_hopf_coefficients(bare, germ, frequency, noise)
    absent = [x for x, c in zip(states, balls) if c.is_zero() and x in unfolding.positive]
    try:
        return replace(bare, direction=_direction(germ, absent, noise))
    except _SINGULAR:  # the zero eigenvalue is not simple
        return bare


def _with_hopf_coefficients(
    bare: Bifurcation, germ: Germ, frequency: float, noise: float
) -> Bifurcation:
    eigenvalue, q, p = germ.eigenpair(1j * frequency)
    omega = eigenvalue.imag
    try:
        lyapunov = _first_lyapunov(germ, omega, q, p, noise)
        transversality = _transversality(germ, q, p)
    except _SINGULAR:  # a zero eigenvalue as well, or a resonance
        return replace(bare, frequency=float(omega), criticality=Criticality.DEGENERATE)
    return replace(
        bare,
        frequency=float(omega),
        transversality=float(transversality),
        lyapunov=float(lyapunov),
        criticality=_criticality(lyapunov),
    )


def _first_lyapunov(
    germ: Germ, omega: mpmath.mpf, q: Vector, p: Vector, noise: float
) -> mpmath.mpf:
    """Re p [C(q, q, q*) - 2 B(q, A⁻¹ B(q, q*)) + B(q*, (2iω - A)⁻¹ B(q, q))] / 2ω."""
    mp, A, conjugate = germ.mp, germ.jacobian, q.conjugate()
    mean_shift = mp.lu_solve(A, germ.form(q, conjugate))
    second_harmonic = mp.lu_solve(2j * omega * mp.eye(A.rows) - A, germ.form(q, q))
    vectors = [
        germ.form(q, q, conjugate),
        -2 * germ.form(q, mean_shift),
        germ.form(conjugate, second_harmonic),
    ]
    terms = [(p * vector)[0] for vector in vectors]
    total = sum(terms).real
    if abs(total) > noise * sum(map(abs, terms)):
        return total / (2 * omega)
    return mp.zero


def _transversality(germ: Germ, q: Vector, p: Vector) -> mpmath.mpf:
    """Re p A' q, where A moves both with the parameter and with the equilibrium."""
    (parameter,) = germ.unfolding.parameters
    retreat = germ.mp.lu_solve(germ.jacobian, germ.partial(parameter))
    change = germ.form(q, also=[parameter]) - germ.form(q, retreat)
    return germ.mp.chop((p * change)[0].real, _ROUNDING)


def _criticality(lyapunov: mpmath.mpf) -> Criticality:
    if lyapunov == 0:
        return Criticality.DEGENERATE
    if lyapunov < 0:
        return Criticality.SUPERCRITICAL
    return Criticality.SUBCRITICAL


def _direction(germ: Germ, absent: Sequence[sp.Symbol], noise: float) -> Direction | None:
    """By the sign of a = w B(v, v): Castillo-Chavez and Song (2004), theorem 4.1."""
    _, v, w = germ.eigenpair(0)
    entering = [v[k] for k, x in enumerate(germ.states) if x in absent and abs(v[k]) > _COMPONENT]
    # Turn v so that it is real, and points into the feasible set.
    phase = max(v, key=abs)
    if entering:
        phase = entering[0]
    v, w = v * (abs(phase) / phase), w * (phase / abs(phase))

    square = germ.form(v, v)
    a = (w * square)[0].real
    if abs(a) <= noise * (1 + germ.mp.norm(square)):
        a = _pitchfork_coefficient(germ, v, w, square)
    elif not entering:
        return None  # the crossing branch is feasible on both sides
    if abs(a) <= noise:
        return None
    if a < 0:
        return Direction.FORWARD
    return Direction.BACKWARD


def _pitchfork_coefficient(germ: Germ, v: Vector, w: Vector, square: Vector) -> mpmath.mpf:
    """The cubic term on the centre manifold. Adding v w to A makes it invertible."""
    bend = germ.mp.lu_solve(germ.jacobian + v * w, square)
    return (w * (germ.form(v, v, v) - 3 * germ.form(v, bend)))[0].real
