"""Claims on the bifurcation at R0 = 1: Castillo-Chavez and Song's a and b, and its direction."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.coefficient import Coefficient
from isocline.claims.conditions import implication, logic_of
from isocline.claims.conventions import Convention, numbers_of, with_totals
from isocline.claims.facts.conditions import OnConditions
from isocline.claims.finding import Finding, relation_rows
from isocline.claims.formulas import of_chain
from isocline.claims.kind import kind
from isocline.claims.verdicts import all_of, argued, concluded
from isocline.errors import Unsupported
from isocline.names import star
from isocline.proofs.question import replaced
from isocline.symbolic.centre_manifold import at_threshold
from isocline.symbolic.coordinates import is_positive
from isocline.symbolic.null_vectors import components

_KEYS = ("parameter", "infected", "given")
_A, _B, _CRITICAL = "a", "b", "critical"


class _AtCritical:
    """The claim's formulas at the disease-free state, with the critical value put in."""

    def __init__(self, claim: Claim) -> None:
        self.parameter = p = claim.parameter("parameter")
        claim = with_totals(claim)
        if claim.notation.scope.lookup(star(p).name) is None:
            claim = claim.with_names([star(p)])
        self.claim, number = claim, next(numbers_of(claim))
        result = at_threshold(claim.model, number, p)
        if result is None:
            raise Unsupported("The theorem of Castillo-Chavez and Song does not apply here.")
        self.formulas, self.convention = result.formulas, Convention(claim, number)
        if self.formulas.critical is None or number.disease_free.equations:
            raise Unsupported("The critical value has no closed form.")
        self.critical = self._in_parameters(self.formulas.critical)
        question = self.convention.question
        given = [self.meaning(r) for r in question.given]
        if p in claim.model.positive:
            given.append(is_positive(self.critical))
        assumed = [r for r in claim.model.assume if r.has(p) and not r.has(*claim.model.states)]
        self.question = replace(question, given=(*given, *map(self.meaning, assumed)))

    def _in_parameters(self, e: sp.Basic) -> sp.Basic:
        if isinstance(e, sp.Rel):
            return e.func(*map(self._in_parameters, e.args), evaluate=False)
        return self.formulas.expanded(e).xreplace(self.convention.totals)

    def _there(self, e: sp.Basic) -> sp.Basic:
        return replaced(e, dict.fromkeys((self.parameter, star(self.parameter)), self.critical))

    def truth(self, e: sp.Basic) -> sp.Basic:
        """Of one of our formulas."""
        return self._there(self._in_parameters(e))

    def meaning(self, printed: sp.Basic) -> sp.Basic:
        """Of one of the paper's."""
        if isinstance(printed, sp.Rel):
            return printed.func(*map(self.meaning, printed.args), evaluate=False)
        return self._there(self.convention.question.with_r0(self.convention.meaning(printed)))

    def scale(self, key: str, chain: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
        """The paper's null vector over ours, from the one component that the claim gives."""
        claim, table = self.claim, self.claim.table.table(key)
        if len(table.data) != 1:
            mend = f"Give one, as in {key} = {{ I = '1' }}."
            raise claim.table.error(key, f"{key} must give one component of the vector", mend)
        (name,) = table
        states = claim.model.states
        stem = next(iter(chain)).name.rstrip("0123456789")
        own = components(stem, len(states))[states.index(claim.state(key, name))]
        if own not in chain or self.truth(own) == 0:
            cause = f"the component of {name} is zero, so it sets no scale"
            raise claim.table.error(key, cause, "Give that of an infected state.")
        return self.meaning(claim.formula(key, table.text(name))) / self.truth(own)


@kind("centre-manifold", "quantity", "right", "left", *_KEYS)
def _centre_manifold(claim: Claim) -> Finding:
    quantity, at = claim.choice("quantity", (_A, _B, _CRITICAL)), _AtCritical(claim)
    members, formulas = at.claim.members(), at.formulas
    if quantity == _CRITICAL:
        value = Coefficient(at.claim, at.question, star(at.parameter), at.critical)
        return of_chain([value.exactly(e, at.meaning(e)) for e in members])

    truth, power = {_A: (formulas.a, 2), _B: (formulas.b, 1)}[quantity]
    name = sp.Symbol(quantity)
    if name in (*claim.model.states, *claim.model.parameters):
        name = sp.Symbol(f"{quantity}_CS")
    ours = Coefficient(at.claim, at.question, name, at.truth(truth))
    if "right" not in claim.table and "left" not in claim.table:
        return of_chain([ours.by_sign(e, at.meaning(e)) for e in members])
    scale = at.scale("right", formulas.right) ** power * at.scale("left", formulas.left)
    scaled = replace(ours, truth=scale * ours.truth)
    return of_chain([scaled.exactly(e, at.meaning(e)) for e in members])


@kind("backward", "logic", *_KEYS)
def _backward(claim: Claim) -> Finding:
    """The conditions are those for a > 0. Where a = 0 the theorem says nothing."""
    at, logic = _AtCritical(claim), logic_of(claim)
    printed = at.claim.inequalities("printed")
    if not printed:
        raise claim.table.error("printed", "printed is missing")
    conditions, read = [at.meaning(r) for r in printed], relation_rows(printed)
    condition = at.formulas.backward_if
    if not isinstance(condition, sp.Rel):
        condition = is_positive(at.formulas.a)
    truth = [at.truth(condition)]

    def directions() -> Iterator[Finding]:
        if logic.is_sufficient:
            decision = implication(at.question, conditions, truth)
            yield concluded(decision, read, OnConditions.NOT_SUFFICIENT)
        if logic.is_necessary:
            decision = implication(at.question, truth, conditions)
            yield concluded(decision, read, OnConditions.NOT_NECESSARY)

    return argued(all_of(directions()), at.claim.inequalities("given"))
