import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import sympy as sp
from hypothesis import HealthCheck, settings

from isocline import Model
from isocline.cli import main

ROOT = Path(__file__).parents[1]
CASES = ROOT.parent / "shared" / "cases"
needs_cases = pytest.mark.skipif(not CASES.is_dir(), reason="the reference cases are absent")
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

_FUNCTIONS = {"exp", "log", "sqrt", "tanh", "sin", "cos", "Min", "Max", "Piecewise", "True"}


def parse(text):
    """SymPy's own reading, with every name a plain symbol."""
    names = set(re.findall(r"[A-Za-z]\w*", text)) - _FUNCTIONS
    return sp.sympify(text, {name: sp.Symbol(name) for name in names}, rational=True)


def model_of(equations, values=None, **options):
    return Model("test", {x: parse(rate) for x, rate in equations.items()}, values or {}, **options)


def same(a, b):
    return sp.simplify(sp.sympify(a) - (parse(b) if isinstance(b, str) else b)) == 0


def reference_cases():
    return json.loads((CASES / "equilibria.json").read_text()) if CASES.is_dir() else []


def compile_tex(path):
    """The log of a run that must succeed with nothing in the margin."""
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        path.name,
    ]
    done = subprocess.run(
        command, cwd=path.parent, capture_output=True, text=True, errors="replace"
    )
    assert done.returncode == 0, done.stdout[-2000:]
    assert not re.findall(r"Overfull \\hbox \((?:[3-9]|\d\d+)\.\d+pt.*", done.stdout)
    return done.stdout


ROSENZWEIG = {"x": "r*x*(1 - x/K) - a*x*y/(1 + a*h*x)", "y": "e*a*x*y/(1 + a*h*x) - d*y"}
LORENZ = {"x": "sigma*(y - x)", "y": "rho*x - y - x*z", "z": "x*y - b*z"}
BRUSSELATOR = {"x": "A - (B + 1)*x + x**2*y", "y": "B*x - x**2*y"}
SEIR = {
    "S": "d - beta*S*I - d*S",
    "E": "beta*S*I - (epsilon + d)*E",
    "I": "epsilon*E - (gamma + d)*I",
    "R": "gamma*I - d*R",
}


@pytest.fixture
def rosenzweig():
    return model_of(
        ROSENZWEIG, {"r": 1, "K": 3, "a": 1, "h": 1, "e": 0.45, "d": 0.3}, initial={"x": 1, "y": 1}
    )


@pytest.fixture
def lorenz():
    return model_of(
        LORENZ, {"sigma": 10, "rho": 28, "b": "8/3"}, initial={"x": 1, "y": 1, "z": 20}, real="xyz"
    )


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """The command, in an empty folder: its status, its output (parsed if JSON), and its errors."""
    monkeypatch.chdir(tmp_path)

    def command(*words):
        status = main([str(word) for word in words])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in words and out else out, err

    return command


@pytest.fixture
def write(tmp_path):
    def to_file(name, text):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return to_file
