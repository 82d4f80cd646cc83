"""Claims on the sensitivity index (p/R0) dR0/dp (Chitnis, Hyman and Cushing 2008).

It depends on the convention for R0: that of Macdonald's square is twice that of its root.
"""

from dataclasses import replace
from functools import partial
from itertools import chain

import sympy as sp

from isocline.algebra.values import is_finite, value_at
from isocline.claims.claim import Claim
from isocline.claims.conventions import (
    Convention,
    judge_by_conventions,
    numbers_of,
    remarks_on,
    with_totals,
)
from isocline.claims.finding import Finding, Verdict
from isocline.claims.formulas import Quantity
from isocline.claims.kind import NUMBER_KEYS, kind
from isocline.claims.numbers.digits import Comparison
from isocline.claims.numbers.readings import Reader, kind_with_numbers
from isocline.errors import Unsupported
from isocline.names import find
from isocline.standing import Standing
from isocline.symbolic.sensitivity import sensitivity_formula

_KEYS = ("infected", "new_infections")


def _name(p: sp.Symbol) -> sp.Symbol:
    return sp.Symbol(f"Upsilon_{p.name}")


def _index(convention: Convention, p: sp.Symbol) -> sp.Expr:
    number = convention.number
    formula = None
    if number.expression is not None:
        r0 = number.expression.xreplace(convention.totals)
        formula = sensitivity_formula(r0, number.disease_free, p)
    if formula is None:
        raise Unsupported("R0 has no closed form, so its sensitivity has none.")
    return formula


@kind("sensitivity", "parameter", "given", *_KEYS)
def _formula(claim: Claim) -> Finding:
    claim = with_totals(claim)
    p, members = claim.parameter("parameter"), claim.members()
    if len(members) == 1 and members[0].is_Rational and "." in claim.table.text("printed"):
        cause = "a decimal may hold at the model's values only"
        raise claim.table.error("printed", cause, "Use the kind sensitivities, or a fraction.")

    def truths(convention: Convention) -> list[Quantity]:
        index = _index(convention, p)
        quantity = Quantity(_name(p), convention.question.term(index), partial(list, [index]))
        return [quantity] * len(members)

    return judge_by_conventions(claim, members, truths)


@kind_with_numbers("sensitivities", *_KEYS, *NUMBER_KEYS)
def _numbers(claim: Claim, reader: Reader) -> Finding:
    """The whole table must be right by one convention."""
    claim, table = replace(claim, model=claim.at_numbers()), claim.table.table("printed")
    if not table.data:
        mend = "Write printed = { beta = '1', gamma = '-0.83' }."
        raise claim.table.error("printed", "printed is missing", mend)
    with claim.table.at("printed"):
        parameters = [find(name, claim.model.parameters, "parameter") for name in table]
    printed = [reader.number(table.text(name)) for name in table]

    def compared(convention: Convention) -> Finding:
        values = convention.number.disease_free.numbers(claim.model.values)
        indices = [_index(convention, p).xreplace(values) for p in parameters]
        claim.model.require(sp.Tuple(*indices).free_symbols)
        true = [value_at(sp.sympify(index), {}) for index in indices]
        if convention.number.failing_conditions() or not all(map(is_finite, true)):
            raise Unsupported("R0 is not defined at these numbers.")
        return Comparison(list(map(_name, parameters)), printed, true).finding(Standing.EXACT)

    others = (Convention(claim, number) for number in numbers_of(claim))
    usual, findings = next(others), []
    for convention in chain([usual], others):
        findings.append(compared(convention))
        if findings[-1].verdict is Verdict.CORRECT:
            return replace(findings[-1], summary=remarks_on(convention, usual))
    in_doubt = [finding for finding in findings if finding.verdict is Verdict.UNDECIDED]
    return (in_doubt or findings)[0]
