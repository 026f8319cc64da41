"""The one place where users' text files are opened and decoded."""

import codecs
import re
from pathlib import Path

from beltcat.errors import BeltcatError
from beltcat.read.limits import MAX_TEXT_BYTES, require_within

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, encoding: str | None = None) -> str:
    """A file's text with plain line ends.

    Unmarked bytes that are not UTF-8 are taken as Windows-1252: digits are the same in every Windows code page.
    """
    try:
        require_within(path, path.stat().st_size, MAX_TEXT_BYTES, "bytes")
        data = path.read_bytes()
    except OSError as error:
        raise BeltcatError(f"{path}: {error.strerror}") from None
    named = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    encoding = named or _unmarked(data)
    try:
        text = data.decode(encoding, "strict" if named else "replace")
    except UnicodeError as error:
        raise BeltcatError(f"{path}: it is not valid {encoding} ({error})") from None
    except LookupError:
        raise BeltcatError(f"{path}: there is no encoding called {encoding!r}") from None
    if "\0" in text:
        raise BeltcatError(f"{path}: it is not text, a PDF or an XLSX workbook")
    return re.sub(r"\r+\n|\r", "\n", text).replace("\ufeff", "").rstrip("\x1a")


def _unmarked(data: bytes) -> str:
    head = data[:4096]
    for name, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if zeros.count(0) > len(head) / 4:
            return name
    text = data.decode(errors="replace")
    broken = text.count("\ufffd")
    return "cp1252" if broken and broken * 2 >= len(text) - len(text.encode("ascii", "ignore")) else "utf-8"
