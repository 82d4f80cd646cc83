"""The `isocline` command: arguments -> a call of the library -> text or JSON, and a status.

Each command is a module with `declare`, which adds its options, and `run`. None of them imports
SymPy before it runs, so that `--help` and `verify` are instant.
"""

import argparse
import os
import sys
from collections.abc import Sequence

from isocline import __version__
from isocline.cli import (
    bifurcations,
    check,
    derive,
    equilibria,
    models,
    new,
    optimize,
    progress,
    prove,
    r0,
    report,
    simulate,
    sweep,
    verify,
)
from isocline.cli.options import epilog
from isocline.cli.output import Exit
from isocline.errors import InputError

_COMMANDS = (
    *(new, models, check, prove, verify, optimize, report),
    *(derive, equilibria, simulate, r0, bifurcations, sweep),
)
_ABOUT = """\
Derive, check and simulate the mathematics of papers on ODE models.

MODEL is a .toml, .py, .ode or SBML file, or a name from `isocline models`."""
_EXAMPLES = [
    "isocline new fishery.toml        write a starter file",
    "isocline check fishery.toml      find the wrong formula in it",
    "isocline report fishery.toml --out fishery.html",
]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "isocline",
        description=_ABOUT,
        epilog=epilog(_EXAMPLES),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"isocline {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for module in _COMMANDS:
        module.declare(commands).set_defaults(run=module.run)
    return parser


def _complain(message: str) -> None:
    print(f"isocline: {message}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console's code page may lack a Greek letter
            stream.reconfigure(errors="backslashreplace")
    try:
        with progress.shown():
            status: Exit = arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        _complain(str(error))
        status = Exit.BAD_INPUT
    except RecursionError:
        _complain("the model's formulas nest too deeply. Name their parts.")
        status = Exit.BAD_INPUT
    except KeyboardInterrupt:
        if arguments.command == "sweep" and arguments.out:
            _complain("interrupted. The same command resumes it.")
        else:
            _complain("interrupted.")
        status = Exit.INTERRUPTED
    except BrokenPipeError:  # as under `| head`; Python would complain again as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = Exit.DONE
    return int(status)
