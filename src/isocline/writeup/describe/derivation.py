"""Describes a Derivation, as the sections of a paper would."""

from collections.abc import Iterator, Sequence

import sympy as sp

from isocline.phrases import Ordered, Phrase, Rate, Row, assignments, say, weighted_sum
from isocline.symbolic.coordinates import LONG, Coordinate, sign_changes
from isocline.symbolic.derive import Derivation
from isocline.symbolic.disease_free import DiseaseFree
from isocline.symbolic.family import Family, Stems
from isocline.symbolic.lyapunov import Lyapunov
from isocline.symbolic.reproduction import Reproduction
from isocline.symbolic.stability import Block as JacobianBlock
from isocline.symbolic.stability import coefficient_names, entry_name
from isocline.symbolic.thresholds import Threshold
from isocline.symbolic.tidy import size
from isocline.writeup.describe.model import model_blocks
from isocline.writeup.describe.pontryagin import pontryagin_blocks
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.words import equation_rows, rounded, verdict
from isocline.writeup.document import Block, Command, Formulas, Heading, Items, Table, Tex
from isocline.writeup.math.typeset import Typesetter

_LONGEST_FORM = 260  # symbols; a longer Lyapunov derivative is left to the generated module
_SIGNS = {1: "+", -1: "-", 0: "0", None: "?"}
_KINDS = {
    "fold": "A fold (or a pitchfork)",
    "branch": "An exchange of stability",
    "hopf": "A Hopf bifurcation",
}


def matrix_blocks(
    name: sp.Symbol, matrix: sp.Matrix, stem: str, is_named: bool = False
) -> Iterator[Block]:
    """The matrix itself if it fits a line, and else by its named entries."""
    n = matrix.rows
    if not n:
        return
    fits = Typesetter().box(matrix).width < 280 and n <= 10
    names = sp.Matrix(n, n, lambda i, j: entry_name(stem, i, j, n) if matrix[i, j] != 0 else 0)
    if fits or n <= 8:
        yield Formulas([Row(name, matrix if fits else names)])
    if not fits:
        yield Formulas([Row(entry, e) for entry, e in zip(names, matrix) if e != 0])
    elif is_named:
        yield say("Its entries are written {}.", sp.Symbol(f"{stem}_ij"))


def _polynomial(c: Coordinate, stems: Stems, family: Family) -> Iterator[Block]:
    least, most = sign_changes(c.signs)
    if c.terms > LONG:
        yield say(
            "{} is a root of a polynomial of degree {}, which has {} terms. To get its "
            "coefficients, call",
            c.symbol,
            str(c.degree),
            f"{c.terms:,}",
        )
        place, present = family.coordinates.index(c), ", ".join(f'"{x}"' for x in family.present)
        yield Command(f"isocline.derive(model).family({present}).coordinates[{place}].coefficients")
        yield ("or, at numbers, the generated module's function for this polynomial.",)
        return
    names = [sp.Symbol(f"{stems.polynomial}{k}") for k in reversed(range(c.degree + 1))]
    terms = [name * c.symbol ** (c.degree - k) for k, name in enumerate(names) if c.signs[k] != 0]
    yield say("{} is a root of the polynomial of degree {}", c.symbol, str(c.degree))
    yield Formulas([Row(None, sp.Eq(Ordered(*terms), 0, evaluate=False))])
    yield Formulas([Row(name, e) for name, e in zip(names, c.coefficients) if e != 0])
    if c.conditions:
        count = f"exactly {most}" if least == most < 2 else f"at most {most}"
        signs = " ".join(_SIGNS[s] for s in c.signs)
        unknown = " (? depends on the parameters)" * (None in c.signs)
        yield say(
            "The signs of the coefficients are {}{}. By Descartes' rule it has {} positive root{}.",
            Tex(signs.replace(" ", r"\;").replace("+", "{+}").replace("-", "{-}"), signs),
            unknown,
            count,
            "s" * (most != 1),
        )


def coordinate_rows(c: Coordinate) -> list[Row]:
    return [Row(c.symbol, value) for value in c.values]


