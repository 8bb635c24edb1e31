"""The record of our JSON as an input format."""

import re

from ..record import Format
from .reading import read_json

JSON = Format(
    "json",
    "our JSON",
    suffixes=(".json",),
    recognises=lambda document: bool(re.match(r'\s*\{\s*["}]', document.text)),
    read=lambda document: read_json(document.text, document.doubts.source, document.tick),
)
