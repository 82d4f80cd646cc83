"""A Reproduction -> blocks: the disease-free state, F and V, R0, and its sensitivities."""

from collections.abc import Iterator, Mapping, Sequence

import sympy as sp

from isocline.model import Model
from isocline.names import fresh
from isocline.phrases import Phrase, Row, assignments, say
from isocline.symbolic.contributions import Contribution, ShortForm, short_form, short_sensitivity
from isocline.symbolic.disease_free import DiseaseFree
from isocline.symbolic.reproduction import OtherConvention, Reproduction
from isocline.symbolic.sensitivity import Sensitivity
from isocline.symbolic.tidy import size
from isocline.writeup.describe.named_matrix import matrix_blocks
from isocline.writeup.describe.registry import blocks, wording
from isocline.writeup.describe.words import rounded
from isocline.writeup.document import Block, Formulas, Table, Tex
from isocline.writeup.math.typeset import Typesetter

_LONGEST_IN_A_CELL = 26  # symbols; a table cannot break a formula
# In bold, since V is as often the vaccinated or the virus.
_F, _V = Tex(r"\mathbf{F}", "F"), Tex(r"\mathbf{V}", "V")
_K = Tex(r"\mathbf{F} \mathbf{V}^{-1}", "F V^-1")


@blocks.register
def reproduction_blocks(result: Reproduction) -> Iterator[Block]:
    yield from _disease_free(result)
    yield from _standing_of(result.disease_free)
    yield from _other_states(result)
    form = short_form(result)
    yield from _names(form, result.disease_free)
    yield from _matrices(form)
    yield from _number(result, form)
    yield from _provisos(result)
    yield from _threshold(result)
    if result.sensitivities:
        yield _sensitivities(result.sensitivities, result, form)


def _uninfected(state: DiseaseFree, result: Reproduction) -> list[sp.Eq]:
    return assignments({x: value for x, value in state.point.items() if x not in result.infected})


def _disease_free(result: Reproduction) -> Iterator[Block]:
    rest = result.disease_free
    words = say("The infected states are {}. At the disease-free state, ", list(result.infected))
    uninfected = _uninfected(rest, result)
    if uninfected:
        yield words + say("{}.", uninfected)
    else:
        yield (*words, "they are zero.")
    if rest.totals:
        yield say("The initial state fixes {}.", assignments(rest.totals))
    if rest.equations:
        yield Formulas([Row(e, 0) for e in rest.equations])


def _standing_of(rest: DiseaseFree) -> Iterator[Block]:
    """What the stability of the disease-free state rests on."""
    if not rest.is_decided:
        yield ("Its stability in the absence of disease is assumed, and has not been shown.",)
        if rest.conditions:
            yield say("It needs {}.", list(rest.conditions))
    elif rest.conditions:
        yield say(
            "This state exists, and is stable in the absence of disease, if {}.",
            list(rest.conditions),
        )
    if rest.equations:
        yield ("Of several solutions, a number is taken at the largest that is stable.",)
    if rest.on_continuum:
        yield ("It lies on a continuum of disease-free states.",)


def _other_states(result: Reproduction) -> Iterator[Block]:
    rest = result.disease_free
    for other in rest.others:
        if rest.on_continuum and other.on_continuum:
            continue
        stability = say("is stable" if other.is_decided else "may be stable")
        if other.conditions:
            stability += say(" if {}", list(other.conditions))
        if other.is_stable_at(result.model.values) is False:
            stability += (", which the model's values rule out",)
        yield say(
            "Another disease-free state, {}, {}. {} may differ there.",
            _uninfected(other, result),
            stability,
            result.symbol,
        )


def _names(form: ShortForm, rest: DiseaseFree) -> Iterator[Block]:
    """Those that the formulas below use."""
    formulas = [*form.new_infections.values(), *form.F, *form.V, *form.next_generation]
    names = {**form.short.constants, **form.short.used_in(formulas)}
    rows = [Row(name, e) for name, e in names.items() if name not in rest.totals]
    yield Formulas(rows, introduced_by=("Write",))


