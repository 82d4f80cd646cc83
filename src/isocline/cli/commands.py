"""Each command: read its options, call the library, print the result."""

import textwrap
from argparse import Namespace
from collections.abc import Mapping, Sequence
from importlib.resources import files as resources
from pathlib import Path
from typing import Any

import numpy as np

import isocline
from isocline import files
from isocline.cli import progress
from isocline.cli.data import dumps, fields
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import R0
from isocline.model.expressions import exact
from isocline.read.load import bundled, load
from isocline.writeup.destinations import DOCUMENTS, PICTURES, suffix_of


def _pairs(entries: Sequence[str], option: str, example: str) -> dict[str, str]:
    for entry in entries:
        if not all(entry.partition("=")):
            raise InputError(
                f"{option} {entry} is not a name and a value", f"Write {option} {example}."
            )
    return {
        name.strip(): value.strip()
        for name, _, value in (entry.partition("=") for entry in entries)
    }


def _ranges(entries: Sequence[str], option: str) -> dict[str, tuple[Any, Any]]:
    found = {}
    for name, text in _pairs(entries, option, "K=1:10").items():
        ends = [
            float(end) if end.lstrip("+-") == "inf" and option == "--bound" else exact(end)
            for end in text.split(":")
        ]
        if len(ends) != 2 or not ends[0] <= ends[1]:
            raise InputError(
                f"{option} {name}={text} is not a range from low to high",
                f"Write {option} {name}=1:10.",
            )
        found[name] = (ends[0], ends[1])
    return found


def _numbers(arguments: Namespace) -> dict[str, Any]:
    return {
        "values": _pairs(arguments.set, "--set", "a=1"),
        "initial": _pairs(arguments.initial, "--initial", "x=2"),
        "scenario": arguments.scenario,
    }


def _model(arguments: Namespace, source: str | None = None) -> Model:
    if getattr(arguments, "plot", None):
        suffix_of(arguments.plot, PICTURES)
    return load(source or arguments.model).at(**_numbers(arguments))


def _inequalities(model: Model, texts: Sequence[str], are_hypotheses: bool = False) -> list[Any]:
    from isocline.read.formula.parser import read_inequalities
    from isocline.read.formula.scope import Scope

    scope = Scope(model.parameters, model.states)
    if are_hypotheses and scope.lookup(R0.name) is None:
        scope = scope.adding([R0])
    return [r for text in texts for r in read_inequalities(text, scope, equalities=are_hypotheses)]


def _show(arguments: Namespace, result: Any, data: Mapping[str, Any]) -> None:
    progress.clear()
    print(dumps(data) if arguments.json else result)


def _plot(arguments: Namespace, result: Any, **options: Any) -> None:
    if arguments.plot:
        isocline.plot(result, arguments.plot, **options)


def _write_csv(path: str, columns: Sequence[tuple[str, np.ndarray]]) -> None:
    rows = np.column_stack([values for _, values in columns]).tolist()
    files.write(
        path,
        files.csv_line([name for name, _ in columns])
        + "".join(",".join(map(repr, row)) + "\n" for row in rows),
    )


def run_new(arguments: Namespace) -> None:
    path = Path(arguments.file if Path(arguments.file).suffix else f"{arguments.file}.toml")
    suffix_of(path, [".toml"])
    if path.exists():
        raise InputError("the file exists", "Choose another name.", path)
    files.write(path, resources("isocline.cli").joinpath("starter.toml").read_text("utf-8"))
    _show(arguments, f"Wrote {path}. Next: isocline check {path}", {"file": str(path)})


def run_models(arguments: Namespace) -> None:
    models = [load(name) for name in bundled()]
    lines = [
        textwrap.fill(
            f"{m.name:16}{m.description}"
            + f" Scenarios: {', '.join(m.scenarios)}." * bool(m.scenarios),
            100,
            subsequent_indent=" " * 16,
        )
        for m in models
    ]
    _show(
        arguments,
        "\n".join(lines),
        {
            "models": [
                {**fields(m, "name", "description", "states"), "scenarios": list(m.scenarios)}
                for m in models
            ]
        },
    )


