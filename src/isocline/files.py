"""Reading text as people save it, and writing files so that none is ever half written."""

import codecs
import csv
import io
import os
import uuid
from collections.abc import Sequence
from pathlib import Path

from isocline.errors import InputError

MAX_BYTES = 2_000_000  # far over any model or claims file that a person writes
_FORMULA_STARTS = ("=", "+", "-", "@")  # what a spreadsheet takes for the start of a formula
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, fallback: str | None = None, limit: int = MAX_BYTES) -> str:
    """The file's text with plain newlines. `fallback` is the code page to try after UTF-8."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read it ({error.strerror})", "Check the path.", path) from None
    if len(data) > limit:
        raise InputError(f"the file is over the limit of {limit:,} bytes", "Split it.", path)
    text = _decoded(data, fallback, path).replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\x1a")  # a byte order mark, and DOS's end of file


def _decoded(data: bytes, fallback: str | None, path: Path) -> str:
    try:
        return data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        if fallback is not None:
            return data.decode(fallback, errors="replace")
        line = data.count(b"\n", 0, error.start) + 1
        cause = f"the byte 0x{data[error.start]:02x} is not Unicode text"
        raise InputError(cause, "Save the file as UTF-8.", path, line) from None


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows by a zero byte, as these formats begin with an ASCII character.
    if data[:1] == b"\0":
        return "utf-16-be"
    if data[1:2] == b"\0":
        return "utf-16-le"
    return "utf-8"


def write(path: str | Path, content: str | bytes) -> None:
    """Replace the file in one step. A file that already holds `content` is left untouched."""
    path = Path(path)
    if isinstance(content, str):
        content = content.encode()
    try:
        if path.is_char_device() or path.is_fifo():  # a stream cannot be replaced
            path.write_bytes(content)
        elif not _holds(path, content):
            _replace(path, content)
    except OSError as error:
        cause = f"cannot write it ({error.strerror})"
        raise InputError(cause, "Choose another path.", path) from None


def _holds(path: Path, data: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data


def _replace(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.parent / f".{uuid.uuid4().hex}.tmp"  # a rename is atomic within one file system
    try:
        draft.write_bytes(data)
        os.replace(draft, path)
    finally:
        if os.path.exists(draft):
            draft.unlink()


def csv_line(cells: Sequence[object]) -> str:
    """Text stays text: a spreadsheet does not run a cell that begins like a formula."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerow(map(_inert, cells))
    return buffer.getvalue()


def _inert(cell: object) -> object:
    if str(cell).lstrip().startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell
