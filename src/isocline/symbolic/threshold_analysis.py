"""A Reproduction -> what a paper derives from R0: the endemic equilibrium, and the bifurcation."""

from dataclasses import dataclass
from functools import partial

import sympy as sp

from isocline.display import Displayed, Fact
from isocline.model import Model
from isocline.symbolic.centre_manifold import AtThreshold, at_threshold
from isocline.symbolic.endemic import Endemic, endemic
from isocline.symbolic.omissions import NoSimpleBifurcation, Stage, attempt
from isocline.symbolic.reproduction import Reproduction


@dataclass(frozen=True)
class ThresholdAnalysis(Displayed):
    reproduction: Reproduction
    endemic: Endemic | None
    bifurcation: AtThreshold | None
    omissions: tuple[Fact, ...]

    @property
    def model(self) -> Model:
        return self.reproduction.model


def threshold_analysis(
    reproduction: Reproduction, parameter: sp.Symbol | None
) -> ThresholdAnalysis:
    omissions: list[Fact] = []
    form = attempt(Stage.ENDEMIC, partial(endemic, reproduction), omissions)
    bifurcation = None
    if parameter is not None:
        reasons: list[Fact] = []
        compute = partial(at_threshold, reproduction.model, reproduction, parameter)
        bifurcation = attempt(Stage.BIFURCATION, compute, reasons)
        if bifurcation is None and not reasons:
            reasons.append(NoSimpleBifurcation(parameter))
        omissions += reasons
    return ThresholdAnalysis(reproduction, form, bifurcation, tuple(omissions))
