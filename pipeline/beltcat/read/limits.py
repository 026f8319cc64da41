"""Limits on what a reader accepts, far above any real catalogue."""

from pathlib import Path

from beltcat.errors import BeltcatError

MAX_PDF_BYTES = 200_000_000
MAX_TEXT_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_PAGES = 2_000
MAX_CELLS = 2_000_000


def require_within(path: Path, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise BeltcatError(f"{path}: {count:,} {what} is past the limit of {limit:,}; split the file")
