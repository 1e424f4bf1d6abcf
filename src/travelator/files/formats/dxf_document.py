"""A DXF file as an ezdxf document, within the limits. Importing this module imports ezdxf."""

import io
import logging
import re
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader, tag_compiler
from ezdxf.lldxf.types import DXFTag
from ezdxf.tools.codepage import toencoding

from travelator.files import limits
from travelator.files.encoding import decode, is_utf8, wide_encoding
from travelator.files.formats.file import File
from travelator.model.errors import InputError

Entity: TypeAlias = Any  # each of ezdxf's many kinds has attributes of its own

MOST_ENTITIES = 1_000_000  # once every block is laid out

_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(\w+)")
_TRAILING_SPACES = re.compile(r"(?<![ \t])[ \t]++(?=[\r\n]|$)")
_HEADER_START = [DXFTag(0, "SECTION"), DXFTag(2, "HEADER")]
_VERSION = DXFTag(9, "$ACADVER")
_FIRST_MODERN_VERSION = DXFTag(1, "AC1015")
_SUBCLASS = 100
_COMMON_CODES = {5, 6, 8, 48, 60, 62, 67, 330, 370, 410}  # of the tags that any entity may have
_SUBCLASSES = {"LWPOLYLINE": "AcDbPolyline", "SPLINE": "AcDbSpline", "ELLIPSE": "AcDbEllipse"}

# Or else Python would print its remarks on sloppy drawings, which change nothing here.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def load_document(file: File, is_binary: bool) -> Drawing:
    """A broken number is an error. Other drawings that it refers to are never opened."""
    data = file.read_bytes()
    if is_binary:
        tags = binary_tags_loader(data)
    else:
        text = _TRAILING_SPACES.sub("", _text_of(file, data))
        tags = ascii_tags_loader(io.StringIO(text, newline=None))
    try:
        document = Drawing.from_tags(_in_modern_form(tag_compiler(iter(tags))))
    except DXFError as error:
        raise InputError(
            f"{file.name} is damaged or cut short ({str(error).rstrip('.'):.120}). "
            "Save it afresh as DXF."
        ) from None
    _count_entities(file.name, document.modelspace(), counts={}, depth=0)
    return document


def _text_of(file: File, data: bytes) -> str:
    """Drawings since 2007 are UTF-8, whatever code page they name."""
    encoding = file.options.get("encoding")
    code_page = _CODE_PAGE.search(file.head)
    if code_page and not (encoding or is_utf8(data) or wide_encoding(data)):
        return data.decode(toencoding(code_page[1].decode()), errors="replace")
    text, warning = decode(file.name, data, encoding)
    if warning:
        file.warnings.append(warning)
    return text


def _in_modern_form(tags: Iterable[DXFTag]) -> Iterator[DXFTag]:
    """Simple programs write modern entities, but leave out the version and the subclass markers.

    ezdxf would then refuse those entities, or drop their attributes without a word.
    """
    entities = list(_entities_among(tags))
    headers = [entity for entity in entities if entity[:2] == _HEADER_START]
    if not headers:
        headers = [list(_HEADER_START)]
        entities = [*headers, [DXFTag(0, "ENDSEC")], *entities]
    _raise_version(headers[0])
    for entity in entities:
        yield from _with_subclasses(entity)


def _raise_version(header: list[DXFTag]) -> None:
    if _VERSION not in header:
        header += [_VERSION, _FIRST_MODERN_VERSION]
        return
    at = header.index(_VERSION) + 1
    if str(header[at].value) < str(_FIRST_MODERN_VERSION.value):
        header[at] = _FIRST_MODERN_VERSION


def _with_subclasses(entity: list[DXFTag]) -> list[DXFTag]:
    first, *rest = entity
    if first.value not in _SUBCLASSES or any(tag.code == _SUBCLASS for tag in rest):
        return entity
    return [
        first,
        DXFTag(_SUBCLASS, "AcDbEntity"),
        *(tag for tag in rest if tag.code in _COMMON_CODES),
        DXFTag(_SUBCLASS, _SUBCLASSES[first.value]),
        *(tag for tag in rest if tag.code not in _COMMON_CODES),
    ]


def _entities_among(tags: Iterable[DXFTag]) -> Iterator[list[DXFTag]]:
    """Each starts with a tag of code 0."""
    entity: list[DXFTag] = []
    for tag in tags:
        if tag.code == 0 and entity:
            yield entity
            entity = []
        entity.append(tag)
    if entity:
        yield entity


def _count_entities(
    name: str, entities: Iterable[Entity], counts: dict[str, int], depth: int
) -> int:
    """Refuse blocks that nest too deep or multiply too far. `counts` are of the blocks so far."""
    limits.check_depth(name, depth)
    total = 0
    for entity in entities:
        block = entity.block() if entity.dxftype() == "INSERT" else None
        if block is None:
            total += 1
            continue
        if block.name not in counts:
            counts[block.name] = _count_entities(name, block, counts, depth + 1)
        total += (1 + counts[block.name]) * max(entity.mcount, 1)
    if total > MOST_ENTITIES:
        raise InputError(
            f"{name} has more than the limit of {MOST_ENTITIES:,} entities, with its blocks laid "
            "out. Save only the layers that are needed."
        )
    return total
