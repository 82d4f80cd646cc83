"""The order in which the ways of refuting are tried, the cheapest first."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from isocline import budget
from isocline.algebra.polynomials import Poly, factors, variables
from isocline.proofs.implications.equations import Equation, case_zero, use_equations
from isocline.proofs.implications.inequalities import (
    Inequality,
    absorb,
    bare,
    closes_by_pairs,
    closes_by_signs,
    closes_on_a_line,
    inequalities,
)
from isocline.proofs.implications.ledger import Ledger, Refuter, size
from isocline.verify import constants
from isocline.verify.algebra import Contradiction, Evaluate, Implication, Line, Sign, Step, Suppose
from isocline.verify.refusal import Refused, TooLarge
from isocline.verify.relations import ANY, EQ, GE, GT, LE, LT, NE, Relation
from isocline.verify.statements import terms_in
from isocline.verify.terms import Term, add, fact, parts

THOROUGH = 3  # of the cases that are chosen freely; those that equations force are not counted
QUICK = -1  # in place of a depth: no such cases, and no linear programme
_LONG_FACT = 60  # distinct parts of its term
_MOST_CASES = 150  # a count, unlike a time, gives one result on every machine
_SHORT = 4  # terms of an inequality that is absorbed first, as a model's assumptions are
_LONGEST_ABSORBED = 60
_LONGEST_BESIDE = 1500  # terms of the other inequalities, which absorbing one makes longer


@dataclass(frozen=True)
class Attempt:
    proof: Contradiction | None
    open_cases: tuple[Term, ...] = ()
    """If it failed: what is zero in the cases that were left, the outermost first."""
    equated: tuple[Term, ...] = ()
    """If it failed: every short factor that an equation could make zero."""


def attempt(
    implication: Implication, lemmas: Sequence[Term] = (), depth: int = THOROUGH
) -> Attempt:
    """`lemmas` are not negative, and add up to the conclusion. Raises OverBudget and TooLarge."""
    ledger = Ledger(implication)
    ways: tuple[Refuter, ...] = (
        _by_evaluation,
        partial(_by_lemmas, lemmas=lemmas),
        _as_written,
        _at_once,
        _without_equations,
        _without_long_facts,
        partial(refute, depth=depth),
    )
    if ledger.is_done or any(map(ledger.tries, ways)):
        return Attempt(Contradiction(_needed(ledger.steps, set())))
    equated = tuple(ledger.term(p) for p in ledger.equated if len(p) < _LONGEST_ABSORBED)
    return Attempt(None, tuple(reversed(ledger.open_cases)), equated)


def _by_evaluation(ledger: Ledger) -> bool:
    for label, term in ledger.facts.ring.facts.items():
        if not ledger.is_done and not term.names:
            try:
                if constants.sign(term) not in ledger.signs(fact(label)):
                    ledger.take(Evaluate(label))
            except Refused:
                continue
    return ledger.is_done


def _by_lemmas(ledger: Ledger, lemmas: Sequence[Term]) -> bool:
    def alone(case: Ledger) -> bool:
        case.active.remove(0)
        case.conclusions = range(case.active[-1], case.active[-1] + 1)
        return _at_once(case) or refute(case, 1)

    known = [ledger.rule_out(Relation(lemma, LT), alone) for lemma in lemmas]
    if not lemmas or None in known:
        return False
    total = add(*filter(None, known))
    ledger.sign(fact(0), plus=total if -1 in ledger.signs(fact(0)) else -total)
    return ledger.is_done


def _as_written(ledger: Ledger) -> bool:
    """By the rules of signs alone, as for a sum of squares, which multiplying out would hide."""
    for label in ledger.conclusions:
        term = ledger.facts.ring.facts[label]
        with suppress(Refused):
            if size(term) < _LONG_FACT and not ledger.signs(term) & ledger.signs(fact(label)):
                ledger.sign(fact(label), plus=term)
    return ledger.is_done


def _leaving_out(ledger: Ledger, labels: Sequence[int]) -> bool:
    if not labels or any(label in labels for label in ledger.conclusions):
        return False
    ledger.active = [label for label in ledger.active if label not in labels]
    with suppress(TooLarge, budget.OverBudget), budget.share(0.3):
        return refute(ledger, QUICK)
    return False


def _without_equations(ledger: Ledger) -> bool:
    if not ledger.conclusions or ledger.signs(fact(0)) in (EQ.signs, NE.signs):
        return False
    return _leaving_out(
        ledger, [*ledger.equations(), *_long_facts(ledger)] if ledger.equations() else []
    )


def _long_facts(ledger: Ledger) -> list[int]:
    facts = ledger.facts.ring.facts
    others = [k for k in ledger.active if k not in ledger.labels(EQ.signs)]
    return [label for label in others if size(facts[label]) > _LONG_FACT]


def _without_long_facts(ledger: Ledger) -> bool:
    return _leaving_out(ledger, _long_facts(ledger))


def _at_once(ledger: Ledger) -> bool:
    """Without the equations, which can make the terms swell."""
    return ledger.closes_at_sight(ledger.conclusions) or closes_by_pairs(ledger)


def refute(ledger: Ledger, depth: int) -> bool:
    if next(ledger.cases) > _MOST_CASES:
        return False
    residual = use_equations(ledger, partial(refute, depth=depth))
    if residual is None:
        return False
    if (
        ledger.is_done
        or _at_once(ledger)
        or ledger.closes_at_sight(ledger.shortest_first(ledger.active))
    ):
        return True
    if residual and (_vanishes(ledger, residual) or ledger.tries(closes_on_a_line)):
        return True
    for is_thorough in (False,) if depth == QUICK else (False, True):
        for longest in (0, _SHORT, _LONGEST_ABSORBED):
            search = partial(_by_signs, longest=longest, is_thorough=is_thorough, depth=depth)
            if ledger.tries(partial(search, residual=residual)):
                return True
        if not is_thorough and ledger.tries(closes_on_a_line):
            return True
    return depth > 0 and _by_cases(ledger, residual, depth - 1)


def _vanishes(ledger: Ledger, residual: Sequence[Equation]) -> bool:
    """Whether the equations that are left make something zero that is not."""
    for label in ledger.exclusions():
        term = bare(ledger, label, residual)
        if term is not None and ledger.value(term).num.is_zero():
            ledger.sign(term)
            break
    return ledger.is_done


def _by_signs(
    ledger: Ledger, residual: Sequence[Equation], longest: int, is_thorough: bool, depth: int
) -> bool:
    """After absorbing the inequalities of up to `longest` terms."""
    known = set(ledger.equations())
    listed = inequalities(ledger, residual)
    absorbed: list[Inequality] = []
    while not (ledger.is_done or residual or any(len(g.poly) > _LONGEST_BESIDE for g in listed)):
        short = sorted(
            (g for g in listed if len(g.poly) <= longest),
            key=lambda g: (g.label in ledger.conclusions, len(g.poly)),
        )
        choice = next((g for g in short if absorb(ledger, g)), None)
        if choice is None:
            break
        absorbed.append(choice)
        if not ledger.closes_at_sight(ledger.active):
            listed = inequalities(ledger)
    if ledger.is_done:
        return True
    if longest and not any(len(g.poly) > _SHORT or longest == _SHORT for g in absorbed):
        return False  # nothing has changed since the last search
    if closes_by_signs(ledger, listed, is_thorough):
        return True
    # A weak inequality that holds both ways has become an equation.
    return depth > 0 and not set(ledger.equations()) <= known and refute(ledger, depth - 1)


def _by_cases(ledger: Ledger, residual: Sequence[Equation], depth: int) -> bool:
    again = partial(refute, depth=depth)
    listed = inequalities(ledger, residual)
    if ledger.is_done:
        return True
    for label in ledger.conclusions:
        if label in ledger.exclusions() and listed:  # an equation, between two inequalities
            ledger.active.remove(label)
            return _both(ledger, Relation(fact(label), GT), depth)
    if (v := _boundary_variable(ledger, listed)) is not None:
        return case_zero(ledger, ledger.context.gen(v), again) and again(ledger)
    for inequality in sorted(listed, key=lambda g: len(g.poly)):
        doubtful = [f for f in factors(inequality.poly) if ledger.evident(f) == ANY]
        if len(doubtful) > 1 and (f := _unsplit(doubtful, listed)) is not None:
            return _both(ledger, Relation(ledger.term(f), GT), depth)
    for inequality in listed:
        if ledger.signs(inequality.term) == GE.signs and inequality.label not in ledger.conclusions:
            is_zero = Relation(inequality.term, EQ)
            return ledger.rule_out(is_zero, again) is not None and again(ledger)
    return False


def _both(ledger: Ledger, relation: Relation, depth: int) -> bool:
    if ledger.rule_out(relation, partial(refute, depth=depth)) is None:
        return False
    return ledger.is_done or refute(ledger, depth)


def _unsplit(polys: Sequence[Poly], listed: Sequence[Inequality]) -> Poly | None:
    signed = [sign * g.poly for g in listed for sign in (1, -1)]
    return min((f for f in polys if f not in signed), key=len, default=None)


def _boundary_variable(ledger: Ledger, listed: Sequence[Inequality]) -> int | None:
    """One that may be zero, and that an inequality holds."""
    used = sorted({v for g in sorted(listed, key=lambda g: len(g.poly)) for v in variables(g.poly)})
    weak = (GE.signs, LE.signs)
    return next((v for v in used if ledger.signs(ledger.facts.ring.variables[v]) in weak), None)


def _needed(steps: Sequence[Step], wanted: set[int]) -> tuple[Step, ...]:
    """Without the steps whose facts nothing uses. `wanted` gathers the labels that are used."""
    kept: list[Step] = []
    for step in reversed(steps):
        if isinstance(step, Sign | Suppose) and kept and step.label not in wanted:
            subject = step.value if isinstance(step, Sign) else step.relation.gap
            if subject.op in ("sum", "product", "power", "fact"):
                continue
        if isinstance(step, Suppose):
            step = replace(step, steps=_needed(step.steps, wanted))
        elif isinstance(step, Line):
            wanted.update(step.labels)
        wanted.update(int(part.number.p) for part in parts(terms_in(step)) if part.op == "fact")
        kept.append(step)
    return tuple(reversed(kept))
