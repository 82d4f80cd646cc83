"""`prove`: a certificate for a statement, a counterexample, or the reason why there is neither."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

import sympy as sp

from isocline import files
from isocline.budget import OverBudget, limit
from isocline.display import Displayed
from isocline.errors import InputError, Unsupported, choices
from isocline.model import Model
from isocline.model.declaration import Values, inequalities
from isocline.model.expressions import is_defined
from isocline.names import STAR, find, star
from isocline.proofs.decision import Decision, Doubt, certified
from isocline.proofs.methods import first_proof
from isocline.proofs.methods.escape import escapes_always
from isocline.proofs.question import Question, replaced
from isocline.proofs.search import Search
from isocline.proofs.setting import Setting
from isocline.proofs.summary import summary
from isocline.proofs.theorems import decide_theorem
from isocline.proofs.witness import command, rules_in, witness
from isocline.standing import Standing
from isocline.steady_states.equilibria import equilibria
from isocline.symbolic.tidy import size
from isocline.verify.checker import Verdict
from isocline.verify.files import Result, dumps
from isocline.verify.goals import Has, Property
from isocline.verify.refusal import Refused, TooLarge
from isocline.verify.rules.bounds import Escape

AT_AN_EQUILIBRIUM = ("globally-stable", "stable", "unstable")
STATEMENTS = ("positive", "bounded", "permanent", "no-cycles", *AT_AN_EQUILIBRIUM)
_READABLE = 200  # symbols; longer sufficient conditions help no reader
_MOST_STATES = 4  # with more, a function for a theorem that is false is not worth the search


@dataclass(frozen=True)
class Proof(Displayed):
    model: Model
    statement: str
    present: tuple[str, ...] | None
    for_all: bool
    verdict: str = "undecided"
    """proved, refuted or undecided."""
    standing: Standing | None = None
    certificate: Mapping[str, Any] = field(default_factory=dict)
    """The functions and weights of the proof, or of the one under `conditions`."""
    witness: Mapping[str, Any] = field(default_factory=dict)
    is_vacuous: bool = False
    """Whether the hypotheses can never hold."""
    conditions: tuple[sp.Basic, ...] = ()
    """Sufficient, where the statement is not proved outright."""
    _decision: Decision | None = None
    _conditional: Decision | None = None
    _doubt: Doubt | str | None = None

    @property
    def command(self) -> str | None:
        return command(self.witness, self.model)

    def _results(self) -> list[Result]:
        labelled = [
            (self.statement, self.verdict, self._decision),
            (f"{self.statement}, under further conditions", "proved", self._conditional),
        ]
        return [
            Result(label, verdict, decision.statement, decision.certificate)
            for label, verdict, decision in labelled
            if decision is not None and decision.certificate is not None
        ]


def _present(model: Model, names: Iterable[Any] | None, for_all: bool) -> tuple[sp.Symbol, ...]:
    """By default all states; at numbers, those of the stable equilibrium if none is interior."""
    if isinstance(names, str):
        names = [name.strip() for name in names.split(",") if name.strip()]
    if names is None:
        listed = [] if for_all else list(equilibria(model))
        if not listed or any(len(e.present) == len(model.states) for e in listed):
            return model.states
        names = min(listed, key=lambda e: (e.stability != "stable", -len(e.present))).present
    chosen = {find(name, model.states, "state") for name in names}
    return tuple(x for x in model.states if x in chosen)


def _under_conditions(
    decision: Decision, search: Search
) -> tuple[tuple[sp.Rel, ...], Decision] | None:
    """Conditions that some parameters meet, and a proof under them."""
    statement, names = decision.statement, decision.names
    if statement.goal == Has(Property.PERMANENT) or (
        statement.goal == Has(Property.GLOBALLY_STABLE) and len(statement.equations) <= _MOST_STATES
    ):
        search.prove(statement.spelt_out())
    for partial in list(search.partials):
        conditions = tuple(map(names.rel, partial.conditions))
        narrower = replace(statement, hypotheses=(*statement.hypotheses, *partial.conditions))
        setting = Setting(
            narrower.spelt_out(), Search(names, first_proof, preferred=[partial.rule])
        )
        if size(sp.Tuple(*conditions)) > _READABLE or next(setting.examples(), None) is None:
            continue
        if proof := setting.search.prove(setting.statement):
            conditional = certified(narrower, names, proof)
            if conditional.verdict is Verdict.PROVED:
                return conditions, conditional
    return None


def _decided(proof: Proof, question: Question) -> Proof:
    statement = question.theorem(Has(Property(proof.statement)))
    search = Search(question.names, first_proof, wants_conditions=proof.for_all)
    decision = decide_theorem(question, statement, search)
    proof = replace(proof, standing=decision.standing, _decision=decision, _doubt=decision.doubt)
    if decision.verdict is Verdict.PROVED:
        return replace(proof, verdict="proved", certificate=summary(decision))
    if decision.verdict is Verdict.VACUOUS:
        if question.at_values:  # there is no such equilibrium
            return replace(proof, verdict="refuted", witness={"command": ["equilibria"]})
        return replace(proof, verdict="refuted", is_vacuous=True)
    if decision.verdict is Verdict.REFUTED:
        proof = replace(proof, verdict="refuted", witness=witness(decision))
    if not proof.for_all:
        return proof
    with suppress(OverBudget):
        is_escape = any(isinstance(rule, Escape) for rule in rules_in(decision.certificate))
        if (
            is_escape or (proof.verdict == "refuted" and proof.statement == "globally-stable")
        ) and _always_escapes(question):
            return replace(proof, witness={**proof.witness, "always": True})
        if conditional := _under_conditions(decision, search):
            conditions, under = conditional
            return replace(
                proof, conditions=conditions, certificate=summary(under), _conditional=under
            )
    return proof


def _always_escapes(question: Question) -> bool:
    plain = replace(question, present=None, given=())
    if plain.region or plain.level.dependent:
        return False
    setting = Setting(
        plain.theorem(Has(Property.POSITIVE)).spelt_out(), Search(plain.names, first_proof)
    )
    return escapes_always(setting) and setting.search.prove(setting.statement) is not None


def _hypotheses(
    given: Iterable[sp.Rel], model: Model, present: tuple[sp.Symbol, ...] | None, statement: str
) -> tuple[sp.Rel, ...]:
    """An absent state's x^* is zero. In a local theorem a bare state is the equilibrium's."""
    if present is None:
        return tuple(given)
    point = {x: star(x) if x in present else sp.S.Zero for x in model.states}
    places = {star(x): value for x, value in point.items()}
    if statement in ("stable", "unstable"):
        places |= point
    relations = tuple(replaced(relation, places) for relation in given)
    if not all(is_defined(side) for relation in relations for side in relation.args):
        raise InputError("a hypothesis divides by zero at this equilibrium")
    return relations


def prove(
    model: Model,
    statement: str,
    values: Values | None = None,
    *,
    present: Iterable[Any] | None = None,
    for_all: bool = False,
    given: Iterable[Any] = (),
    initial: Values | None = None,
    scenario: str | None = None,
    budget: float | None = None,
    region: Iterable[Any] = (),
    certificates: str | PathLike[str] | None = None,
) -> Proof:
    """At the model's values; or with `for_all`, for all parameters that meet `given`.

    `present` names the equilibrium by its states that are not zero; by default it is the interior
    one. `region` limits the starts. `certificates` is a JSON file to write the certificate to.
    """
    if statement not in STATEMENTS:
        raise InputError(
            f"{statement} is not a statement that Isocline can prove",
            choices(statement, STATEMENTS),
        )
    given, region = inequalities(given, equalities=True), inequalities(region, equalities=True)
    if not for_all and not all(any(s.name.endswith(STAR) for s in r.free_symbols) for r in given):
        raise InputError(
            "hypotheses belong to a statement for all parameters",
            "Add --for-all (for_all=True in Python).",
        )
    model = model.at(values, initial, scenario)
    with limit(budget):
        states = _present(model, present, for_all) if statement in AT_AN_EQUILIBRIUM else None
        question = Question(
            model,
            states,
            _hypotheses(given, model, states, statement),
            region,
            at_values=not for_all,
        )
        proof = Proof(
            model, statement, None if states is None else tuple(x.name for x in states), for_all
        )
        try:
            proof = _decided(proof, question)
        except (OverBudget, TooLarge):
            proof = replace(proof, _doubt=Doubt.OVER_BUDGET)
        except Unsupported as error:
            proof = replace(proof, _doubt=str(error))
        except Refused as error:
            proof = replace(proof, _doubt=f"The checker cannot take the statement: {error}.")
    if certificates is not None:
        files.write(Path(certificates), dumps(proof._results()))
    return proof
