"""A file that is about to be read, with the views of it that formats ask for."""

import io
import json
import re
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, NamedTuple
from xml.parsers import expat

from travelator.files.encoding import bare_xml, decode
from travelator.files.limits import check_brackets, check_size, checked_xml_root
from travelator.files.options import Options, Role

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

HEAD_SIZE = 1 << 16

_XML_START = re.compile(r"<(\?xml|!--|!DOCTYPE|(\w+:)?(kml|gpx|osm|graphml|OGRVRTDataSource)\b)")
_JSON_START = re.compile(r'\{\s*["}]|\[\s*[\[{]')
_RECORD_SEPARATOR = "\x1e"  # which may stand before each value in a sequence


class XmlDocument(NamedTuple):
    """XML that has been checked, as UTF-8 with no declaration."""

    data: bytes
    root: str

    def elements(self) -> Iterator[tuple[str, "Element"]]:
        """Every element, with its tag bare of any namespace."""
        from xml.etree.ElementTree import TreeBuilder

        builder = TreeBuilder()
        parser = expat.ParserCreate()  # unlike ElementTree's own, it allows an undeclared prefix
        parser.StartElementHandler = builder.start
        parser.EndElementHandler = builder.end
        parser.CharacterDataHandler = builder.data
        parser.Parse(self.data, True)
        for element in builder.close().iter():
            yield element.tag.rpartition(":")[2], element

    def with_declaration(self) -> bytes:
        """As GDAL wants it."""
        return b'<?xml version="1.0" encoding="UTF-8"?>\n' + self.data.lstrip()


class JsonDocument(NamedTuple):
    """JSON that has been checked, as UTF-8 and parsed."""

    data: bytes
    value: object


class File:
    """A path or some bytes, and what they are read for. Each view is worked out once.

    Attributes:
        companion: gives the file of the same name with another suffix, if there is one.
        head: the first bytes.
        warnings: about the encoding, once the text has been asked for.
    """

    def __init__(
        self,
        name: str,
        content: Path | bytes,
        role: Role,
        options: Options,
        companion: Callable[[str], bytes | None] | None = None,
    ) -> None:
        self.companion = companion or self._file_beside
        self.name = name
        self.suffix = PurePosixPath(name).suffix.lower()
        self.content = content
        self.role = role
        self.options = options
        self.warnings: list[str] = []
        self.size = len(content) if isinstance(content, bytes) else content.stat().st_size
        check_size(name, self.size)
        with self.open() as stream:
            self.head = stream.read(HEAD_SIZE)

    def open(self) -> io.BytesIO | io.BufferedReader:
        """A stream of the bytes, from the start."""
        if isinstance(self.content, bytes):
            return io.BytesIO(self.content)
        return self.content.open("rb")

    def read_bytes(self) -> bytes:
        """The whole file."""
        return self.content if isinstance(self.content, bytes) else self.content.read_bytes()

    def _file_beside(self, suffix: str) -> bytes | None:
        """It may stand beside a link, or beside the file that is linked to."""
        if isinstance(self.content, bytes):
            return None
        for path in (self.content, self.content.resolve()):
            for other in (path.with_suffix(suffix), path.with_suffix(suffix.upper())):
                if other.is_file():
                    check_size(other.name, other.stat().st_size)
                    return other.read_bytes()
        return None

    @cached_property
    def text(self) -> str:
        """The whole file, decoded."""
        text, warning = decode(self.name, self.read_bytes(), self.options.get("encoding"))
        if warning:
            self.warnings.append(warning)
        return text

    @cached_property
    def text_head(self) -> str:
        """The start of the text, from its first character that is not white space."""
        return self.text[:HEAD_SIZE].lstrip()

    @cached_property
    def xml(self) -> XmlDocument | None:
        """The document, if the file is XML."""
        if not _XML_START.match(self.text_head):
            return None
        data = bare_xml(self.text)
        return XmlDocument(data, checked_xml_root(self.name, data))

    @cached_property
    def json(self) -> JsonDocument | None:
        """The document, if the file is JSON or is named as such. One value a line makes a list."""
        is_json = _JSON_START.match(self.text_head) or self.suffix in (".json", ".geojson")
        if not is_json or self.xml is not None:
            return None
        data = self.text.encode()
        check_brackets(self.name, data)
        try:
            return JsonDocument(data, json.loads(self.text))
        except json.JSONDecodeError as error:
            if error.msg != "Extra data" and _RECORD_SEPARATOR not in self.text:
                raise
        separator = _RECORD_SEPARATOR if _RECORD_SEPARATOR in self.text else "\n"
        values = [json.loads(text) for text in self.text.split(separator) if text.strip()]
        return JsonDocument(data, values)