def _coordinates(family: Family, stems: Stems) -> Iterator[Block]:
    rows: list[Row] = []
    for c in family.coordinates:
        if len(c.values) == 1:
            rows += coordinate_rows(c)
            continue
        yield Formulas(rows)
        rows = []
        if c.values:
            yield say("There are two branches of {}:", c.symbol)
            yield Formulas(coordinate_rows(c))
        elif c.degree:
            yield from _polynomial(c, stems, family)
        elif c.common_root_of:
            yield say("{} is the common root of", c.symbol)
            yield Formulas([Row(e, 0) for e in c.common_root_of])
        else:
            yield say(
                "{} is then the common root of the remaining equilibrium equations.", c.symbol
            )
        if (
            c is not family.coordinates[-1]
            and len(family.coordinates[family.coordinates.index(c) + 1].values) == 1
        ):
            yield ("Then",)
    yield Formulas(rows)
    if family.implicit:
        yield say("No closed form was found for {}; solve", list(family.free))
        yield Formulas([Row(e, 0) for e in family.implicit])
    elif family.free:
        yield say("The family is a continuum: {} can take any value.", list(family.free))


def existence(family: Family) -> Phrase:
    if sp.false in family.conditions:
        return ("never",)
    return (
        say("{}", list(family.conditions))
        if family.conditions
        else ("where it has a feasible solution" if family.implicit else "always",)
    )


def _block(block: JacobianBlock, stems: Stems) -> Iterator[Block]:
    n, s = len(block.states), sp.Symbol(stems.eigenvalue)
    a = coefficient_names(stems.coefficient, n)
    kind = "invasion " * block.is_invasion
    if n == 1:
        sign = {
            1: "is negative",
            -1: "is positive",
            0: "is zero" if block.explicit[0] == 0 else "must be negative",
        }[block.conditions[0][1]]
        value = -(block.explicit[0] or sp.S.Zero)
        if size(value) <= 10:
            yield say("The {}eigenvalue of {}, {}, {}.", kind, block.states[0], value, sign)
        else:
            yield say("The {}eigenvalue of {} {}:", kind, block.states[0], sign)
            yield Formulas([Row(s, value)])
        return
    yield say(
        "The {}block of {} gives the factor {}" + (", with" if block.coefficients else "."),
        kind,
        list(block.states),
        Ordered(s**n, *(c * s ** (n - k) for k, c in enumerate(a, 1))),
    )
    if block.coefficients:
        yield Formulas(
            [
                Row(name, e if e is not None else c)
                for name, c, e in zip(a, block.coefficients, block.explicit)
            ]
        )
    else:
        yield say(
            "Each {} is {} times the sum of the block's principal minors of order {}.",
            sp.Symbol(f"{stems.coefficient}_k"),
            Tex("(-1)^k", "(-1)^k"),
            sp.Symbol("k"),
        )
    tests = [
        sp.Symbol(f"Delta{k}") if 1 < k < n else c for k, (c, _) in enumerate(block.conditions, 1)
    ]
    determinants = [Row(name, c) for name, (c, _) in zip(tests, block.conditions) if name != c]
    yield say(
        "Its roots lie in the left half-plane if and only if {}{}",
        [sp.Gt(test, 0, evaluate=False) for test in tests],
        ", with the Hurwitz determinants" if determinants else ".",
    )
    yield Formulas(determinants)
    if any(c.is_Symbol and c not in a for c, _ in block.conditions):
        yield say(
            "Here {} is the leading minor of order {} of the Hurwitz matrix {}.",
            sp.Symbol("Delta_k"),
            sp.Symbol("k"),
            Tex(f"({stems.coefficient}_{{2j-i}})", f"({stems.coefficient}[2j-i])"),
        )
    for wanted, word in ((1, "always holds"), (-1, "never holds")):
        if known := [
            sp.Gt(test, 0, evaluate=False)
            for test, (_, found) in zip(tests, block.conditions)
            if found == wanted
        ]:
            yield say("Of these, {} {}.", known, word.removesuffix("s" * (len(known) > 1)))


def _threshold(found: Threshold, stems: Stems) -> Iterator[Block]:
    is_scalar = len(found.block.states) == 1
    test = (
        say("the eigenvalue of {} to be zero", found.block.states[0])
        if is_scalar
        else say(
            "{} in the block of {}",
            sp.Eq(
                sp.Symbol(f"Delta{len(found.block.states) - 1}")
                if not found.in_coefficients.is_Symbol
                else found.in_coefficients,
                0,
                evaluate=False,
            ),
            list(found.block.states),
        )
    )
    provided = (
        say(", with {}", [sp.Gt(e, 0, evaluate=False) for e in found.provided])
        if 0 < len(found.provided) < 2
        else ", with the other conditions met" * bool(found.provided)
    )
    yield say(
        "{} needs {}{}{}",
        _KINDS[found.kind],
        test,
        provided,
        ". That is, equivalently,"
        if len(found.solutions) > 1
        else ". That is,"
        if found.is_eliminated
        else ".",
    )
    if found.is_eliminated:
        solutions = sorted(found.solutions.items(), key=lambda item: size(item[1]))[:4]
        yield Formulas([Row(p, value) for p, value in solutions] or [Row(found.condition, 0)])


