"""The doubts of a reader. They are held back until it has read everything, since an error says more."""

from __future__ import annotations

from .errors import warn_of_input

_MOST_OF_A_KIND = 3


class Doubts:
    def __init__(self, source: str | None) -> None:
        self.source = source
        self._by_kind: dict[str, list[tuple[int | None, str]]] = {}

    def add(self, kind: str, line: int | None, doubt: str) -> None:
        self._by_kind.setdefault(kind, []).append((line, doubt))

    def forget(self) -> None:
        self._by_kind.clear()

    def issue(self) -> None:
        """Warn in the order of the lines. Of many doubts of one kind, the later ones are only counted."""
        shown = []
        for doubts in self._by_kind.values():
            *first, (line, last) = doubts[:_MOST_OF_A_KIND]
            if more := doubts[_MOST_OF_A_KIND:]:
                last += f" (and {len(more):,} more like it, up to line {more[-1][0]})"
            shown += [*first, (line, last)]
        self.forget()
        for line, doubt in sorted(shown, key=lambda pair: pair[0] or 0):
            warn_of_input(doubt, line, self.source)