def run_derive(arguments: Namespace) -> None:
    from isocline.writeup.generating import generated_paths

    models = [_model(arguments, source) for source in arguments.model]
    paths = [path for model in models for path in generated_paths(model, arguments.out)]
    if len(set(paths)) < len(paths):
        raise InputError(
            "two of the models have the same name",
            "Rename one, or derive them into different folders.",
        )
    notes = [
        f"{model.name}: {note}"
        for model in models
        for note in isocline.generate(model, arguments.out, budget=arguments.budget).notes
    ]
    _show(
        arguments,
        "\n".join([*(f"Wrote {path}" for path in paths), *notes]),
        {"files": list(map(str, paths)), "notes": notes},
    )


def run_equilibria(arguments: Namespace) -> None:
    box = {
        x: (float(low), float(high)) for x, (low, high) in _ranges(arguments.box, "--box").items()
    }
    found = isocline.equilibria(
        _model(arguments), digits=arguments.digits, box=box, budget=arguments.budget
    )
    laws = [{"conserved": law.lhs, "total": law.rhs} for law in found.laws]
    _show(
        arguments,
        found,
        {**fields(found, "complete", "continua", "equilibria", "box", "notes"), "laws": laws},
    )


def run_simulate(arguments: Namespace) -> None:
    if arguments.phase and not arguments.plot:
        raise InputError("--phase needs a file to draw in", "Add --plot portrait.png.")
    run = isocline.simulate(
        _model(arguments),
        arguments.until,
        **fields(arguments, "points", "rtol", "atol", "max_step", "budget"),
    )
    if arguments.out:
        _write_csv(
            arguments.out,
            [("t", run.t), *zip(map(str, run.model.states), run.y), *run.outputs.items()],
        )
    _plot(
        arguments,
        run,
        phase=arguments.phase and [name.strip() for name in arguments.phase.split(",")],
    )
    _show(
        arguments,
        run,
        {
            **fields(run, "final", "status", "method"),
            "t": run.t[-1],
            "outputs": {name: y[-1] for name, y in run.outputs.items()},
        },
    )


def run_r0(arguments: Namespace) -> None:
    from isocline.read.formula.parser import read_formula
    from isocline.read.formula.scope import Scope

    model = _model(arguments)
    gains = {
        x: read_formula(text, Scope(model.parameters, model.states))
        for x, text in _pairs(arguments.new, "--new", "'E=beta*S*I'").items()
    }
    found = isocline.r0(model, arguments.infected, new_infections=gains, budget=arguments.budget)
    matrices = {
        name: [[str(e) for e in row] for row in getattr(found, name).tolist()]
        for name in ("F", "V")
    }
    indices = {
        p: {"expression": None if e is None else str(e), "value": value}
        for p, (e, value) in (found.sensitivities or {}).items()
    }
    expression = None if found.expression is None else str(found.expression)
    _show(
        arguments,
        found,
        {
            "expression": expression,
            "value": found.value,
            "disease_free": found.disease_free.point,
            **matrices,
            "sensitivities": indices,
        },
    )


def run_bifurcations(arguments: Namespace) -> None:
    found = isocline.bifurcations(
        _model(arguments), _ranges(arguments.vary, "--vary"), budget=arguments.budget
    )
    _plot(arguments, found)
    data = fields(found, "complete", "points", "notes")
    if hasattr(found, "curves"):
        data["curves"] = found.curves
    else:
        data["ranges"] = [
            {
                **fields(s, "low", "high"),
                "equilibria": len(s.equilibria),
                "stable": [e.present for e in s.equilibria if e.stability == "stable"],
            }
            for s in found.ranges
        ]
    _show(arguments, found, data)


