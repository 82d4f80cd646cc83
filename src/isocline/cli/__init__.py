"""The `isocline` command: argument parsing and printing only."""

import os
import sys
from collections.abc import Sequence

from isocline.cli.arguments import parser
from isocline.errors import InputError


def main(argv: Sequence[str] | None = None) -> int:
    """0: done. 1: a claim is not correct. 2: bad input. 130: interrupted."""
    arguments = parser().parse_args(argv)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        from isocline.cli import commands  # SymPy is imported only now, so that --help is instant
        from isocline.cli.progress import shown

        with shown():
            status = int(getattr(commands, f"run_{arguments.command}")(arguments) or 0)
        sys.stdout.flush()
        return status
    except InputError as error:
        print(f"isocline: {error}", file=sys.stderr)
        return 2
    except RecursionError:
        print("isocline: the model's formulas nest too deeply. Name their parts.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(
            "isocline: interrupted."
            + " The same command resumes it."
            * bool(arguments.command == "sweep" and arguments.out),
            file=sys.stderr,
        )
        return 130
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
