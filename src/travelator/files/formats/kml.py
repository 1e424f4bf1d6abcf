"""KML. Its folders are layers, and they are all read unless one is asked for."""

import math
import re
from dataclasses import replace

import numpy as np

from travelator.files.formats.file import File, XmlDocument
from travelator.files.options import asked_layers, choose_layer
from travelator.files.table import Table, stacked
from travelator.model.errors import InputError

# GDAL has fields of its own, such as "id", that would overwrite the user's. So those are marked.
_MARK = "own_"
_FIELD_NAME = re.compile(rb"<(?:\w+:)?(?:Data|SimpleData|SimpleField)\s[^>]*?(?<![\w:])name=[\"']")
_TELLING_FIELDS = ("Name", "description", "Description")


def read(file: File) -> Table | None:
    """The placemarks, with a column that names each one's folder if there are several."""
    if file.xml is None or file.xml.root != "kml":
        return None
    from travelator.files.formats import gdal

    warnings = _check_document(file.name, file.xml)
    marked = _FIELD_NAME.sub(rb"\g<0>" + _MARK.encode(), file.xml.with_declaration())
    with gdal.scratch_folder() as folder:
        path = folder / "placemarks.kml"
        path.write_bytes(marked)
        folders = {
            name: _with_own_columns(gdal.read_layer(file.name, str(path), name))
            for name in gdal.layer_names(str(path))
        }

    usable = [name for name, table in folders.items() if gdal.suits(table, file.role)]
    is_asked_for = not {file.role, *asked_layers(file.options)}.isdisjoint(usable)
    if len(usable) > 1 and not is_asked_for and not isinstance(file.options.get("layer"), str):
        table = _all_together(file.name, {name: folders[name] for name in usable})
        return table.with_warnings(*warnings)
    if len(folders) == 1:
        (layer,) = folders
        return replace(folders[layer], layer=layer).with_warnings(*warnings)
    layer = choose_layer(file.name, list(folders), usable, file.options, file.role)
    table = replace(folders[layer], name=f"{file.name} (layer {layer})", layer=layer)
    return table.with_warnings(*warnings)


def _check_document(name: str, document: XmlDocument) -> list[str]:
    """GDAL would read a broken number as 0. Give any warnings."""
    has_placemarks = False
    has_links = False
    for tag, element in document.elements():
        has_placemarks = has_placemarks or tag == "Placemark"
        has_links = has_links or tag == "NetworkLink"
        if tag == "coordinates":
            _check_positions(name, element.text or "")
    if not has_links:
        return []
    fault = f"{name} points to other files (NetworkLink), which are never followed."
    if not has_placemarks:
        raise InputError(f"{fault} Download them, and give those.")
    return [fault]


def _check_positions(name: str, text: str) -> None:
    for position in ",".join(part.strip() for part in text.split(",")).split():
        parts = position.rstrip(",").split(",")
        if len(parts) not in (2, 3) or not all(map(_is_number, parts)):
            raise InputError(
                f"{name} has the broken position {position!r:.60}. Write longitude,latitude with "
                "decimal points, or remove it."
            )


def _is_number(text: str) -> bool:
    try:
        return text.isascii() and "_" not in text and math.isfinite(float(text))
    except ValueError:
        return False


def _with_own_columns(table: Table) -> Table:
    columns = {
        name.removeprefix(_MARK): cells
        for name, cells in table.columns.items()
        if name.startswith(_MARK) or name in _TELLING_FIELDS
    }
    return replace(table, columns=columns)


def _all_together(name: str, folders: dict[str, Table]) -> Table:
    table = stacked(f"{name} ({len(folders)} folders)", list(folders.values()))
    titles = np.repeat(np.array(list(folders), dtype=object), list(map(len, folders.values())))
    return replace(table, columns=table.columns | {"folder": table.columns.get("folder", titles)})