def run_sweep(arguments: Namespace) -> None:
    vary = {
        name: tuple(text.split(":")) if ":" in text else text.split(",")
        for name, text in _pairs(arguments.vary, "--vary", "K=1:10:100").items()
    }
    if arguments.plot and len(vary) > 2:
        raise InputError(
            "a map has one or two axes", "Vary at most two names, or leave out --plot."
        )
    found = isocline.sweep(
        _model(arguments),
        vary,
        **fields(arguments, "until", "samples", "seed", "out", "workers", "scheduler"),
    )
    _plot(arguments, found)
    _show(arguments, found, {**fields(found, "points", "regimes", "exact"), "file": arguments.out})


def run_check(arguments: Namespace) -> int:
    from isocline.writeup.formats.text import Plain, plain

    if arguments.out:
        suffix_of(arguments.out, DOCUMENTS)
    review = isocline.check(
        arguments.model,
        **_numbers(arguments),
        **fields(arguments, "only", "budget", "certificates"),
    )
    if arguments.out:
        isocline.report(review, arguments.out)
    printer = Plain(review.model.states)
    claims = [
        {
            **fields(c, "label", "verdict", "kind", "line", "note"),
            "summary": plain(c.finding.summary).strip(),
            **({"standing": c.finding.standing} if c.finding.standing else {}),
            **c.finding.data,
        }
        | {
            side: [plain((printer.row(row),)) for row in getattr(c.finding, side)]
            for side in ("given", "read", "right")
        }
        for c in review
    ]
    _show(arguments, review, {"claims": claims})
    return int(not review.passed)


def run_prove(arguments: Namespace) -> None:
    model = _model(arguments)
    if arguments.out:
        suffix_of(arguments.out, DOCUMENTS)
    found = isocline.prove(
        model,
        arguments.statement,
        given=_inequalities(model, arguments.given, are_hypotheses=True),
        region=_inequalities(model, arguments.region, are_hypotheses=True),
        **fields(arguments, "present", "for_all", "budget", "certificates"),
    )
    if arguments.out:
        isocline.report(found, arguments.out)
    witness = {**found.witness, "command": found.command} if found.verdict == "refuted" else None
    data = {
        **fields(found, "verdict", "standing", "statement", "present", "conditions"),
        "vacuous": found.is_vacuous,
        "certificate": found.certificate or None,
        "witness": witness,
    }
    _show(arguments, found, {**data, "text": str(found)})


def run_optimize(arguments: Namespace) -> None:
    model = _model(arguments)
    if (arguments.out or arguments.plot) and arguments.mode != "horizon":
        raise InputError("--out and --plot are for a horizon", "Use --json for a steady state.")
    options: dict[str, Any] = {
        "bounds": _ranges(arguments.bound, "--bound"),
        "constraints": _inequalities(model, arguments.constraint),
    }
    found = isocline.optimize(
        model, arguments.mode, **options, **fields(arguments, "until", "budget")
    )
    data = fields(
        found,
        "objective",
        "controls",
        "point",
        "stability",
        "adjoints",
        "complete",
        "warnings",
        "standing",
        "is_global",
    )
    if found.t is not None:
        if arguments.out:
            _write_csv(
                arguments.out,
                [
                    ("t", found.t),
                    *found.controls.items(),
                    *found.states.items(),
                    *((f"price_{x}", y) for x, y in found.adjoints.items()),
                ],
            )
        _plot(arguments, found)
        data |= {
            **fields(found, "t", "states", "residual"),
            "final": found.point,
            "arcs": {u: [arc._asdict() for arc in arcs] for u, arcs in found.arcs.items()},
        }
    _show(arguments, found, data)


def run_report(arguments: Namespace) -> None:
    path = arguments.out or f"{Path(arguments.model).stem}.html"
    isocline.report(
        arguments.model,
        path,
        **_numbers(arguments),
        vary=_ranges(arguments.vary, "--vary"),
        **fields(arguments, "until", "budget"),
    )
    _show(arguments, f"Wrote {path}", {"file": path})
