"""A sweep -> blocks: its size, and a table of its regimes."""

from collections.abc import Iterator

from isocline.phrases import Phrase
from isocline.sweeps.driver import Sweep
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.words import counted
from isocline.writeup.document import Block, Table

_MAX_REGIMES = 30  # a screenful, of the commonest


@blocks.register
def sweep_blocks(result: Sweep) -> Iterator[Block]:
    yield _headline(result)
    heading = "stable, by the states present"
    if result.is_of_runs:
        heading = "where the run ends"
    rows = [
        [label, f"{count:,}", f"{100 * count / result.points:.3g} %"]
        for label, count in result.regimes.items()
    ]
    yield Table([heading, "points", "share"], rows[:_MAX_REGIMES])


def _headline(result: Sweep) -> Phrase:
    text = counted(result.points, "point")
    if not result.is_of_runs:
        text += f"; {result.exact:,} needed the exact solver"
    if result.path is None:
        return (f"{text}.",)
    return (f"{text}. The rows are in {result.path}.",)
