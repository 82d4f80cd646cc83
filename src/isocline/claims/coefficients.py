"""Printed polynomials: reading their coefficients, and saying which of those are wrong."""

import re
from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from flint import arb

from isocline.algebra.ring import factored
from isocline.claims.claim import Claim, Finding, require
from isocline.claims.correction import correction, points
from isocline.phrases import Coefficient, Ordered, Row, assignments, say
from isocline.proofs.formulas import setting_of
from isocline.proofs.samples import Sample
from isocline.symbolic.tidy import shapes, size

_LONGEST = 250  # symbols; a right polynomial that is longer is not printed
_HEAD = re.compile(
    r"[\s$]*(?:\\?det[^=]*|\\?[^\W\d]\w*(?:\{\w+\})?\s*(?:\\left)?\(\s*\\?\w+\s*(?:\\right)?\)\s*)="
)


def headless(text: str) -> str:
    """Without the name in `P(x) = ...` or `det(...) = ...`."""
    return text[head.end() :] if (head := _HEAD.match(text)) else text


def _by_powers(e: sp.Expr, x: sp.Symbol) -> list[sp.Expr] | None:
    """The coefficients from the constant up, in the form printed; None if it is no polynomial."""
    while True:
        sums = (p for p in e.atoms(sp.Pow) if p.base.is_Add and p.base.has(x))
        power = next((p for p in sums if p.exp.is_Integer and p.exp > 1), None)
        if power is None:
            break
        terms = shapes(sp.Mul(*[power.base] * int(power.exp), evaluate=False), [x])
        e = e.xreplace({power: sp.Add(*(c * shape for shape, c in terms.items()))})
    coefficients = {}
    for shape, c in shapes(e, [x]).items():
        base, exponent = (x, sp.S.Zero) if shape == 1 else shape.as_base_exp()
        if base != x or not (exponent.is_Integer and exponent >= 0):
            return None
        coefficients[int(exponent)] = c
    return [coefficients.get(k, sp.S.Zero) for k in range(max(coefficients) + 1)]


def read_coefficients(
    claim: Claim, x: sp.Symbol, aliases: Sequence[sp.Symbol] = (), key: str = "printed"
) -> list[sp.Expr]:
    if isinstance(claim.table.get(key), list):
        listed = [claim.formula(key, text) for text in reversed(claim.table.texts(key))]
    else:
        chain = claim.chain(headless(claim.table.text(key)), key)
        require(
            chain.signs in ((), ("=",)), claim, key, "a polynomial is one formula, or one equation"
        )
        e = chain.sides[0] - sum(chain.sides[1:])
        holding = {
            s: claim.notation.expand(s)
            for s in claim.notation.used_by(e)
            if claim.notation.expand(s).has(x, *aliases)
        }
        e = e.xreplace(holding).xreplace(dict.fromkeys(aliases, x))
        listed = _by_powers(e, x) or _by_powers(sp.numer(factored(e)), x) or []
    while listed and listed[-1] == 0:
        listed.pop()
    require(bool(listed), claim, key, f"this is not a polynomial in {x.name}")
    return listed


def as_sum(cs: Sequence[sp.Expr], x: sp.Symbol) -> sp.Expr:
    return Ordered(*(sp.Mul(c, x**k) for k, c in reversed(list(enumerate(cs))) if c != 0))


def _differs(x: arb) -> bool:
    return bool(x > 0 or x < 0)


def _scale(
    printed: Sequence[sp.Expr], truth: Sequence[sp.Expr], tried: Sequence[Sample]
) -> sp.Expr:
    """The common factor on which most coefficients agree; of several, the simplest."""
    usable = [
        k
        for k in reversed(range(len(truth)))
        if all(_differs(s.ball(printed[k] * truth[k])) for s in tried)
        and printed[k] * truth[k] != 0
    ]

    def votes(k: int) -> int:
        return sum(
            not any(_differs(s.ball(printed[j] * truth[k] - printed[k] * truth[j])) for s in tried)
            for j in usable
        )

    most = max(map(votes, usable), default=0)
    ratios = [factored(printed[k] / truth[k]) for k in usable if votes(k) == most]
    best = min(ratios, key=size, default=sp.S.One)
    if (
        size(best) > 25 and most < 2
    ):  # no coefficient is right, so only the denominators tell the scale
        return 1 / sp.denom(factored(printed[-1])) if truth[-1] != 1 else sp.S.One
    return best


def with_wrong_powers(
    claim: Claim,
    finding: Finding,
    printed: list[sp.Expr],
    forms: Sequence[Sequence[sp.Expr]],
    x: sp.Symbol,
) -> Finding:
    """A wrong polynomial's finding, coefficient by coefficient. The forms of the true ones are
    equal.
    """
    truth, everything = forms[0], sp.Tuple(*printed)
    if len(printed) != len(truth):
        right = as_sum([claim.in_notation(c, everything) for c in truth], x)
        words = (
            f"It has degree {len(printed) - 1}, but the right polynomial has degree "
            f"{len(truth) - 1}."
        )
        powers = list(range(max(len(printed), len(truth))))
        return replace(
            finding,
            summary=(words,),
            right=(Row(right, 0),) if size(right) < _LONGEST else (),
            data={
                **finding.data,
                "slip": "degree",
                "degree": len(truth) - 1,
                "wrong_powers": powers,
            },
        )
    setting, meanings = setting_of(finding.decisions[0]), [claim.meaning(c) for c in printed]
    tried = points(setting, [*meanings, *truth])
    scale = _scale(meanings, truth, tried[-3:])
    misses = {
        k: miss
        for k in reversed(range(len(truth)))
        if (
            miss := next(
                (s for s in tried if _differs(s.ball(meanings[k] - scale * truth[k]))), None
            )
        )
    }
    if not misses:
        return finding
    inside = replace(claim, context=everything)
    corrections = {
        k: correction(
            inside,
            setting,
            Coefficient(x**k),
            claim.notation.spelt_out(printed[k]),
            [scale * form[k] for form in forms],
        )
        for k in misses
    }
    places = {k: x**k if k else "the constant" for k in misses}
    summary = say("Wrong at {}; the other coefficients are right.", list(places.values()))
    if len(misses) == len(truth):
        summary = ("Every coefficient is wrong.",)
    k, sample = next(iter(misses.items()))
    values = sample.values(
        s
        for s in sample.balls
        if sp.Tuple(meanings[k], truth[k], scale, *setting.locus.equations).has(s)
    )
    mine, theirs = sample.value(meanings[k]), sample.value(scale * truth[k])
    example = say(
        "For the first of these: at {}, it gives {}, and the right value is {}.",
        assignments(values),
        mine,
        theirs,
    )
    return replace(
        finding,
        summary=summary,
        read=tuple(c.read for c in corrections.values()),
        right=tuple(row for c in corrections.values() for row in c.right),
        steps=(*(say("At {}: {}", places[k], c.summary) for k, c in corrections.items()), example),
        data={
            "wrong_powers": sorted(misses),
            "witness": {"values": values, "printed": mine, "right": theirs},
        },
    )
