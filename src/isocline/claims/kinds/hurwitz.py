"""The claim that conditions on a polynomial's coefficients put its roots in the left half-plane.

The coefficients are taken as any real numbers. The conditions are compared with those of Routh and
Hurwitz (Gantmacher, The Theory of Matrices, volume 2, chapter XV).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from isocline.algebra.inertia import inertia
from isocline.claims.claim import Claim, declared_symbols
from isocline.claims.coefficients import read_coefficients, spectral_variable
from isocline.claims.conditions import logic_of
from isocline.claims.facts.conditions import (
    EigenvaluesUnaccounted,
    MissingDeterminant,
    OnConditions,
    RootsAt,
)
from isocline.claims.finding import Finding, Slip, Witness, relation_rows
from isocline.claims.kind import kind
from isocline.claims.verdicts import all_of, concluded
from isocline.display import Fact
from isocline.model.expressions import symbols_in
from isocline.phrases import Ordered, Row
from isocline.proofs.formulas import decide_inequality
from isocline.proofs.question import Question
from isocline.symbolic.stability import coefficient_names, hurwitz_conditions
from isocline.verify.goals import Holds
from isocline.verify.matrices import hurwitz
from isocline.verify.relations import EQ, GT, NE, Relation
from isocline.verify.terms import ONE, number

_MAX_DEGREE = 6  # beyond it, `hurwitz_conditions` only names the determinants


@dataclass(frozen=True)
class _Criterion:
    """A printed test of stability."""

    coefficients: Sequence[sp.Expr]
    """From the highest power."""
    names: Sequence[sp.Symbol]
    """The real numbers in the coefficients."""
    conditions: Sequence[sp.Rel]
    variable: sp.Symbol

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def read(self) -> tuple[Row, ...]:
        terms = [c * self.variable ** (self.degree - k) for k, c in enumerate(self.coefficients)]
        return (Row(Ordered(*terms), 0), *relation_rows(self.conditions))

    def true_conditions(self) -> list[sp.Rel]:
        """Hurwitz's, for a reader."""
        lead, *lower = self.coefficients
        a = coefficient_names("a", self.degree)
        monic = {name: c / lead for name, c in zip(a, lower)}
        return [sp.Gt(e.xreplace(monic), 0, evaluate=False) for e in hurwitz_conditions(a)]


@kind("hurwitz", "polynomial", "variable", "coefficients", "logic", "present", "split_off")
def _hurwitz(claim: Claim) -> Finding:
    criterion = _read(claim)
    miscounted = _wrong_degree(claim, criterion)
    if miscounted is not None:
        return miscounted
    if criterion.degree > _MAX_DEGREE:
        raise claim.table.error("polynomial", f"the degree is over the limit of {_MAX_DEGREE}")
    return all_of(_directions(claim, criterion))


def _read(claim: Claim) -> _Criterion:
    s, names = spectral_variable(claim), declared_symbols(claim.table, "coefficients")
    claim = claim.with_names([*names, s])
    coefficients = read_coefficients(claim, s, key="polynomial")[::-1]
    conditions = claim.inequalities("printed")
    unlisted = symbols_in([*coefficients, *conditions]) - set(names)
    if unlisted or not names or len(coefficients) == 1:
        cause = "the conditions use more than the coefficients"
        raise claim.table.error("coefficients", cause, "List each under coefficients.")
    return _Criterion(coefficients, names, conditions, s)


def _wrong_degree(claim: Claim, criterion: _Criterion) -> Finding | None:
    """At an equilibrium, the polynomial must account for every eigenvalue that is not split off."""
    if claim.present is None:
        return None
    question, degree = Question(claim.model), criterion.degree
    wanted = len(claim.model.states) - claim.table.get("split_off", int, 0)
    if wanted - len(question.level.dependent) <= degree <= wanted:  # a total takes an eigenvalue
        return None
    statement = question.arithmetic((), Holds((Relation(number(degree), EQ, number(wanted)),)))
    decision = decide_inequality(statement, question.names)
    finding = concluded(decision, criterion.read, EigenvaluesUnaccounted(degree, wanted))
    return replace(finding, slip=Slip.DEGREE, witness=None)


def _directions(claim: Claim, criterion: _Criterion) -> Iterator[Finding]:
    question = Question(claim.model)
    lead, *lower = map(question.term, criterion.coefficients)
    monic = [*(c / lead for c in reversed(lower)), ONE]
    true = tuple(Relation(determinant, GT) for determinant in hurwitz(monic))
    printed = question.conclusions(criterion.conditions)
    has_degree = []
    if not criterion.coefficients[0].is_number:
        has_degree = [Relation(lead, NE)]

    def implies(hypotheses: tuple[Relation, ...], goals: tuple[Relation, ...]) -> Finding:
        statement = question.arithmetic((*has_degree, *hypotheses), Holds(goals))
        return concluded(decide_inequality(statement, question.names), criterion.read)

    logic = logic_of(claim)
    if logic.is_sufficient:
        yield _explained(implies(printed, true), criterion, conditions_hold=True)
    if logic.is_necessary:
        yield _explained(implies(true, printed), criterion, conditions_hold=False)


def _explained(finding: Finding, criterion: _Criterion, conditions_hold: bool) -> Finding:
    """With the roots counted at the counterexample, if there is one and it is rational."""
    if finding.witness is None:
        return finding
    example = finding.witness["values"]
    if not all(isinstance(value, sp.Rational) for value in example.values()):
        return finding
    values = {name: example.get(name, sp.S.One) for name in criterion.names}
    true = criterion.true_conditions()
    roots = inertia([c.xreplace(values) for c in criterion.coefficients], lambda c: int(sp.sign(c)))

    summary: Fact
    if conditions_hold:
        summary, slip = _first_to_fail(true, values), Slip.MISSING_DETERMINANT
    else:
        summary, slip = OnConditions.STRONGER_THAN_HURWITZ, Slip.NOT_NECESSARY
    return replace(
        finding,
        summary=(summary,),
        right=relation_rows(true),
        steps=(RootsAt(values, conditions_hold, roots.right + roots.axis),),
        slip=slip,
        witness=Witness(values=values),
    )


def _first_to_fail(
    true: Sequence[sp.Rel], values: dict[sp.Symbol, sp.Rational]
) -> MissingDeterminant:
    for order, determinant in enumerate(true[:-1], 1):
        if determinant.lhs.xreplace(values) <= 0:
            return MissingDeterminant(order)
    return MissingDeterminant(None)
