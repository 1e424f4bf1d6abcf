"""Limits of size and nesting, set well above real use, so that a runaway file is refused at once."""

import re
from typing import Any
from xml.parsers import expat

import numpy as np

from ..model.errors import InputError

MOST_BYTES = 4 << 30  # of a file, or of all that an archive unpacks to
MOST_DEPTH = 100
MOST_COLUMNS = 20_000
_STRINGS = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)


def check_size(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"{name} holds more than the limit of {MOST_BYTES >> 30} GiB. Split it, or keep fewer columns."
        )


def _too_deep(name: str) -> InputError:
    return InputError(f"{name} is nested more than {MOST_DEPTH} deep, which is the limit. Export it afresh.")


def check_brackets(name: str, data: bytes) -> None:
    """For JSON and WKT."""
    marks = np.frombuffer(_STRINGS.sub(b"", data).translate(None, bytes(set(range(256)) - set(b"[]{}()"))), np.uint8)
    if np.cumsum(np.where(np.isin(marks, list(b"[{(")), 1, -1)).max(initial=0) > MOST_DEPTH:
        raise _too_deep(name)


def xml_root(name: str, data: bytes) -> str:
    """The root's tag, once the document is known to be well formed, shallow and free of entities."""
    parser, depth, tags = expat.ParserCreate(), 0, list[str]()

    def enter(tag: str, _: Any) -> None:
        nonlocal depth
        tags[:] = tags or [tag.rpartition(":")[2].lower()]
        if (depth := depth + 1) > MOST_DEPTH:
            raise _too_deep(name)

    def leave(_: str) -> None:
        nonlocal depth
        depth -= 1

    def refuse(*_: Any) -> None:
        raise InputError(f"{name} declares XML entities, which can grow without limit. Export it afresh.")

    parser.StartElementHandler, parser.EndElementHandler, parser.EntityDeclHandler = enter, leave, refuse
    parser.Parse(data, True)
    return tags[0]
