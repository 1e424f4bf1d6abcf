"""Limits of size and nesting, set well above real use, so that a runaway file is refused early."""

import re
from xml.parsers import expat

import numpy as np

from travelator.model.errors import InputError

MOST_BYTES = 4 << 30  # of a file, or of all that an archive unpacks to
MOST_DEPTH = 100
MOST_COLUMNS = 20_000

_QUOTED = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_OPENING = b"[{("
_CLOSING = b"]})"


def check_size(name: str, size: int) -> None:
    """Refuse more bytes than the limit."""
    if size > MOST_BYTES:
        raise InputError(
            f"{name} holds more than the limit of {MOST_BYTES >> 30} GiB. "
            "Split it, or keep fewer columns."
        )


def check_brackets(name: str, data: bytes) -> None:
    """Refuse JSON or WKT that is nested too deep."""
    other_bytes = bytes(set(range(256)) - set(_OPENING + _CLOSING))
    brackets = np.frombuffer(_QUOTED.sub(b"", data).translate(None, other_bytes), np.uint8)
    depths = np.cumsum(np.where(np.isin(brackets, list(_OPENING)), 1, -1))
    check_depth(name, depths.max(initial=0))


def checked_xml_root(name: str, data: bytes) -> str:
    """The root's tag, once the document is known to be well formed, shallow and has no entities."""
    root = ""
    depth = 0

    def enter(tag: str, attributes: object) -> None:
        nonlocal root, depth
        if not depth:
            root = tag.rpartition(":")[2].lower()
        depth += 1
        check_depth(name, depth)

    def leave(tag: str) -> None:
        nonlocal depth
        depth -= 1

    def refuse_entity(*declaration: object) -> None:
        raise InputError(
            f"{name} declares XML entities, which can grow without limit. Export it afresh."
        )

    parser = expat.ParserCreate()
    parser.StartElementHandler = enter
    parser.EndElementHandler = leave
    parser.EntityDeclHandler = refuse_entity
    parser.Parse(data, True)
    return root


def check_depth(name: str, depth: int) -> None:
    """Refuse more nesting than the limit."""
    if depth > MOST_DEPTH:
        raise InputError(
            f"{name} is nested more than {MOST_DEPTH} deep, which is the limit. Export it afresh."
        )
