"""Conditions on a polynomial's coefficients, taken as any real numbers, for it to be stable."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from isocline.algebra.inertia import inertia
from isocline.claims.claim import Claim, Finding, Kind, relation_rows, require
from isocline.claims.coefficients import read_coefficients
from isocline.claims.logic import directions
from isocline.claims.verdicts import concluded
from isocline.model.expressions import symbols_in
from isocline.phrases import Ordered, Row, assignments, say
from isocline.proofs.decision import Decision
from isocline.proofs.formulas import decide_inequality
from isocline.proofs.question import Question
from isocline.proofs.witness import counterexample
from isocline.symbolic.stability import coefficient_names, hurwitz_conditions
from isocline.verify.goals import Holds
from isocline.verify.matrices import hurwitz
from isocline.verify.relations import EQ, GT, NE, Relation
from isocline.verify.terms import ONE, number

_MAX_DEGREE = 6


def _wrong_degree(claim: Claim, degree: int, read: tuple[Row, ...]) -> Finding | None:
    if claim.present is None:
        return None
    question = Question(claim.model)
    wanted = len(claim.model.states) - claim.table.get("split_off", int, 0)
    if wanted - len(question.level.dependent) <= degree <= wanted:  # a total takes an eigenvalue
        return None
    statement = question.arithmetic((), Holds((Relation(number(degree), EQ, number(wanted)),)))
    false = f"The polynomial has degree {degree}, but {wanted} eigenvalues are to be accounted for."
    return replace(
        concluded([decide_inequality(statement, question.names)], read, false),
        data={"slip": "degree"},
    )


def _explained(
    finding: Finding, cs: list[sp.Expr], names: list[sp.Symbol], is_forward: bool
) -> Finding:
    """`cs` are from the highest power."""
    example = counterexample(finding.decisions[0]).values
    values = {name: example.get(name, sp.S.One) for name in names}
    a = coefficient_names("a", len(cs) - 1)
    monic = {name: c / cs[0] for name, c in zip(a, cs[1:])}
    true = [sp.Gt(c.xreplace(monic), 0, evaluate=False) for c in hurwitz_conditions(a)]
    counts = inertia([c.xreplace(values) for c in cs], lambda c: int(sp.sign(c)))
    words = say(
        "With {}, they {}, yet {} of the roots are not in the open left half-plane.",
        assignments(values),
        "hold" if is_forward else "fail",
        str(counts.right + counts.axis or "none"),
    )
    summary, slip = "They are sufficient at most, not necessary.", "not necessary"
    if is_forward:
        k = next(k for k, condition in enumerate(true, 1) if condition.lhs.xreplace(values) <= 0)
        which = f"Hurwitz determinant {k}" if k < len(true) else "the last coefficient"
        summary, slip = f"They do not make {which} positive.", "missing determinant"
    data = {"slip": slip, "witness": {"values": values}}
    return replace(
        finding, summary=(summary,), right=relation_rows(true), steps=(words,), data=data
    )


def _hurwitz(claim: Claim) -> Finding:
    (s,), names = (
        claim.new_symbols("variable") or [sp.Dummy("lambda")],
        claim.new_symbols("coefficients"),
    )
    claim = claim.with_names([*names, s])
    cs = read_coefficients(claim, s, key="polynomial")[::-1]
    printed, n = claim.inequalities("printed"), len(cs) - 1
    is_plain = bool(names) and n > 0 and symbols_in([*cs, *printed]) <= set(names)
    require(
        is_plain,
        claim,
        "coefficients",
        "the conditions use more than the coefficients",
        "List each under coefficients.",
    )
    read = (Row(Ordered(*(c * s ** (n - k) for k, c in enumerate(cs))), 0), *relation_rows(printed))
    if wrong := _wrong_degree(claim, n, read):
        return wrong
    require(n <= _MAX_DEGREE, claim, "polynomial", f"the degree is over the limit of {_MAX_DEGREE}")
    question = Question(claim.model)
    lead, *lower = map(question.term, cs)
    true = tuple(Relation(c, GT) for c in hurwitz([*(c / lead for c in reversed(lower)), ONE]))
    mine, (forward, backward) = question.conclusions(printed), directions(claim)
    has_degree = () if cs[0].is_number else (Relation(lead, NE),)
    tried = []

    def decisions() -> Iterator[Decision]:
        for is_forward, hypotheses, goals in ((True, mine, true), (False, true, mine)):
            if forward if is_forward else backward:
                tried.append(is_forward)
                yield decide_inequality(
                    question.arithmetic((*has_degree, *hypotheses), Holds(goals)), question.names
                )

    finding = concluded(decisions(), read)
    is_rational = all(
        isinstance(v, sp.Rational)
        for v in finding.data.get("witness", {}).get("values", {}).values()
    )
    if "witness" in finding.data and is_rational:
        return _explained(finding, cs, names, tried[-1])
    return finding


KIND = Kind(_hurwitz, ("polynomial", "variable", "coefficients", "logic", "present", "split_off"))
