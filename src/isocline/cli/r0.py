"""`isocline r0`: find the basic reproduction number."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

import isocline
from isocline.budget import limit
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit

if TYPE_CHECKING:
    import sympy as sp

    from isocline.symbolic.centre_manifold import AtThreshold
    from isocline.symbolic.endemic import Endemic
    from isocline.symbolic.reproduction import Reproduction

_EXAMPLES = [
    "isocline r0 seir.toml --infected E,I",
    "isocline r0 seir.toml --infected E,I --new 'E=beta*S*I'",
    "isocline r0 seir.toml --parameter beta",
]


def declare(commands: Commands) -> Parser:
    parser = options.command(commands, "r0", "find the basic reproduction number", _EXAMPLES)
    options.add_model(parser)
    parser.add_argument("--infected", metavar="E,I", help="default: those that the model declares")
    options.add_repeated(parser, "--new", "STATE=TERMS", "the new infections of a state")
    parser.add_argument(
        "--parameter", metavar="NAME", help="also find the bifurcation at R0 = 1 along it"
    )
    return parser


def _text(e: sp.Expr | None) -> str | None:
    """These formulas are text even where they are numbers."""
    if e is None:
        return None
    return str(e)


def _data(number: Reproduction) -> dict[str, object]:
    sensitivities = {
        p: {"expression": _text(e), "value": value}
        for p, (e, value) in (number.sensitivities or {}).items()
    }
    return {
        "expression": _text(number.expression),
        "value": number.value,
        "disease_free": number.disease_free.point,
        "F": [list(map(_text, row)) for row in number.F.tolist()],
        "V": [list(map(_text, row)) for row in number.V.tolist()],
        "sensitivities": sensitivities,
    }


def _endemic_data(form: Endemic | None) -> dict[str, object] | None:
    if form is None:
        return None
    abbreviations = form.abbreviations_in(form.coefficients)
    return {
        "variable": _text(form.variable),
        "definition": _text(form.definition),
        "coefficients": list(map(_text, form.coefficients)),
        "abbreviations": {name: _text(e) for name, e in abbreviations.items()},
        "states": form.states,
    }


def _bifurcation_data(bifurcation: AtThreshold | None) -> dict[str, object] | None:
    if bifurcation is None:
        return None
    numbers = output.fields(bifurcation, "critical", "a", "b", "direction")
    return {"parameter": bifurcation.parameter.name, **numbers}


def run(arguments: Namespace) -> Exit:
    from isocline.names import find
    from isocline.read.formula.parser import read_formula
    from isocline.read.formula.scope import Scope
    from isocline.symbolic.threshold_analysis import threshold_analysis

    model = options.model(arguments)
    scope = Scope(model.parameters, model.states)
    texts = options.pairs(arguments.new, "--new", "'E=beta*S*I'")
    gains = {x: read_formula(text, scope) for x, text in texts.items()}
    parameter = None
    if arguments.parameter is not None:
        parameter = find(arguments.parameter, model.parameters, "parameter")
    with limit(arguments.budget):
        number = isocline.r0(model, arguments.infected, new_infections=gains)
        analysis = threshold_analysis(number, parameter)
    data = _data(number)
    data["endemic"] = _endemic_data(analysis.endemic)
    data["bifurcation"] = _bifurcation_data(analysis.bifurcation)
    data["notes"] = list(map(str, analysis.omissions))
    output.show(arguments, analysis, data)
    return Exit.DONE
