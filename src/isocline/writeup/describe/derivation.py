"""A Derivation -> blocks, in the sections that a paper would have."""

from collections.abc import Iterator

import sympy as sp

from isocline.phrases import assignments, say
from isocline.symbolic.derive import Derivation
from isocline.symbolic.family import Stems
from isocline.symbolic.threshold_analysis import ThresholdAnalysis
from isocline.writeup.describe.endemic import endemic_blocks
from isocline.writeup.describe.families import bifurcation_section, families_blocks
from isocline.writeup.describe.lyapunov_derivatives import lyapunov_blocks
from isocline.writeup.describe.model import model_blocks, shorthand_blocks
from isocline.writeup.describe.named_matrix import matrix_blocks
from isocline.writeup.describe.omissions import omission_blocks
from isocline.writeup.describe.pontryagin import pontryagin_blocks
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.reproduction import reproduction_blocks
from isocline.writeup.document import Block, Heading


@blocks.register
def derivation_blocks(derivation: Derivation) -> Iterator[Block]:
    yield Heading(1, ("The model",))
    yield from model_blocks(derivation.model)
    yield from abbreviation_blocks(derivation)
    yield Heading(1, ("The Jacobian",))
    stem = Stems(derivation.model, list(derivation.abbreviations)).entry
    yield from matrix_blocks(sp.Symbol(stem), derivation.printed_jacobian, stem)
    for function in derivation.lyapunov:
        yield from lyapunov_blocks(function, sp.Symbol(function.name))
    if derivation.reproduction is not None:
        yield Heading(1, ("The basic reproduction number",))
        yield from reproduction_blocks(derivation.reproduction)
    if derivation.families or derivation.endemic or derivation.bifurcation:
        yield Heading(1, ("Equilibria",))
        yield from families_blocks(derivation)
    if derivation.control is not None:
        yield Heading(1, ("Optimal control",))
        yield from pontryagin_blocks(derivation.control)
    yield from omission_blocks(derivation.omissions)


@blocks.register
def _threshold_analysis(analysis: ThresholdAnalysis) -> Iterator[Block]:
    yield from reproduction_blocks(analysis.reproduction)
    if analysis.endemic is not None:
        yield Heading(1, ("The endemic equilibrium",))
        yield from endemic_blocks(analysis.endemic)
    if analysis.bifurcation is not None:
        yield from bifurcation_section(analysis.bifurcation, level=1)
    yield from omission_blocks(analysis.omissions)


def abbreviation_blocks(derivation: Derivation) -> Iterator[Block]:
    """The names that the later formulas use: of groups of parameters, and of totals."""
    yield from shorthand_blocks(derivation.model, derivation.abbreviations, derivation.conserved)
    if derivation.conserved:
        yield say(
            "It conserves {}. Stability is taken at fixed totals, in the remaining states.",
            assignments(derivation.conserved),
        )
