"""The families of a Derivation -> blocks: a table of them all, and a section for each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy as sp

from isocline.names import star
from isocline.phrases import Ordered, Phrase, Row, assignments, say
from isocline.symbolic.centre_manifold import AtThreshold
from isocline.symbolic.coordinates import LONG, Coordinate, Sign, sign_changes
from isocline.symbolic.criteria import Criterion, criterion
from isocline.symbolic.derive import Derivation
from isocline.symbolic.family import Family, Stems
from isocline.symbolic.linearisation import Linearisation
from isocline.symbolic.tidy import size
from isocline.writeup.describe import centre_manifold
from isocline.writeup.describe.endemic import endemic_blocks, found_as, when_feasible
from isocline.writeup.describe.local_stability import (
    criterion_blocks,
    criterion_summary,
    stability_blocks,
)
from isocline.writeup.describe.lyapunov_derivatives import is_too_long, lyapunov_blocks
from isocline.writeup.describe.thresholds import threshold_blocks
from isocline.writeup.describe.words import verdict
from isocline.writeup.document import Block, Command, Formulas, Heading, Strong, Table, Tex

_SIGNS = {1: "+", -1: "-", 0: "0", None: "?"}


def families_blocks(derivation: Derivation, with_lyapunov: bool = True) -> Iterator[Block]:
    if derivation.families:
        yield from _families(derivation, with_lyapunov)
    if derivation.endemic is not None and not any(
        derivation.short_form(family) for family in derivation.families
    ):
        yield Heading(2, ("The endemic equilibrium",))
        yield from endemic_blocks(derivation.endemic)
    if derivation.bifurcation is not None:
        yield from bifurcation_section(derivation.bifurcation, level=2)


def bifurcation_section(bifurcation: AtThreshold, level: int) -> Iterator[Block]:
    threshold = sp.Eq(bifurcation.symbol, 1, evaluate=False)
    yield Heading(level, say("The bifurcation at {}", threshold))
    yield from centre_manifold.threshold_blocks(bifurcation)


def _families(derivation: Derivation, with_lyapunov: bool) -> Iterator[Block]:
    yield (
        "For generic parameters, by the states that are present. A star marks the value "
        "at the equilibrium.",
    )
    criteria = [criterion(derivation, family) for family in derivation.families]
    yield _overview(derivation, criteria)
    forces = [*derivation.shorthand.forces]
    if derivation.endemic is not None:
        forces += derivation.endemic.forces
    stems = Stems(derivation.model, [*derivation.abbreviations, *forces])
    for family, rule in zip(derivation.families, criteria):
        yield from _family(family, derivation, rule, stems)
        if with_lyapunov and not all(map(is_too_long, family.lyapunov)):
            yield Heading(3, ("Lyapunov functions",))
            for function in family.lyapunov:
                yield from lyapunov_blocks(function, sp.Symbol(stems.function))


def _overview(derivation: Derivation, criteria: Sequence[Criterion | None]) -> Table:
    rows = []
    for f, rule in zip(derivation.families, criteria):
        form = derivation.short_form(f)
        found: list[object] = [_found_as(f), _when_feasible(f)]
        if form is not None:
            found = [found_as(form), when_feasible(form)]
        rows.append([sp.Symbol(f.label), _present(f), *found, _stability(f, rule)])
    return Table(["family", "present", "found as", "feasible", "stability"], rows)


def _present(family: Family) -> Phrase:
    if not family.present:
        return ("none",)
    return say("{}", [sp.Symbol(name) for name in family.present])


def _found_as(family: Family) -> str:
    if family.implicit:
        return "implicit"
    if family.free:
        return "continuum"
    degree = max((c.degree for c in family.coordinates), default=0)
    if degree <= 2:
        return "closed form"
    return f"degree {degree}"


def _when_feasible(family: Family) -> str:
    if sp.false in family.conditions:
        return "never"
    if family.conditions or family.implicit:
        return "depends"
    return "always"


def _stability(family: Family, rule: Criterion | None) -> str | Strong | Phrase:
    if family.stability is None:
        return ""
    if family.stability.verdict is None:
        return criterion_summary(rule)
    return verdict(family.stability.verdict)


def _family(
    family: Family, derivation: Derivation, rule: Criterion | None, stems: Stems
) -> Iterator[Block]:
    label, form = sp.Symbol(family.label), derivation.short_form(family)
    if len(family.point) > 1:
        yield Heading(2, (sp.Eq(label, sp.Tuple(*family.point.values()), evaluate=False),))
    else:
        yield Heading(2, say("{}: {}", label, assignments(family.point)))
    if form is None:
        yield from _coordinates(family, stems)
        yield from _unsolved(family)
        yield from _feasibility(family)
    else:
        yield from endemic_blocks(form)
    if family.stability is not None:
        linearisation = family.stability
        if form is not None:
            linearisation = _in_shorthand(linearisation, derivation)
        yield from stability_blocks(linearisation, label, stems)
        yield from criterion_blocks(rule, label)
        yield from threshold_blocks(family.thresholds, stems)


def _in_shorthand(linearisation: Linearisation, derivation: Derivation) -> Linearisation:
    """That of the endemic equilibrium, with the printed Jacobian if it is the shorter."""
    if derivation.conserved:  # the family's is that of a reduced system
        return linearisation
    short = derivation.shorthand
    stars = {x: star(x) for x in (*derivation.model.states, *short.totals, *short.forces)}
    named = derivation.printed_jacobian.xreplace(stars)
    if sum(map(size, named)) < sum(map(size, linearisation.jacobian)):
        return replace(linearisation, jacobian=named)
    return linearisation


def _coordinates(family: Family, stems: Stems) -> Iterator[Block]:
    """Coordinates with one value are displayed together, until one needs words."""
    rows: list[Row] = []
    for place, c in enumerate(family.coordinates):
        if len(c.values) == 1:
            if place and not rows:
                yield ("Then",)
            rows.append(Row(c.symbol, c.values[0]))
        else:
            yield Formulas(rows)
            rows = []
            yield from _without_one_value(family, place, stems)
    yield Formulas(rows)


def _without_one_value(family: Family, place: int, stems: Stems) -> Iterator[Block]:
    c = family.coordinates[place]
    if c.values:
        yield say("There are two branches of {}:", c.symbol)
        yield Formulas([Row(c.symbol, value) for value in c.values])
    elif c.terms > LONG:
        yield from _long_polynomial(family, place)
    elif c.degree:
        yield from _polynomial(c, stems)
    elif c.common_root_of:
        yield say("{} is the common root of", c.symbol)
        yield Formulas([Row(e, 0) for e in c.common_root_of])
    else:
        yield say("{} is then the common root of the remaining equilibrium equations.", c.symbol)


def _long_polynomial(family: Family, place: int) -> Iterator[Block]:
    c = family.coordinates[place]
    yield say(
        "{} is a root of a polynomial of degree {}, which has {} terms. To get its "
        "coefficients, call",
        c.symbol,
        str(c.degree),
        f"{c.terms:,}",
    )
    present = ", ".join(f'"{x}"' for x in family.present)
    yield Command(f"isocline.derive(model).family({present}).coordinates[{place}].coefficients")
    yield ("or, at numbers, the generated module's function for this polynomial.",)


def _polynomial(c: Coordinate, stems: Stems) -> Iterator[Block]:
    powers = range(c.degree, -1, -1)
    names = [sp.Symbol(f"{stems.polynomial}{k}") for k in powers]
    terms = [name * c.symbol**k for name, k, sign in zip(names, powers, c.signs) if sign != 0]
    yield say("{} is a root of the polynomial of degree {}", c.symbol, str(c.degree))
    yield Formulas([Row(None, sp.Eq(Ordered(*terms), 0, evaluate=False))])
    yield Formulas([Row(name, e) for name, e in zip(names, c.coefficients) if e != 0])
    if c.conditions:
        yield _descartes(c.signs)


def _descartes(signs: Sequence[Sign]) -> Phrase:
    text = " ".join(_SIGNS[sign] for sign in signs)
    # In braces, TeX does not space them as operators.
    latex = text.replace(" ", r"\;").replace("+", "{+}").replace("-", "{-}")
    words = say("The signs of the coefficients are {}", Tex(latex, text))
    if None in signs:
        words += (" (? depends on the parameters)",)
    least, most = sign_changes(signs)
    # The rule gives the count only up to an even number.
    bound = "exactly" if least == most < 2 else "at most"
    roots = "root" if most == 1 else "roots"
    return (*words, f". By Descartes' rule it has {bound} {most} positive {roots}.")


def _unsolved(family: Family) -> Iterator[Block]:
    if family.implicit:
        yield say("No closed form was found for {}; solve", list(family.free))
        yield Formulas([Row(e, 0) for e in family.implicit])
    elif family.free:
        yield say("The family is a continuum: {} can take any value.", list(family.free))


def _feasibility(family: Family) -> Iterator[Block]:
    if sp.false in family.conditions:
        yield ("It is never feasible.",)
    elif family.conditions:
        yield ("It is feasible where",)
        yield Formulas([Row(c.lhs, c.rhs, c.rel_op) for c in family.conditions])
    elif not family.implicit:
        yield ("It is always feasible.",)
