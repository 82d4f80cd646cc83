"""The steps of a search -> those that its contradiction rests on."""

from collections.abc import Sequence
from dataclasses import replace

from isocline.verify.algebra import Line, Sign, Step, Suppose
from isocline.verify.statements import terms_in
from isocline.verify.terms import parts


def pruned(steps: Sequence[Step]) -> tuple[Step, ...]:
    return _needed(steps, set())


def _needed(steps: Sequence[Step], used: set[int]) -> tuple[Step, ...]:
    """From the last step back. `used` gathers the labels that the kept steps refer to."""
    kept: list[Step] = []
    for step in reversed(steps):
        if kept and _is_idle(step, used):
            continue
        if isinstance(step, Suppose):
            step = replace(step, steps=_needed(step.steps, used))
        elif isinstance(step, Line):
            used.update(step.labels)
        used.update(int(part.number.p) for part in parts(terms_in(step)) if part.op == "fact")
        kept.append(step)
    return tuple(reversed(kept))


def _is_idle(step: Step, used: set[int]) -> bool:
    if isinstance(step, Sign):
        subject = step.value
    elif isinstance(step, Suppose):
        subject = step.relation.gap
    else:
        return False
    # The sign of a variable serves later steps without their naming its fact.
    is_compound = subject.op in ("sum", "product", "power", "fact")
    return is_compound and step.label not in used
