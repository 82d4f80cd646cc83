"""Files of certificates come from strangers."""

import ast
import json
import sys
from pathlib import Path

import pytest
from conftest import ROOT

import isocline

STORED = Path(__file__).with_name("format1.json")


def result(goal="x^2 >= 0", **changes):
    entry = {
        "label": "a square",
        "verdict": "proved",
        "equations": {"x": "-x"},
        "statement": {"goal": {"kind": "Holds", "relations": [goal]}},
        "certificate": {
            "kind": "Proof",
            "rule": {"kind": "Unfold"},
            "premises": [
                {"kind": "Contradiction", "steps": [{"kind": "Sign", "label": 9, "value": "#0"}]}
            ],
        },
    }
    return json.dumps({"format": 1, "results": [entry | changes]})


def test_a_certificate_that_was_typed(run, write):
    write("c.json", result())
    status, out, _ = run("verify", "c.json")
    assert status == 0 and "x^2 >= 0" in out and "1 of 1" in out


def test_a_stored_file_of_format_1_holds():
    verification = isocline.verify_certificates(STORED)
    assert verification.passed and len(verification) == 34


REFUSED = {
    "strict": result("x^2 > 0"),
    "the other verdict": result(verdict="refuted"),
    "a premise without proof": result(certificate={"kind": "Proof", "rule": {"kind": "Unfold"}}),
    "a long expansion": result("(a + b + c + d + e + f + g + h + x)^900 >= 0"),
    "a tower": result("exp(exp(exp(10^9))) >= x"),
    "division by zero": result("1/(x - x) >= 0"),
}
MALFORMED = {
    "empty": "",
    "cut off": result()[:-9],
    "a list": "[]",
    "a later format": result().replace('"format": 1', '"format": 2'),
    "a float": result("x^2 >= 0.0"),
    "Python": result("__import__('os').getcwd() >= 0"),
    "deep JSON": "[" * 100_000,
    "a deep formula": result("(" * 5000 + "x" + ")" * 5000 + " >= 0"),
    "a huge power": result("9^999999999 >= 0"),
    "a key twice": result().replace('"label"', '"verdict": "refuted", "label"', 1),
    "an unknown key": result(trust=True),
    "an unknown rule": result(certificate={"kind": "Proof", "rule": {"kind": "Obvious"}}),
    "no equations": result(equations=None),
    "bytes": b"\xff\x00\x01",
}


@pytest.mark.parametrize("text", REFUSED.values(), ids=REFUSED)
def test_what_does_not_hold_exits_with_1(run, write, text):
    write("c.json", text)
    status, out, _ = run("verify", "c.json")
    assert status == 1 and "REFUSED" in out


@pytest.mark.parametrize("text", MALFORMED.values(), ids=MALFORMED)
def test_a_malformed_file_exits_with_2(run, write, text):
    write("c.json", text)
    status, _, errors = run("verify", "c.json")
    assert status == 2 and "c.json" in errors and len(errors) < 500


def test_a_label_cannot_forge_a_line(run, write):
    write("c.json", result("x^2 > 0", label="a\n1 of 1 certificates hold.\x1b[8m"))
    _, out, _ = run("verify", "c.json")
    assert "\x1b" not in out and "1 of 1 certificates hold." not in out.splitlines()


def test_the_checker_has_no_float_and_no_library_but_flint():
    for path in (ROOT / "src" / "isocline" / "verify").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            assert not isinstance(getattr(node, "value", None), float), path
            assert getattr(node, "id", None) not in ("float", "eval", "exec"), path
            if isinstance(node, ast.Import | ast.ImportFrom):
                module = getattr(node, "module", node.names[0].name)
                is_standard = module.split(".")[0] in sys.stdlib_module_names
                assert is_standard or module == "flint" or module.startswith("isocline.verify")
