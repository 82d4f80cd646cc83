"""LaSalle's principle: whether the equilibrium is the only orbit on which some equations hold."""

from collections.abc import Sequence

from isocline import budget
from isocline.algebra.polynomials import Poly, degree, factors, variables
from isocline.algebra.ring import Ratio
from isocline.algebra.system import Step
from isocline.proofs.scaled import Scaled


def _pinned(flow: Scaled, p: Poly, strict: Sequence[int]) -> tuple[int, Ratio] | list[Poly] | None:
    """A variable that p = 0 determines, with its value; or simpler equations that it implies."""
    live = flow.terms(p)
    p = p.context().from_dict({m: c for m, c in p.terms() if tuple(map(int, m[: flow.n])) in live})
    if p.is_zero():
        return []
    moving = [f for f in factors(p) if any(v < flow.n for v in variables(f))]
    constant = [f for f in factors(p) if f not in moving]
    unsigned = [f for f in moving if not flow.sign(f, strict)]
    if len(unsigned) != 1 or not all(flow.sign(f, strict) for f in constant):
        return None
    (f,) = unsigned
    for v in (v for v in range(flow.n) if degree(f, v) == 1):
        step = Step.solving(f, v)
        if flow.sign(step.den, strict):
            return v, Ratio.of(step.num, step.den)
    terms = flow.terms(f)
    is_sum = (
        len(terms) > 1
        and abs(sum(map(flow.ground.sign, terms.values()))) == len(terms)
        and not any(m[k] % 2 for m in terms for k in flow.real)
    )
    return (
        [f.context().term(1, [*m, *[0] * (len(f.degrees()) - flow.n)]) for m in terms]
        if is_sum
        else None
    )


def is_only_orbit(flow: Scaled, equations: Sequence[Poly], strict: Sequence[int]) -> bool:
    """What is zero along an orbit has a zero rate: add those equations until every variable is
    fixed.
    """
    at_rest = dict(enumerate(flow.centre))
    rates = [
        (rate - Ratio.of(rate.num.subs(at_rest), rate.den.subs(at_rest))) / flow.scale(k)
        for k, rate in enumerate(flow.rates)
    ]
    solved: dict[int, Ratio] = {}
    waiting, stuck = [Ratio.of(p) for p in equations], []
    while waiting and len(solved) < flow.n:
        budget.spend()
        value = waiting.pop(0)
        for v, replacement in solved.items():
            value = value.at(v, replacement)
        found = _pinned(flow, value.num, strict)
        if found is None:
            stuck.append(value)
        elif isinstance(found, list):
            waiting += map(Ratio.of, found)
        else:
            v, solved[found[0]] = found
            drift = rates[v] - sum(
                (solved[v].derivative(k) * rates[k] for k in range(flow.n) if k != v),
                Ratio.of(flow.ring.zero),
            )
            waiting, stuck = [*waiting, drift, *stuck], []
    return len(solved) == flow.n
