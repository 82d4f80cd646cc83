"""A first simulation of a new model, from process start, against a plain script."""

import subprocess
import sys

from common import fastest, models, report

HEAD = (
    "import sympy as sp\n{names} = sp.symbols('{names}')\nrates = {rates}\nvalues = "
    "{values}\nstart = {start}\n"
)
OURS = (
    "import isocline\nisocline.simulate(isocline.Model('m', rates, values, start, real={real}), "
    "{until}, rtol=1e-9, atol=1e-9)"
)
PLAIN = """\
from scipy.integrate import solve_ivp
f = sp.lambdify([sp.Dummy(), list(rates)], [e.subs(values) for e in rates.values()])
solve_ivp(f, (0, {until}), list(start.values()), 'DOP853', rtol=1e-9, atol=1e-9)"""


def run(code):
    subprocess.run([sys.executable, "-c", code], check=True)


def compare(model):
    head = HEAD.format(
        names=", ".join(map(str, (*model.states, *model.parameters))),
        rates=dict(model.equations),
        values={p: float(value) for p, value in model.values.items()},
        start={x: float(value) for x, value in model.start().items()},
    )
    ours, plain = (head + code.format(real=list(model.real), until=200) for code in (OURS, PLAIN))
    report(
        model.name,
        *fastest(lambda: run(ours), lambda: run(plain), repeats=5),
        "SymPy + SciPy",
        1 / 1.5,
    )


def main():
    for model in models():
        compare(model)
