"""Isocline, as a user meets it: files go in, and JSON comes out."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout

from isocline.cli import main

from .attacks import Answer
from .formulas import parse, show


class Failure(Exception):
    """A command refused a file that it should have taken."""


def _lines(table):
    return [f"{key} = {json.dumps(item)}" for key, item in table.items()]


def toml(system, claims):
    top = {"real": system.real, "assume": system.assume, "infected": system.infected}
    if system.total and system.is_total_declared:
        top["totals"] = [system.total]
    lines = _lines({key: list(map(str, items)) for key, items in top.items() if items})
    lines += ["[equations]", *_lines({x: show(rate) for x, rate in system.rates.items()})]
    if system.total and not system.is_total_declared:
        share = str(system.total.right / len(system.states))
        lines += ["[parameters]", *_lines(dict.fromkeys(system.parameters, 2))]
        lines += ["[initial]", *_lines(dict.fromkeys(system.states, share))]
    for k, claim in enumerate(claims):
        lines += ["[[claim]]", *_lines({"label": str(k)} | claim.table)]
    return "\n".join([*lines, ""])


def _command(*words, statuses):
    out, errors = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(errors):
        status = main([*map(str, words), "--json"])
    if status not in statuses and not (status == 2 and 1 in statuses and out.getvalue()):
        raise Failure(f"{words[0]} ended with {status}: {errors.getvalue()}{out.getvalue()[:500]}")
    return json.loads(out.getvalue())


def _answer(finding, results):
    verdict, example = finding["verdict"], None
    if verdict in ("correct", "wrong") and finding["standing"] == "verified" and not results:
        raise Failure(f"claim {finding['label']} is verified, but has no certificate")
    for certificate in (result["certificate"] for result in results if verdict == "wrong"):
        if certificate["kind"] == "Vacuity":
            verdict = "vacuous"
        elif certificate["kind"] == "Refutation":
            example = {}
            for name, text in certificate["counterexample"].get("values", {}).items():
                example[parse(name)] = parse(text).xreplace(example)
    return Answer(verdict, example, finding.get("one_branch", False), finding["summary"])


def answers(system, claims, folder, budget):
    """One for each claim. The certificates must pass `isocline verify`."""
    source, proofs = folder / "claims.toml", folder / "certificates.json"
    source.write_text(toml(system, claims))
    report = _command(
        "check", source, "--budget", budget, "--certificates", proofs, statuses=(0, 1)
    )
    results = json.loads(proofs.read_text())["results"]
    if results:
        _command("verify", proofs, statuses=(0,))
    return [
        _answer(finding, [result for result in results if result["label"] == finding["label"]])
        for finding in report["claims"]
    ]
