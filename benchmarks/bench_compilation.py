"""The wait before a model's first run, against heyoka's; and how it grows with size."""

from pathlib import Path

from common import measured, report

from isocline.read.load import bundled

SETUP = """
import sys, time
sys.path.insert(0, {folder!r})
import isocline, heyoka, taylor, bench_stiff, isocline.simulation.trajectory
model = {model}
heyoka.llvm_state.set_diskcache_enabled(False)
start = time.perf_counter()
{work}
seconds = time.perf_counter() - start
"""
OURS = "isocline.simulate(model, 1e-3, points=2)"
PEER = "taylor.integrator(model)"


def seconds(model, work):
    code = SETUP.format(folder=str(Path(__file__).parent), model=model, work=work)
    return min(measured(code)[0] for _ in range(2))


def main():
    for name in bundled():
        model = f"isocline.load({name!r})"
        report(name, seconds(model, OURS), seconds(model, PEER), "heyoka", 1)
    for cells in (5, 15, 60):
        ours = seconds(f"bench_stiff.cable({cells})", OURS)
        print(f"  a cable of {2 * cells} states: {ours:.2f} s", flush=True)
