"""What the command says on standard error: notes, warnings and progress."""

import logging
import sys
import time
from types import TracebackType
from typing import Any, Self

from ..model.outcome import Progress
from ..report.words import harmless

_PATIENCE = 0.5  # seconds of work before progress shows


def say(kind: str, message: object) -> None:
    print(f"{kind}{harmless(message)}", file=sys.stderr, flush=True)


class Console(logging.Handler):
    """While it is entered, the library's log goes to standard error, each message once."""

    def __init__(self, quiet: bool) -> None:
        super().__init__()
        self._quiet, self._said = quiet, set[str]()
        self._status: Any = None
        self._next = time.monotonic() + _PATIENCE

    def __enter__(self) -> Self:
        logging.getLogger("travelator").addHandler(self)
        logging.getLogger("travelator").setLevel(logging.INFO)
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        self.clear()
        logging.getLogger("travelator").removeHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
        self.note(record.getMessage(), "Warning: " * (record.levelno >= logging.WARNING))

    def note(self, message: str, kind: str = "") -> None:
        if not (self._quiet or message in self._said):
            self._said.add(message)
            say(kind, message)

    def progress(self, state: Progress) -> None:
        if self._quiet or time.monotonic() < self._next or not sys.stderr.isatty():
            return
        self._next = time.monotonic() + 0.1
        if self._status is None:
            import rich.console

            self._status = rich.console.Console(stderr=True).status("")
            self._status.start()
        gap = 1 - state.lower_bound / state.value if state.value else 0
        found = f"best {state.measure} {state.value:,.6g}, bound {state.lower_bound:,.6g}, gap {gap:.3%}"
        self._status.update(f"{state.elapsed:.0f} s: {found}. Ctrl-C keeps the best plan.")

    def clear(self) -> None:
        if self._status is not None:
            self._status.stop()
            self._status = None
