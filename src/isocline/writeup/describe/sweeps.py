"""A sweep -> blocks."""

from collections.abc import Iterator

from isocline.sweeps.driver import Sweep
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.words import counted
from isocline.writeup.document import Block, Table


@blocks.register
def sweep_blocks(result: Sweep) -> Iterator[Block]:
    is_runs = result._job.until is not None
    exact = "" if is_runs else f"; {result.exact:,} needed the exact solver"
    place = f" The rows are in {result.path}." if result.path else ""
    yield (f"{counted(result.points, 'point')}{exact}.{place}",)
    rows = [
        [label, f"{count:,}", f"{100 * count / result.points:.3g} %"]
        for label, count in result.regimes.items()
    ]
    yield Table(
        ["where the run ends" if is_runs else "stable, by the states present", "points", "share"],
        rows[:30],
    )
