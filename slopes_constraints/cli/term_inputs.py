"""What the commands on terms and rules are given: the laws of their symbols, and a file."""

from __future__ import annotations

import argparse
import sys

from ..formats import read_file, read_text

_LAWS = {
    "--ac": ("SYMBOL", "associative and commutative"),
    "--acu": ("SYMBOL:UNIT", "associative and commutative with a unit, as in +:0"),
    "--c": ("SYMBOL", "commutative"),
}


def add_symbol_flags(parser: argparse.ArgumentParser, *flags: str) -> None:
    for flag in flags:
        metavar, meaning = _LAWS[flag]
        parser.add_argument(
            flag, action="append", default=[], metavar=metavar, help=f"{meaning}; may be repeated"
        )


def symbols_in(options: list[str]) -> list[str]:
    return " ".join(options).replace(",", " ").split()


def text_and_source(path: str) -> tuple[str, str]:
    if path == "-":
        return read_text(sys.stdin.buffer, "standard input"), "standard input"
    return read_file(path), path
