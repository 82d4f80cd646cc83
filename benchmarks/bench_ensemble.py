"""An ensemble over starts against heyoka's batch mode, at equal or smaller error; and two cores."""

import heyoka
import numpy as np
import taylor
from common import fastest, models, report

import isocline

MEMBERS = 16384
UNTIL = {"rhiati2025": 200, "kadhim2026": 200, "hastings": 200, "lorenz": 10}


def batch_mode(model, size):
    equations, values = taylor.system(model)
    blank = np.ones((len(model.states), size))
    batch = heyoka.taylor_adaptive_batch(
        equations, blank, pars=np.tile(values[:, None], size), tol=taylor.TOLERANCE
    )

    def run(starts, until):
        finals = np.empty_like(starts)
        for k in range(0, len(starts), size):
            batch.set_time(0.0)
            batch.state[:] = starts[k : k + size].T
            batch.propagate_until(float(until))
            finals[k : k + size] = batch.state.T
        return finals

    return run


def compare(model):
    until, exact = UNTIL[model.name], taylor.reference(model)
    centre = np.ones(5) * 1.5 if model.name == "rhiati2025" else taylor.start_of(model)
    starts = centre * np.random.default_rng(0).uniform(0.9, 1.1, (MEMBERS, len(centre)))
    few = starts[:256]
    # The peer gets the batch size that suits it best.
    peers = [batch_mode(model, k * heyoka.recommended_simd_size()) for k in (1, 2, 4)]
    peer = min(peers, key=lambda run: fastest(lambda: run(few, until), repeats=3))
    true = [exact(start, until) for start in few]
    allowed = taylor.error(peer(few, until), true)

    def ours(initial, rtol, workers=1):
        return isocline.ensemble(
            model, until, initial=initial, rtol=rtol, atol=rtol, workers=workers
        ).final

    rtol, error = taylor.loosest(lambda rtol: ours(few, rtol), true, allowed)
    one, theirs, two = (
        t / MEMBERS
        for t in fastest(
            lambda: ours(starts, rtol), lambda: peer(starts, until), lambda: ours(starts, rtol, 2)
        )
    )
    report(model.name, one, theirs, "heyoka batch", 2.5, f"errors {error:.1e} and {allowed:.1e}")
    report(f"{model.name}, two cores", two, one, "one core", 1.8)


def main():
    for model in models():
        compare(model)
