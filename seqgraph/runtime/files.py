"""Opening inputs with clear errors, and writing outputs whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from seqgraph.errors import MissingFileError, ParameterError

PathLike = str | os.PathLike[str]


def open_input(path: PathLike) -> BinaryIO:
    """Open a user's file for reading."""
    try:
        return Path(path).open("rb")
    except (FileNotFoundError, NotADirectoryError):
        raise MissingFileError(f"{path}: no such file") from None
    except IsADirectoryError:
        raise ParameterError(f"{path} is a folder; name a file in it") from None


def check_output(path: PathLike, *inputs: PathLike) -> None:
    """Refuse an output that cannot be written or is one of the `inputs`, before the work starts."""
    target = Path(path)
    if target.is_dir():
        raise ParameterError(f"cannot write {path}: it is a folder; name a file in it")
    if not target.resolve().parent.is_dir():
        raise ParameterError(f"cannot write {path}: the folder {target.parent} does not exist")
    if target.exists() and any(Path(each).exists() and target.samefile(each) for each in inputs):
        raise ParameterError(f"{path} is also the input; choose another output")


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a binary file that replaces `path` only once the block has finished without error.

    A link is written through and an old file's permissions are kept. A pipe or a device cannot be
    replaced, so it is written directly.
    """
    check_output(path)
    if Path(path).exists() and not Path(path).is_file():
        with Path(path).open("wb") as stream:
            yield stream
        return

    target = Path(path).resolve()
    draft = target.with_name(f".{target.name[:64]}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as stream:
            with suppress(FileNotFoundError):
                shutil.copymode(target, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except OSError as error:
        if error.errno is not None and error.filename in (None, str(draft)):
            error.filename = os.fspath(path)  # the draft's name means nothing to the user
        raise
    finally:
        with suppress(OSError):
            draft.unlink()
