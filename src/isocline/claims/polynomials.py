"""Claims that print a polynomial, up to a common factor: polynomial, charpoly and eigenvalue."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from math import prod

import sympy as sp

from isocline import budget
from isocline.algebra.matrices import blocks
from isocline.algebra.polynomials import coefficients, degree
from isocline.algebra.resultants import resultant
from isocline.algebra.ring import Ring, factored, is_zero
from isocline.claims.claim import Claim, Finding, Kind, no_such_equilibrium, require
from isocline.claims.correction import disagreement, judge
from isocline.claims.equality import compare, differs, points
from isocline.claims.formulas import coordinates_of, jacobian_of, resolved
from isocline.display import Coefficient, Ordered, Row, say
from isocline.model import Model
from isocline.model.expressions import is_defined, substituted
from isocline.names import star
from isocline.symbolic.coordinates import Coordinate
from isocline.symbolic.locus import Locus
from isocline.symbolic.stability import at_rest, characteristic_in_entries
from isocline.symbolic.tidy import shapes, size, tidy

_HEAD = re.compile(
    r"[\s$]*(?:\\?det[^=]*|\\?[^\W\d]\w*(?:\{\w+\})?\s*(?:\\left)?\(\s*\\?\w+\s*(?:\\right)?\)\s*)="
)


def _headless(text: str) -> str:
    """Without the name in `P(x) = ...` or `det(...) = ...`."""
    return text[head.end() :] if (head := _HEAD.match(text)) else text


def _by_powers(e: sp.Expr, x: sp.Symbol) -> list[sp.Expr] | None:
    """The coefficients from the constant up, in the form printed; None if it is no polynomial."""
    while sums := [
        p
        for p in e.atoms(sp.Pow)
        if p.base.is_Add and p.base.has(x) and p.exp.is_Integer and p.exp > 1
    ]:
        e = e.xreplace(
            {
                sums[0]: sp.Add(
                    *(
                        c * s
                        for s, c in shapes(
                            sp.Mul(*[sums[0].base] * int(sums[0].exp), evaluate=False), [x]
                        ).items()
                    )
                )
            }
        )
    found = {}
    for shape, c in shapes(e, [x]).items():
        base, power = (x, sp.S.Zero) if shape == 1 else shape.as_base_exp()
        if base != x or not (power.is_Integer and power >= 0):
            return None
        found[int(power)] = c
    return [found.get(k, sp.S.Zero) for k in range(max(found) + 1)]


def read_coefficients(
    claim: Claim, x: sp.Symbol, aliases: Sequence[sp.Symbol] = (), key: str = "printed"
) -> list[sp.Expr]:
    if isinstance(claim.table.get(key), list):
        found = [claim.formula(key, text) for text in reversed(claim.table.texts(key))]
    else:
        chain = claim.chain(_headless(claim.table.text(key)), key)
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
        found = _by_powers(e, x) or _by_powers(sp.numer(factored(e)), x) or []
    while found and found[-1] == 0:
        found.pop()
    require(bool(found), claim, key, f"this is not a polynomial in {x.name}")
    return found


def _sum(cs: Sequence[sp.Expr], x: sp.Symbol) -> sp.Expr:
    return Ordered(*(sp.Mul(c, x**k) for k, c in reversed(list(enumerate(cs))) if c != 0))


def _scale(printed: Sequence[sp.Expr], truth: Sequence[sp.Expr], locus: Locus) -> sp.Expr:
    """The common factor on which most coefficients agree; of several, the simplest."""
    tried = points(locus, [*printed, *truth])[-3:]
    usable = [
        k
        for k in reversed(range(len(truth)))
        if all(differs(s.ball(printed[k] * truth[k])) for s in tried) and printed[k] * truth[k] != 0
    ]

    def votes(k: int) -> int:
        return sum(
            not any(differs(s.ball(printed[j] * truth[k] - printed[k] * truth[j])) for s in tried)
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


def _against(
    claim: Claim,
    printed: list[sp.Expr],
    truth: Sequence[sp.Expr],
    x: sp.Symbol,
    more: Sequence[Sequence[sp.Expr]] = (),
) -> Finding:
    """Coefficient by coefficient. `more` are other forms of the true coefficients."""
    meanings, everything = [claim.meaning(c) for c in printed], sp.Tuple(*printed)
    read = (Row(_sum(printed, x), 0),)
    if len(printed) != len(truth):
        right = _sum([claim.in_notation(c, everything) for c in truth], x)
        summary = (
            f"It has degree {len(printed) - 1}, but the right polynomial has degree "
            f"{len(truth) - 1}.",
        )
        data = {
            "slip": "degree",
            "degree": len(truth) - 1,
            "wrong_powers": list(range(max(len(printed), len(truth)))),
        }
        return Finding(
            "wrong", summary, read, (Row(right, 0),) if size(right) < 250 else (), data=data
        )
    scale = _scale(meanings, truth, claim.locus())
    findings = {}
    for k in reversed(range(len(truth))):
        findings[k] = judge(
            replace(claim, context=everything),
            Coefficient(x**k),
            claim.notation.spelt_out(printed[k]),
            [scale * form[k] for form in (truth, *more)],
        )
    wrong = {k: f for k, f in findings.items() if f.verdict == "wrong"}
    if not wrong:
        is_open = any(f.verdict == "undecided" for f in findings.values())
        return Finding(
            "undecided" if is_open else "correct",
            ("A coefficient could not be decided.",) * is_open,
            read,
            data={"wrong_powers": []},
        )
    steps = [say("At {}: {}", x**k if k else "the constant", f.summary) for k, f in wrong.items()]
    rows = [
        [row for f in wrong.values() for row in side(f)]
        for side in (lambda f: f.read, lambda f: f.right)
    ]
    first = next(iter(wrong.values()))
    summary = (
        say(
            "Wrong at {}; the other coefficients are right.",
            [x**k if k else "the constant" for k in wrong],
        )
        if len(wrong) < len(truth)
        else ("Every coefficient is wrong.",)
    )
    data = {"wrong_powers": sorted(wrong), "witness": first.data.get("witness")}
    return Finding(
        "wrong",
        summary,
        tuple(rows[0]),
        tuple(rows[1]),
        (*steps, say("For the first of these: {}", first.steps[0] if first.steps else "")),
        data,
    )


def _eliminated(chain: Sequence[Coordinate], x: sp.Symbol) -> list[sp.Expr] | None:
    """The coefficients of x's polynomial, from the constant up, with earlier coordinates kept."""
    own = next((c for c in chain if c.symbol == x and c.degree), None)
    return [tidy(c) for c in reversed(own.coefficients)] if own else None


