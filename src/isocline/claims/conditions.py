"""Claims that print inequalities: inequality, existence and hurwitz."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import sympy as sp

from isocline.algebra.inertia import inertia
from isocline.claims.claim import Claim, Finding, Kind, from_argument, relation_rows, require
from isocline.claims.formulas import coordinates_of
from isocline.claims.polynomials import read_coefficients
from isocline.display import Ordered, Row, assignments, say
from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.names import STAR, star
from isocline.numeric.equilibria import equilibria
from isocline.proofs.implication import conjuncts, holds, implies, is_strict, vacuous
from isocline.proofs.proof import Argument, at_parameters, parameters_at, proved, refuted, undecided
from isocline.proofs.samples import samples
from isocline.symbolic.coordinates import Coordinate, sign_changes
from isocline.symbolic.locus import Locus
from isocline.symbolic.stability import coefficient_names, hurwitz_conditions

_LOGIC = ("if", "only if", "iff")
_TRIALS = 60


def _all(arguments: Sequence[Argument]) -> Argument:
    """The first refutation, or else the first doubt."""
    return min(
        arguments,
        key=lambda found: ("refuted", "vacuous", "undecided", "proved").index(found.verdict),
    )


def _directions(claim: Claim) -> tuple[bool, bool]:
    logic = claim.choice("logic", _LOGIC, "if")
    return logic != "only if", logic != "if"


def _inequality(claim: Claim) -> Finding:
    rests = not claim.table.get("free_states", bool, False)
    printed, given = claim.inequalities("printed"), claim.inequalities("given")
    require(bool(printed), claim, "printed", "printed is missing")
    goals, hypotheses = ([claim.meaning(r, rests) for r in side] for side in (printed, given))
    forward, backward = _directions(claim)
    found = [
        vacuous(claim.locus(), hypotheses) or implies(claim.locus(), hypotheses, goal)
        for goal in goals
        if forward
    ]
    found += [
        implies(claim.locus(), goals, goal).after(("The other way round:",))
        for goal in hypotheses
        if backward
    ]
    require(bool(found), claim, "given", "given is missing")
    return from_argument(
        _all(found),
        relation_rows(printed),
        "It does not follow." if given else "It does not always hold.",
        given,
    )


def _always_feasible(
    chain: Sequence[Coordinate], model: Model, hypotheses: list[sp.Expr], unique: bool
) -> bool:
    """Whether the hypotheses imply, coordinate by coordinate, that a positive root exists."""
    closed: dict[sp.Symbol, sp.Expr] = {}
    for c in chain:
        if not c.degree:
            return False
        cs = [e.xreplace(closed) for e in c.coefficients]
        signs = [
            0
            if e == 0
            else next((s for s in (1, -1) if holds(Locus(model), s * e, hypotheses)), None)
            for e in cs
        ]
        ends = [s for s in signs if s != 0]
        if c.symbol.name.removesuffix(STAR) not in map(str, model.real) and not (
            ends[0] and ends[-1] == -ends[0]
        ):
            return False
        if unique and sign_changes(signs)[1] > 1:
            return False
        closed |= {c.symbol: c.values[0].xreplace(closed)} if c.degree == 1 and c.values else {}
    return True


def _exists(claim: Claim, printed: list[sp.Rel]) -> Argument:
    model, hypotheses, unique = (
        claim.model,
        conjuncts(printed),
        claim.table.get("unique", bool, False),
    )
    names = tuple(x.name for x in claim.present or ())
    if found := vacuous(Locus(model), printed):
        return found
    chains = coordinates_of(model, claim.present)
    if len(chains) == 1 and _always_feasible(chains[0], model, hypotheses, unique):
        return proved(
            [
                (
                    "Each coordinate in turn has a polynomial whose first and last "
                    "coefficients have opposite signs.",
                )
            ]
        )
    for sample in islice(samples(Locus(model), conditions=hypotheses, rounds=20), _TRIALS):
        values = parameters_at(model, sample)
        listed = equilibria(model, values)
        count = sum(e.present == names for e in listed)
        if listed.complete and not listed.continua and (count == 0 or (unique and count > 1)):
            words = f"The conditions hold, but the model has {count or 'no'} such equilibria."
            return at_parameters(refuted((words,), command=["equilibria"]), values)
    return undecided(
        "No counterexample was found, but the signs of the coefficients do not prove it."
    )


def _existence(claim: Claim) -> Finding:
    """With `state`: that coordinate is positive if the others are. Without: the
    equilibrium exists.
    """
    printed, given = claim.inequalities("printed"), claim.inequalities("given")
    conditions, extra = ([claim.meaning(r) for r in side] for side in (printed, given))
    (forward, backward), found = _directions(claim), []
    if forward and "state" in claim.table:
        x = claim.state("state")
        locus = claim.locus(required=True, unsigned=frozenset([x]))
        found.append(
            vacuous(locus, conditions + extra)
            or implies(locus, conditions + extra, sp.Gt(star(x), 0, evaluate=False))
        )
    elif forward:
        is_plain = not any(s.name.endswith(STAR) for s in symbols_in(conditions))
        require(
            is_plain,
            claim,
            "printed",
            "the conditions use the equilibrium's own coordinates",
            "Name the coordinate that they make positive: state = ...",
        )
        claim.locus(required=True)
        found.append(_exists(claim, conditions + extra))
    found += [
        implies(claim.locus(required=True), extra, goal).after(("Where the equilibrium exists:",))
        for goal in conditions
        if backward
    ]
    false = (
        "The conditions are not sufficient."
        if found[0].verdict == "refuted" and forward
        else "The conditions are not necessary."
    )
    finding = from_argument(_all(found), relation_rows(printed), false, given)
    chains = coordinates_of(claim.model, claim.present) if finding.verdict == "wrong" else ()
    right = [
        c
        for chain in chains[:1]
        for each in chain
        for c in each.conditions
        if isinstance(c, sp.Rel)
        and not (c.lhs == each.symbol and c.rhs == 0)
        and ("state" not in claim.table or each.symbol == star(claim.state("state")))
    ]
    return replace(
        finding,
        right=relation_rows(right)
        if all(c.values for chain in chains[:1] for c in chain) or "state" in claim.table
        else (),
    )


def _hurwitz(claim: Claim) -> Finding:
    """The coefficients are taken as arbitrary real numbers."""
    (s,), names = (
        claim.new_symbols("variable") or [sp.Dummy("lambda")],
        claim.new_symbols("coefficients"),
    )
    claim = claim.with_names([*names, s])
    cs = read_coefficients(claim, s, key="polynomial")[::-1]
    printed, n = claim.inequalities("printed"), len(cs) - 1
    require(
        bool(names) and n > 0 and symbols_in([*cs, *printed]) <= set(names),
        claim,
        "coefficients",
        "the conditions use more than the coefficients",
        "List each under coefficients.",
    )
    read = (Row(Ordered(*(c * s ** (n - k) for k, c in enumerate(cs))), 0), *relation_rows(printed))
    if claim.present is not None and n != len(claim.model.states) - claim.table.get(
        "split_off", int, 0
    ):
        return Finding(
            "wrong",
            (
                f"The polynomial has degree {n}, but "
                f"{len(claim.model.states) - claim.table.get('split_off', int, 0)} "
                "eigenvalues are to be accounted for.",
            ),
            read,
            data={"slip": "degree"},
        )
    a = coefficient_names("a", n)
    require(n <= 6, claim, "polynomial", "the degree is over the limit of 6")
    true = [
        sp.Gt(c.xreplace({name: cs[k] / cs[0] for k, name in enumerate(a, 1)}), 0, evaluate=False)
        for c in hurwitz_conditions(a)
    ]
    plain = {name: sp.Symbol(f"c{k}") for k, name in enumerate(names)}
    mine, theirs = (
        [r.func(*(side.xreplace(plain) for side in r.args), evaluate=False) for r in rs]
        for rs in (printed, true)
    )
    forward, backward = _directions(claim)
    for is_forward, hypotheses, goals in ((True, mine, theirs), (False, theirs, mine)):
        signed = conjuncts([r for r in hypotheses if is_strict([r])])
        real = [c for c in plain.values() if c not in signed]
        locus = Locus(Model("coefficients", {sp.Symbol("x"): sp.Add(*plain.values())}, real=real))
        for k, goal in enumerate(goals if (forward if is_forward else backward) else ()):
            found = implies(locus, [*hypotheses, *(goals[:k] if is_forward else ())], goal)
            if found.verdict == "undecided":
                return from_argument(found, read)
            if found.verdict == "refuted":
                values = {
                    name: found.witness["values"].get(symbol, sp.S.One)
                    for name, symbol in plain.items()
                }
                counts = inertia([c.xreplace(values) for c in cs], lambda c: int(sp.sign(c)))
                which = f"Hurwitz determinant {k + 1}" if k + 1 < n else "the last coefficient"
                summary = (
                    f"They do not make {which} positive."
                    if is_forward
                    else "They are sufficient at most, not necessary."
                )
                words = say(
                    "With {}, {}, yet the right half-plane holds {} of the roots.",
                    assignments(values),
                    "they hold" if is_forward else "they fail",
                    str(counts.right or "none"),
                )
                return Finding(
                    "wrong",
                    (summary,),
                    read,
                    relation_rows(true),
                    (words,),
                    {
                        "slip": "missing determinant" if is_forward else "not necessary",
                        "witness": {"values": values},
                    },
                )
    return Finding("correct", read=read)


KINDS = {
    "inequality": Kind(_inequality, ("present", "given", "logic", "free_states")),
    "existence": Kind(_existence, ("present", "state", "given", "logic", "unique")),
    "hurwitz": Kind(
        _hurwitz, ("polynomial", "variable", "coefficients", "logic", "present", "split_off")
    ),
}
