"""Read a street network. Importing this module imports Shapely."""

from travelator.files.formats.source import read_table
from travelator.files.options import Options
from travelator.files.readers.street_graph import streets_of_graph, streets_of_tables
from travelator.files.readers.street_layer import StreetLayer
from travelator.files.readers.street_lines import streets_of_lines
from travelator.files.where import parse_conditions, rows_where
from travelator.model.errors import InputError
from travelator.model.source import UNREAD, Source
from travelator.model.types import TableLike


def read_streets(source: TableLike, nodes: TableLike, options: Options) -> StreetLayer:
    """From a graph, a layer of lines or, with `nodes`, a table of edges."""
    where = parse_conditions(options.get("where"))
    table = None if hasattr(source, "adj") else read_table(source, "network", options)
    is_graph = table is None or table.graph is not None
    if is_graph and nodes is not None:
        raise InputError("A graph has nodes of its own. Drop --nodes, or give a table of edges.")

    if table is None:
        return streets_of_graph("the graph", source, where, options.get("crs"), UNREAD)
    if table.graph is not None:
        read = Source(warnings=table.warnings, paths=table.paths)
        return streets_of_graph(table.name, table.graph, where, options.get("crs"), read)
    if nodes is not None:
        return streets_of_tables(rows_where(table, where, "--network-where"), nodes, options)
    return streets_of_lines(table, where, options)
