import signal
import subprocess
import sys
import time

import pytest

MAIN = "import sys; from isocline.cli import main; sys.exit(main())"


def test_help_imports_nothing_heavy():
    code = "import sys, isocline.cli as c; c._parser().format_help(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "isocline.cli" in loaded and not {"sympy", "numpy"} & set(loaded.split())


def test_the_starter_file_is_never_written_over(run, tmp_path):
    (tmp_path / "m.toml").write_text("mine")
    assert run("new", "m.toml")[0] == 2 and (tmp_path / "m.toml").read_text() == "mine"


def test_json_has_the_documented_keys(run):
    run("new", "m.toml")
    status, found, _ = run("check", "m.toml", "--json")
    assert (status, [c["verdict"] for c in found["claims"]]) == (1, ["correct", "wrong", "correct"])
    interior = run("equilibria", "m.toml", "--json")[1]["equilibria"][-1]
    assert (interior["point"], interior["stability"]) == ({"x": 2, "y": 1}, "stable")
    final = run("simulate", "m.toml", "--until", 500, "--json")[1]["final"]
    assert final == pytest.approx({"x": 2, "y": 1})
    points = run("bifurcations", "m.toml", "--vary", "K=1:10", "--json")[1]["points"]
    assert [(b["kind"], b["value"]) for b in points] == [("branch", 2), ("hopf", 5)]
    assert run("prove", "m.toml", "permanent", "--for-all", "--json")[1]["verdict"] == "refuted"
    assert run("r0", "m.toml", "--infected", "y", "--json")[1]["value"] == pytest.approx(9 / 8)
    horizon = run("optimize", "schaefer", "horizon", "--until", 20, "--json")[1]
    assert [arc["kind"] for arc in horizon["arcs"]["E"]] == ["high", "singular", "high"]
    assert "schaefer" in [m["name"] for m in run("models", "--json")[1]["models"]]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("equilibria schafer", "schaefer"),
        ("equilibria schaefer --set k=1", "K"),
        ("equilibria schaefer --set K", "--set a=1"),
        ("equilibria schaefer --scenario none", "none"),
        ("simulate schaefer --until 1 --plot a.txt", ".png"),
        ("bifurcations schaefer --vary K=2:1", "low to high"),
        ("optimize lotka_volterra steady", "control"),
        ("optimize schaefer horizon", "--until"),
        ("check schaefer", "no claims"),
        ("report schaefer --out a.doc", ".html"),
    ],
)
def test_bad_input_names_a_mend(run, words, message):
    status, out, err = run(*words.split())
    assert (status, out) == (2, "") and message in err


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_an_interrupt_is_clean(tmp_path):
    out = tmp_path / "map.csv"
    words = ["sweep", "schaefer", "--vary", "E=0.1:3:9000", "--vary", "r=1:2:9000", "--out", out]
    process = subprocess.Popen(
        [sys.executable, "-c", MAIN, *words],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not out.exists() and process.poll() is None:
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    errors = process.communicate()[1]
    assert process.returncode == 130 and "resumes" in errors and "Traceback" not in errors
