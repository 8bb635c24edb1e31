"""Bytes to text, in the encodings that editors and shells save."""

from __future__ import annotations

import codecs
import re
from typing import BinaryIO

from ..errors import InputError, ParseError, warn_of_input
from .tuning import tuning

MAX_BYTES = 256 * 2**20
# Three letters in a row, which is what marks a line as prose.
TITLE_WORD = re.compile(r"[^\W\d_]{3}")

# An accented letter within a Latin word, or a mark that is the same in the Windows code pages.
_WESTERN = re.compile(
    r"(?<=[A-Za-z])[ß-öø-ü]{1,2}|(?<![^\s,;\"])[ÄÖÜÉà-é](?=[a-z]{2})|[\u00a0€°\u2018-\u201e–]"
)
_MATHEMATICS = re.compile(r"[0-9=<>≤≥]|^\s*(nonnegative|\w*(signs|equations|inequalities|congruences))\s*$")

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
    """`source` names the stream in errors."""
    return decode_text(read_bytes(stream, source), source)


def read_bytes(stream: BinaryIO, source: str) -> bytes:
    data = stream.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise InputError(f"{source} is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return data


def decode_text(data: bytes, source: str | None, encoding: str | None = None) -> str:
    """Return the text with plain line ends, and without the marks that editors put at either end."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    chosen = encoding or marked or _encoding_without_mark(data)
    try:
        text = data.decode(chosen)
    except UnicodeDecodeError as error:
        if encoding or chosen != "UTF-8":
            line = data[: error.start].decode(chosen, "replace").count("\n") + 1
            raise ParseError(f"this is not {chosen} text; save it as UTF-8", line, source=source) from None
        text = "\0" if b"\0" in data else _with_code_page(data, source)
    except (LookupError, UnicodeError):
        raise InputError(f"{chosen!r:.40} is not an encoding of this text; try cp1252 or utf-8") from None
    text = text.replace("\ufeff", "").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if (null := text.find("\0")) >= 0:
        raise ParseError("this is binary data; save it as text", text.count("\n", 0, null) + 1, source=source)
    return text


def _with_code_page(data: bytes, source: str | None) -> str:
    """Read each line that is not UTF-8 as Windows-1252. All such code pages agree on digits and signs."""
    lines = []
    doubted = None
    for number, raw in enumerate(data.splitlines(), 1):
        try:
            lines.append(raw.decode())
        except UnicodeDecodeError:
            lines.append(raw.decode("cp1252", "replace"))
            if not doubted and not _WESTERN.sub("", lines[-1].partition("#")[0]).isascii():
                doubted = number
    if doubted:
        doubt = (
            "this is not UTF-8, and is read as Windows-1252; give --encoding (encoding=), or save it as UTF-8"
        )
        warn_of_input(doubt, doubted, source)
    return "\n".join(lines)


def _encoding_without_mark(data: bytes) -> str:
    """UTF-16 shows even without its mark: most characters have a zero byte, always on the same side."""
    even = data[: tuning.encoding_bytes : 2]
    odd = data[1 : tuning.encoding_bytes : 2]
    for encoding, high, low in ("UTF-16LE", odd, even), ("UTF-16BE", even, odd):
        if 2 * high.count(0) > len(high) and 0 not in low:
            return encoding
    return "UTF-8"


def without_title(text: str, opening: str, source: str | None) -> str:
    """Blank the lines of prose before the one that matches `opening`, so that line numbers stay right."""
    lines = text.split("\n", tuning.title_lines)
    for count, line in enumerate(lines):
        if re.match(opening, line):
            for number, title in enumerate(lines[:count], 1):
                if _MATHEMATICS.search(title) and not title.startswith("#"):
                    warn_of_input(
                        f"{title.strip()!r:.60} is passed over as a title; make it a comment", number, source
                    )
            return "\n" * count + "\n".join(lines[count:]) if count else text
        if line.strip(" \t,;") and not TITLE_WORD.search(line) and not line.startswith("#"):
            break
    return text
