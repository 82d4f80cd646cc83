"""A Reproduction -> what a paper derives from R0: the endemic equilibrium."""

from dataclasses import dataclass
from functools import partial

from isocline.display import Displayed, Fact
from isocline.model import Model
from isocline.symbolic.endemic import Endemic, endemic
from isocline.symbolic.omissions import Stage, attempt
from isocline.symbolic.reproduction import Reproduction


@dataclass(frozen=True)
class ThresholdAnalysis(Displayed):
    reproduction: Reproduction
    endemic: Endemic | None
    omissions: tuple[Fact, ...]

    @property
    def model(self) -> Model:
        return self.reproduction.model


def threshold_analysis(reproduction: Reproduction) -> ThresholdAnalysis:
    omissions: list[Fact] = []
    form = attempt(Stage.ENDEMIC, partial(endemic, reproduction), omissions)
    return ThresholdAnalysis(reproduction, form, tuple(omissions))
