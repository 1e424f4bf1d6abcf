"""Where some input came from."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Source(NamedTuple):
    """How some input was read, for the summary."""

    text: str = ""
    warnings: tuple[str, ...] = ()
    paths: tuple[Path, ...] = ()  # never to be overwritten
    places: int | None = None  # the rows of a file of places that trips were joined to


UNREAD = Source()  # of input that was handed over in memory


def merge_sources(sources: Sequence[Source], text: str = "") -> Source:
    """One source with all of their paths, and each of their warnings once."""
    warnings = dict.fromkeys(warning for source in sources for warning in source.warnings)
    paths = [path for source in sources for path in source.paths]
    return Source(text, tuple(warnings), tuple(paths))
