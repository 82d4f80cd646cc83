"""The whole derivation against SymPy's characteristic polynomial alone; and each model's memory."""

from common import duration, measured, report

from isocline.read.load import bundled

START = (
    "import isocline, sympy, tempfile, time\nmodel = isocline.load({!r})\nstart = "
    "time.perf_counter()\n"
)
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
    peer, _ = measured(START.format("rhiati2025") + PEER + END)
    report("rhiati2025, files written", found["rhiati2025"][0], peer, "Matrix.charpoly", 5)
