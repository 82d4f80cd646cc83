"""Derivation -> the portable module, which needs NumPy alone."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import sympy as sp

from isocline.codegen.functions import Function, Writer
from isocline.codegen.layout import comment, listed
from isocline.codegen.printer import Printer, identifier, templates
from isocline.codegen.roots import Searches, obstacle
from isocline.model.expressions import is_defined
from isocline.names import star
from isocline.symbolic.derive import Derivation
from isocline.symbolic.family import Family
from isocline.symbolic.lyapunov import Lyapunov


def _core(writer: Writer) -> Iterator[Function]:
    model = writer.derivation.model
    y = {"y": model.states}
    yield writer.function(
        "rhs",
        "t, y, p",
        "dy/dt. The states are the rows of y, and any parameter may be an array.",
        model.rhs,
        y,
    )
    slopes = writer.derivation.jacobian
    yield writer.function(
        "jacobian", "t, y, p", "The entry [i, j] is the derivative of rate i by state j.", slopes, y
    )
    if model.outputs:
        yield writer.function(
            "outputs", "t, y, p", "The quantities in OUTPUTS.", list(model.outputs.values()), y
        )


def _lyapunov(
    writer: Writer, found: Lyapunov, suffix: str, vectors: Mapping[str, tuple[sp.Symbol, ...]]
) -> Iterator[Function]:
    arguments = ", ".join(
        [*reversed(list(vectors)), "p", *(f"{writer.names[w]}=1.0" for w in found.weights)]
    )
    about = " about the equilibrium `star`" if "star" in vectors else ""
    name = f"lyapunov_{identifier(found.name)}{suffix}"
    yield writer.function(
        name,
        arguments,
        f"The function{about}, and its derivative along the flow.",
        [found.function, found.derivative],
        vectors,
        found.weights,
    )


def _family(writer: Writer, family: Family) -> Iterator[Function]:
    states = writer.derivation.model.states
    suffix = "_on_" + ("_".join(map(identifier, family.present)) or "none")
    stars = {"star": tuple(map(star, states))}
    for found in family.lyapunov:
        yield from _lyapunov(writer, found, suffix, {**stars, "y": states})
    for kind in ("fold", "branch", "hopf"):
        levels = {
            total: law.xreplace(family.point) for total, law in writer.derivation.conserved.items()
        }
        if conditions := [
            t.condition.xreplace(levels) for t in family.thresholds if t.kind == kind
        ]:
            summary = f"At the equilibrium `star`, a {kind} point needs one of these to be zero."
            yield writer.function(f"{kind}{suffix}", "star, p", summary, conditions, stars)


def _epidemic(writer: Writer) -> Iterator[Function]:
    found = writer.derivation.reproduction
    if (
        found
        and found.expression is not None
        and found.expression.free_symbols <= set(writer.fields)
    ):
        yield writer.function("r0", "p", "The basic reproduction number.", found.expression)


def _control(writer: Writer) -> Iterator[Function]:
    if (found := writer.derivation.control) is None:
        return
    problem = found.problem
    vectors = {"adjoint": found.adjoints, "control": problem.controls, "y": problem.states}
    arguments = "t, y, adjoint, control, p"
    yield writer.function(
        "hamiltonian",
        arguments,
        "In current values; y holds CONTROLLED, and control holds CONTROLS.",
        found.hamiltonian,
        vectors,
    )
    yield writer.function(
        "adjoint_rhs",
        arguments,
        "The rates of the current-value adjoints.",
        found.adjoint_rates,
        vectors,
    )
    yield writer.function(
        "switching",
        arguments,
        "The derivative of the Hamiltonian by each control.",
        [law.switching for law in found.laws],
        vectors,
    )
    for law in found.laws:
        if law.unconstrained is not None and is_defined(law.unconstrained):
            stem = "singular" if law.kind == "linear" else "unclipped"
            name = f"{stem}_{identifier(law.control.name)}"
            yield writer.function(
                name,
                arguments,
                "The control's value strictly inside its bounds.",
                law.unconstrained,
                vectors,
            )


def _distinct(functions: list[Function]) -> list[Function]:
    found: list[Function] = []
    for function in functions:
        while any(f.name == function.name for f in found):
            function = replace(function, name=function.name + "_")
        found.append(function)
    return found


def _numbers(writer: Writer, values: Mapping[sp.Symbol, sp.Expr]) -> list[str]:
    return [f"{field}={float(values[p])!r}" for p, field in writer.fields.items() if p in values]


def module_source(derivation: Derivation) -> str:
    model, families = derivation.model, derivation.families
    weights = [w for family in families for found in family.lyapunov for w in found.weights]
    writer = Writer(
        derivation, (*weights, *(derivation.control.adjoints if derivation.control else ()))
    )
    searches, reason = Searches(writer), obstacle(writer)
    branches = derivation._branches.branches if derivation._branches else ()
    private = (
        []
        if reason
        else [
            *(searches.search(k, branch) for k, branch in enumerate(branches)),
            *searches.checks(),
        ]
    )
    for branch in branches if reason else ():
        links = branch.chain.links if branch.chain else ()
        for link, after in zip(links, [*links[1:], None]):
            searches.polynomial(branch, link, after)
    more = [
        f
        for found in derivation.lyapunov
        for f in _lyapunov(writer, found, "", {"y": model.states})
    ]
    more += [
        *(f for family in families for f in _family(writer, family)),
        *_epidemic(writer),
        *_control(writer),
    ]
    starts = [model.initial.get(x, x).xreplace(model.values) for x in model.states]
    totals = Printer({x: f"initial[{k}]" for k, x in enumerate(model.states)}, "decimal")
    names = {"STATES": model.states, **({"OUTPUTS": tuple(model.outputs)} if model.outputs else {})}
    if derivation.control:
        names |= {
            "CONTROLLED": derivation.control.problem.states,
            "CONTROLS": derivation.control.problem.controls,
        }
    constants = {
        name: [
            ascii(s.name).replace("'", '"') if identifier(s.name) == s.name else ascii(s.name)
            for s in symbols
        ]
        for name, symbols in names.items()
    }
    if all(sp.sympify(start).is_number for start in starts):
        constants["INITIAL"] = [repr(float(start)) for start in starts]
    return (
        templates()
        .get_template("module.py.j2")
        .render(
            name=identifier(model.name),
            description=comment(model.description),
            constants=[
                line
                for name, items in constants.items()
                for line in listed(
                    [items[0] + ","] if len(items) == 1 and len(items[0]) < 70 else items,
                    0,
                    f"{name} = ",
                    "",
                    "()",
                )
            ],
            has_initial="INITIAL" in constants,
            fields=[
                (field, repr(float(model.values[p])) if p in model.values else None)
                for p, field in sorted(
                    writer.fields.items(), key=lambda item: item[0] in model.values
                )
            ],
            scenarios=[
                line
                for name, values in model.scenarios.items()
                for line in listed(_numbers(writer, values), 4, f"{name!a}: Parameters", ",", "()")
            ]
            if set(model.values) >= set(writer.fields)
            else [],
            core=list(_core(writer)),
            functions=_distinct([*searches.polynomials, *more]),
            private=private,
            reason=reason,
            branches=len(branches),
            totals=[totals.doprint(law) for law in derivation.conserved.values()],
            is_guarded=bool(derivation._branches and derivation._branches.is_guarded),
            needs_resultant=searches.needs_resultant,
            needs_apply=any(
                "_apply(" in line for f in (*private, *searches.polynomials) for line in f.body
            ),
        )
    )
