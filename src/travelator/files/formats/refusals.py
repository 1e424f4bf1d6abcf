"""Files that are recognised, and cannot be read. They must not be taken for delimited text."""

from travelator.files.formats.file import File
from travelator.model.errors import InputError

_OLD_EXCEL_MAGIC = b"\xd0\xcf\x11\xe0"
_GZIP_MAGIC = b"\x1f\x8b"


def refuse_known_binary(file: File) -> None:
    """Refuse .xls and .gz."""
    if file.head.startswith((_OLD_EXCEL_MAGIC, _GZIP_MAGIC)):
        raise InputError(
            f"{file.name} is an old Excel file or a gzip archive. "
            "Save it as .xlsx or CSV, or unpack it."
        )


def refuse_other_markup(file: File) -> None:
    """Refuse the XML and the JSON that no format has taken."""
    if file.xml is not None:
        message = (
            f"{file.name} is XML of the kind <{file.xml.root}>, and only KML, GPX and OSM can be "
            "read here."
        )
        if file.xml.root == "graphml":
            message += " A GraphML file is a network: pass it with --network."
        raise InputError(message)
    if file.json is not None:
        raise InputError(
            f"{file.name} is JSON, but not GeoJSON, Overpass data or a saved plan. "
            "Save it as GeoJSON or CSV."
        )
