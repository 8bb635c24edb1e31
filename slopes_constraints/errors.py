"""Every error the package raises on purpose, and its one warning."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from functools import cached_property
from typing import Any

__all__ = [
    "InputError",
    "InputWarning",
    "LimitExceeded",
    "MissingExtra",
    "ModelError",
    "ParseError",
    "SlopesError",
]


class SlopesError(Exception):
    """The base class of all our errors."""


class InputError(SlopesError, ValueError):
    """A matrix, file or argument that cannot be used."""


class ModelError(InputError, TypeError):
    """An expression or constraint that a model cannot hold."""


class ParseError(InputError):
    """Text that cannot be read. `line` and `column` count from 1, and are None where unknown."""

    def __init__(
        self,
        reason: str,
        line: int | None = None,
        column: int | None = None,
        text: str | None = None,
        source: str | None = None,
    ) -> None:
        super().__init__(reason, line, column, text, source)
        self.reason, self.line, self.column, self.text, self.source = reason, line, column, text, source

    @property
    def summary(self) -> str:
        """The place and the cause, on one line."""
        place = [self.source, self.line and f"line {self.line}", self.column and f"column {self.column}"]
        where = ", ".join(str(part) for part in place if part)
        return f"{where}: {self.reason}" if where else self.reason

    def __str__(self) -> str:
        if self.text is None or self.column is None:
            return self.summary
        start = max(0, self.column - 60)
        shown = "".join(c if c.isprintable() else " " for c in self.text[start : start + 100])
        return f"{self.summary}\n  {shown}\n  {' ' * (self.column - 1 - start)}^"


class InputWarning(UserWarning):
    """Input that could mean something else than it was taken for. The message says how to settle that.

    To refuse such input, call `warnings.simplefilter("error", InputWarning)`.
    """


def warn_of_input(doubt: str, line: int | None = None, source: str | None = None) -> None:
    """Issue an `InputWarning` at the first caller outside this package."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(ParseError(doubt, line, source=source).summary, InputWarning, stacklevel=level)


def failed_check(finding: str) -> SlopesError:
    """Return the error for a result of our own that did not pass its check, and so is no answer."""
    return SlopesError(f"{finding}; this is a fault in slopes-constraints, so please report this model")


class MissingExtra(SlopesError, ImportError):
    """An optional dependency is not installed."""


class LimitExceeded(SlopesError):
    """A run stopped before its answer was whole.

    `limit` names the limit, such as "time_limit". `partial` holds what was found until then.
    """

    complete = False

    def __init__(self, limit: str, message: str, collect: Callable[[], Any] | None = None) -> None:
        super().__init__(limit, message)
        self.limit = limit
        self._collect = collect

    def __str__(self) -> str:
        return str(self.args[1])

    @cached_property
    def partial(self) -> Any:
        """An `Incomplete` record, or None where the run has no partial result.

        It is put together on first use, so that a large one does not delay the stop.
        """
        return self._collect() if self._collect else None

    def __reduce__(self) -> tuple[Any, ...]:
        return LimitExceeded, self.args, {"partial": self.partial}