def _in_parameters(chain: Sequence[Coordinate], x: sp.Symbol) -> list[sp.Expr] | None:
    """The same with the earlier coordinates eliminated too."""
    links = [c for c in chain if c.degree]
    symbols = [c.symbol for c in links]
    if x not in symbols:
        return None
    ring = Ring(symbols, [c.polynomial for c in links[: symbols.index(x) + 1]])
    p = ring.poly(links[symbols.index(x)].polynomial)
    for v in reversed(range(symbols.index(x))):
        p = resultant(p, ring.poly(links[v].polynomial), v) if degree(p, v) > 0 else p
    return [ring.factored(c) for c in coefficients(p, symbols.index(x))]


def _polynomial(claim: Claim) -> Finding:
    x, locus = claim.state("variable"), claim.locus(required=True)
    aliases = [
        star(x),
        *(s for s in claim.notation.definitions if claim.notation.definitions[s] in (x, star(x))),
    ]
    printed = read_coefficients(claim, x, aliases)
    read = (Row(_sum(printed, x), 0),)
    require(
        x in (claim.present or ()), claim, "variable", f"{x} is not present at this equilibrium"
    )
    if not locus.charts:
        return no_such_equilibrium(read)
    meanings = [claim.meaning(c) for c in printed]
    chains = coordinates_of(claim.model, claim.present, x)
    candidates = [
        cs
        for chain in chains
        for find in (_eliminated, _in_parameters)
        if (cs := _attempt(find, chain, star(x)))
    ]
    candidates.sort(
        key=lambda cs: (
            len(cs) != len(printed),
            sp.Tuple(*cs).has(*locus.point.values())
            != sp.Tuple(*meanings).has(*locus.point.values()),
        )
    )
    value = sp.Add(*(c * star(x) ** k for k, c in enumerate(meanings)))
    found = compare(value, sp.S.Zero, locus)
    is_trivial = len(printed) < 2 or all(
        compare(c, sp.S.Zero, locus).outcome == "equal" for c in meanings[:0:-1]
    )
    if found.outcome in ("equal", "branch") and not is_trivial:
        extra = len(printed) > max(map(len, candidates), default=len(printed)) and len(chains) == 1
        note = (
            "It holds on only one branch of this equilibrium."
            if found.outcome == "branch"
            else "It also has factors that give no such equilibrium." * extra
        )
        return Finding("correct", (note,) * bool(note), read, data={"wrong_powers": []})
    if candidates and (finding := _against(claim, printed, candidates[0], x)).verdict != "correct":
        words = (
            [disagreement(claim, found.witness, value, sp.S.Zero)[0]]
            if found.witness and not finding.steps
            else []
        )
        return replace(finding, steps=(*finding.steps, *words))
    if found.witness is None:
        return Finding(
            "undecided", ("The true polynomial could not be derived within the budget.",), read
        )
    where, witness = disagreement(claim, found.witness, value, sp.S.Zero)
    return Finding(
        "wrong",
        ("The equilibrium is not a root of it.",),
        read,
        steps=(where,),
        data={"witness": witness},
    )


def _attempt(
    find: Callable[..., list[sp.Expr] | None], chain: Sequence[Coordinate], x: sp.Symbol
) -> list[sp.Expr] | None:
    with suppress(budget.OverBudget), budget.cap(1e6):
        return find(chain, x) if all(c.terms < 600 for c in chain) else None
    return None


