"""A Derivation -> the source of its portable module, which needs NumPy alone."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import sympy as sp

from isocline.algebra.ring import generators
from isocline.codegen import contents, pointwise
from isocline.codegen.functions import Function, Writer
from isocline.codegen.layout import WIDTH, comment, listed
from isocline.codegen.printer import Printer, Target, identifier, is_fractional, templates
from isocline.codegen.roots import Searches, obstacle, square_system
from isocline.model import Model
from isocline.symbolic.derive import Derivation

_RATES = "dy/dt as a tuple, in plain arithmetic: `numba.njit` compiles it."


def _writer(derivation: Derivation) -> Writer:
    others: list[sp.Symbol] = []
    for family in derivation.families:
        others += [w for lyapunov in family.lyapunov for w in lyapunov.weights]
    if derivation.control is not None:
        others += derivation.control.adjoints
    return Writer(derivation, tuple(others))


def _distinct(functions: Iterable[Function]) -> list[Function]:
    """Two families may have the same states present, and so their functions the same names."""
    by_name: dict[str, Function] = {}
    for function in functions:
        name = function.name
        while name in by_name:
            name += "_"
        by_name[name] = replace(function, name=name)
    return list(by_name.values())


def _quoted(symbol: sp.Symbol) -> str:
    if identifier(symbol.name) == symbol.name:
        return f'"{symbol.name}"'
    return ascii(symbol.name)


def _constant(name: str, items: Sequence[str]) -> list[str]:
    if len(items) == 1 and len(f"{name} = ({items[0]},)") <= WIDTH:
        return [f"{name} = ({items[0]},)"]
    return listed(items, 0, f"{name} = ", "", "()")


def _start(model: Model) -> list[float] | None:
    starts = [sp.sympify(model.initial.get(x, x).xreplace(model.values)) for x in model.states]
    if not all(start.is_number for start in starts):
        return None
    return [float(start) for start in starts]


def _constants(derivation: Derivation) -> list[str]:
    model = derivation.model
    symbols = {"STATES": model.states}
    if model.outputs:
        symbols["OUTPUTS"] = tuple(model.outputs)
    if derivation.control is not None:
        symbols["CONTROLLED"] = derivation.control.problem.states
        symbols["CONTROLS"] = derivation.control.problem.controls
    lines = []
    for name, own in symbols.items():
        lines += _constant(name, [_quoted(symbol) for symbol in own])
    start = _start(model)
    if start is not None:
        lines += _constant("INITIAL", [repr(value) for value in start])
    return lines


def _fields(writer: Writer) -> list[tuple[str, str | None]]:
    """Each with its default."""
    defaults = {p: repr(float(value)) for p, value in writer.derivation.model.values.items()}
    return [(writer.fields[p], defaults.get(p)) for p in writer.parameters]


def _scenarios(writer: Writer) -> list[str]:
    model = writer.derivation.model
    if not set(model.values) >= set(writer.fields):
        return []
    lines = []
    for name, values in model.scenarios.items():
        changes = [f"{f}={float(values[p])!r}" for p, f in writer.fields.items() if p in values]
        lines += listed(changes, 4, f"{name!a}: Parameters", ",", "()")
    return lines


def _outputs(writer: Writer) -> Function | None:
    formulas = list(writer.derivation.model.outputs.values())
    if not formulas:
        return None
    return pointwise.vector(writer, "_outputs", "In the order of OUTPUTS.", formulas)


def _has_floats(derivation: Derivation) -> bool:
    """Errors are bounded for the four operations only."""
    formulas = [*derivation.model.rhs, *derivation.abbreviations.values()]
    return all(g.is_Symbol for e in formulas for g in generators(e))


def _has_powers(derivation: Derivation) -> bool:
    model = derivation.model
    formulas = [*model.rhs, *model.outputs.values(), *derivation.jacobian]
    formulas += derivation.abbreviations.values()
    return any(is_fractional(power) for e in formulas for power in sp.S(e).atoms(sp.Pow))


def _laws(derivation: Derivation) -> list[str]:
    """The entries of the totals' Jacobian, where they are numbers."""
    states = derivation.model.states
    slopes = [law.diff(x) for law in derivation.conserved.values() for x in states]
    return _constant("_LAWS", [repr(float(s)) if s.is_number else "np.nan" for s in slopes])


def module_source(derivation: Derivation) -> str:
    model, solved, writer = derivation.model, derivation._branches, _writer(derivation)
    searches, reason = Searches(writer), obstacle(derivation)
    branches = solved.branches if solved else ()
    private = []
    if reason is None:
        private = [searches.search(k, branch) for k, branch in enumerate(branches)]
        private += searches.checks()
    else:
        for branch in branches:
            searches.add_polynomials(branch)
    in_decimals = [line for f in (*private, *searches.polynomials) for line in f.body]
    at_start = Printer({x: f"initial[{k}]" for k, x in enumerate(model.states)}, Target.DECIMAL)
    template = templates().get_template("module.py.j2")
    return template.render(
        name=identifier(model.name),
        description=comment(model.description),
        constants=_constants(derivation),
        has_initial=_start(model) is not None,
        fields=_fields(writer),
        scenarios=_scenarios(writer),
        time="0.0" if model.is_autonomous else "t + 0.0",
        order=len(model.states),
        rates=pointwise.vector(writer, "rates", _RATES, model.rhs),
        jacobian=pointwise.jacobian(writer),
        outputs=_outputs(writer),
        charpoly=pointwise.charpoly(writer),
        hurwitz=pointwise.hurwitz(writer),
        functions=_distinct([*searches.polynomials, *contents.derived(writer)]),
        private=private,
        reason=reason,
        squares=[square_system(derivation, branch) for branch in branches if reason is None],
        laws=_laws(derivation),
        has_powers=_has_powers(derivation),
        has_floats=reason is None and _has_floats(derivation),
        totals=[at_start.doprint(law) for law in derivation.conserved.values()],
        is_guarded=bool(solved and solved.is_guarded),
        needs_resultant=searches.needs_resultant,
        needs_apply=any("_apply(" in line for line in in_decimals),
    )
