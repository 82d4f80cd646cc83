"""One model and its claims for each seed, and the counts over many seeds."""

import random
import traceback
from collections import Counter
from dataclasses import dataclass, field

from . import attacks, product
from .claims import KINDS, claims_on
from .models import FAMILIES

VERDICTS = ("correct", "wrong", "vacuous", "undecided", "unreadable")


def case(seed):
    rng = random.Random(seed)
    system = FAMILIES[seed % len(FAMILIES)](rng)
    return system, claims_on(system, rng)


def _is_missed(claim, answer, rng):
    if answer.verdict == "undecided":
        return attacks.seems_true(claim, rng)
    return answer.verdict == "unreadable"


@dataclass
class Campaign:
    budget: float = 2
    lists_undecided: bool = False
    counts: Counter = field(default_factory=Counter)
    faults: list = field(default_factory=list)

    def attack(self, seed, folder):
        """Prints each fault as a file with that one claim."""
        system, claims = case(seed)
        for claim, answer in self._answered(seed, system, claims, folder):
            self.counts[claim.table["kind"], answer.verdict] += 1
            rng = random.Random(seed)
            if fault := attacks.fault(claim, answer, rng):
                self._fault(seed, f"called {answer.verdict}, but {fault}", system, [claim])
            elif self.lists_undecided and _is_missed(claim, answer, rng):
                print(f"# seed {seed}: {answer.verdict}. {answer.remark}")
                print(product.toml(system, [claim]), flush=True)

    def _answered(self, seed, system, claims, folder):
        try:
            return list(zip(claims, product.answers(system, claims, folder, self.budget)))
        except Exception:
            crash, before = traceback.format_exc(-6), len(self.faults)
        # One at a time, to find the claim at fault and to judge the others.
        alone = [[claim] for claim in claims] if len(claims) > 1 else []
        answered = [pair for one in alone for pair in self._answered(seed, system, one, folder)]
        if len(self.faults) == before:
            self._fault(seed, crash, system, claims)
        return answered

    def _fault(self, seed, words, system, claims):
        self.faults.append(f"# FAULT at seed {seed}: {words}\n{product.toml(system, claims)}")
        print(self.faults[-1], flush=True)

    def total(self, verdict):
        return sum(self.counts[kind, verdict] for kind in KINDS)

    def __str__(self):
        rows = [("", *VERDICTS)]
        rows += [(kind, *(self.counts[kind, verdict] for verdict in VERDICTS)) for kind in KINDS]
        rows += [("all", *map(self.total, VERDICTS))]
        lines = [f"{name:12}" + "".join(f"{cell:>12}" for cell in cells) for name, *cells in rows]
        return "\n".join([*lines, f"{self.counts.total()} claims, {len(self.faults)} faults."])
