"""The ends of links that are still to be placed. Link k has the ends numbered 2k and 2k + 1."""

from typing import NamedTuple, TypeAlias

Ends: TypeAlias = dict[int, complex]  # positions, by the end's number


class Side(NamedTuple):
    """A side of a convex area."""

    point: complex  # any point on it
    inward: complex  # its unit normal


Sides: TypeAlias = tuple[Side, ...]


def ends_of(link: int) -> tuple[int, int]:
    """The numbers of a link's ends a and b."""
    return 2 * link, 2 * link + 1


def link_of(end: int) -> int:
    """The link that an end belongs to."""
    return end // 2


def opposite(end: int) -> int:
    """The other end of the same link."""
    return end ^ 1
