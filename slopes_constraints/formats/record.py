"""What a format says of itself, and what its reader is given."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..answers import IncompleteOptimum, Optimum, PointList, SolutionSet
from ..doubts import Doubts
from ..model import Model
from ..runs import Tick

StoredAnswer = SolutionSet | Optimum | IncompleteOptimum | PointList


class TableOptions(NamedTuple):
    """Each settles one doubt. None leaves it to the reader."""

    header: bool | None = None
    label_columns: int | None = None
    rhs: str | None = None  # a heading, "last" or "none"
    worksheet: str | None = None


class Document(NamedTuple):
    """One input. A format with a `signature` reads its `data`, and any other its `text`."""

    data: bytes
    text: str
    table: TableOptions
    doubts: Doubts  # its `source` names the file, and is None for text that was typed
    tick: Tick


class Format(NamedTuple):
    """It has either `read` or a `refusal`, in which {source} is the file and {stem} that without its suffix.

    Every run of the command loads every record, so `read` imports what only it needs.
    """

    name: str
    summary: str = ""  # for the command's help, if it is read
    signature: bytes | None = None  # the first bytes of a format that is no text
    suffixes: tuple[str, ...] = ()  # in small letters; each decides whatever the text is
    recognises: Callable[[Document], bool] | None = None
    read: Callable[[Document], Model | StoredAnswer] | None = None
    refusal: str = ""
    table_options: tuple[str, ...] = ()  # the fields of `TableOptions` that it takes
    # A format of several files is asked before one is opened. Each returns None if the path is not its own.
    read_path: Callable[[str, Tick], Model | None] | None = None  # by `sc.read`
    refusal_of_path: Callable[[str], str | None] | None = None  # by the command
