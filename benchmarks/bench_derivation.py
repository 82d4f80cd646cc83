"""The whole derivation against SymPy's characteristic polynomial alone; and each model's memory."""

from common import duration, measured, report

from isocline.read.load import bundled

# Neither side is timed for its imports, so the modules that load on demand are loaded first.
START = """
import isocline, sympy, tempfile, time
import isocline.writeup.generating, isocline.writeup.rendering
model = isocline.load({!r})
start = time.perf_counter()
"""
OURS = "with tempfile.TemporaryDirectory() as folder: isocline.generate(model, folder)\n"
PEER = "sympy.Matrix(model.rhs).jacobian(model.states).charpoly()\n"
END = "seconds = time.perf_counter() - start"


def main():
    found = {name: measured(START.format(name) + OURS + END) for name in bundled()}
    for name, (seconds, memory) in found.items():
        print(
            f"  {name:28} {duration(seconds):>9}  {memory:.0f} MB, target 1000: "
            f"{'met' if memory < 1000 else 'MISSED'}"
        )
    turns = [
        [measured(START.format("rhiati2025") + code + END)[0] for code in (OURS, PEER)]
        for _ in range(3)
    ]
    ours, peer = map(min, zip(*turns))
    report("rhiati2025, files written", ours, peer, "Matrix.charpoly", 5)
