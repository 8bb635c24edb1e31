"""Files that are replaced whole or not at all."""

from __future__ import annotations

import errno
import os
import stat
from collections.abc import Iterable, Mapping
from contextlib import suppress


def check_writable(path: str) -> None:
    """Fail before a long run, where that can be foreseen."""
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        code = errno.EISDIR
    elif not os.path.exists(path) and not os.path.isdir(folder):
        code = errno.ENOENT
    elif not os.access(path if os.path.exists(path) else folder, os.W_OK):
        code = errno.EACCES
    else:
        return
    raise OSError(code, os.strerror(code), path)


def write_files(contents: Mapping[str, Iterable[str] | Iterable[bytes] | None]) -> None:
    """Write every file beside its target, and only then move them all in. None removes a file."""
    staged: list[tuple[str, str]] = []
    try:
        for path, chunks in contents.items():
            if chunks is not None:
                _stage(path, chunks, staged)
        for path, chunks in contents.items():
            if chunks is None and os.path.lexists(path):
                os.remove(path)
        for draft, target in staged:
            os.replace(draft, target)
    finally:
        for draft, _ in staged:
            with suppress(OSError):
                os.remove(draft)


def _stage(path: str, chunks: Iterable[str] | Iterable[bytes], staged: list[tuple[str, str]]) -> None:
    data = (chunk.encode() if isinstance(chunk, str) else chunk for chunk in chunks)
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
            with open(path, "wb") as stream:
                stream.writelines(data)
            return
        target = os.path.realpath(path)
        draft = os.path.join(os.path.dirname(target), f".slopes-{os.urandom(8).hex()}.part")
        staged.append((draft, target))
        with open(draft, "xb") as stream:
            if os.path.exists(target):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            stream.writelines(data)
            stream.flush()
            os.fsync(stream.fileno())
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
