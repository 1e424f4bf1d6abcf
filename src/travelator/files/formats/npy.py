"""NumPy's .npy arrays. Pickled objects are never loaded."""

import numpy as np

from travelator.files.formats.file import File
from travelator.files.table import Conventions, Table
from travelator.model.errors import InputError

_ARRAY = Conventions(nan_is_empty=False)
_MOST_COLUMNS = 4  # as for trips


def read(file: File) -> Table | None:
    """An array of numbers, or one with named fields."""
    if not file.head.startswith(b"\x93NUMPY"):
        return None
    with file.open() as stream:
        array = np.load(stream, allow_pickle=False)
    if array.dtype.names:
        columns = {name: array[name] for name in array.dtype.names}
        return Table(file.name, columns, np.arange(len(array)), conventions=_ARRAY)

    is_numeric_table = array.ndim in (1, 2) and array.dtype.kind in "iuf"
    if not is_numeric_table or array.size > _MOST_COLUMNS * len(array):
        raise InputError(
            f"{file.name} holds {array.dtype} of shape {array.shape}. "
            "Save numbers of shape (n, 2), (n,) or (n, 4)."
        )
    columns = {str(number): column for number, column in enumerate(np.atleast_2d(array.T), 1)}
    return Table(file.name, columns, np.arange(len(array)), conventions=_ARRAY, has_header=False)
