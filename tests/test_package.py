import os
import shutil
import subprocess
import sys
import tomllib

from conftest import ROOT

JOB = """
import isocline
from isocline.cli import main
from isocline.generated import rhiati2025

assert "site" in isocline.__file__ and "site" in rhiati2025.__file__
assert len(rhiati2025.equilibria(rhiati2025.Parameters())) > 1
assert main(["new", "m.toml"]) == main(["derive", "m.toml"]) == 0
assert main(["check", "m.toml", "--out", "m.html"]) == 1
assert main(["check", "hasibuan2023", "--only", "Theorem 2"]) == 0
"""


def test_every_package_is_listed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]
    folders = [path.parent.relative_to(ROOT / "src") for path in ROOT.glob("src/**/__init__.py")]
    assert {".".join(folder.parts) for folder in folders} <= set(listed["packages"])


def test_printing_a_result_imports_no_heavy_library():
    code = (
        "import isocline, sys; print(isocline.load('schaefer'))\n"
        "assert not {'scipy', 'numba', 'casadi', 'matplotlib'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, stdout=subprocess.DEVNULL)


def test_the_wheel_works_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    litter = shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__")
    shutil.copytree(ROOT, source, ignore=litter)
    install = [
        "pip",
        "install",
        "-q",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        site,
        source,
    ]
    subprocess.run([sys.executable, "-m", *install], check=True)
    shutil.rmtree(source)
    assert (site / "isocline" / "py.typed").exists()
    environment = {**os.environ, "PYTHONPATH": str(site)}
    subprocess.run([sys.executable, "-c", JOB], cwd=tmp_path, env=environment, check=True)
    assert "wrong" in (tmp_path / "m.html").read_text("utf-8")
