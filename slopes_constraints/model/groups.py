"""Which rows and conditions stand for which of the user's constraints, and what those are called."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..problem import Problem
from ..problem.text import written_label, written_name


@dataclass(frozen=True, slots=True)
class Group:
    """The places of one constraint's parts. A model keeps one only if it has a name or several parts.

    The last `implied` conditions follow from the text of the others, as y != 0 does from x // y = 1.
    Any rows follow from the conditions, if there are some.
    """

    name: str | None
    rows: range
    conditions: range
    implied: int = 0

    @property
    def written(self) -> range:
        return self.conditions[: len(self.conditions) - self.implied]

    def after(self, rows: int, conditions: int) -> Group:
        """Return it with so many more parts in front."""
        return Group(
            self.name, _shifted(self.rows, rows), _shifted(self.conditions, conditions), self.implied
        )

    def text(self, problem: Problem, names: Sequence[str]) -> str:
        texts = [problem.conditions[k].text(names) for k in self.written]
        return "; ".join(texts or [problem.constraints[k].text(names) for k in self.rows])


def constraint_lines(problem: Problem, groups: Sequence[Group]) -> Iterator[str]:
    names = [written_name(name) for name in problem.names]
    row_labels = [""] * len(problem.constraints)
    labels: list[str | None] = [""] * len(problem.conditions)
    for group in groups:
        label = f"{written_label(group.name)}: " if group.name else ""
        for k in group.rows:
            row_labels[k] = label
        for k in group.conditions:
            labels[k] = label if k in group.written else None
    for label, row in zip(row_labels, problem.constraints, strict=True):
        yield label + row.text(names)
    for shown, condition in zip(labels, problem.conditions, strict=True):
        if shown is not None:
            yield shown + condition.text(names)


def _shifted(places: range, count: int) -> range:
    return range(places.start + count, places.stop + count)
