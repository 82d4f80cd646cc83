"""`ensemble`: a model and many starts or values -> the final state of each run."""

from dataclasses import dataclass

import numpy as np

from isocline.display import Displayed
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.simulation.accuracy import ATOL, RTOL, Accuracy, longest_step, require_end_time
from isocline.simulation.members import Arrays, members_of
from isocline.simulation.stepping import final_states


@dataclass(frozen=True, eq=False)
class Ensemble(Displayed):
    model: Model
    final: np.ndarray
    """(members, states); NaN for a member that did not reach the end."""
    status: np.ndarray
    """Of each member: the text of a Status."""


def ensemble(
    model: Model,
    until: float,
    values: Values | None = None,
    *,
    initial: Arrays | None = None,
    scenario: str | None = None,
    rtol: float = RTOL,
    atol: float = ATOL,
    max_step: float | None = None,
    workers: int | None = None,
    budget: float | None = None,
) -> Ensemble:
    """The final state of each member.

    `initial` is an array (members, states), or arrays by name; `values` are numbers or arrays by
    name. `budget` is the seconds for each member that has to be finished on its own.
    """
    model = model.at(scenario=scenario)
    require_end_time(until)
    accuracy = Accuracy(rtol, atol, longest_step(model, until, max_step))
    members = members_of(model, values or None, initial)
    final, status = final_states(model, members, float(until), accuracy, workers, budget)
    return Ensemble(model, final, status)
