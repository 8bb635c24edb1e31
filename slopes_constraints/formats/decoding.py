"""Bytes to text, in the encodings that editors and shells save."""

from __future__ import annotations

import codecs
import re
from typing import BinaryIO

from ..errors import InputError, ParseError

MAX_BYTES = 256 * 2**20
# Three letters in a row, which is what marks a line as prose.
TITLE_WORD = re.compile(r"[^\W\d_]{3}")

_TITLE_LINES = 20

# The little-endian mark of UTF-32 starts with that of UTF-16, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}


def read_file(path: str) -> str:
    with open(path, "rb") as stream:
        return read_text(stream, path)


def read_text(stream: BinaryIO, source: str) -> str:
    """Read and decode a stream of at most `MAX_BYTES`. `source` names it in errors."""
    data = stream.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise InputError(f"{source} is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return decode_text(data, source)


def decode_text(data: bytes, source: str | None) -> str:
    """Return the text with plain line ends, and without the marks that editors put at either end."""
    encoding = next(
        (name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None
    ) or _encoding_without_mark(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise ParseError(f"this is not {encoding} text; save it as UTF-8", line, source=source) from None
    text = text.replace("\ufeff", "").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if (null := text.find("\0")) >= 0:
        raise ParseError("this is binary data; save it as text", text.count("\n", 0, null) + 1, source=source)
    return text


def _encoding_without_mark(data: bytes) -> str:
    """UTF-16 shows even without its mark: most characters have a zero byte, always on the same side."""
    for encoding, high, low in (
        ("UTF-16LE", data[1:200:2], data[:200:2]),
        ("UTF-16BE", data[:200:2], data[1:200:2]),
    ):
        if 2 * high.count(0) > len(high) and 0 not in low:
            return encoding
    return "UTF-8"


def without_title(text: str, opening: str) -> str:
    """Blank the lines of prose before the one that matches `opening`, so that line numbers stay right."""
    lines = text.split("\n", _TITLE_LINES)
    for count, line in enumerate(lines):
        if re.match(opening, line):
            return "\n" * count + "\n".join(lines[count:]) if count else text
        if line.strip(" \t,;") and not TITLE_WORD.search(line) and not line.startswith("#"):
            break
    return text
