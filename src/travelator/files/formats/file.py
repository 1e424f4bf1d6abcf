"""A file that is about to be read, with the views of it that formats ask for."""

import io
import json
import re
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from travelator.files.encoding import bare_xml, decode
from travelator.files.limits import check_brackets, check_size, checked_xml_root
from travelator.files.options import Options, Role

HEAD_SIZE = 1 << 16

_XML_START = re.compile(r"<(\?xml|!--|!DOCTYPE|(\w+:)?(kml|gpx|osm)\b)")
_JSON_START = re.compile(r'\{\s*["}]|\[\s*[\[{]')


class XmlDocument(NamedTuple):
    """XML that has been checked, as UTF-8 with no declaration."""

    data: bytes
    root: str


class JsonDocument(NamedTuple):
    """JSON that has been checked, as UTF-8 and parsed."""

    data: bytes
    value: object


class File:
    """A path or some bytes, and what they are read for. Each view is worked out once.

    Attributes:
        head: the first bytes.
        warnings: about the encoding, once the text has been asked for.
    """

    def __init__(self, name: str, content: Path | bytes, role: Role, options: Options) -> None:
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

    @cached_property
    def text(self) -> str:
        """The whole file, decoded."""
        with self.open() as stream:
            text, warning = decode(self.name, stream.read(), self.options.get("encoding"))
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
        """The document, if the file is JSON or is named as such."""
        is_json = _JSON_START.match(self.text_head) or self.suffix in (".json", ".geojson")
        if not is_json or self.xml is not None:
            return None
        data = self.text.encode()
        check_brackets(self.name, data)
        return JsonDocument(data, json.loads(self.text))
