"""OpenStreetMap data, as Overpass JSON or .osm XML. Tags become columns.

These two are not left to pyosmium, which reads no JSON. Nor does it read what Overpass and JOSM add
to the XML: centres, members' geometries, remarks and deletions.
"""

from typing import TYPE_CHECKING

from travelator.files.formats.file import File
from travelator.files.table import Table
from travelator.model.errors import InputError
from travelator.model.types import Json

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element


def read(file: File) -> Table | None:
    """A row for each node, way and relation that is more than a part of another."""
    document = file.json and file.json.value
    if file.xml is not None and file.xml.root == "osm":
        document = _as_overpass_json(file.xml.data)
    if not isinstance(document, dict) or "elements" not in document:
        return None
    from travelator.files.formats.osm_elements import table_of_elements

    if not all(isinstance(each, dict) and "type" in each for each in document["elements"]):
        raise InputError(f"{file.name} has an element with no type. Download it afresh.")
    table = table_of_elements(file, document["elements"])
    remark = str(document.get("remark") or "").strip()
    if not remark:
        return table
    fault = f"{file.name} may be a partial answer, since Overpass remarks: {remark:.200}"
    if not len(table):
        raise InputError(f"{fault} It is empty. Run the query again.")
    return table.with_warnings(fault)


def _as_overpass_json(data: bytes) -> Json:
    from xml.etree import ElementTree

    root = ElementTree.fromstring(data)
    elements = [_as_json(each) for each in root if each.tag in ("node", "way", "relation")]
    return {"elements": elements, "remark": root.findtext("remark")}


def _as_json(element: "Element") -> Json:
    nodes = [node.attrib for node in element.findall("nd")]
    has_positions = any("lat" in node for node in nodes)
    return element.attrib | {
        "type": element.get("type", element.tag),
        "visible": element.get("visible") != "false" and element.get("action") != "delete",
        "tags": {tag.get("k"): tag.get("v") for tag in element.findall("tag")},
        "nodes": [node.get("ref") for node in nodes],
        "geometry": nodes if has_positions else [],
        "members": [_as_json(member) for member in element.findall("member")],
        "center": next((centre.attrib for centre in element.findall("center")), None),
    }
