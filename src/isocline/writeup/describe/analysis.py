"""A model's whole analysis as one document: each section, and a line on it for the summary."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from os import PathLike
from typing import Any

import sympy as sp

from isocline.bifurcation.diagram import Bifurcations, bifurcations
from isocline.budget import RAISE_IT, OverBudget, progress
from isocline.claims.check import check, claims_file
from isocline.control.optimize import optimize
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.model.expressions import symbols_in
from isocline.phrases import Phrase, say
from isocline.proofs.prove import Proof, prove
from isocline.read.load import load
from isocline.simulation.trajectory import simulate
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibria
from isocline.steady_states.unfolding import ranges_of
from isocline.symbolic.derive import Derivation, derive
from isocline.symbolic.family import Stems
from isocline.symbolic.reproduction import guess_infected
from isocline.writeup.describe.bifurcation import NAMES, bifurcation_blocks
from isocline.writeup.describe.control import optimum_blocks
from isocline.writeup.describe.derivation import (
    abbreviation_blocks,
    families_blocks,
    matrix_blocks,
    reproduction_blocks,
)
from isocline.writeup.describe.model import model_blocks
from isocline.writeup.describe.pontryagin import pontryagin_blocks
from isocline.writeup.describe.proofs import proof_blocks
from isocline.writeup.describe.review import tally, verdicts_blocks
from isocline.writeup.describe.simulation import stop_message
from isocline.writeup.describe.steady_states import equilibria_blocks
from isocline.writeup.describe.words import counted, rounded, verdict
from isocline.writeup.document import Block, Document, Heading, Items, Picture, Table
from isocline.writeup.plots import control as plot_control
from isocline.writeup.plots import flow as plot_flow
from isocline.writeup.plots import ranges as plot_ranges
from isocline.writeup.rendering import document

_SECONDS_EACH = 30.0
_CANDIDATES = 4  # parameters tried for the bifurcation diagram


@dataclass
class _Analysis:
    model: Model
    source: Any
    budget: float
    until: float | None
    vary: Mapping[Any, Sequence[Any]] | None
    summary: list[tuple[str, Phrase]] = field(default_factory=list)
    left_open: list[Phrase] = field(default_factory=list)

    @cached_property
    def derivation(self) -> Derivation:
        found = derive(replace(self.model, infected=guess_infected(self.model)), budget=self.budget)
        self.left_open += [(note,) for note in found.notes]
        return found

    @cached_property
    def has_values(self) -> bool:
        return symbols_in(self.model.rhs) <= {
            *self.model.states,
            *self.model.values,
            self.model.time,
        }

    @cached_property
    def at_values(self) -> Equilibria:
        return equilibria(self.model, budget=self.budget)

    def the_model(self) -> Iterator[Block]:
        yield from model_blocks(self.model)
        if not self.has_values:
            self.left_open.append(
                ("Some parameters have no value, so there are no numbers and no figures.",)
            )

    def _theorem(
        self, topic: str, statement: str, present: Sequence[str] | None = None
    ) -> Iterator[Block]:
        """For all parameters if that is decided in its favour; otherwise also at the model's
        values.
        """
        proofs: list[Proof] = [
            prove(self.model, statement, present=present, for_all=True, budget=self.budget / 3)
        ]
        if (
            proofs[0].verdict != "proved"
            and self.has_values
            and not proofs[0].witness.get("always")
        ):
            proofs.append(prove(self.model, statement, present=present, budget=self.budget / 3))
        scopes = [
            "for every parameter set" if proofs[0].witness.get("always") else "for all parameters",
            "at the given values",
        ]
        self.summary.append(
            (
                topic,
                say(
                    "{}",
                    [
                        say(
                            "{} {}",
                            verdict(p.verdict),
                            "in general"
                            if p.verdict == "refuted" and scope == "for all parameters"
                            else scope,
                        )
                        for p, scope in zip(proofs, scopes)
                    ],
                ),
            )
        )
        yield Heading(2, (topic,))
        for proof in proofs:
            yield from proof_blocks(proof)

    def bounds(self) -> Iterator[Block]:
        if not set(self.model.states) <= set(self.model.real):
            yield from self._theorem("Positivity", "positive")
        yield from self._theorem("Boundedness", "bounded")

    def rests(self) -> Iterator[Block]:
        d = self.derivation
        if not self.model.is_autonomous:
            return
        line = say("{}", counted(len(d.families), "family", "families"))
        if self.has_values:
            found = self.at_values
            stable = [
                sp.Tuple(*(rounded(x, 4) or 0 for x in e.point.values()))
                for e in found
                if e.stability == "stable"
            ]
            line += say(
                "; at the given values {}, stable: {}",
                counted(len(found), "equilibrium", "equilibria")
                + " and a continuum" * bool(found.continua),
                stable[:3] or "none",
            ) + (", and more",) * (len(stable) > 3)
            self.left_open += [
                ("The list of equilibria at the given values may be incomplete.",)
            ] * (not found.complete)
            yield ("At the given values:",)
            yield from equilibria_blocks(found)
        self.summary.append(("Equilibria", line))
        yield from abbreviation_blocks(d)
        yield ("The Jacobian is",)
        stem = Stems(self.model, list(d.abbreviations)).entry
        yield from matrix_blocks(sp.Symbol(stem), d.jacobian, stem)
        yield from families_blocks(d, with_lyapunov=False)

    def reproduction(self) -> Iterator[Block]:
        if found := self.derivation.reproduction:
            formula = [
                sp.Eq(found.symbol, e, evaluate=False) for e in (found.expression,) if e is not None
            ]
            self.summary.append(
                (
                    "Reproduction",
                    say(
                        "{}{}",
                        formula or found.symbol,
                        "" if found.value is None else say(", which is {}", rounded(found.value)),
                    ),
                )
            )
            yield from reproduction_blocks(found)

    def in_the_large(self) -> Iterator[Block]:
        if not self.model.is_autonomous:
            return
        rests = (
            sorted(self.at_values, key=lambda e: (e.stability != "stable", -len(e.present)))
            if self.has_values
            else []
        )
        present = rests[0].present if rests else tuple(x.name for x in self.model.states)
        where = (
            "the interior equilibrium"
            if len(present) == len(self.model.states)
            else f"({', '.join(present)})"
            if present
            else "the origin"
        )
        yield from self._theorem(f"Global stability of {where}", "globally-stable", present)
        if not self.model.real:
            yield from self._theorem("Permanence", "permanent")
        if len(self.model.states) == 2:
            yield from self._theorem("Absence of cycles", "no-cycles")

    def _diagrams(self) -> Iterator[Bifurcations]:
        """Along the ranges asked for; or along the first parameters, from a tenth to three times
        their values.
        """
        model = self.model
        chosen = [
            p
            for p in model.parameters
            if p in symbols_in(model.rhs) and model.values[p].is_Rational and model.values[p] > 0
        ]
        for name, ends in (
            self.vary
            or {p: (model.values[p] / 10, 3 * model.values[p]) for p in chosen[:_CANDIDATES]}
        ).items():
            yield bifurcations(
                model, {name: ends}, budget=self.budget if self.vary else self.budget / _CANDIDATES
            )  # type: ignore[misc]

    def changes(self) -> Iterator[Block]:
        found = list(self._diagrams()) if self.has_values and self.model.is_autonomous else []
        found = (
            found
            if self.vary
            else sorted(found, key=lambda d: (-len({b.kind for b in d.points}), not d.complete))[:1]
        )
        for diagram in found:
            p = sp.Symbol(diagram.parameter)
            points = [
                say("{} at {}", kind, value)
                for kind, value in dict.fromkeys(
                    (NAMES.get(b.kind, b.kind), rounded(b.value, 4)) for b in diagram.points
                )
            ]
            self.summary.append(
                (
                    "Bifurcations",
                    say(
                        "along {}: {}{}",
                        p,
                        points[:4] or "none in the range",
                        ", and more" * (len(points) > 4),
                    ),
                )
            )
            self.left_open += [say("The bifurcations along {} are not certified complete.", p)] * (
                not diagram.complete
            )
            yield from bifurcation_blocks(diagram)
            yield Picture(
                partial(plot_ranges.diagram, diagram),
                say("The equilibria as {} varies.", p),
            )

    def harvest(self) -> Iterator[Block]:
        if self.derivation.control is None:
            return
        problem = self.derivation.control.problem
        yield from pontryagin_blocks(self.derivation.control)
        modes = ["steady", *["discounted"] * (problem.discount != 0)] * self.model.is_autonomous + [
            "horizon"
        ] * bool(self.until)
        for mode in modes if self.has_values else ():
            found = optimize(self.model, mode, until=self.until, budget=self.budget)
            yield Heading(2, (f"At the given values: the {mode} optimum",))
            yield from optimum_blocks(found)
            if found.t is not None:
                yield Picture(
                    partial(plot_control.horizon, found),
                    ("The optimal control, the states and their shadow prices.",),
                )
            elif found.objective is not None:
                self.summary.append(
                    (
                        f"{mode.capitalize()} optimum",
                        say(
                            "{} at {}",
                            rounded(found.objective),
                            [
                                sp.Eq(sp.Symbol(u), rounded(v, 4), evaluate=False)
                                for u, v in found.controls.items()
                            ],
                        ),
                    )
                )
            self.left_open += [(f"The {mode} optimum is not certified.",)] * (not found.complete)

    def _duration(self) -> float:
        """Long enough to show the slowest approach to a stable state, or some turns around an
        unstable one.
        """
        rates = [
            -e.eigenvalues[0].real
            for e in self.at_values
            if e.stability == "stable" and e.eigenvalues
        ]
        turns = [
            abs(e.eigenvalues[0].imag)
            for e in self.at_values
            if e.eigenvalues and e.eigenvalues[0].imag
        ]
        spans = [6 / min(rates)] if rates else []
        spans += [60 / min(turns)] if turns else []
        return float(f"{min(*spans or [100], 1e4):.1g}")

    def figures(self) -> Iterator[Block]:
        model = self.model
        if not self.has_values or not model.states:
            return
        start = {x: 1 for x in model.states if x not in model.initial}
        run = simulate(
            model, self.until or self._duration(), initial=start, points=2001, budget=self.budget
        )
        caption = (
            "The states over time" + ", from 1 where the model gives no start" * bool(start) + "."
        )
        yield Picture(
            lambda: plot_flow.time_series(run), (f"{caption} {stop_message(run) or ''}".strip(),)
        )
        if len(model.states) > 1:
            axes = model.states[:3]
            yield Picture(
                lambda: plot_flow.phase_portrait(run, axes),
                say(
                    "The same run in {}, with the equilibria{}.",
                    list(axes),
                    " and the nullclines" * (len(model.states) == 2 and model.is_autonomous),
                ),
            )
        if plot_flow.responses(model):
            yield Picture(
                lambda: plot_flow.functional_responses(run),
                ("The functional responses; any other state is held at its final value.",),
            )

    def claims(self) -> Iterator[Block]:
        if not isinstance(self.source, Model) and claims_file(self.source):
            review = check(self.source)
            self.summary.insert(0, ("Printed claims", (tally(review),)))
            if count := sum(c.verdict not in ("correct", "wrong") for c in review):
                self.left_open.append((f"{counted(count, 'printed claim')}.",))
            yield (tally(review),)
            yield from verdicts_blocks(review)


def analysis(
    source: Model | str | PathLike[str],
    values: Values | None = None,
    *,
    initial: Values | None = None,
    scenario: str | None = None,
    until: float | None = None,
    vary: Mapping[Any, Sequence[Any]] | None = None,
    budget: float | None = None,
) -> Document:
    """`budget` is the seconds for each part."""
    model = load(source).at(values, initial, scenario)
    bounds = model.control.bounds if model.control else {}
    # Outside the control problem, a control with no value rests at its lower bound.
    model = model.at(
        {
            u: low
            for u, (low, _) in bounds.items()
            if u in model.parameters and u not in model.values and low.is_Rational
        }
    )
    ranges_of(model, vary or {})  # a slip here is the user's to mend, not a part to leave out
    work = _Analysis(model, source, budget or _SECONDS_EACH, until, vary)
    sections: dict[str, Callable[[], Iterator[Block]]] = {
        "The model": work.the_model,
        ("Positivity and bounds"): work.bounds,
        "Equilibria": work.rests,
        ("The basic reproduction number"): work.reproduction,
        "Global results": work.in_the_large,
        "Bifurcations": work.changes,
        ("Optimal control"): work.harvest,
        "Figures": work.figures,
        ("The printed claims"): work.claims,
    }
    body: list[Block] = []
    for done, (title, section) in enumerate(sections.items()):
        progress(f"report: {title.lower()}", done, len(sections))
        blocks: list[Block] = []
        try:
            blocks += section()
        except (InputError, OverBudget) as error:
            work.left_open.append(
                (
                    f"{title}: left out, because {error}"
                    if str(error)
                    else f"{title}: over its budget. {RAISE_IT}",
                )
            )
        body += [Heading(1, (title,)), *blocks] if blocks else []
    undecided = [topic.lower() for topic, line in work.summary if verdict("undecided") in line]
    left_open = [(f"Undecided: {'; '.join(undecided)}.",)] * bool(undecided) + work.left_open
    head = [
        Heading(1, ("Summary",)),
        Table(["", ""], work.summary),
        *(
            ((("Left open:",), Items(left_open)))
            if left_open
            else [("Nothing was left undecided.",)]
        ),
    ]
    return document(model.name, [*head, *body], model)
