"""What the command says on standard error: notes, warnings, errors and progress."""

import logging
import sys
import time
import warnings
from typing import TYPE_CHECKING, Self

from travelator.model.phrases import printable
from travelator.model.results import Progress

if TYPE_CHECKING:
    from rich.status import Status

# In seconds.
_WORK_BEFORE_PROGRESS = 0.5
_BETWEEN_UPDATES = 0.1


def print_error(message: object) -> None:
    """Errors are printed even with --quiet."""
    _say(f"Error: {message}")


class Console(logging.Handler):
    """While it is entered, the library's log and warnings go to standard error, each once."""

    def __init__(self, quiet: bool) -> None:
        super().__init__()
        self._quiet = quiet
        self._usual_way_to_warn = warnings.showwarning
        self._said: set[str] = set()
        self._status: Status | None = None
        self._next_update = time.monotonic() + _WORK_BEFORE_PROGRESS

    def __enter__(self) -> Self:
        logger = logging.getLogger("travelator")
        logger.addHandler(self)
        logger.setLevel(logging.INFO)
        warnings.showwarning = self._show_warning
        return self

    def __exit__(self, *exception: object) -> None:
        self.clear_progress()
        logging.getLogger("travelator").removeHandler(self)
        warnings.showwarning = self._usual_way_to_warn

    def _show_warning(self, message: Warning | str, *where: object, **more: object) -> None:
        self.warn(str(message))

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            self.warn(record.getMessage())
        else:
            self.note(record.getMessage())

    def note(self, message: str) -> None:
        """Say something, unless it has been said."""
        if not (self._quiet or message in self._said):
            self._said.add(message)
            _say(message)

    def warn(self, message: str) -> None:
        """The same for a warning."""
        self.note(f"Warning: {message}")

    def show_progress(self, state: Progress) -> None:
        """Keep one line up to date, on a terminal."""
        if self._quiet or time.monotonic() < self._next_update or not sys.stderr.isatty():
            return
        self._next_update = time.monotonic() + _BETWEEN_UPDATES
        if self._status is None:
            import rich.console

            self._status = rich.console.Console(stderr=True).status("")
            self._status.start()
        gap = 1 - state.lower_bound / state.value if state.value else 0
        self._status.update(
            f"{state.elapsed:.0f} s: best {state.measure} {state.value:,.6g}, "
            f"bound {state.lower_bound:,.6g}, gap {gap:.3%}. Ctrl-C keeps the best plan."
        )

    def clear_progress(self) -> None:
        """Take that line away."""
        if self._status is not None:
            self._status.stop()
            self._status = None


def _say(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)
