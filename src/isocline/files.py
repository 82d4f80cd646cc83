"""Reading text as people save it, and writing files so that none is ever half written."""

import codecs
import csv
import io
import os
import uuid
from collections.abc import Sequence
from pathlib import Path

from isocline.errors import InputError

MAX_BYTES = 2_000_000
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
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        if fallback is None:
            line = data.count(b"\n", 0, error.start) + 1
            cause = f"the byte 0x{data[error.start]:02x} is not Unicode text"
            raise InputError(cause, "Save the file as UTF-8.", path, line) from None
        text = data.decode(fallback, errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:2]:  # UTF-16 without a mark: these formats begin with an ASCII character
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"


def write(path: str | Path, content: str | bytes) -> None:
    """Replace the file in one step. A file that already holds `content` is left untouched."""
    path = Path(path)
    data = content.encode() if isinstance(content, str) else content
    draft = path.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        if path.is_char_device() or path.is_fifo():  # a stream cannot be replaced
            path.write_bytes(data)
        elif not (
            path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
        ):
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(data)
            os.replace(draft, path)
    except OSError as error:
        raise InputError(
            f"cannot write it ({error.strerror})", "Choose another path.", path
        ) from None
    finally:
        if os.path.exists(draft):
            draft.unlink()


def csv_line(cells: Sequence[object]) -> str:
    """Text stays text: a spreadsheet does not run a cell that begins like a formula."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerow(
        f"'{c}" if str(c).lstrip()[:1] in ("=", "+", "-", "@") else c for c in cells
    )
    return buffer.getvalue()
