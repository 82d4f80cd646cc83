"""The whole search for a contradiction: equations first, then signs, then cases."""

from collections.abc import Sequence
from functools import partial

from isocline.algebra.polynomials import Poly, factors, variables
from isocline.proofs.implications.equations import Equation, rules_out_zero, use_equations
from isocline.proofs.implications.inequalities import (
    Inequality,
    bare,
    closes_at_once,
    closes_on_a_line,
    inequalities,
)
from isocline.proofs.implications.ledger import Ledger
from isocline.proofs.implications.signs import closes_by_signs
from isocline.proofs.implications.slacks import absorb
from isocline.verify.relations import ANY, EQ, GE, GT, LE, Relation
from isocline.verify.terms import fact

# A depth is how far the cases that are chosen freely may nest. Those that equations force are not
# counted. Each level multiplies the work.
THOROUGH = 3
SHALLOW = 1
QUICK = -1  # no such cases, and no linear programme either

_MOST_CASES = 150  # a count, unlike a time, gives one result on every machine
# Inequalities are absorbed in stages, by their number of terms: none; those as short as a model's
# assumptions; and those as long as a threshold such as R0 > 1.
_NONE, _SHORT, _LONG = 0, 4, 60
_LONGEST_BESIDE = 1500  # terms of the other inequalities, which absorbing one makes longer


def refute(ledger: Ledger, depth: int) -> bool:
    """Whether the ledger reaches a contradiction."""
    if next(ledger.cases) > _MOST_CASES:
        return False
    residual = use_equations(ledger, partial(refute, depth=depth))
    if residual is None:
        return False
    if _closes_plainly(ledger, residual):
        return True
    if _by_signs(ledger, residual, depth, is_thorough=False):
        return True
    if ledger.tries(closes_on_a_line):
        return True
    if depth != QUICK and _by_signs(ledger, residual, depth, is_thorough=True):
        return True
    return depth > 0 and _by_cases(ledger, residual, depth - 1)


def _closes_plainly(ledger: Ledger, residual: Sequence[Equation]) -> bool:
    if closes_at_once(ledger):
        return True
    if ledger.closes_at_sight(ledger.shortest_first(ledger.active)):
        return True
    if not residual:
        return False
    return _vanishes(ledger, residual) or ledger.tries(closes_on_a_line)


def _vanishes(ledger: Ledger, residual: Sequence[Equation]) -> bool:
    """Whether the equations that are left make something zero that is not."""
    for label in ledger.exclusions():
        term = bare(ledger, label, residual)
        if term is not None and ledger.value(term).num.is_zero():
            ledger.sign(term)
            break
    return ledger.is_done


# Signs


def _by_signs(ledger: Ledger, residual: Sequence[Equation], depth: int, is_thorough: bool) -> bool:
    search = partial(_after_absorbing, residual=residual, depth=depth, is_thorough=is_thorough)
    return any(ledger.tries(partial(search, longest=n)) for n in (_NONE, _SHORT, _LONG))


def _after_absorbing(
    ledger: Ledger, residual: Sequence[Equation], depth: int, is_thorough: bool, longest: int
) -> bool:
    """A search for signs, once the inequalities of up to `longest` terms are absorbed."""
    old_equations = set(ledger.equations())
    listed = inequalities(ledger, residual)
    absorbed: list[Inequality] = []
    # A substitution would make the residual equations stale.
    while not ledger.is_done and not residual:
        inequality = _absorb_one(ledger, listed, longest)
        if inequality is None:
            break
        absorbed.append(inequality)
        if not ledger.closes_at_sight(ledger.active):
            listed = inequalities(ledger)
    if ledger.is_done:
        return True
    if _repeats_last_stage(absorbed, longest):
        return False
    if closes_by_signs(ledger, listed, is_thorough):
        return True
    # A weak inequality that holds both ways has become an equation.
    if depth > 0 and not old_equations.issuperset(ledger.equations()):
        return refute(ledger, depth - 1)
    return False


def _absorb_one(ledger: Ledger, listed: Sequence[Inequality], longest: int) -> Inequality | None:
    """The shortest that can be; a conclusion only if no hypothesis can."""
    if any(len(g.poly) > _LONGEST_BESIDE for g in listed):
        return None
    short = [g for g in listed if len(g.poly) <= longest]
    for inequality in sorted(short, key=lambda g: (g.label in ledger.conclusions, len(g.poly))):
        if absorb(ledger, inequality):
            return inequality
    return None


def _repeats_last_stage(absorbed: Sequence[Inequality], longest: int) -> bool:
    if longest == _SHORT:
        return not absorbed
    if longest == _LONG:
        return all(len(g.poly) <= _SHORT for g in absorbed)
    return False


# Cases


def _by_cases(ledger: Ledger, residual: Sequence[Equation], depth: int) -> bool:
    """One split, the first that applies, and then the whole search in each of its cases."""
    again = partial(refute, depth=depth)
    listed = inequalities(ledger, residual)
    if ledger.is_done:
        return True
    if not listed:
        return False

    # The conclusion is an equation: prove it between two inequalities.
    for label in ledger.conclusions:
        if label in ledger.exclusions():
            ledger.drop(label)
            return _in_both_cases(ledger, Relation(fact(label), GT), depth)

    # A variable may be zero: take that apart, and then it has a strict sign.
    v = _boundary_variable(ledger, listed)
    if v is not None:
        return rules_out_zero(ledger, ledger.context.gen(v), again) and again(ledger)

    # An inequality is a product: the sign of one factor gives that of the rest.
    f = _factor_to_split(ledger, listed)
    if f is not None:
        return _in_both_cases(ledger, Relation(ledger.term(f), GT), depth)

    # A hypothesis is weak: take its equality apart.
    for g in listed:
        if ledger.signs(g.term) == GE.signs and g.label not in ledger.conclusions:
            return ledger.rule_out(Relation(g.term, EQ), again) is not None and again(ledger)
    return False


def _in_both_cases(ledger: Ledger, relation: Relation, depth: int) -> bool:
    """Where the relation holds, and where it does not."""
    if ledger.rule_out(relation, partial(refute, depth=depth)) is None:
        return False
    return ledger.is_done or refute(ledger, depth)


def _boundary_variable(ledger: Ledger, listed: Sequence[Inequality]) -> int | None:
    """One whose sign is weak, and that an inequality holds."""
    for v in sorted({v for g in listed for v in variables(g.poly)}):
        if ledger.signs(ledger.variables[v]) in (GE.signs, LE.signs):
            return v
    return None


def _factor_to_split(ledger: Ledger, listed: Sequence[Inequality]) -> Poly | None:
    """The shortest of several factors of unknown sign, if no earlier case has signed it."""
    signed = [sign * g.poly for g in listed for sign in (1, -1)]
    for inequality in sorted(listed, key=lambda g: len(g.poly)):
        doubtful = [f for f in factors(inequality.poly) if ledger.evident(f) == ANY]
        unsplit = [f for f in doubtful if f not in signed]
        if len(doubtful) > 1 and unsplit:
            return min(unsplit, key=len)
    return None
