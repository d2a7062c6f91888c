"""Opening inputs with clear errors, and writing outputs whole or not at all."""

import os
import secrets
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from seqgraph.errors import MissingFileError, ParameterError, ReadOnlyError

PathLike = str | os.PathLike[str]

_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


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
    _check_replaceable(path)
    target = Path(path)
    if target.exists() and any(Path(each).exists() and target.samefile(each) for each in inputs):
        raise ParameterError(f"{path} is also the input; choose another output")
    if not _is_stream(target):
        temporary = _temporary_for(target.resolve())
        try:  # only trying tells: permissions say nothing of root, or of a read-only disk
            temporary.touch(exist_ok=False)
        except OSError as error:
            raise ParameterError(
                f"cannot write {path}: {error.strerror}; choose another folder"
            ) from None
        finally:
            with suppress(OSError):
                temporary.unlink()


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a binary file that replaces `path` only once the block has finished without error.

    A link is written through and an old file's permissions are kept; a read-only one is refused. A
    pipe or a device cannot be replaced, so it is written directly.
    """
    _check_replaceable(path)
    if _is_stream(Path(path)):
        with Path(path).open("wb") as stream:
            yield stream
        return

    target = Path(path).resolve()
    temporary = _temporary_for(target)
    try:
        with temporary.open("xb") as stream:
            with suppress(FileNotFoundError):
                shutil.copymode(target, temporary)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(target)
    except OSError as error:
        if error.errno is not None and error.filename in (None, str(temporary)):
            error.filename = os.fspath(path)  # the temporary name means nothing to the user
        raise
    finally:
        with suppress(OSError):
            temporary.unlink()


def _check_replaceable(path: PathLike) -> None:
    target = Path(path)
    if target.is_dir():
        raise ParameterError(f"cannot write {path}: it is a folder; name a file in it")
    if not target.resolve().parent.is_dir():
        raise ParameterError(f"cannot write {path}: the folder {target.parent} does not exist")
    # Renaming ignores the old file's permissions, and root has access whatever they say.
    if target.exists() and not (target.stat().st_mode & _WRITABLE and os.access(target, os.W_OK)):
        raise ReadOnlyError(
            f"cannot write {path}: it is read-only; choose another output, or make it writable"
        )


def _is_stream(target: Path) -> bool:
    return target.exists() and not target.is_file()


def _temporary_for(target: Path) -> Path:
    return target.with_name(f".{target.name[:48]}.{secrets.token_hex(4)}.tmp")
