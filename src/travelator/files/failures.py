"""Libraries fail on damaged files in many ways. Users get one."""

from collections.abc import Iterator
from contextlib import contextmanager

from travelator.model.errors import InputError


@contextmanager
def explaining_failures(name: str) -> Iterator[None]:
    """Turn any failure to read the named file into an `InputError`, which keeps it as its cause."""
    try:
        yield
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"There is no file {name}. Check the name and the folder.") from None
    except IsADirectoryError:
        raise InputError(f"{name} is a folder. Name a file in it.") from None
    except OSError as error:
        raise InputError(
            f"Cannot read {name}: {error.strerror or error}. Check the file and who may read it."
        ) from None
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"[:200].rstrip(".")
        raise InputError(
            f"Cannot read {name} ({cause}). It may be damaged or cut short; export it afresh."
        ) from error
