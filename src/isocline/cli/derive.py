"""`isocline derive`: write a model's kernels and its LaTeX."""

from __future__ import annotations

from argparse import Namespace

import isocline
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit
from isocline.errors import InputError

_EXAMPLES = ["isocline derive model.toml --out generated"]


def declare(commands: Commands) -> Parser:
    parser = options.command(commands, "derive", "write a model's kernels and its LaTeX", _EXAMPLES)
    options.add_model(parser, nargs="+")
    parser.add_argument("--out", default="generated", metavar="DIR", help="default: generated")
    return parser


def run(arguments: Namespace) -> Exit:
    from isocline.writeup.generating import generated_paths

    models = [options.model(arguments, source) for source in arguments.model]
    paths = [str(path) for model in models for path in generated_paths(model, arguments.out)]
    if len(set(paths)) < len(paths):
        raise InputError(
            "two of the models have the same name",
            "Rename one, or derive them into different folders.",
        )
    notes = []
    for model in models:
        derivation = isocline.generate(model, arguments.out, budget=arguments.budget)
        notes += [f"{model.name}: {note}" for note in derivation.notes]
    lines = [f"Wrote {path}" for path in paths] + notes
    output.show(arguments, "\n".join(lines), {"files": paths, "notes": notes})
    return Exit.DONE
