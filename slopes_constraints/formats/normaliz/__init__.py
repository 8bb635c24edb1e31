"""Normaliz's input files."""

import re

from ...model import Model
from ..record import Document, Format


def _read(document: Document) -> Model:
    from .reading import read_normaliz

    return read_normaliz(document.text, document.doubts, document.tick)


NORMALIZ = Format(
    "normaliz",
    "a Normaliz .in file",
    suffixes=(".in",),
    recognises=lambda document: bool(re.search(r"(?m)^[ \t]*(/\*|amb_space\s+(auto|[0-9]))", document.text)),
    read=_read,
)