def _matrices(form: ShortForm) -> Iterator[Block]:
    yield say("New infections, which make up {}; all other terms make up {}:", _F, _V)
    yield Formulas([Row(_new_infections_of(x), e) for x, e in form.new_infections.items()])
    yield from matrix_blocks(_F, form.F, "F")
    yield from matrix_blocks(_V, form.V, "V")
    yield from matrix_blocks(_K, form.next_generation, "K")


def _new_infections_of(x: sp.Symbol) -> Tex:
    return Tex(rf"\mathcal{{F}}_{{{Typesetter().box(x).tex}}}", f"new {x}")


def _number(result: Reproduction, form: ShortForm) -> Iterator[Block]:
    words, rows = say("{} is the spectral radius of {}", result.symbol, _K), []
    if form.expression is None:
        yield (*words, ", which has no closed form.")
    else:
        yield (*words, ":")
        rows.append(Row(result.symbol, form.expression))
    rows += [Row(part.name, part.formula) for part in form.contributions]
    if result.value is not None:
        rows.append(Row(result.symbol, result.value, "~"))
    yield Formulas(rows)
    yield from _meanings(form.contributions)


def _meanings(parts: Sequence[Contribution]) -> Iterator[Block]:
    stages = [part for part in parts if part.target is None]
    if stages:
        yield say(
            "Here {} count the infections that are caused from {}, in that order.",
            [part.name for part in stages],
            [part.source for part in stages],
        )
    links = [part for part in parts if part.target is not None and part.target != part.source]
    if links:
        yield say(
            "Here {} counts the new cases in {} that one new case in {} causes, and so on.",
            links[0].name,
            links[0].target,
            links[0].source,
        )


def _threshold(result: Reproduction) -> Iterator[Block]:
    """The theorem needs a state that is stable in the absence of disease."""
    rest = result.disease_free
    if not rest.is_decided or rest.on_continuum or result.failing_conditions():
        return
    words = say(
        "the disease-free state is locally asymptotically stable if {}, and unstable if {}",
        sp.Lt(result.symbol, 1, evaluate=False),
        sp.Gt(result.symbol, 1, evaluate=False),
    )
    if rest.totals:
        words += (", at fixed totals",)
    if result.conditions:
        words = ("under these conditions ", *words)
    yield say("By Theorem 2 of van den Driessche and Watmough (2002), {}.", words)


def _provisos(result: Reproduction) -> Iterator[Block]:
    of_the_split = [c for c in result.conditions if c not in result.disease_free.conditions]
    if of_the_split:
        yield say(
            "It is a threshold provided that {}: then {} has no negative entry, and {} is a "
            "non-singular M-matrix.",
            of_the_split,
            _F,
            _V,
        )
    broken = result.failing_conditions()
    if broken:
        yield say(
            "No number is given for {}, since the model's values do not satisfy {}.",
            result.symbol,
            list(broken),
        )


def _sensitivities(
    sensitivities: Mapping[str, Sensitivity], result: Reproduction, form: ShortForm
) -> Table:
    rows = []
    for name, (formula, value) in sensitivities.items():
        row = [sp.Symbol(name), "", ""]
        if value is not None:
            row[1] = rounded(value)
        if formula is not None:
            formula = short_sensitivity(form, result, sp.Symbol(name), formula)
            if size(formula) <= _LONGEST_IN_A_CELL:
                row[2] = formula
        rows.append(row)
    return Table(["parameter", "sensitivity", _index(result.model)], rows)


def _index(model: Model) -> Tex:
    """The index's definition, for a parameter whose letter means nothing else in the model."""
    p = fresh("pqxyz", [*model.states, *model.parameters, *model.where])
    return Tex(rf"({p}/R_0)\,\partial R_0/\partial {p}", f"({p}/R0) dR0/d{p}")


@wording.register
def _other_convention(fact: OtherConvention) -> Phrase:
    clauses = []
    if fact.point is not None:
        moved = ", ".join(f"{x} = {value}" for x, value in fact.point.items())
        clauses.append(f"R0 is taken at the disease-free state with {moved}")
    for x, gain in fact.new_infections.items():
        if gain == 0:
            clauses.append(f"what enters {x} counts as a transition")
        else:
            clauses.append(f"the new infections in {x} are {gain}")
    return (f"Here {', and '.join(clauses)}.",)
