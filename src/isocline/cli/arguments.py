"""The commands and their options."""

import argparse
import math
import textwrap
from typing import Any

from isocline import __version__

_ABOUT = """\
Derive, check and simulate the mathematics of papers on ODE models.

MODEL is a .toml, .py, .ode or SBML file, or a name from `isocline models`."""
_EXAMPLES = """\
isocline new fishery.toml        write a starter file
isocline check fishery.toml      find the wrong formula in it
isocline report fishery.toml --out fishery.html"""


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number")


def _examples(lines: str) -> dict[str, Any]:
    return {
        "epilog": "examples:\n" + textwrap.indent(lines, "  "),
        "formatter_class": argparse.RawDescriptionHelpFormatter,
    }


def _command(
    commands: Any,
    name: str,
    summary: str,
    examples: str,
    source: str | None = "MODEL",
    has_budget: bool = True,
) -> argparse.ArgumentParser:
    command: argparse.ArgumentParser = commands.add_parser(
        name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", **_examples(examples)
    )
    if source:
        command.add_argument("model", metavar=source, nargs="+" if name == "derive" else None)
        numbers = command.add_argument_group("values")
        numbers.add_argument(
            "--set", action="append", default=[], metavar="a=1", help="change a parameter; repeats"
        )
        numbers.add_argument(
            "--initial", action="append", default=[], metavar="x=2", help="change a start; repeats"
        )
        numbers.add_argument(
            "--scenario", metavar="NAME", help="use one of the model's named sets of values"
        )
    if source and has_budget:
        command.add_argument(
            "--budget",
            type=_positive,
            metavar="SECONDS",
            help="the time that a heavy step may take",
        )
    command.add_argument("--json", action="store_true", help="print one JSON object")
    return command


