"""OpenStreetMap's PBF, through pyosmium."""

from collections.abc import Iterator
from typing import Any, TypeAlias

from travelator.files import limits
from travelator.files.formats.file import File
from travelator.files.table import Table
from travelator.model.errors import InputError
from travelator.model.types import Json

OsmObject: TypeAlias = Any  # a node, a way or a relation, valid only until the next one is read

MOST_VERTICES = 10_000_000  # of ways, with the tagged nodes and relations' members

_FIRST_BLOCK = b"\x0a\x09OSMHeader"  # it follows four bytes that give a size
_MEMBER_TYPES = {"n": "node", "w": "way", "r": "relation"}
# Numbers of fields in the format's own messages.
_BLOCK_SIZE = 3
_UNPACKED_SIZE = 2


def read(file: File) -> Table | None:
    """As for the XML, but a node with no tags is never a row."""
    if not file.head[4:].startswith(_FIRST_BLOCK):
        return None
    from travelator.files.formats.osm_elements import table_of_elements

    data = file.read_bytes()
    limits.check_size(f"{file.name}, unpacked,", _unpacked_size(file.name, data))
    return table_of_elements(file, list(_elements_in(file.name, data)))


def _elements_in(name: str, data: bytes) -> Iterator[Json]:
    import osmium

    only_tagged_nodes = osmium.filter.EmptyTagFilter()
    only_tagged_nodes.enable_for(osmium.osm.NODE)
    objects = osmium.FileProcessor(osmium.io.FileBuffer(data, "pbf"))
    vertices = 0
    for each in objects.with_locations().with_filter(only_tagged_nodes):
        element = _as_json(each)
        vertices += len(element.get("nodes") or element.get("members") or [element])
        if vertices > MOST_VERTICES:
            raise InputError(
                f"{name} has more than the limit of {MOST_VERTICES:,} vertices. Cut your area "
                "out of it first, as with osmium extract."
            )
        yield element


def _as_json(each: OsmObject) -> Json:
    """In the form of Overpass's JSON, with each way's positions."""
    element = {"id": each.id, "visible": each.visible, "tags": dict(each.tags)}
    if each.is_node():
        return element | {"type": "node"} | (_position_of(each) or {})
    if each.is_way():
        nodes = list(each.nodes)
        return element | {
            "type": "way",
            "nodes": [node.ref for node in nodes],
            "geometry": list(map(_position_of, nodes)),
        }
    members = [
        {"type": _MEMBER_TYPES[member.type], "ref": member.ref, "role": member.role}
        for member in each.members
    ]
    return element | {"type": "relation", "members": members}


def _position_of(node: OsmObject) -> Json | None:
    location = node.location
    return {"lon": location.lon, "lat": location.lat} if location.valid() else None


def _unpacked_size(name: str, data: bytes) -> int:
    """The sum of what the blocks state. The library holds each block to its word."""
    total = 0
    start = 0
    while start < len(data):
        header_start = start + 4
        block_start = header_start + int.from_bytes(data[start:header_start])
        size = _numbers_in(data[header_start:block_start]).get(_BLOCK_SIZE)
        if size is None or block_start + size > len(data):
            raise InputError(f"{name} is damaged or cut short. Download it afresh.")
        start = block_start + size
        total += _numbers_in(data[block_start:start]).get(_UNPACKED_SIZE, size)
    return total


def _numbers_in(message: bytes) -> dict[int, int]:
    """The whole numbers of a protocol buffer, by their fields. Its other fields are bytes."""
    numbers = {}
    at = 0
    while at < len(message):
        key, at = _read_varint(message, at)
        value, at = _read_varint(message, at)
        field, wire_type = divmod(key, 8)
        if wire_type:
            at += value  # which is then a length
        else:
            numbers[field] = value
    return numbers


def _read_varint(message: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, the lowest first. Also gives where the next thing starts."""
    value = 0
    for count, byte in enumerate(message[at : at + 10]):
        value |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return value, at + count + 1
    return value, len(message)
