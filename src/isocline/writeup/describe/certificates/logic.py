"""The words for definitions, cases, counterexamples, and hypotheses that cannot hold."""

from isocline.phrases import Row, assignments, say
from isocline.proofs.decision import Decision
from isocline.proofs.names import Names
from isocline.proofs.witness import Example, counterexample
from isocline.verify.algebra import Contradiction, Implication
from isocline.verify.checker import Refutation
from isocline.verify.constants import is_true
from isocline.verify.goals import Holds, Impossible
from isocline.verify.rules.logic import Equality, Nearby, Somewhere, Unfold
from isocline.verify.statements import Statement, placed
from isocline.writeup.describe.algebra import retold
from isocline.writeup.describe.certificates.writer import Steps, Writer, told


@told.register
def _unfold(rule: Unfold, writer: Writer) -> Steps:
    if writer.statement.goal == Impossible():
        if writer.statement.equilibrium:
            yield ("The hypotheses cannot hold together with the equations of the equilibrium.",)
        else:
            yield ("The hypotheses cannot hold together.",)
    for premise, proof in writer.parts:
        if isinstance(premise, Implication) and isinstance(proof, Contradiction):
            yield from retold(premise, proof, writer.names)


@told.register
def _equality(rule: Equality, writer: Writer) -> Steps:
    for case, proof in writer.parts:
        assert isinstance(case, Statement)
        yield say("Let {}.", writer.names.rel(case.hypotheses[rule.hypothesis]))
        yield from writer.lemmas([(case, proof)])


@told.register
def _somewhere(rule: Somewhere, writer: Writer) -> Steps:
    state = {writer.names.symbol(x): writer.formula(value) for x, value in rule.state.items()}
    yield say(
        "The hypotheses must hold at every interior state, but cannot at {}.", assignments(state)
    )


@told.register
def _nearby(rule: Nearby, writer: Writer) -> Steps:
    states = writer.symbols(rule.states)
    if len(states) == 1:
        reason = say("its slope in {} is not zero", states)
    else:
        reason = say("its Hessian in {} is indefinite", states)
    yield say(
        "This is zero at the equilibrium, where {}. So it takes both signs, and its hypothesis "
        "fails, in every neighbourhood:",
        reason,
    )
    yield Row(None, writer.tidied(writer.statement.everywhere[rule.hypothesis].gap))


def refuted(decision: Decision, refutation: Refutation, writer: Writer) -> Steps:
    """The numbers of a counterexample, and why the goal fails at them."""
    example, statement = counterexample(decision), writer.statement
    if isinstance(statement.goal, Holds):
        yield from _false_relation(statement.goal, example, writer.names)
        return
    if example.parameters:
        yield say("Take {}.", assignments(example.parameters))
    premises = refutation.counterexample.premises(statement)
    yield from writer.lemmas(zip(premises, refutation.premises))


def _false_relation(goal: Holds, example: Example, names: Names) -> Steps:
    false = next(r for r in placed(goal.relations, example.numbers) if not is_true(r))
    sides = names.number(false.left), names.number(false.right)
    needed = names.rel(false).func(*sides, evaluate=False)
    if example.values:
        yield say("At {}, it would need {}.", assignments(example.values), needed)
    else:
        yield say("It would need {}.", needed)