def _analysis(commands: Any) -> None:
    command = _command(
        commands,
        "derive",
        "write a model's kernels and its LaTeX",
        "isocline derive model.toml --out generated",
    )
    command.add_argument("--out", default="generated", metavar="DIR", help="default: generated")

    command = _command(
        commands,
        "equilibria",
        "list every equilibrium, with its stability",
        "isocline equilibria rhiati2025 --scenario setB\nisocline equilibria model.toml "
        "--set K=6 --digits 50",
    )
    command.add_argument("--digits", type=int, metavar="N", help="print N significant digits")
    command.add_argument(
        "--box",
        action="append",
        default=[],
        metavar="x=0:10",
        help="where to search, in a model that is not rational; repeats",
    )

    command = _command(
        commands,
        "simulate",
        "integrate from the start",
        "isocline simulate lotka_volterra --until 30 --out run.csv --plot run.png\nisocline "
        "simulate kadhim2026 --until 300 --phase x,y,z --plot portrait.png",
    )
    command.add_argument("--until", type=_positive, required=True, metavar="T")
    command.add_argument(
        "--points", type=int, default=501, metavar="N", help="output times; default: 501"
    )
    command.add_argument("--rtol", type=_positive, default=1e-9, metavar="R", help="default: 1e-9")
    command.add_argument("--atol", type=float, default=1e-12, metavar="A", help="default: 1e-12")
    command.add_argument(
        "--max-step",
        type=_positive,
        metavar="H",
        help="default: none; T/1000 if the model is forced",
    )
    command.add_argument("--out", metavar="F.csv")
    command.add_argument("--plot", metavar="F.png", help="or .pdf or .svg")
    command.add_argument(
        "--phase", metavar="x,y[,z]", help="plot a phase portrait, not a time series"
    )

    command = _command(
        commands,
        "r0",
        "find the basic reproduction number",
        "isocline r0 seir.toml --infected E,I\nisocline r0 seir.toml --infected E,I --new "
        "'E=beta*S*I'",
    )
    command.add_argument("--infected", metavar="E,I", help="default: those that the model declares")
    command.add_argument(
        "--new",
        action="append",
        default=[],
        metavar="STATE=TERMS",
        help="the new infections of a state; repeats",
    )

    command = _command(
        commands,
        "bifurcations",
        "find every fold, branch and Hopf point in a range",
        "isocline bifurcations kadhim2026 --vary beta=0.05:0.4 --plot diagram.png\nisocline "
        "bifurcations model.toml --vary K=1:10 --vary d=0.1:0.4 --plot curves.png",
    )
    command.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="p=LOW:HIGH",
        help="once, or twice for curves",
    )
    command.add_argument("--plot", metavar="F.png")

    command = _command(
        commands,
        "sweep",
        "map the regimes over parameters, or the basins over starts",
        "isocline sweep rhiati2025 --vary a=1:10:200 --vary c1=0.2:8:200 --out map.csv "
        "--plot map.png\nisocline sweep kadhim2026 --vary x=1:60:80 --vary z=0.1:8:80 "
        "--until 2000 --plot basins.png",
        has_budget=False,
    )
    command.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="NAME=LOW:HIGH:COUNT[:log]",
        help="a parameter or a start; or NAME=1,2,5; repeats",
    )
    command.add_argument("--samples", type=int, metavar="N", help="N random points, not a grid")
    command.add_argument("--seed", type=int, default=0)
    command.add_argument(
        "--until",
        type=_positive,
        metavar="T",
        help="run each point for this long, and see where it ends",
    )
    command.add_argument(
        "--out", metavar="F.csv", help="stream the rows here; the same command resumes"
    )
    command.add_argument("--plot", metavar="F.png")
    command.add_argument("--workers", type=int, metavar="N", help="default: every core")
    command.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _judgement(commands: Any) -> None:
    command = _command(
        commands,
        "check",
        "judge the formulas that a paper prints",
        "isocline check rhiati2025 --only '(4)'\nisocline check claims.toml --out review.tex",
        "FILE",
    )
    command.add_argument(
        "--only",
        action="append",
        default=[],
        metavar="LABEL",
        help="the claims whose labels hold this text; repeats",
    )
    command.add_argument(
        "--out", metavar="F.tex", help="also write the verdicts as .tex, .pdf or .html"
    )
    command.add_argument(
        "--certificates",
        metavar="F.json",
        help="also write the certificates, for `isocline verify`",
    )

    command = _command(
        commands,
        "prove",
        "prove a theorem, or refute it",
        "isocline prove hasibuan2023 globally-stable --for-all\nisocline prove "
        "lemnaouar2019 globally-stable --present x,y --scenario fig2",
    )
    command.add_argument(
        "statement",
        choices=[
            "positive",
            "bounded",
            "permanent",
            "no-cycles",
            "globally-stable",
            "stable",
            "unstable",
        ],
    )
    command.add_argument(
        "--present",
        metavar="x,y",
        help="the equilibrium, by its states that are not zero; '' for the origin",
    )
    command.add_argument(
        "--for-all", action="store_true", help="for all parameters, not only the model's values"
    )
    command.add_argument(
        "--given",
        action="append",
        default=[],
        metavar="'a > b'",
        help="a hypothesis, with --for-all; repeats",
    )
    command.add_argument(
        "--out", metavar="F.tex", help="also write the proof as .tex, .pdf or .html"
    )
    command.add_argument(
        "--certificates",
        metavar="F.json",
        help="also write the certificates, for `isocline verify`",
    )
    command.add_argument(
        "--region",
        action="append",
        default=[],
        metavar="'S + I <= N'",
        help="the starts that it speaks of; repeats",
    )

    command = _command(
        commands,
        "verify",
        "check a file of certificates, without any search",
        "isocline check paper.toml --certificates paper.json\nisocline verify paper.json",
        None,
    )
    command.add_argument("file", metavar="F.json")

    command = _command(
        commands,
        "optimize",
        "solve the model's control problem",
        "isocline optimize toaha2022 steady --constraint 'z >= 200'\nisocline optimize "
        "schaefer horizon --until 20 --plot harvest.png",
    )
    command.add_argument("mode", choices=["steady", "discounted", "horizon", "yield"])
    command.add_argument("--until", type=_positive, metavar="T", help="the length of the horizon")
    command.add_argument(
        "--bound",
        action="append",
        default=[],
        metavar="E=0:inf",
        help="change a control's bounds; repeats",
    )
    command.add_argument(
        "--constraint",
        action="append",
        default=[],
        metavar="'x >= 1'",
        help="add a constraint; repeats",
    )
    command.add_argument(
        "--out", metavar="F.csv", help="the horizon's controls, states and shadow prices"
    )
    command.add_argument("--plot", metavar="F.png")

    command = _command(
        commands,
        "report",
        "write the whole analysis",
        "isocline report hasibuan2023 --out report.html\nisocline report model.toml --vary "
        "K=1:10 --out report.pdf",
    )
    command.add_argument("--out", metavar="F.html", help="or .tex or .pdf; default: <name>.html")
    command.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="p=LOW:HIGH",
        help="the range of a bifurcation diagram; repeats",
    )
    command.add_argument(
        "--until", type=_positive, metavar="T", help="the length of the runs, and of the horizon"
    )


def parser() -> argparse.ArgumentParser:
    found = argparse.ArgumentParser("isocline", description=_ABOUT, **_examples(_EXAMPLES))
    found.add_argument("--version", action="version", version=f"isocline {__version__}")
    commands = found.add_subparsers(dest="command", metavar="COMMAND", required=True)
    _command(
        commands, "new", "write a commented starter file", "isocline new fishery.toml", None
    ).add_argument("file", nargs="?", default="model.toml")
    _command(commands, "models", "list the bundled models", "isocline models", None)
    _judgement(commands)
    _analysis(commands)
    return found