@lru_cache(maxsize=64)
def _factors(
    model: Model, point: tuple[tuple[sp.Symbol, sp.Expr], ...], shortened: bool
) -> list[list[sp.Expr]]:
    """The characteristic polynomial of each block, from the constant up."""
    matrix = jacobian_of(model)
    matrix = (
        at_rest(matrix, model.equations, dict(point))
        if shortened
        else matrix.applyfunc(lambda e: substituted(e, dict(point)))
    )
    names = [[sp.Dummy() if e != 0 else e for e in row] for row in matrix.tolist()]
    entries = {name: e for name, e in zip((n for row in names for n in row), matrix) if e != 0}
    found = []
    for part in blocks([[e != 0 for e in row] for row in names]):
        if not (
            cs := characteristic_in_entries(
                [[names[i][j] for j in part] for i in part], longest=20_000
            )
        ):
            raise budget.OverBudget
        found.append([*(c.xreplace(entries) for c in reversed(cs)), sp.S.One])
    return found


def _product(factors: Sequence[Sequence[sp.Expr]]) -> list[sp.Expr]:
    total = [sp.S.One]
    for cs in factors:
        total = [
            sp.Add(*(total[i] * c for j, c in enumerate(cs) if 0 <= (i := k - j) < len(total)))
            for k in range(len(total) + len(cs) - 1)
        ]
    return total


def _is_verbatim(printed: Sequence[sp.Expr], truth: Sequence[sp.Expr]) -> bool:
    """Right without the equilibrium's equations, which can make the terms swell."""
    with suppress(budget.OverBudget, ZeroDivisionError), budget.share(0.3):
        return (
            len(printed) == len(truth)
            and printed[-1].is_Number
            and printed[-1] != 0
            and all(is_zero(a - printed[-1] * b) for a, b in zip(printed[::-1], truth[::-1]))
        )
    return False


def _charpoly(claim: Claim) -> Finding:
    (s,) = claim.new_symbols("variable") or [sp.Dummy("lambda")]
    claim, locus = claim.with_names([s]), claim.locus()
    printed = read_coefficients(claim, s)
    as_read = (
        Row(
            _sum(printed, s)
            if isinstance(claim.table.get("printed"), list)
            else claim.chain(_headless(claim.table.text("printed"))).sides[0],
            0,
        ),
    )
    if not locus.charts:
        return no_such_equilibrium(as_read)
    plain, short = (
        _factors(claim.model, tuple(locus.point.items()), shortened and bool(locus.point))
        for shortened in (False, True)
    )
    if not all(is_defined(c) for cs in plain for c in cs):
        return Finding("undecided", ("The model has no Jacobian at this equilibrium.",), as_read)
    if _is_verbatim([claim.meaning(c) for c in printed], _product(plain)):
        return Finding("correct", read=as_read, data={"wrong_powers": []})
    truth = _product(short)
    found = _against(claim, printed, truth, s, [_product(plain)])
    if found.verdict == "wrong":
        factors = [
            _sum([claim.in_notation(tidy(c), sp.Tuple(*printed)) for c in cs], s) for cs in short
        ]
        whole = prod(factors[1:], start=factors[0])
        is_partial = len(printed) < len(truth)
        steps = (
            (
                *found.steps,
                (f"The Jacobian has {len(truth) - 1} rows, and so {len(truth) - 1} eigenvalues.",),
            )
            if is_partial
            else found.steps
        )
        if size(whole) < 120 or is_partial:
            return replace(
                found,
                read=as_read,
                right=(Row(whole, 0),) if size(whole) < 150 else (),
                steps=steps,
            )
    return found if found.verdict == "wrong" else replace(found, read=as_read)


def _eigenvalue(claim: Claim) -> Finding:
    locus, printed, s = claim.locus(required=True), claim.formula(), sp.Symbol("lambda")
    if not locus.charts:
        return no_such_equilibrium([Row(s, printed)])
    factors, meaning = (
        _factors(claim.model, tuple(locus.point.items()), True),
        claim.meaning(printed),
    )
    values = [sp.Add(*(c * meaning**k for k, c in enumerate(cs))) for cs in factors]
    outcomes = [compare(value, sp.S.Zero, locus) for value in values]
    if any(found.outcome in ("equal", "branch") for found in outcomes):
        return Finding("correct", read=(Row(s, printed),))
    whole = compare(sp.Mul(*values), sp.S.Zero, locus)
    if whole.witness is None:
        return Finding(
            "undecided",
            ("It could not be shown to be an eigenvalue, nor not to be one.",),
            (Row(s, printed),),
        )
    nearest = [judge(claim, s, printed, resolved(claim, -cs[0])) for cs in factors if len(cs) == 2]
    if close := [found for found in nearest if found.data.get("slip") != "terms"]:
        return close[0]
    words, witness = disagreement(claim, whole.witness, sp.Mul(*values), sp.S.Zero)
    return Finding(
        "wrong",
        ("It is not a root of the characteristic polynomial.",),
        (Row(s, printed),),
        steps=(("Put into that polynomial: ", *words),),
        data={"witness": witness},
    )


KINDS = {
    "polynomial": Kind(_polynomial, ("present", "variable")),
    "charpoly": Kind(_charpoly, ("present", "variable")),
    "eigenvalue": Kind(_eigenvalue, ("present",)),
}
