"""`prove`: a model and a theorem's name -> a proof, a counterexample, or the reason for neither."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

import sympy as sp

from isocline import files
from isocline.algebra.inertia import Stability
from isocline.budget import OverBudget, limit
from isocline.display import Displayed, Fact, Word
from isocline.errors import InputError, Unsupported, choices
from isocline.model import Model
from isocline.model.declaration import Values, inequalities
from isocline.model.expressions import is_defined
from isocline.names import STAR, find, star
from isocline.proofs.decision import Decision, Doubt
from isocline.proofs.methods import new_search
from isocline.proofs.question import Question, replaced
from isocline.proofs.remarks import always_escapes, under_conditions
from isocline.proofs.search import Search
from isocline.proofs.summary import summary
from isocline.proofs.theorems import decide_theorem
from isocline.proofs.witness import Witness, command, theorem_witness
from isocline.standing import Standing
from isocline.steady_states.equilibria import equilibria
from isocline.verify.checker import Verdict
from isocline.verify.files import Result, dumps
from isocline.verify.goals import Has, Property
from isocline.verify.refusal import Refused, TooLarge

AT_AN_EQUILIBRIUM = ("globally-stable", "stable", "unstable")
STATEMENTS = ("positive", "bounded", "permanent", "no-cycles", *AT_AN_EQUILIBRIUM)


class Outcome(Word):
    PROVED = "proved"
    REFUTED = "refuted"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class NotCovered(Fact):
    """No method covers the model, whatever the budget."""

    message: str


@dataclass(frozen=True)
class NotCheckable(Fact):
    """The checker refused the statement itself."""

    refusal: str


@dataclass(frozen=True)
class Proof(Displayed):
    model: Model
    statement: str
    """One of STATEMENTS."""
    present: tuple[str, ...] | None
    for_all: bool
    verdict: Outcome = Outcome.UNDECIDED
    standing: Standing | None = None
    certificate: Mapping[str, object] = field(default_factory=dict)
    """The functions and weights of the proof, or of the one under `conditions`: see `summary`."""
    witness: Mapping[str, object] = field(default_factory=dict)
    """The fields of a `Witness`, if it is refuted."""
    is_vacuous: bool = False
    """Whether the hypotheses can never hold."""
    conditions: tuple[sp.Basic, ...] = ()
    """Sufficient, where the statement is not proved outright."""
    _decision: Decision | None = None
    _conditional: Decision | None = None
    _doubt: Doubt | NotCovered | NotCheckable | None = None

    @property
    def command(self) -> str | None:
        """The command line that shows the counterexample."""
        return command(self.witness, self.model)


def prove(
    model: Model,
    statement: str,
    values: Values | None = None,
    *,
    present: Iterable[str | sp.Symbol] | None = None,
    for_all: bool = False,
    given: Iterable[sp.Rel] = (),
    initial: Values | None = None,
    scenario: str | None = None,
    budget: float | None = None,
    region: Iterable[sp.Rel] = (),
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
    if not for_all and not all(map(_picks_a_branch, given)):
        raise InputError(
            "hypotheses belong to a statement for all parameters",
            "Add --for-all (for_all=True in Python).",
        )
    model = model.at(values, initial, scenario)
    with limit(budget):
        states = names = None
        if statement in AT_AN_EQUILIBRIUM:
            states = _present(model, present, for_all)
            names = tuple(x.name for x in states)
            given = _at_equilibrium(given, model, states, is_local=statement != "globally-stable")
        question = Question(model, states, given, region, at_values=not for_all)
        proof = _answered(Proof(model, statement, names, for_all), question)
    if certificates is not None:
        files.write(Path(certificates), dumps(_results(proof)))
    return proof


# What is asked


def _picks_a_branch(hypothesis: sp.Rel) -> bool:
    """One on the equilibrium's coordinates makes sense at numbers too."""
    return any(s.name.endswith(STAR) for s in hypothesis.free_symbols)


