"""What a command leaves behind: text or JSON, a table, a plot and an exit status."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING

import isocline
from isocline import files
from isocline.cli import progress

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from isocline.display import Displayed


class Exit(IntEnum):
    DONE = 0
    FAILS = 1
    """A claim is not correct, or a certificate does not hold."""
    BAD_INPUT = 2
    INTERRUPTED = 130  # the shell's 128 + SIGINT


def fields(result: object, *names: str) -> dict[str, object]:
    return {name: getattr(result, name) for name in names}


def show(arguments: Namespace, result: object, data: Mapping[str, object]) -> None:
    """The result, or with --json its data."""
    from isocline.cli.data import dumps

    progress.clear()
    if arguments.json:
        print(dumps(data))
    else:
        print(result)


def plot(arguments: Namespace, result: Displayed, phase: Sequence[str] | None = None) -> None:
    if arguments.plot:
        isocline.plot(result, arguments.plot, phase=phase)


def write_csv(path: str, columns: Sequence[tuple[str, ArrayLike]]) -> None:
    """`repr` keeps every digit of a float."""
    import numpy as np

    lines = [files.csv_line([name for name, _ in columns])]
    for row in np.column_stack([values for _, values in columns]):
        lines.append(",".join(repr(float(value)) for value in row) + "\n")
    files.write(path, "".join(lines))
