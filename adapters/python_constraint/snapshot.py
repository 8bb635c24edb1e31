"""The contents of the user's lists, sets and dictionaries, kept so that tracing leaves no symbol in them."""

from __future__ import annotations

from collections.abc import Iterable
from operator import is_
from typing import Any


class Snapshot:
    def __init__(self, containers: Iterable[Any]) -> None:
        self._kept = [(container, container.copy(), _members_of(container)) for container in containers]

    def restore(self) -> bool:
        """Put back what has changed, and say whether anything had."""
        has_changed = False
        for container, contents, before in self._kept:
            after = _members_of(container)
            # `==` would ask a symbol.
            if len(after) == len(before) and all(map(is_, after, before)):
                continue
            has_changed = True
            if type(container) is list:
                container[:] = contents
            else:
                container.clear()
                container.update(contents)
        return has_changed


def _members_of(container: Any) -> list[Any]:
    return [*container, *container.values()] if type(container) is dict else list(container)
