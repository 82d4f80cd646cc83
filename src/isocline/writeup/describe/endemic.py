"""An Endemic -> blocks: the unknown, the chain of formulas, the polynomial, and its cases."""

from collections.abc import Iterator, Mapping, Sequence

import sympy as sp

from isocline.names import fresh, star
from isocline.phrases import Ordered, Phrase, Row, say
from isocline.symbolic.endemic import Endemic
from isocline.symbolic.endemic.descartes import Case
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.words import rounded
from isocline.writeup.document import Block, Formulas, Table, Tex

_SIGNS = {1: Tex("+", "+"), -1: Tex("-", "-"), 0: Tex("0", "0")}


def found_as(form: Endemic) -> str:
    if form.degree == 1:
        return "closed form"
    return f"degree {form.degree}"


def when_feasible(form: Endemic) -> Phrase:
    if _is_unique_above_threshold(form) and not form.provisos:
        return (form.reproduction.symbol > 1,)
    return ("depends",)


def _is_unique_above_threshold(form: Endemic) -> bool:
    """Whether there is one equilibrium if R0 > 1, and none if R0 < 1."""
    is_as_usual = [case.counts == (int(case.is_above_threshold),) for case in form.cases]
    return form.is_always_feasible and bool(form.cases) and all(is_as_usual)


@blocks.register
def endemic_blocks(form: Endemic) -> Iterator[Block]:
    stars = {x: star(x) for x in (form.variable, *form.chain)}
    yield from _chain(form, stars)
    if form.degree == 1:
        yield from _root(form, stars[form.variable])
    else:
        yield from _polynomial(form, stars[form.variable])
    yield from _at_values(form, stars)


def _rows(formulas: Mapping[sp.Symbol, sp.Expr], stars: Mapping[sp.Symbol, sp.Symbol]) -> Formulas:
    return Formulas([Row(x.xreplace(stars), e.xreplace(stars)) for x, e in formulas.items()])


def _chain(form: Endemic, stars: Mapping[sp.Symbol, sp.Symbol]) -> Iterator[Block]:
    opening = "At an endemic equilibrium every state is positive."
    if form.provisos:
        yield say(opening + " It is taken that {}.", list(form.provisos))
    else:
        yield (opening,)
    if len(form.forces) == 1:
        yield ("The force of infection is",)
    elif form.forces:
        yield ("The forces of infection are",)
    yield _rows(form.forces, stars)
    yield Formulas(_rows(form.abbreviations, {}).rows, introduced_by=("Write",))
    chain = {x: e for x, e in form.chain.items() if e != form.forces.get(x)}
    if chain:
        yield say("In terms of {}, the equilibrium equations give in turn", stars[form.variable])
        yield _rows(chain, stars)


def _root(form: Endemic, variable: sp.Symbol) -> Iterator[Block]:
    slope, constant = form.coefficients
    r0 = form.reproduction.symbol
    gap = next((gap for gap in (1 - r0, 1 - r0**2) if gap in constant.args), constant)
    yield ("The equation that is left gives",)
    yield Formulas([Row(variable, constant / gap * -gap / slope)])
    if _is_unique_above_threshold(form):
        yield _uniqueness(form)
    else:
        yield ("The equilibrium exists where all of these are positive.",)


def _uniqueness(form: Endemic) -> Phrase:
    r0 = form.reproduction.symbol
    return say("So there is one endemic equilibrium if {}, and none if {}.", r0 > 1, r0 < 1)


def _polynomial(form: Endemic, variable: sp.Symbol) -> Iterator[Block]:
    model = form.reproduction.model
    taken = {*model.states, *model.parameters, *form.abbreviations, *form.forces}
    stem = fresh("bpqe", [s for s in taken if s.name[-1].isdigit()])
    powers = range(form.degree, -1, -1)
    names = [sp.Symbol(f"{stem}{k}") for k in powers]
    terms = [name * variable**k for name, k in zip(names, powers)]
    yield say("The equation that is left makes {} a root of", variable)
    yield Formulas([Row(Ordered(*terms), 0)])
    yield ("where",)
    yield _rows(dict(zip(names, form.coefficients)), {})
    yield from _count(form, names)


def _count(form: Endemic, names: Sequence[sp.Symbol]) -> Iterator[Block]:
    r0 = form.reproduction.symbol
    words = say("The sign of {} is that of {}. ", names[-1], Ordered(sp.S.One, -r0))
    if form.is_always_feasible:
        words += ("Each positive root gives an endemic equilibrium.",)
    else:
        words += ("A positive root gives an equilibrium if the formulas above are positive.",)
    if not form.cases:
        yield words
        return
    yield (*words, " Descartes' rule of signs counts these roots:")
    yield Table([r0, *names, "positive roots"], [_case(case) for case in form.cases])
    if _is_unique_above_threshold(form):
        yield _uniqueness(form)
        return
    remark = say("The parameters need not allow every case.")
    if form.degree == 2 and any(2 in case.counts for case in form.cases):
        a, b, c = names
        remark += say(" Of 0 or 2 roots, there are 2 where {}.", sp.Gt(b**2, 4 * a * c))
    yield remark


def _case(case: Case) -> list[object]:
    side = Tex("> 1", "> 1") if case.is_above_threshold else Tex("< 1", "< 1")
    return [side, *(_SIGNS[sign] for sign in case.signs), " or ".join(map(str, case.counts))]


def _at_values(form: Endemic, stars: Mapping[sp.Symbol, sp.Symbol]) -> Iterator[Block]:
    if form.states is None:
        return
    if not form.states:
        yield ("At the model's values there is no endemic equilibrium.",)
        return
    yield ("At the model's values:",)
    rows = [
        [stars[x], *(rounded(point[x]) for point in form.states)]
        for x in form.reproduction.model.states
    ]
    yield Table(["state", *(f"equilibrium {k + 1}" for k in range(len(form.states)))], rows)
