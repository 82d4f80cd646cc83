"""A Derivation -> the functions of its module that are formulas, in the order of a paper."""

from collections.abc import Iterator

from isocline.codegen.functions import Function, Vectors, Writer
from isocline.codegen.printer import identifier
from isocline.model.expressions import is_defined
from isocline.names import star
from isocline.symbolic.family import Family
from isocline.symbolic.lyapunov import Lyapunov


def derived(writer: Writer) -> Iterator[Function]:
    derivation = writer.derivation
    for lyapunov in derivation.lyapunov:
        yield _lyapunov(writer, lyapunov, "", {"y": derivation.model.states})
    for family in derivation.families:
        yield from _family(writer, family)
    r0 = derivation.reproduction
    if r0 and r0.expression is not None and r0.expression.free_symbols <= set(writer.fields):
        yield writer.function("r0", "p", "The basic reproduction number.", r0.expression)
    yield from _control(writer)


def _lyapunov(writer: Writer, lyapunov: Lyapunov, suffix: str, vectors: Vectors) -> Function:
    if "star" in vectors:
        arguments = ["y", "star", "p"]
        summary = "The function about the equilibrium `star`, and its derivative along the flow."
    else:
        arguments = ["y", "p"]
        summary = "The function, and its derivative along the flow."
    arguments += [f"{writer.names[w]}=1.0" for w in lyapunov.weights]
    name = f"lyapunov_{identifier(lyapunov.name)}{suffix}"
    result = [lyapunov.function, lyapunov.derivative]
    return writer.function(name, ", ".join(arguments), summary, result, vectors, lyapunov.weights)


def _family(writer: Writer, family: Family) -> Iterator[Function]:
    states, conserved = writer.derivation.model.states, writer.derivation.conserved
    suffix = "_on_" + ("_".join(map(identifier, family.present)) or "none")
    stars = {"star": tuple(map(star, states))}
    for lyapunov in family.lyapunov:
        yield _lyapunov(writer, lyapunov, suffix, {**stars, "y": states})
    levels = {total: law.xreplace(family.point) for total, law in conserved.items()}
    for kind in ("fold", "branch", "hopf"):
        conditions = [t.condition.xreplace(levels) for t in family.thresholds if t.kind == kind]
        if conditions:
            summary = f"At the equilibrium `star`, a {kind} point needs one of these to be zero."
            yield writer.function(f"{kind}{suffix}", "star, p", summary, conditions, stars)


def _control(writer: Writer) -> Iterator[Function]:
    conditions = writer.derivation.control
    if conditions is None:
        return
    problem, laws = conditions.problem, conditions.laws
    formulas = [
        (
            "hamiltonian",
            "In current values; y holds CONTROLLED, and control holds CONTROLS.",
            conditions.hamiltonian,
        ),
        ("adjoint_rhs", "The rates of the current-value adjoints.", conditions.adjoint_rates),
        (
            "switching",
            "The derivative of the Hamiltonian by each control.",
            [law.switching for law in laws],
        ),
    ]
    for law in laws:
        if law.unconstrained is not None and is_defined(law.unconstrained):
            stem = "singular" if law.kind == "linear" else "unclipped"
            summary = "The control's value strictly inside its bounds."
            formulas.append((f"{stem}_{identifier(law.control.name)}", summary, law.unconstrained))
    vectors = {"adjoint": conditions.adjoints, "control": problem.controls, "y": problem.states}
    for name, summary, result in formulas:
        yield writer.function(name, "t, y, adjoint, control, p", summary, result, vectors)
