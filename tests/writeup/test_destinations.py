import io
import sys

import pytest

import isocline
from isocline import budget
from isocline.cli import main, progress
from isocline.errors import InputError
from isocline.writeup.destinations import require_writable


@pytest.mark.parametrize(("name", "cause"), [("a/r.html", "no folder"), ("b.html", "is a folder")])
def test_a_path_that_cannot_be_written_is_refused_before_the_model_is_read(tmp_path, name, cause):
    (tmp_path / "a").touch()
    (tmp_path / "b.html").mkdir()
    with pytest.raises(InputError, match=cause):
        isocline.report(tmp_path / "missing.toml", tmp_path / name)


def test_so_is_that_of_a_table(tmp_path, capsys):
    assert main(["simulate", "missing.toml", "--until", "1", "--out", str(tmp_path)]) == 2
    assert "is a folder" in capsys.readouterr().err


def test_asking_leaves_nothing_behind(tmp_path):
    require_writable(tmp_path / "new" / "r.html")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("is_terminal", [True, False])
def test_only_a_terminal_shows_progress(monkeypatch, is_terminal):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    with progress.shown():
        budget.progress("work", 1, 2)
    assert bool(stream.getvalue()) == is_terminal
