"""GraphML, through NetworkX. `readers/street_graph.py` makes sense of it."""

import io

import numpy as np

from travelator.files.formats.file import File
from travelator.files.table import Table
from travelator.model.errors import InputError, import_extra


def read(file: File) -> Table | None:
    """A table with no columns, which carries the graph."""
    if file.xml is None or file.xml.root != "graphml":
        return None
    if file.role != "network":
        raise InputError(f"{file.name} is GraphML, which is a network. Pass it with --network.")
    networkx = import_extra("networkx", "network", "Reading GraphML")
    graph = networkx.read_graphml(io.BytesIO(file.xml.data))
    return Table(file.name, {}, np.arange(1), graph=graph)
