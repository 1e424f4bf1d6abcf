"""A JSON list of objects, or of lists."""

from travelator.files.formats.file import File
from travelator.files.formats.header import Row
from travelator.files.formats.rows import table_from_rows
from travelator.files.table import Table
from travelator.model.errors import InputError


def read(file: File) -> Table | None:
    """The objects' keys are the header. The items are numbered from 1."""
    if file.json is None or not isinstance(file.json.value, list):
        return None
    items = file.json.value
    keys = list(dict.fromkeys(key for item in items if isinstance(item, dict) for key in item))
    if "format_version" in keys:
        raise InputError(
            f"{file.name} holds the plans of a sweep. Save the one that you want with locate."
        )
    if not keys:
        rows = [Row(number, cells) for number, cells in enumerate(items, 1)]
        return table_from_rows(file.name, rows, file.options)

    rows = [Row(number, [item.get(key) for key in keys]) for number, item in enumerate(items, 1)]
    return table_from_rows(file.name, [Row(0, keys), *rows], file.options)
