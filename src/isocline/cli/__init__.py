"""The `isocline` command: argument parsing and printing only."""

import os
import sys
from argparse import Namespace
from collections.abc import Sequence

from isocline.cli.arguments import parser
from isocline.errors import InputError


def _run(arguments: Namespace) -> int:
    # SymPy is imported only when it is needed, so that --help and verify are instant.
    if arguments.command == "verify":
        from isocline.cli import verify

        return verify.run(arguments)
    from isocline.cli import commands
    from isocline.cli.progress import shown

    with shown():
        return int(getattr(commands, f"run_{arguments.command}")(arguments) or 0)


def main(argv: Sequence[str] | None = None) -> int:
    """0: done. 1: a claim or a certificate fails. 2: bad input. 130: interrupted."""
    arguments = parser().parse_args(argv)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = _run(arguments)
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
