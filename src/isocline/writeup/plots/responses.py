"""A trajectory and its model's functional responses -> a panel for each, against the prey."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from isocline.model.evaluation import evaluator
from isocline.simulation.trajectory import Trajectory
from isocline.writeup.plots.figures import colour, label, panels
from isocline.writeup.predation import Response

_MOST_PANELS = 6  # three rows of two fill a page
_BEYOND = 1.5  # times the most prey of the run, to show whether the response levels off
_POINTS = 300  # about one to a pixel or two


def functional_responses(run: Trajectory, responses: Sequence[Response]) -> Figure:
    """Any other state is held at its final value."""
    if len(responses) == 1:
        grid = panels(1, height=2.8, width=4.6)
    else:
        grid = panels(min(len(responses), _MOST_PANELS), 2, height=2.8)
    for ax, response in zip(grid.axes, responses):
        _draw(ax, run, response)
    return grid.figure


def _draw(ax: Axes, run: Trajectory, response: Response) -> None:
    most = _BEYOND * run[response.prey].max()
    if most == 0:
        most = 1
    prey = np.linspace(0, most, _POINTS)
    states = {x: run[x][-1] for x in run.model.states}
    states[response.prey] = prey
    (loss,) = evaluator(run.model, [response.loss])(0.0, list(states.values()))
    ax.plot(prey, loss, color=colour(0))
    ax.set(
        xlabel=label(response.prey),
        ylabel=f"loss of {label(response.prey)} per unit of {label(response.predator)}",
        xlim=(0, most),
        ylim=(0, None),
    )