def lyapunov_blocks(found: Lyapunov, symbol: sp.Symbol) -> Iterator[Block]:
    title = {"volterra": "Volterra's function", "quadratic": "The quadratic function"}.get(
        found.name, f"The function {found.name}"
    )
    if sum(size(c) + size(d) for c, d in found.terms) > _LONGEST_FORM:
        yield (f"{title} has a long derivative; the generated module holds it.",)
        return
    yield say(
        "{}{}:",
        title,
        say(", with positive weights {}", list(found.weights)) if found.weights else "",
    )
    yield Formulas(
        [Row(symbol, weighted_sum(found.parts)), Row(Rate(symbol), weighted_sum(found.terms))]
    )


def family_blocks(family: Family, stems: Stems, with_lyapunov: bool = True) -> Iterator[Block]:
    yield Heading(
        2,
        say("{}", sp.Eq(sp.Symbol(family.label), sp.Tuple(*family.point.values()), evaluate=False))
        if len(family.point) > 1
        else say(
            "{}: {}",
            sp.Symbol(family.label),
            [sp.Eq(x, v, evaluate=False) for x, v in family.point.items()],
        ),
    )
    yield from _coordinates(family, stems)
    if sp.false in family.conditions or not (family.conditions or family.implicit):
        yield (f"It is {existence(family)[0]} feasible.",)
    elif family.conditions:
        yield ("It is feasible where",)
        yield Formulas([Row(c.lhs, c.rhs, c.rel_op) for c in family.conditions])
    if family.stability is None:
        return
    yield Heading(3, ("Local stability",))
    yield from matrix_blocks(
        sp.Symbol(stems.entry),
        family.stability.jacobian,
        stems.entry,
        any(e is None for b in family.stability.blocks for e in b.explicit),
    )
    if len(family.stability.blocks) > 1:
        yield ("The characteristic polynomial has one factor for each diagonal block.",)
    for block in family.stability.blocks:
        yield from _block(block, stems)
    if family.stability.verdict:
        yield say(
            "So {} is {} wherever it exists.",
            sp.Symbol(family.label),
            verdict(family.stability.verdict),
        )
    if family.thresholds:
        yield Heading(3, ("Bifurcations",))
        for found in family.thresholds:
            yield from _threshold(found, stems)
    if family.lyapunov and with_lyapunov:
        yield Heading(3, ("Lyapunov functions",))
        for function in family.lyapunov:
            yield from lyapunov_blocks(function, sp.Symbol(stems.function))


def overview(families: Sequence[Family]) -> Table:
    def found_by(family: Family) -> str:
        degree = max((c.degree for c in family.coordinates), default=0)
        return (
            "implicit"
            if family.implicit
            else "continuum"
            if family.free
            else "closed form"
            if degree < 3
            else f"degree {degree}"
        )

    def stability(family: Family) -> object:
        return (
            ""
            if family.stability is None
            else verdict(family.stability.verdict)
            if family.stability.verdict
            else "depends"
        )

    rows = [
        [
            sp.Symbol(f.label),
            say("{}", list(map(sp.Symbol, f.present)) or "none"),
            found_by(f),
            "never"
            if sp.false in f.conditions
            else "depends"
            if f.conditions or f.implicit
            else "always",
            stability(f),
        ]
        for f in families
    ]
    return Table(["family", "present", "found as", "feasible", "stability"], rows)


def _uninfected(state: DiseaseFree, result: Reproduction) -> list[sp.Eq]:
    return assignments({x: v for x, v in state.point.items() if x not in result.infected})


def _choice_blocks(result: Reproduction) -> Iterator[Block]:
    """What the stability of the disease-free state rests on, and which others there are."""
    rest, values = result.disease_free, result.model.values
    if not rest.is_decided:
        yield say("Its stability in the absence of disease is assumed, and has not been shown.")
        if rest.conditions:
            yield say("It needs {}.", list(rest.conditions))
    elif rest.conditions:
        yield say(
            "This state exists, and is stable in the absence of disease, if {}.",
            list(rest.conditions),
        )
    if rest.equations:
        yield say("Of several solutions, a number is taken at the largest that is stable.")
    if rest.on_continuum:
        yield say("It lies on a continuum of disease-free states.")
    for other in rest.others:
        if rest.on_continuum and other.on_continuum:
            continue
        stability = say("is stable" if other.is_decided else "may be stable")
        if other.conditions:
            stability = say("{} if {}", stability, list(other.conditions))
        if other.is_stable_at(values) is False:
            stability = say("{}, which the model's values rule out", stability)
        yield say(
            "Another disease-free state, {}, {}. {} may differ there.",
            _uninfected(other, result),
            stability,
            result.symbol,
        )


