"""Keeping a library's own warnings from the user, who gets ours instead."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

# Python's filters belong to the whole process. Two threads that saved and restored them at once
# would leave one's filter behind.
_ONE_AT_A_TIME = threading.RLock()


@contextmanager
def ignoring_warnings(message: str = "", module: str = "") -> Iterator[None]:
    """Both are patterns. Keep them narrow, since other threads are under the filter too."""
    with _ONE_AT_A_TIME, warnings.catch_warnings():
        warnings.filterwarnings("ignore", message, module=module)
        yield
