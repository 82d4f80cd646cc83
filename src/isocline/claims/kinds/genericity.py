"""Claims on an equilibrium's bifurcations: Sotomayor's quantities, and those of a Hopf point."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from isocline.algebra.matrices import characteristic
from isocline.algebra.ring import Ratio, Ring, is_zero
from isocline.claims.claim import Claim
from isocline.claims.coefficient import Coefficient, equal
from isocline.claims.conditions import implication
from isocline.claims.facts.bifurcations import OnCoefficient, UpToFactor
from isocline.claims.finding import Finding, Verdict
from isocline.claims.formulas import of_chain, of_identity
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.claims.locus import Locus, locus
from isocline.claims.verdicts import all_of, concluded
from isocline.errors import Unsupported
from isocline.model.calculus import jacobian
from isocline.model.expressions import is_defined
from isocline.phrases import Row
from isocline.symbolic.conservation import laws
from isocline.symbolic.coordinates import is_positive
from isocline.symbolic.field import Field
from isocline.symbolic.stability import at_rest
from isocline.symbolic.unfolded import Unfolded

_THRUST, _CROSSING, _BEND = "f_p", "df_p", "d2f"
_REAL_PART, _TRACE, _HURWITZ = "real part", "trace", "hurwitz"


def _unfolded(claim: Claim) -> Unfolded:
    claim.require_present()
    model, point = claim.model, claim.question.point
    if any(rate.has(sp.Piecewise, sp.floor) for rate in model.rhs):
        raise Unsupported("The model is not smooth.")
    if laws(Field.of(model.equations, model.positive)):
        raise Unsupported("The model conserves a total. Eliminate a state from it first.")
    matrix = at_rest(sp.Matrix(jacobian(model.rhs, model.states)), model.equations, point)
    if not all(map(is_defined, matrix)):
        raise Unsupported("The model has no derivative at this equilibrium.")
    return Unfolded(model.equations, point, (), matrix)


def _characteristic(matrix: sp.Matrix) -> list[sp.Expr]:
    """a_1 ... a_n."""
    ring = Ring((), matrix)
    rows = [list(map(ring.ratio, row)) for row in matrix.tolist()]
    return [ring.factored(c) for c in characteristic(rows, Ratio.of(ring.one))[1:]]


def _judge_exactly(claim: Claim, there: Locus, name: sp.Symbol, truth: sp.Expr) -> Finding:
    ours = Coefficient(claim, there.question, name, there.at(truth))
    return of_chain([ours.exactly(e, there.at(claim.meaning(e))) for e in claim.members()])


def _vector(claim: Claim, key: str) -> list[sp.Expr]:
    texts, count = claim.table.texts(key), len(claim.model.states)
    if len(texts) != count:
        mend = f"Give {count} formulas, in the order of the equations."
        raise claim.table.error(key, f"{key} is not a vector with a component for each state", mend)
    vector = [claim.meaning(claim.formula(key, text)) for text in texts]
    if not all(map(is_defined, vector)) or all(map(is_zero, vector)):
        raise claim.table.error(key, f"{key} is zero or undefined at this equilibrium")
    return vector


@kind("sotomayor", "quantity", "parameter", "right", "left", *PLACE_KEYS)
def _sotomayor(claim: Claim) -> Finding:
    """The claim gives the null vectors, which are judged first, where the determinant is zero."""
    unfolded = _unfolded(claim)
    quantity = claim.choice("quantity", (_THRUST, _CROSSING, _BEND))
    w, v = _vector(claim, "right"), _vector(claim, "left")
    if quantity == _BEND:
        truth = unfolded.bend(w, v)
    elif quantity == _CROSSING:
        truth = unfolded.crossing(claim.parameter("parameter"), w, v)
    else:
        truth = unfolded.thrust(claim.parameter("parameter"), v)
    there, name = locus(claim, [_characteristic(unfolded.jacobian)[-1]]), sp.Symbol("Q")
    products = {
        OnCoefficient.NOT_RIGHT_NULL: unfolded.jacobian * sp.Matrix(w),
        OnCoefficient.NOT_LEFT_NULL: unfolded.jacobian.T * sp.Matrix(v),
    }

    def parts() -> Iterator[Finding]:
        read = [Row(name, e) for e in claim.members()]
        for fact, product in products.items():
            decision = equal(there.question, [(there.at(e), sp.S.Zero) for e in product])
            yield of_identity(claim, decision, read, fact)
        yield _judge_exactly(claim, there, name, truth)

    return all_of(parts())


class _Pair:
    """A cubic or a quadratic has an imaginary pair if and only if `test` = 0 and a_2 > 0."""

    def __init__(self, claim: Claim) -> None:
        self.claim, self.unfolded = claim, _unfolded(claim)
        if len(claim.model.states) not in (2, 3):
            raise Unsupported("This is judged only for models of two or three states.")
        a = _characteristic(self.unfolded.jacobian)
        self.trace, self.square = -a[0], a[1]
        # The real part of the pair changes at -test'/weight.
        self.test, self.weight = a[0], sp.Integer(2)
        if len(a) == 3:
            self.test, self.weight = a[0] * a[1] - a[2], 2 * (a[0] ** 2 + a[1])

    def locus(self) -> Locus:
        return locus(self.claim, [self.test], [self.square])


@kind("hopf", "parameter", *PLACE_KEYS)
def _hopf(claim: Claim) -> Finding:
    """That the Jacobian has an imaginary pair where the parameter has the printed value."""
    pair, p, printed = _Pair(claim), claim.parameter("parameter"), claim.formula()
    there = locus(claim, [p - claim.meaning(printed)])
    question, test, square = there.question, there.at(pair.test), there.at(pair.square)
    read, if_false = [Row(p, printed)], OnCoefficient.NOT_IMAGINARY

    def parts() -> Iterator[Finding]:
        yield of_identity(claim, equal(question, [(test, sp.S.Zero)]), read, if_false)
        yield concluded(implication(question, [], [is_positive(square)]), read, if_false)

    return all_of(parts())


@kind("transversality", "parameter", "of", *PLACE_KEYS)
def _transversality(claim: Claim) -> Finding:
    """The derivative along the branch of equilibria, at a Hopf point."""
    pair, p = _Pair(claim), claim.parameter("parameter")
    of = claim.choice("of", (_REAL_PART, _TRACE, _HURWITZ), _REAL_PART)
    quantity = pair.test
    if of == _TRACE:
        quantity = pair.trace
    truth = pair.unfolded.along_branch(quantity, p, is_zero)
    if truth is None:
        raise Unsupported("The Jacobian is singular, so the equilibrium has no derivative.")
    if of == _REAL_PART:
        truth /= -pair.weight
    return _judge_exactly(claim, pair.locus(), sp.Symbol("Q"), truth)


@kind("first-lyapunov", *PLACE_KEYS)
def _first_lyapunov(claim: Claim) -> Finding:
    """Authors scale it in many ways, so it is judged up to a positive factor."""
    if len(claim.model.states) != 2:
        raise Unsupported("This is judged only in the plane.")
    pair = _Pair(claim)
    there, (signed, scale) = pair.locus(), pair.unfolded.first_lyapunov()
    ours = Coefficient(claim, there.question, sp.Symbol("l_1"), there.at(signed / scale))
    finding = of_chain([ours.by_sign(e, there.at(claim.meaning(e))) for e in claim.members()])
    # Ours is ω times the coefficient, which is divided out only of what the reader sees.
    frequency = sp.sqrt(there.at(pair.square))
    if finding.verdict is Verdict.CORRECT:
        return replace(finding, summary=(UpToFactor(None),))
    return replace(finding, right=tuple(Row(r.left, r.right / frequency) for r in finding.right))
