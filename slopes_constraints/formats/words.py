"""A file as a stream of words, for formats in which line breaks mean nothing."""

from __future__ import annotations

import re

from ..errors import InputError, ParseError
from ..matrices import MAX_ENTRIES
from ..numerals import Rational
from ..runs import Tick, no_tick
from .number_spellings import MAX_COLUMNS, MINUS_SIGNS, read_number


class Words:
    """A cursor over the matches of `word`. In its methods, `what` names the expected thing in an error."""

    def __init__(self, text: str, source: str | None, word: re.Pattern[str], tick: Tick = no_tick) -> None:
        self.text, self.source, self._word = text.translate(MINUS_SIGNS), source, word
        self.tick, self._taken = tick, 0
        self.move_to(0)

    def move_to(self, position: int) -> None:
        self.tick()
        self._next = self._word.search(self.text, position)

    @property
    def next(self) -> str:
        """The word that `take` would give, or "" at the end."""
        return self._next[0] if self._next else ""

    @property
    def position(self) -> int:
        """The offset of the next word in the text, or of the text's end."""
        return self._next.start() if self._next else len(self.text.rstrip())

    def error(self, reason: str, position: int | None = None) -> ParseError:
        """Point at the word last taken, unless told where."""
        position = self._taken if position is None else position
        start = self.text.rfind("\n", 0, position) + 1
        line = self.text[start : position + 200].partition("\n")[0]
        return ParseError(
            reason, self.text.count("\n", 0, position) + 1, position - start + 1, line, self.source
        )

    def take(self, what: str) -> str:
        word, self._taken = self.next, self.position
        if not self._next:
            raise self.error(f"expected {what}, found the end of the file")
        self.move_to(self._next.end())
        return word

    def skip(self, word: str) -> bool:
        """Take the next word if it is this one, and say whether it was."""
        return self.next == word and bool(self.take(word))

    def expect(self, word: str) -> None:
        if (found := self.take(f"'{word}'")) != word:
            raise self.error(f"expected '{word}', found {found!r:.40}")

    def number(self, what: str) -> Rational:
        word = self.take(what)
        try:
            value = read_number(word)
        except InputError as error:
            raise self.error(str(error)) from None
        if value is None:
            raise self.error(f"expected {what}, found {word!r:.40}")
        return value

    def integer(self, what: str) -> int:
        value = self.number(what)
        if not isinstance(value, int):
            raise self.error(f"{what} must be an integer")
        return value

    def count(self, what: str, limit: int = MAX_ENTRIES) -> int:
        """Take an integer from 0 to `limit`."""
        value = self.integer(what)
        if value < 0:
            raise self.error(f"{what} is negative")
        if value > limit:
            raise self.error(f"{what} is past the limit of {limit:,}")
        return value

    def shape(self) -> tuple[int, int]:
        """Take the numbers of rows and columns of a matrix, within the limits on its size."""
        rows, columns = self.count("the number of rows"), self.count("the number of columns", MAX_COLUMNS)
        if rows * columns > MAX_ENTRIES:
            raise self.error(f"the matrix has more than the limit of {MAX_ENTRIES:,} entries")
        return rows, columns
