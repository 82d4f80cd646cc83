"""Describes what happens as parameters vary: bifurcations, their curves, and sweeps."""

from collections import Counter
from collections.abc import Iterator

import sympy as sp

from isocline.bifurcation.curves import Curves
from isocline.bifurcation.diagram import Bifurcations, Stretch
from isocline.bifurcation.normal_forms import Bifurcation
from isocline.phrases import Phrase, say
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.words import counted, rounded
from isocline.writeup.document import Block, Table, Tex

NAMES = {"hopf": "Hopf", "bogdanov-takens": "Bogdanov-Takens"}
_L1, _OMEGA = Tex(r"\ell_1", "l1"), Tex(r"\omega", "omega")


def _details(b: Bifurcation) -> Phrase:
    if b.kind != "hopf" or b.lyapunov is None:
        return (b.direction or b.criticality or "",)
    return say(
        "{}; {} = {}, {} = {}, crossing at {}",
        b.criticality,
        _OMEGA,
        rounded(b.frequency, 5),
        _L1,
        rounded(b.lyapunov, 4),
        rounded(b.transversality, 4),
    )


def _stable(stretch: Stretch) -> Phrase:
    sets = [
        say("({})", list(map(sp.Symbol, e.present))) if e.present else ("the origin",)
        for e in stretch.equilibria
        if e.stability == "stable"
    ]
    listed = say("{}", sets) if sets else ("none",)
    if stretch.equilibria.continua:
        return (*listed, "; and a continuum")
    return listed


@blocks.register
def bifurcation_blocks(result: Bifurcations) -> Iterator[Block]:
    p = sp.Symbol(result.parameter)
    status = (
        "the list is certified complete"
        if result.complete
        else "the list is not certified complete"
    )
    yield say(
        "For {} from {} to {}: {}; {}.",
        p,
        result.ranges[0].low,
        result.ranges[-1].high,
        counted(len(result.points), "bifurcation point"),
        status,
    )
    if result.points:
        rows = [
            [
                b.value,
                NAMES.get(b.kind, b.kind),
                sp.Tuple(*(rounded(x, 5) or 0 for x in b.point.values())),
                b.standing,
                _details(b),
            ]
            for b in result.points
        ]
        yield Table([p, "kind", sp.Tuple(*result.model.states), "standing", ""], rows)
    yield ("Between them:",)
    yield Table(
        ["from", "to", "equilibria", "stable, by the states present"],
        [[s.low, s.high, str(len(s.equilibria)), _stable(s)] for s in result.ranges],
    )
    if any(b.kind == "hopf" for b in result.points):
        yield say(
            "{} is the first Lyapunov coefficient in Kuznetsov's convention, with a unit "
            "eigenvector and divided by {}; MatCont prints {} times it. The crossing is the "
            "rate of the real part.",
            _L1,
            _OMEGA,
            _OMEGA,
        )
    if any(b.direction for b in result.points):
        yield (
            "A branch point is forward if the new branch is feasible on the side where the "
            "old one has lost stability to it.",
        )
    yield from ((note,) for note in result.notes)


@blocks.register
def curves_blocks(result: Curves) -> Iterator[Block]:
    counts = Counter(curve.kind for curve in result.curves)
    yield say(
        "In the plane of {}: {}.",
        [r.parameter for r in result.ranges],
        [counted(n, f"{NAMES.get(kind, kind)} curve") for kind, n in counts.items()]
        or "no curve was found",
    )
    if result.points:
        rows = [
            [
                NAMES.get(c.kind, c.kind),
                *(rounded(v, 8) for v in c.values.values()),
                sp.Tuple(*(rounded(x) for x in c.point.values())),
            ]
            for c in result.points
        ]
        yield Table(
            ["kind", *(r.parameter for r in result.ranges), sp.Tuple(*result.model.states)], rows
        )
    yield from ((note,) for note in result.notes)
