"""The two ways in which a request can fail, beside its budget: bad input, and no method."""

import importlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from os import PathLike
from types import ModuleType


class InputError(ValueError):
    """Bad input: its cause, a likely mend, and the file and line where they are known."""

    def __init__(
        self,
        cause: str,
        mend: str = "",
        file: str | PathLike[str] | None = None,
        line: int | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.mend = mend
        self.file = file
        self.line = line

    def __str__(self) -> str:
        text = self.cause
        if self.mend:
            text = f"{text}. {self.mend}"
        place = ":".join(str(part) for part in (self.file, self.line) if part)
        if place:
            text = f"{place}: {text}"
        return text


class Unsupported(Exception):
    """The input is sound, but no method covers it, whatever the budget. The message says why."""


@contextmanager
def located(file: str | PathLike[str] | None, line: int | None = None) -> Iterator[None]:
    """Give a place to the input errors that arise inside and have none."""
    try:
        yield
    except InputError as error:
        if error.file in (None, file):
            error.file = file
            if not error.line:
                error.line = line
        raise


def choices(word: str, known: Iterable[str]) -> str:
    """A mend for a word that is not among the known ones."""
    known = list(known)
    if not known:
        return "There are none."
    close = [other for other in known if other.lower() == word.lower()]
    if not close:
        close = get_close_matches(word, known, n=1)
    if close:
        return f"Did you mean {close[0]}?"
    return f"Choose from: {', '.join(known)}."


def extra(module: str, name: str) -> ModuleType:
    """Import a module that only the extra `name` installs."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            f"this needs the optional package {module}",
            f"Install Isocline's '{name}' extra: in its checkout, run pip install '.[{name}]'.",
        ) from None
