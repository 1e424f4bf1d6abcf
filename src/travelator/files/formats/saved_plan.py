"""A plan that Travelator saved as JSON. `readers/links.py` makes sense of it."""

import numpy as np

from travelator.files.formats.file import File
from travelator.files.table import Table


def read(file: File) -> Table | None:
    """A table with no columns, which carries the document."""
    document = file.json and file.json.value
    if not isinstance(document, dict) or "format_version" not in document:
        return None
    return Table(file.name, {}, np.arange(1), saved_plan=document)
