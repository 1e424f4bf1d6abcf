"""Where some input came from."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Source(NamedTuple):
    """How some input was read, for the summary."""

    text: str = ""
    warnings: tuple[str, ...] = ()  # of what may be wrong
    paths: tuple[Path, ...] = ()  # never to be overwritten
    places: int | None = None  # the rows of a file of places that trips were joined to
    notes: tuple[str, ...] = ()  # on what was joined, left out and assumed


UNREAD = Source()  # of input that was handed over in memory


def noting(*notes: str) -> Source:
    """A source that holds only some notes."""
    return Source(notes=notes)


def warning_of(*warnings: str) -> Source:
    """A source that holds only some warnings."""
    return Source(warnings=warnings)


def merge_sources(sources: Sequence[Source], text: str = "") -> Source:
    """One source with all of their paths, and each of their warnings and notes once."""
    warnings = dict.fromkeys(warning for source in sources for warning in source.warnings)
    notes = dict.fromkeys(note for source in sources for note in source.notes)
    paths = [path for source in sources for path in source.paths]
    return Source(text, tuple(warnings), tuple(paths), notes=tuple(notes))
