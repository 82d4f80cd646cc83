"""Bisection over the ends of runs. The ends are scripted, so that nothing is simulated."""

from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp
from conftest import model_of

from isocline.bifurcation.normal_forms import Bifurcation, Kind
from isocline.bifurcation.outcomes import Change, Outcomes
from isocline.simulation.fates import End

LOW, HIGH, THRESHOLD = sp.Integer(0), sp.Integer(1), 0.3


class Scripted(Outcomes):
    """Each run rests where the script says; it does not settle where that is None."""

    def __init__(self, script, real=()):
        super().__init__(model_of({"x": "p - x"}, real=real), sp.Symbol("p"))
        self.script = script

    def end(self, value):
        x = self.script(float(value))
        if x is None:
            return SimpleNamespace(kind=End.UNSETTLED, present=None)
        stable = SimpleNamespace(stability="stable")
        present = ("x",) if x else ()
        return SimpleNamespace(
            kind=End.REST, present=present, point=np.array([x]), equilibrium=stable
        )


@pytest.mark.parametrize(
    "script",
    [lambda p: max(0, p - THRESHOLD), lambda p: p + (5 if p > THRESHOLD else 1)],
    ids=["a state enters", "the end jumps"],
)
def test_a_change_is_narrowed(script):
    bracket = Scripted(script).between(LOW, HIGH)
    assert bracket.change is Change.YES
    assert bracket.low < THRESHOLD < bracket.high
    assert bracket.high - bracket.low == sp.Rational(1, 16)


def test_a_drift_along_one_branch_is_no_change():
    bracket = Scripted(lambda p: 1 + p).between(LOW, HIGH)
    assert (bracket.change, bracket.low, bracket.high) == (Change.NO, LOW, HIGH)


def test_runs_that_do_not_settle_tell_nothing():
    assert Scripted({0: 1, 1: 2}.get).between(LOW, HIGH).change is Change.UNKNOWN


@pytest.mark.parametrize(("place", "is_passed"), [(0.0, True), (3.0, False)])
def test_the_ends_pass_through_a_pitchfork(place, is_passed):
    outcomes = Scripted(lambda p: max(0, p - THRESHOLD) ** 0.5, real="x")
    bracket = outcomes.between(LOW, HIGH)
    assert bracket.change is Change.NO
    assert outcomes.passes(bracket, Bifurcation(Kind.BRANCH, THRESHOLD, {"x": place})) is is_passed
