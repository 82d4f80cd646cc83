"""Attacks on a verdict. Each gives the fault that it finds, in words, or None."""

from typing import NamedTuple

import sympy as sp

from .formulas import Relation, ordered

_SMALL = [sp.Rational(n, 12) for n in (2, 3, 4, 6, 6, 12, 12, 12, 18, 24, 24, 36, 48, 72)]


class Answer(NamedTuple):
    verdict: str
    """As Isocline gives it, but "vacuous" if that is why a claim is wrong."""
    counterexample: dict | None = None
    is_one_branch: bool = False
    remark: str = ""


def _generic(rng):
    return rng.choice(_SMALL) * sp.Rational(rng.randint(800, 1200), 1009)


def _onto(values, edge, rng, kept):
    """Move one parameter, in which the edge is linear, so that the edge is zero."""
    free = ordered(edge.free_symbols - kept)
    for p in rng.sample(free, len(free)):
        line = sp.numer(sp.together(edge.xreplace({q: v for q, v in values.items() if q != p})))
        line = line.as_poly(p)
        if line is not None and line.degree() == 1:
            root = -line.nth(0) / line.nth(1)
            if root.is_Rational:
                return values | {p: root}
    return values


def samples(part, edges, rng):
    """Parameters that meet the hypotheses. Unless they are to be generic, many lie on an edge of a
    hypothesis, of the conclusion or of the model, or just beside one.
    """
    system, seen = part.system, []
    relations = [r for r in (*system.assume, *part.given, *part.goals) if isinstance(r, Relation)]
    own = [r.gap for r in relations if r.gap.free_symbols <= set(system.parameters)]
    edges = [*own, *own, *edges]
    for _ in range(8 * part.trials):
        values = {
            p: (_generic(rng) if part.is_generic else rng.choice(_SMALL))
            * (
                rng.choice([1, 1, 1, -1, -1, 1 if part.is_generic else 0])
                if p in system.real
                else 1
            )
            for p in system.parameters
        }
        kept = set()
        for _ in range(0 if part.is_generic or not edges else rng.choice([0, 1, 1, 2])):
            edge = rng.choice(edges)
            values = _onto(
                values, edge - rng.choice([0, 0, 0, 0, 1, -1]) / sp.Integer(50), rng, kept
            )
            kept |= edge.free_symbols
        if values not in seen and part.admits(values):
            seen.append(values)
            yield values
            if len(seen) == (16 if part.is_generic else part.trials):
                return


def _outcomes(claim, part, rng):
    """Only of parameters at which some case meets the hypotheses."""
    for values in samples(part, claim.edges, rng):
        if cases := part.cases(values, rng):
            yield values, cases


def _has_r0s_threshold(claim, part, rng):
    (goal,) = part.goals
    mine, theirs = (Relation(side, ">", sp.S.One) for side in (goal.left, goal.right))
    return all(mine.holds(v) == theirs.holds(v) for v in samples(part, claim.edges, rng))


def on_correct(claim, answer, rng):
    if claim.is_empty:
        return "its hypotheses never hold"
    for part in claim.parts:
        if claim.table["kind"] == "r0" and answer.remark and _has_r0s_threshold(claim, part, rng):
            continue  # by another convention
        if answer.is_one_branch:
            cases = [case for _, cases in _outcomes(claim, part, rng) for case in cases]
            if len(cases) > 8 and True not in cases:
                return "it holds on no branch"
            continue
        for values, cases in _outcomes(claim, part, rng):
            if False in cases:
                return f"it fails at {values}"
    return None


def on_vacuous(claim, answer, rng):
    examples = [next(_outcomes(claim, part, rng), None) for part in claim.parts]
    return f"its hypotheses hold at {examples[0][0]}" if all(examples) else None


def _holds_nearby(claim, part, example, rng):
    """Whether a formula fits some feasible branch, both beside the counterexample and elsewhere."""
    nearby = (
        {
            p: sp.Rational(rng.randint(9900, 10100), 10007) * example.get(p, 1)
            for p in part.system.parameters
        }
        for _ in range(6)
    )
    rational = [v for v in nearby if all(c.is_Rational for c in v.values()) and part.admits(v)]
    near = [cases for values in rational if (cases := part.cases(values, rng))]
    fits = all if part.has_states else any
    return (
        bool(near)
        and all(map(fits, near))
        and all(fits(cases) for _, cases in _outcomes(claim, part, rng))
    )


def on_wrong(claim, answer, rng):
    example = answer.counterexample
    if example is None:
        return "it has no counterexample"
    results = [part.recheck(example, rng) for part in claim.parts]
    if all(cases == [] for cases in results):
        return f"the counterexample {example} breaks a hypothesis"
    if all(cases is not None and all(cases) for cases in results):
        return f"it holds at the counterexample {example}"
    part = claim.parts[0]
    if part.is_generic and not part.has_states and _holds_nearby(claim, part, example, rng):
        return f"it holds for generic parameters, if not at {example}"
    return None


def fault(claim, answer, rng):
    attack = {"correct": on_correct, "wrong": on_wrong, "vacuous": on_vacuous}.get(answer.verdict)
    return attack and attack(claim, answer, rng)


def seems_true(claim, rng):
    """Whether a claim has examples, and holds at all of them."""
    outcomes = [[c for _, cases in _outcomes(claim, p, rng) for c in cases] for p in claim.parts]
    return all(True in cases and False not in cases for cases in outcomes)
