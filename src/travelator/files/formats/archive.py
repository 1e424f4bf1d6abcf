"""A zip that holds one of the other formats: a shapefile, a KMZ, or a GTFS feed's stops."""

import zipfile
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import PurePosixPath

from travelator.files.formats.file import File
from travelator.files.formats.gis import SHAPEFILE_MAGIC
from travelator.files.limits import check_size
from travelator.files.options import choose_layer
from travelator.files.table import Table
from travelator.model.errors import InputError

_ZIP_MAGIC = b"PK\x03\x04"


def members_of(file: File) -> list[PurePosixPath] | None:
    """The files in a zip that is within the limit of size. None if this is no zip."""
    if not file.head.startswith(_ZIP_MAGIC):
        return None
    with file.open() as stream, zipfile.ZipFile(stream) as archive:
        unpacked_size = sum(member.file_size for member in archive.infolist())
        check_size(f"{file.name}, unpacked,", unpacked_size)
        return [PurePosixPath(name) for name in archive.namelist() if "__MACOSX" not in name]


def read(
    file: File, suffixes: Collection[str], read_member: Callable[[File], Table]
) -> Table | None:
    """Each member with one of the `suffixes` counts as a layer."""
    members = members_of(file)
    if members is None:
        return None
    layers = _layers_among(members, suffixes)
    options = file.options
    layer = None
    if len(layers) == 1:
        (member,) = layers.values()
    else:
        layer = choose_layer(file.name, list(layers), list(layers), options, file.role)
        member = layers[layer]
        options = options | {"layer": None}

    with file.open() as stream, zipfile.ZipFile(stream) as archive:
        with archive.open(str(member)) as packed:
            magic = packed.read(4)
        if magic == _ZIP_MAGIC:
            raise InputError(
                f"{file.name} holds another archive, and the limit is one level. Unpack it first."
            )
        if magic == SHAPEFILE_MAGIC:  # it needs the files beside it, so GDAL opens the zip
            from travelator.files.formats import gdal

            table = gdal.read_best_layer(file, gdal.source_of(file, member), options)
            return replace(table, layer=layer or member.stem)
        table = read_member(File(member.name, archive.read(str(member)), file.role, options))
    return replace(table, name=f"{table.name} in {file.name}", layer=layer or table.layer)


def _layers_among(
    members: list[PurePosixPath], suffixes: Collection[str]
) -> dict[str, PurePosixPath]:
    """The usable members by their stems, or by their whole paths where stems repeat."""
    stops = [member for member in members if member.name == "stops.txt"]
    usable = stops or [member for member in members if member.suffix.lower() in suffixes]
    stems = Counter(member.stem for member in usable)
    return {member.stem if stems[member.stem] == 1 else str(member): member for member in usable}
