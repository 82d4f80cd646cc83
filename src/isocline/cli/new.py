"""`isocline new`: write a commented starter file."""

from __future__ import annotations

from argparse import Namespace
from importlib import resources
from pathlib import Path

from isocline import files
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit
from isocline.errors import InputError

_EXAMPLES = ["isocline new fishery.toml"]


def declare(commands: Commands) -> Parser:
    parser = options.command(commands, "new", "write a commented starter file", _EXAMPLES)
    options.add_json(parser)
    parser.add_argument("file", nargs="?", default="model.toml")
    return parser


def run(arguments: Namespace) -> Exit:
    from isocline.writeup.destinations import suffix_of

    path = Path(arguments.file)
    if not path.suffix:
        path = Path(f"{arguments.file}.toml")
    suffix_of(path, [".toml"])
    if path.exists():
        raise InputError("the file exists", "Choose another name.", path)
    files.write(path, resources.files("isocline.cli").joinpath("starter.toml").read_text("utf-8"))
    output.show(arguments, f"Wrote {path}. Next: isocline check {path}", {"file": str(path)})
    return Exit.DONE
