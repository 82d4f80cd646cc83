"""An XPPAUT .ode file -> Model."""

from pathlib import Path

import sympy as sp

from isocline.errors import InputError, choices
from isocline.model import Model
from isocline.model.expressions import exact
from isocline.read.xpp.declarations import TIME, Declarations, read_declarations
from isocline.read.xpp.meanings import Meanings


def read_xpp(path: Path) -> Model:
    file = read_declarations(path)
    meanings = Meanings(file)
    _check_functions(file, meanings)
    _check_states(file)
    equations = {file.symbols[name]: meanings.read(name, rate) for name, rate in file.rates.items()}
    values = {file.symbols[name]: value for name, value in file.parameters.items()}
    # XPPAUT knows no signs. A parameter is taken to be positive only if its value is.
    not_positive = [parameter for parameter, value in values.items() if value <= 0]
    return Model(
        path.stem,
        equations,
        values=values,
        initial=_starts(file, meanings),
        real=[*equations, *not_positive],
        outputs={name: meanings.read(name, output) for name, output in file.outputs.items()},
        scenarios=_scenarios(file),
    )


def _check_functions(file: Declarations, meanings: Meanings) -> None:
    """Read each function once, since even an unused one may hide a delay or an integral."""
    for name, body in file.functions.items():
        placeholders = [sp.Symbol(f"_{k}") for k in range(len(body.arguments))]
        meanings.read(name, body, placeholders)


def _check_states(file: Declarations) -> None:
    if not file.rates:
        raise InputError("the file has no differential equation", "Add one, like x'=-x.")
    for name, start in file.starts.items():
        if name not in file.rates:
            raise InputError(
                f"{name} has a start but no equation",
                choices(name, file.rates),
                file.path,
                start.line,
            )


def _starts(file: Declarations, meanings: Meanings) -> dict[sp.Symbol, sp.Expr]:
    """A state that is given no start begins at zero."""
    starts = {file.symbols[name]: sp.S.Zero for name in file.rates}
    for name, start in file.starts.items():
        starts[file.symbols[name]] = meanings.read(name, start).xreplace({TIME: sp.S.Zero})
    return starts


def _scenarios(file: Declarations) -> dict[str, dict[sp.Symbol, sp.Expr]]:
    """The parameters and starts of each `set` that has any. Its options are left out."""
    scenarios = {}
    for scenario, settings in file.sets.items():
        changes = {
            file.symbols[name]: exact(value)
            for name, value in settings
            if name in file.parameters or name in file.rates
        }
        if changes:
            scenarios[scenario] = changes
    return scenarios