def _present(
    model: Model, names: Iterable[str | sp.Symbol] | None, for_all: bool
) -> tuple[sp.Symbol, ...]:
    if isinstance(names, str):
        names = [name.strip() for name in names.split(",") if name.strip()]
    if names is None:
        names = _usually_present(model, for_all)
    chosen = {find(name, model.states, "state") for name in names}
    return tuple(x for x in model.states if x in chosen)


def _usually_present(model: Model, for_all: bool) -> Iterable[str | sp.Symbol]:
    """All states; but at numbers, if no equilibrium is interior, those of a stable one."""
    if for_all:
        return model.states
    listed = list(equilibria(model))
    if not listed or any(len(e.present) == len(model.states) for e in listed):
        return model.states
    return min(listed, key=lambda e: (e.stability != Stability.STABLE, -len(e.present))).present


def _at_equilibrium(
    given: Iterable[sp.Rel], model: Model, present: tuple[sp.Symbol, ...], is_local: bool
) -> tuple[sp.Rel, ...]:
    """An absent state's x^* is zero. In a local theorem a bare state is the equilibrium's."""
    point = dict.fromkeys(model.states, sp.S.Zero) | {x: star(x) for x in present}
    meanings = {star(x): value for x, value in point.items()}
    if is_local:
        meanings |= point
    relations = tuple(replaced(relation, meanings) for relation in given)
    if not all(is_defined(side) for relation in relations for side in relation.args):
        raise InputError("a hypothesis divides by zero at this equilibrium")
    return relations


# What is answered


def _answered(asked: Proof, question: Question) -> Proof:
    """Always an answer: a failure of the search becomes the reason for `undecided`."""
    try:
        return _decided(asked, question)
    except (OverBudget, TooLarge):
        return replace(asked, _doubt=Doubt.OVER_BUDGET)
    except Unsupported as error:
        return replace(asked, _doubt=NotCovered(str(error)))
    except Refused as error:
        return replace(asked, _doubt=NotCheckable(str(error)))


def _decided(asked: Proof, question: Question) -> Proof:
    statement = question.theorem(Has(Property(asked.statement)))
    search = new_search(question.names, wants_conditions=asked.for_all)
    decision = decide_theorem(question, statement, search)
    proof = replace(asked, standing=decision.standing, _decision=decision, _doubt=decision.doubt)
    match decision.verdict:
        case Verdict.PROVED:
            return replace(proof, verdict=Outcome.PROVED, certificate=summary(decision))
        case Verdict.VACUOUS if question.at_values:  # there is no such equilibrium
            return _refuted(proof, Witness())
        case Verdict.VACUOUS:
            return replace(proof, verdict=Outcome.REFUTED, is_vacuous=True)
        case Verdict.REFUTED:
            proof = _refuted(proof, theorem_witness(decision))
    if asked.for_all:
        with suppress(OverBudget):  # the verdict stands without its remarks
            return _with_remarks(proof, question, decision, search)
    return proof


def _refuted(proof: Proof, witness: Witness) -> Proof:
    return replace(proof, verdict=Outcome.REFUTED, witness=witness.as_mapping())


def _with_remarks(proof: Proof, question: Question, decision: Decision, search: Search) -> Proof:
    if always_escapes(question, decision):
        return _refuted(proof, replace(theorem_witness(decision), always=True))
    conditional = under_conditions(decision, search)
    if conditional is None:
        return proof
    return replace(
        proof,
        conditions=conditional.conditions,
        certificate=summary(conditional.decision),
        _conditional=conditional.decision,
    )


def _results(proof: Proof) -> list[Result]:
    """Its certificates, as a file holds them."""
    labelled = [
        (proof.statement, proof.verdict, proof._decision),
        (f"{proof.statement}, under further conditions", Outcome.PROVED, proof._conditional),
    ]
    results = []
    for label, verdict, decision in labelled:
        if decision is not None and decision.certificate is not None:
            results.append(Result(label, verdict.value, decision.statement, decision.certificate))
    return results