@blocks.register
def reproduction_blocks(result: Reproduction) -> Iterator[Block]:
    rest = result.disease_free
    healthy: list[sp.Eq] | str = _uninfected(rest, result)
    if not healthy:
        healthy = "they are zero"
    yield say(
        "The infected states are {}. At the disease-free state, {}.",
        list(result.infected),
        healthy,
    )
    if rest.totals:
        yield say(
            "The initial state fixes {}.",
            [sp.Eq(name, total, evaluate=False) for name, total in rest.totals.items()],
        )
    if rest.equations:
        yield Formulas([Row(e, 0) for e in rest.equations])
    yield from _choice_blocks(result)
    yield say(
        "New infections, which make up {}; all other terms make up {}:",
        Tex("F", "F"),
        Tex("V", "V"),
    )
    yield Formulas(
        [
            Row(Tex(rf"\mathcal{{F}}_{{{Typesetter().box(x).tex}}}", f"new {x}"), gain)
            for x, gain in result.new_infections.items()
        ]
    )
    for name, matrix, stem in (
        (Tex("F", "F"), result.F, "F"),
        (Tex("V", "V"), result.V, "V"),
        (Tex("F V^{-1}", "F V^-1"), result.next_generation, "K"),
    ):
        yield from matrix_blocks(name, matrix, stem)
    yield say(
        "{} is the spectral radius of {}{}",
        result.symbol,
        Tex("F V^{-1}", "F V^-1"),
        ", which has no closed form." if result.expression is None else ":",
    )
    yield Formulas(
        [
            Row(result.symbol, e, sign)
            for e, sign in ((result.expression, "="), (result.value, "~"))
            if e is not None
        ]
    )
    if needed := [c for c in result.conditions if c not in rest.conditions]:
        yield say(
            "It is a threshold provided that {}: then {} has no negative entry, and {} is a "
            "non-singular M-matrix.",
            needed,
            Tex("F", "F"),
            Tex("V", "V"),
        )
    if broken := result.failing_conditions():
        yield say(
            "No number is given for {}, since the model's values do not satisfy {}.",
            result.symbol,
            list(broken),
        )
    if result.sensitivities:
        rows = [
            [
                sp.Symbol(p),
                "" if value is None else rounded(value),
                "" if e is None or size(e) > 40 else e,
            ]
            for p, (e, value) in result.sensitivities.items()
        ]
        yield Table(
            ["parameter", "sensitivity", Tex(r"(p/R_0)\,\partial R_0/\partial p", "(p/R0) dR0/dp")],
            rows,
        )


def abbreviation_blocks(d: Derivation) -> Iterator[Block]:
    if d.abbreviations:
        yield say(
            "With the abbreviations {}, the model reads",
            [sp.Eq(name, e, evaluate=False) for name, e in d.abbreviations.items()],
        )
        yield Formulas(equation_rows(d.equations))
    if d.conserved:
        yield say(
            "It conserves {}. Stability is taken at fixed totals, in the remaining states.",
            [sp.Eq(name, e, evaluate=False) for name, e in d.conserved.items()],
        )


def families_blocks(d: Derivation, with_lyapunov: bool = True) -> Iterator[Block]:
    stems = Stems(d.model, list(d.abbreviations))
    if d.families:
        yield (
            "For generic parameters, by the states that are present. A star marks the value "
            "at the equilibrium.",
        )
        yield overview(d.families)
    for family in d.families:
        yield from family_blocks(family, stems, with_lyapunov)


@blocks.register
def derivation_blocks(d: Derivation) -> Iterator[Block]:
    stems = Stems(d.model, list(d.abbreviations))
    yield Heading(1, ("The model",))
    yield from model_blocks(d.model)
    yield from abbreviation_blocks(d)
    yield Heading(1, ("The Jacobian",))
    yield from matrix_blocks(sp.Symbol(stems.entry), d.jacobian, stems.entry)
    for function in d.lyapunov:
        yield from lyapunov_blocks(function, sp.Symbol(function.name))
    if d.reproduction:
        yield Heading(1, ("The basic reproduction number",))
        yield from reproduction_blocks(d.reproduction)
    if d.families:
        yield Heading(1, ("Equilibria",))
        yield from families_blocks(d)
    if d.control:
        yield Heading(1, ("Optimal control",))
        yield from pontryagin_blocks(d.control)
    if d.notes:
        yield Heading(1, ("Left out",))
        yield Items([(note,) for note in d.notes])
