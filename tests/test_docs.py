"""The manual's examples run, and print what it shows."""

import re
import shlex
import sys

import nbclient
import nbformat
import pytest
from conftest import ROOT

import isocline

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page(page, run, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path])
    monkeypatch.delitem(sys.modules, "generated", raising=False)
    text = page.read_text("utf-8")
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "toml" and (name := re.match(r"# (\S+\.toml)\n", code)):
            (tmp_path / name[1]).write_text(code, "utf-8")
        elif language == "python":
            exec(code, {})
        for example in code.split("$ isocline ")[1:] if language == "console" else ():
            command, _, shown = example.partition("\n")
            status, out, err = run(*shlex.split(command))
            assert status in ((0, 1) if command.startswith("check") else (0,)), err
            for part in re.split(r"^\.\.\.$", shown, flags=re.MULTILINE):
                assert squeezed(part) in squeezed(str(out)), command
    for link in re.findall(r"\]\(([^)#]+)", text):
        assert (page.parent / link).exists(), link


def test_every_public_name_is_in_the_reference():
    text = (ROOT / "docs" / "library.md").read_text("utf-8")
    assert [name for name in isocline.__all__ if f"`{name}" not in text] == []


def test_the_notebook_shows_mathematics_and_a_figure(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", 4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    shown = [
        out.data for cell in notebook.cells for out in cell.get("outputs", ()) if "data" in out
    ]
    assert r"\frac{dx}{dt}" in shown[0]["text/markdown"]
    assert sum("text/markdown" in data for data in shown) == 6
    assert sum("image/png" in data for data in shown) == 1
