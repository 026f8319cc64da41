"""Spreads the pages of a long file over processes.

The workers are plain subprocesses. multiprocessing would either fork, which is unsafe once DuckDB or numpy has
started threads, or import the caller's main script again, which is unsafe unless that script is guarded.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Generator, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue

from beltcat.errors import BeltcatError
from beltcat.read.pdf.page import PageText
from beltcat.read.pdf.source import read_batch

BATCH_PAGES = 4
PAGES_A_WORKER = 6  # fewer do not repay starting one
MOST_WORKERS = 4

_START = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(sys.argv[1])"


def read_pages(path: Path, numbers: Sequence[int]) -> Generator[PageText, None, None]:
    """The pages, in the order that they finish."""
    batches = [numbers[start : start + BATCH_PAGES] for start in range(0, len(numbers), BATCH_PAGES)]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count = min(cores, MOST_WORKERS, len(numbers) // PAGES_A_WORKER)
    if count < 2 or not sys.executable or getattr(sys, "frozen", False):
        for batch in batches:
            yield from read_batch(path, batch)
        return
    todo: SimpleQueue[Sequence[int]] = SimpleQueue()
    done: SimpleQueue[PageText | BeltcatError] = SimpleQueue()
    for batch in batches:
        todo.put(batch)
    command = [sys.executable, "-c", _START, str(path), *map(str, sys.path)]
    workers = []
    try:
        for _ in range(count):
            process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
            )
            thread = threading.Thread(target=_drive, args=(path, process, todo, done), daemon=True)
            thread.start()
            workers.append((process, thread))
        for _ in numbers:
            result = done.get()
            if isinstance(result, BeltcatError):
                raise result
            yield result
    finally:
        for process, thread in workers:
            process.kill()
            thread.join()
            with suppress(OSError), process:  # closes the pipes, and waits
                pass


def _drive(
    path: Path,
    process: subprocess.Popen[bytes],
    todo: SimpleQueue[Sequence[int]],
    done: SimpleQueue[PageText | BeltcatError],
) -> None:
    assert process.stdin and process.stdout
    number = 0
    try:
        while True:
            batch = todo.get_nowait()
            number = batch[0]
            pickle.dump(batch, process.stdin)
            process.stdin.flush()
            for number in batch:  # noqa: B007  (names the page in the message below)
                done.put(pickle.load(process.stdout))
    except Empty:
        pass
    except Exception:
        done.put(BeltcatError(f"{path}: page {number}: the process reading it stopped, perhaps for want of memory"))


def serve(path: str) -> None:
    """A worker's loop: batches of page numbers come in, and pages or an error go out."""
    output, sys.stdout = sys.stdout.buffer, sys.stderr
    with suppress(EOFError):
        while True:
            try:
                for page in read_batch(Path(path), pickle.load(sys.stdin.buffer)):
                    pickle.dump(page, output)
                    output.flush()
            except BeltcatError as error:
                pickle.dump(error, output)
                output.flush()
                return
