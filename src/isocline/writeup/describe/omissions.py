"""What a derivation left out -> a sentence for each omission."""

from collections.abc import Iterator, Sequence

from isocline.budget import RAISE_IT
from isocline.display import Fact
from isocline.phrases import Phrase
from isocline.symbolic.branches import Obstacle
from isocline.symbolic.omissions import (
    AnalysisOverBudget,
    DependsOnTime,
    EquilibriaOverBudget,
    NoSimpleBifurcation,
    NotEliminated,
    Stage,
    StageOverBudget,
    StageRefused,
    TooManyFaces,
)
from isocline.writeup.describe.registry import wording
from isocline.writeup.document import Block, Heading, Items

_STAGES = {
    Stage.REPRODUCTION: "R0",
    Stage.ENDEMIC: "The short form of the endemic equilibrium",
    Stage.BIFURCATION: "The bifurcation at R0 = 1",
    Stage.CONTROL: "The control problem",
}


def omission_blocks(omissions: Sequence[Fact]) -> Iterator[Block]:
    if omissions:
        yield Heading(1, ("Left out",))
        yield Items([wording(omission) for omission in omissions])


@wording.register
def _stage_over_budget(fact: StageOverBudget) -> Phrase:
    return (f"{_STAGES[fact.stage]} was left out: it is over its budget. {RAISE_IT}",)


@wording.register
def _stage_refused(fact: StageRefused) -> Phrase:
    return (f"{_STAGES[fact.stage]} was left out: {fact.reason}",)


@wording.register
def _depends_on_time(fact: DependsOnTime) -> Phrase:
    return (
        f"The equations depend on the time {fact.time}, so the model has no equilibria to find.",
    )


@wording.register
def _equilibria_over_budget(fact: EquilibriaOverBudget) -> Phrase:
    return (f"The equations are too large to solve. {RAISE_IT}",)


@wording.register
def _analysis_over_budget(fact: AnalysisOverBudget) -> Phrase:
    return (f"The time ran out before every family was analysed. {RAISE_IT}",)


@wording.register
def _too_many_faces(fact: TooManyFaces) -> Phrase:
    return (f"More than {fact.searched} faces may hold equilibria; only that many were searched.",)


@wording.register
def _not_eliminated(fact: NotEliminated) -> Phrase:
    equations = f"The equations of {', '.join(fact.labels)}"
    if fact.obstacle is Obstacle.NO_METHOD:
        return (f"{equations} are beyond these methods of elimination, whatever the budget.",)
    return (f"{equations} were too large to eliminate. {RAISE_IT}",)


@wording.register
def _no_simple_bifurcation(fact: NoSimpleBifurcation) -> Phrase:
    return (
        f"The bifurcation along {fact.parameter} was left out. Its theorem needs an R0 that "
        "depends on the parameter, one strain, an isolated disease-free state and smooth rates.",
    )
