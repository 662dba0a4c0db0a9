"""The progress of a long call, on standard error."""

import contextlib
import sys
import time
from typing import Self

# The seconds before the first line, and the most between two lines in a log.
PATIENCE = 2.0
LONGEST_SILENCE = 60.0


class Progress:
    """On a terminal, a line that is written over. Elsewhere, new lines at growing intervals."""

    def __init__(self, is_wanted: bool) -> None:
        self._start = time.monotonic()
        self._due = PATIENCE if is_wanted else float("inf")
        self._is_on_screen = False

    def show(self, line: str) -> None:
        elapsed = time.monotonic() - self._start
        if elapsed < self._due:
            return
        with _any_stream():
            self._is_on_screen = sys.stderr.isatty()
        if self._is_on_screen:
            self._due = elapsed + 0.1
            _write(f"\r{line}\x1b[K")
        else:
            self._due = elapsed + min(elapsed, LONGEST_SILENCE)
            _write(f"polarssd: {line}\n")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_on_screen:
            _write("\r\x1b[K")


def _any_stream() -> contextlib.suppress:
    """A standard error that is missing, closed or full must not end a run."""
    return contextlib.suppress(AttributeError, OSError, ValueError)


def _write(text: str) -> None:
    with _any_stream():
        sys.stderr.write(text)
        sys.stderr.flush()
