"""What must not be zero at a family's threshold -> blocks."""

from collections.abc import Iterator, Mapping

import sympy as sp

from isocline.phrases import Phrase, Row, say
from isocline.symbolic.family import Stems
from isocline.symbolic.stability import coefficient_names
from isocline.symbolic.thresholds import AtHopf, AtZero, Crossing, Lyapunov1, Threshold
from isocline.writeup.document import Block, Formulas, Tex
from isocline.writeup.math.typeset import Typesetter

_ELL = Tex(r"\ell_1", "l_1")
_CRITICALITY = {
    -1: "negative, so the bifurcation is supercritical: the small cycles are stable",
    1: "positive, so the bifurcation is subcritical: the small cycles are unstable",
}


def genericity_blocks(threshold: Threshold, stems: Stems) -> Iterator[Block]:
    if threshold.at_zero is not None:
        yield from _sotomayor(threshold.at_zero, threshold.kind, stems)
    if threshold.at_hopf is not None:
        yield from _transversality(threshold.at_hopf, len(threshold.block.states), stems)
    if threshold.lyapunov is not None:
        yield from _first_lyapunov(threshold.lyapunov, stems)


def _tex(symbol: sp.Symbol) -> str:
    return Typesetter().box(symbol).tex


def _sotomayor(at: AtZero, kind: Crossing, stems: Stems) -> Iterator[Block]:
    (w, v), f = stems.null_vectors, stems.field
    p, tex = at.parameter.name, _tex(at.parameter)
    if len(at.states) > 1:
        yield say(
            "There, with the states in the order {}, the Jacobian has right and left null vectors",
            list(at.states),
        )
        yield Formulas([_vector(w, at.right), _vector(v, at.left)])
    push = Tex(rf"{v} \cdot {f}_{{{tex}}}", f"{v} . {f}_{p}")
    crossing = Tex(rf"{v} \cdot D{f}_{{{tex}}}\,{w}", f"{v} . D{f}_{p} {w}")
    bend = Tex(rf"{v} \cdot D^2 {f}({w}, {w})", f"{v} . D^2 {f}({w}, {w})")
    if kind is Crossing.FOLD:
        rows = [Row(push, at.unfolding.formula)]
        name, two = "a fold", "these"
    else:
        rows = [Row(push, sp.S.Zero), Row(crossing, at.unfolding.formula)]
        name, two = "transcritical", "the last two"
    words = say("With {} as the parameter", at.parameter)
    if len(at.states) == 1:
        words += say(" and {}", Tex(f"{v} = {w} = 1", f"{v} = {w} = 1"))
    yield words + say(", Sotomayor's quantities for the vector field {} are", Tex(f, f))
    yield Formulas([*rows, Row(bend, at.bend.formula)])
    proviso = "the zero eigenvalue is simple and no other is on the imaginary axis"
    if at.bend.formula == 0:
        yield (f"As the last is zero, the theorem does not show that the bifurcation is {name}.",)
    elif at.unfolding.sign and at.bend.sign:
        yield (f"{two.capitalize()} are never zero. So the bifurcation is {name} if {proviso}.",)
    else:
        yield (f"The bifurcation is {name} if {two} are not zero, and if {proviso}.",)


def _vector(stem: str, chain: Mapping[sp.Symbol, sp.Expr]) -> Row:
    """As a tuple. A component may use the others."""
    in_order = sorted(chain, key=lambda name: int(name.name.removeprefix(stem)))
    return Row(sp.Symbol(stem), sp.Tuple(*(chain[name] for name in in_order)))


def _transversality(at: AtHopf, order: int, stems: Stems) -> Iterator[Block]:
    a, omega = coefficient_names(stems.coefficient, order), sp.Symbol(stems.frequency)
    test, weight = a[0], sp.Integer(2)
    if order == 3:
        test, weight = sp.Symbol("Delta2"), sp.Mul(2, a[0] ** 2 + a[1], evaluate=False)
    slope = Tex(
        rf"\mathrm{{d}}{_tex(test)}/\mathrm{{d}}{_tex(at.parameter)}", f"d {test}/d {at.parameter}"
    )
    yield say(
        "The pair is then {}, with {}. As {} grows, its real part changes at the rate {} "
        "times the derivative along the family,",
        Tex(rf"\pm i {_tex(omega)}", f"+-i {omega}"),
        sp.Eq(omega**2, a[1], evaluate=False),
        at.parameter,
        -1 / weight,
    )
    yield Formulas([Row(slope, at.slope.formula)])
    yield _crosses(at)


def _crosses(at: AtHopf) -> Phrase:
    if at.slope.sign == 0:
        return ("The crossing is transversal where this is not zero.",)
    sign, side = {1: ("positive", "left"), -1: ("negative", "right")}[at.slope.sign]
    return (f"This is {sign}, so the pair crosses transversally, into the {side} half-plane.",)


def _first_lyapunov(coefficient: Lyapunov1, stems: Stems) -> Iterator[Block]:
    formula, omega = coefficient.formula, sp.Symbol(stems.frequency)
    if formula is None:
        yield (f"The first Lyapunov coefficient is {_CRITICALITY[coefficient.sign]}.",)
        return
    if formula == 0:
        yield ("The first Lyapunov coefficient is zero, so the bifurcation is degenerate.",)
        return
    if coefficient.is_times_frequency:
        yield say(
            "For a unit eigenvector and the frequency {}, the first Lyapunov coefficient is", omega
        )
        yield Formulas([Row(_ELL, formula / omega)])
    else:
        yield ("The first Lyapunov coefficient has the sign of",)
        yield Formulas([Row(None, formula)])
    if coefficient.sign:
        yield (f"It is {_CRITICALITY[coefficient.sign]}.",)
    else:
        yield (
            "The bifurcation is supercritical where it is negative, and subcritical where it "
            "is positive.",
        )
