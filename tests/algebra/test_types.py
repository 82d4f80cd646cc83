"""mypy sees FLINT's types through the algebra, generic code included."""

import re

import pytest
from conftest import ROOT

PROGRAM = """
from flint import arb, fmpq

from isocline.algebra.inertia import inertia
from isocline.algebra.matrices import characteristic, echelon
from isocline.algebra.polynomials import Poly, coefficients, evaluate
from isocline.algebra.ring import Ratio
from isocline.algebra.roots import Algebraic


def use(p: Poly, r: Ratio, a: Algebraic) -> None:
    characteristic([[p]], p)[0].degrees()
    echelon([[r]])[0][0].num.degrees()
    inertia([a], Algebraic.sign)
    arb(0) + evaluate(p, [arb(1)])
    coefficients(p, 0)[0].degree()  # wrong
    characteristic([[p]], p)[0].num  # wrong
    characteristic([[p]], r)[0].num  # wrong
    echelon([[r]])[0][0].degrees()  # wrong
    inertia([p], Algebraic.sign)  # wrong
    evaluate(p, [fmpq(1)]).degrees()  # wrong
    evaluate(p, [0.5])  # wrong
    a + p  # wrong
    r * 0.5  # wrong
"""


@pytest.mark.slow
def test_each_planted_misuse_is_caught(monkeypatch, write):
    api = pytest.importorskip("mypy.api")
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("MYPYPATH", "src")
    report, _, _ = api.run(["--follow-imports=silent", str(write("misuse.py", PROGRAM))])
    caught = set(map(int, re.findall(r"misuse\.py:(\d+): error", report)))
    planted = {k for k, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}
    assert caught == planted, report
