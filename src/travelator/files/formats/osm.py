"""OpenStreetMap data, as Overpass JSON or .osm XML. Tags become columns."""

from travelator.files.formats.file import File
from travelator.files.table import Table


def read(file: File) -> Table | None:
    """A row for each node, way and relation that is more than a part of another."""
    document = file.json and file.json.value
    is_overpass = isinstance(document, dict) and "elements" in document
    if not (is_overpass or (file.xml is not None and file.xml.root == "osm")):
        return None
    from travelator.files.formats.osm_elements import elements_of_xml, table_of_elements

    if isinstance(document, dict):
        return table_of_elements(file.name, document["elements"])
    assert file.xml is not None
    return table_of_elements(file.name, elements_of_xml(file.xml.data))
