"""The options that several commands share: how they are declared, and what they mean."""

from __future__ import annotations

import argparse
import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias

import isocline
from isocline.errors import InputError

if TYPE_CHECKING:
    import sympy as sp

    from isocline.model import Model

Parser: TypeAlias = argparse.ArgumentParser
Commands: TypeAlias = "argparse._SubParsersAction[Parser]"


def positive(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number")
    return number


def epilog(examples: Sequence[str]) -> str:
    return "examples:\n" + textwrap.indent("\n".join(examples), "  ")


def command(commands: Commands, name: str, summary: str, examples: Sequence[str]) -> Parser:
    return commands.add_parser(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog=epilog(examples),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )


def add_repeated(parser: argparse._ActionsContainer, flag: str, example: str, words: str) -> None:
    parser.add_argument(
        flag, action="append", default=[], metavar=example, help=f"{words}; repeats"
    )


def add_json(parser: Parser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_model(
    parser: Parser, metavar: str = "MODEL", nargs: str | None = None, has_budget: bool = True
) -> None:
    """A model, the changes to its values, --budget and --json."""
    parser.add_argument("model", metavar=metavar, nargs=nargs)
    values = parser.add_argument_group("values")
    add_repeated(values, "--set", "a=1", "change a parameter")
    add_repeated(values, "--initial", "x=2", "change a start")
    values.add_argument(
        "--scenario", metavar="NAME", help="use one of the model's named sets of values"
    )
    if has_budget:
        parser.add_argument(
            "--budget", type=positive, metavar="SECONDS", help="the time that a heavy step may take"
        )
    add_json(parser)


def add_certificates(parser: Parser) -> None:
    parser.add_argument(
        "--certificates",
        metavar="F.json",
        help="also write the certificates, for `isocline verify`",
    )


def pairs(entries: Sequence[str], option: str, example: str) -> dict[str, str]:
    """From entries of the form name=value."""
    texts = {}
    for entry in entries:
        name, _, text = entry.partition("=")
        if not name or not text:
            raise InputError(
                f"{option} {entry} is not a name and a value", f"Write {option} {example}."
            )
        texts[name.strip()] = text.strip()
    return texts


def ranges(
    entries: Sequence[str], option: str, may_be_infinite: bool = False
) -> dict[str, tuple[sp.Expr, sp.Expr]]:
    """From entries of the form name=low:high."""
    from isocline.model.expressions import exact

    def read(end: str) -> sp.Expr:
        if may_be_infinite and end.lstrip("+-") == "inf":
            return float(end)
        return exact(end)

    intervals = {}
    for name, text in pairs(entries, option, "K=1:10").items():
        ends = [read(end) for end in text.split(":")]
        if len(ends) != 2 or not ends[0] <= ends[1]:
            raise InputError(
                f"{option} {name}={text} is not a range from low to high",
                f"Write {option} {name}=1:10.",
            )
        intervals[name] = (ends[0], ends[1])
    return intervals


def values(arguments: argparse.Namespace) -> dict[str, str]:
    return pairs(arguments.set, "--set", "a=1")


def initial(arguments: argparse.Namespace) -> dict[str, str]:
    return pairs(arguments.initial, "--initial", "x=2")


def model(arguments: argparse.Namespace, source: str | None = None) -> Model:
    """At the values that the options give. A path that cannot be written is refused first."""
    from isocline.writeup.destinations import PICTURES, require_writable, suffix_of

    if getattr(arguments, "plot", None):
        suffix_of(arguments.plot, PICTURES)
    if getattr(arguments, "certificates", None):
        require_writable(arguments.certificates)
    if getattr(arguments, "out", None) and arguments.command != "derive":  # which takes a folder
        require_writable(arguments.out)
    loaded = isocline.load(source or arguments.model)
    return loaded.at(values(arguments), initial(arguments), arguments.scenario)


def require_document(path: str | None) -> None:
    from isocline.writeup.destinations import DOCUMENTS, suffix_of

    if path:
        suffix_of(path, DOCUMENTS)


def relations(about: Model, texts: Sequence[str], are_hypotheses: bool = False) -> list[sp.Rel]:
    """Hypotheses may be equalities, and may use R_0."""
    from isocline.model.declaration import R0
    from isocline.read.formula.parser import read_inequalities
    from isocline.read.formula.scope import Scope

    scope = Scope(about.parameters, about.states)
    if are_hypotheses and scope.lookup(R0.name) is None:
        scope = scope.adding([R0])
    listed = []
    for text in texts:
        listed += read_inequalities(text, scope, equalities=are_hypotheses)
    return listed
