"""How derivation grows along food chains, and how a sweep grows with its size."""

from common import duration, measured

CHAIN = """
import isocline, sympy as sp, time
n = {n}
x, a, e, d = (sp.symbols(f"{{stem}}1:{{n + 1}}") for stem in "xaed")
r, K = sp.symbols("r K")
rates = {{x[0]: r * x[0] * (1 - x[0] / K)}}
for k in range(1, n):
    rates[x[k - 1]] -= a[k] * x[k - 1] * x[k]
    rates[x[k]] = e[k] * a[k] * x[k - 1] * x[k] - d[k] * x[k]
start = time.perf_counter()
found = isocline.derive(isocline.Model("chain", rates))
seconds = time.perf_counter() - start
assert len(found.families) == n + 1 and not found.notes
"""
SWEEP = """
import isocline, tempfile, time
model = isocline.load("rhiati2025")
isocline.sweep(model, {{"a": (1.01, 10, 2)}})
with tempfile.TemporaryDirectory() as folder:
    start = time.perf_counter()
    axes = {{"a": (1.01, 10), "c1": (0.21, 8)}}
    isocline.sweep(model, axes, samples={n}, out=folder + "/map.csv", workers=1)
    seconds = time.perf_counter() - start
"""


def main():
    for n in range(3, 13):
        seconds, memory = measured(CHAIN.format(n=n))
        print(
            f"  food chain of {n:2} species     {duration(seconds):>9}  {memory:.0f} MB", flush=True
        )
    for n in (100_000, 1_000_000):
        seconds, memory = measured(SWEEP.format(n=n))
        print(f"  sweep of {n:9,} points    {duration(seconds):>9}  {memory:.0f} MB", flush=True)
