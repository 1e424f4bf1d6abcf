"""Files that are recognised, and cannot be read. They must not be taken for delimited text."""

from travelator.files.formats.file import File
from travelator.model.errors import InputError


def refuse_other_markup(file: File) -> None:
    """Refuse the XML and the JSON that no format has taken."""
    if file.xml is not None:
        if file.xml.root == "ogrvrtdatasource":
            raise InputError(
                f"{file.name} is a VRT, which points to other files. Those are never followed: "
                "give the file itself."
            )
        raise InputError(
            f"{file.name} is XML of the kind <{file.xml.root}>, and only KML, GPX, OSM and GraphML "
            "can be read."
        )
    if file.json is not None:
        raise InputError(
            f"{file.name} is JSON, but not GeoJSON, Overpass data or a saved plan. "
            "Save it as GeoJSON or CSV."
        )
