"""A setting -> Candidates, from programmes of growing size, the plainest function first."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from isocline.algebra.points import Point
from isocline.model.expressions import excess
from isocline.proofs.locus import Arithmetic
from isocline.proofs.methods.followers import Rates
from isocline.proofs.methods.lyapunov.atoms import Squares
from isocline.proofs.methods.lyapunov.ground import AtPoint, Ground, OnChart, Scalar
from isocline.proofs.methods.lyapunov.programme import Candidate, Stage, candidate
from isocline.proofs.methods.lyapunov.scaled import Scaled
from isocline.proofs.methods.lyapunov.summands import Mix
from isocline.proofs.samples import Sample
from isocline.proofs.setting import Setting
from isocline.proofs.spectra import Spectra

STAGES = (
    Stage(Mix.VOLTERRA, Squares.SINGLE),
    Stage(Mix.VOLTERRA, Squares.PAIRS),
    Stage(Mix.TOTAL, Squares.PAIRS),
    Stage(Mix.VOLTERRA, Squares.GRID),
    Stage(Mix.MIXED, Squares.PAIRS),
    Stage(Mix.QUADRATIC, Squares.PAIRS),
    Stage(Mix.MIXED, Squares.GRID),
)
_POOL = 60  # samples; enough to tell which of two conditions asks less
# The programmes of one stage. At numbers, one with the plain costs and one with others. For all
# parameters the choice of atoms depends on the sample too, so each is tried at three.
_COST_SEEDS = 2
_SAMPLES_FOR_EACH = 3


def pool_of(setting: Setting) -> list[Sample]:
    """Parameters at which the equilibrium is not unstable, if they lie on one rational chart."""
    charts = setting.locus.charts
    if setting.has_numbers or len(charts) != 1 or charts[0].residual:
        return []
    margin = Spectra(setting.statement, setting.names).weak_stability
    return list(islice(setting.domain.samples(margin), _POOL))


def covers(function: Candidate, sample: Sample) -> bool:
    """Whether its conditions hold there."""
    return all(sample.ball(excess(condition)) > 0 for condition in function.conditions)


def at_numbers(setting: Setting, rates: Rates) -> Iterator[Candidate]:
    """For a system with numbers for its parameters, and just one equilibrium of this kind."""
    return _distinct(_at_numbers(setting, rates))


def for_all(setting: Setting, rates: Rates, pool: Sequence[Sample]) -> Iterator[Candidate]:
    """With weights that are formulas in the parameters."""
    return _distinct(_for_all(setting, rates, pool))


def _distinct(outcomes: Iterable[Candidate | None]) -> Iterator[Candidate]:
    seen = []
    for function in outcomes:
        if function is not None and function not in seen:
            seen.append(function)
            yield function


def _at_numbers(setting: Setting, rates: Rates) -> Iterator[Candidate | None]:
    if setting.listing is None:
        return
    present = tuple(x.name for x, value in setting.point.items() if value != 0)
    points = [e._exact for e in setting.listing if e.present == present]
    if len(points) != 1 or not isinstance(points[0], Point):
        return
    ground = AtPoint(list(setting.point.values()), points[0])
    for stage in STAGES:
        for seed in range(_COST_SEEDS):
            yield _attempt(setting, rates, ground, stage, seed)


def _for_all(setting: Setting, rates: Rates, pool: Sequence[Sample]) -> Iterator[Candidate | None]:
    """Each programme is solved at a sample that the conditions found so far leave out."""
    formulas = [*setting.locus.equations, *rates.values(), *setting.point.values()]
    on = Arithmetic(pool[0].chart, formulas)
    for stage in STAGES:
        if stage.squares is Squares.GRID:  # a ratio that suits one sample gives no formula
            continue
        waiting = list(pool)
        for k in range(_COST_SEEDS * _SAMPLES_FOR_EACH):
            if not waiting:
                break
            ground = OnChart(on, waiting.pop(0), setting.sign, seed=k)
            function = _attempt(setting, rates, ground, stage, seed=k // _SAMPLES_FOR_EACH)
            yield function
            if function is not None:
                waiting = _left_out(function, waiting)


def _left_out(function: Candidate, samples: list[Sample]) -> list[Sample]:
    """If it covers all, then all: it has yet served no proof."""
    uncovered = [sample for sample in samples if not covers(function, sample)]
    if uncovered:
        return uncovered
    return samples


def _attempt(
    setting: Setting, rates: Rates, ground: Ground[Scalar], stage: Stage, seed: int
) -> Candidate | None:
    try:
        flow = Scaled(rates, setting.point, setting.signed, ground)
        if not flow.is_rational:
            return None
        return candidate(flow, stage, seed)
    except (ZeroDivisionError, KeyError):  # a pole at the equilibrium; a constant outside the field
        return None
