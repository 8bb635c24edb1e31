"""A conflict in the user's terms: constraints as they were stated, by their names or their text."""

from __future__ import annotations

from collections.abc import Sequence

from ..answers import Demand, NotShownNeeded, minimal_conflict
from ..errors import InputError
from ..problem import Problem
from ..problem.text import bounds_text, written_name
from ..runs import Options
from .groups import Group
from .stated import StatedModel


def conflict_of(model: StatedModel, options: Options) -> list[str] | None:
    stated = model._stated()
    names = [written_name(name) for name in stated.names]
    for variable, name in zip(stated.variables, names, strict=True):
        if variable.lower is not None and variable.upper is not None and variable.lower > variable.upper:
            return [bounds_text(variable, "integer", name)]
    units = _units(stated, model._groups)
    demands = [
        Demand(
            [stated.constraints[k] for group in unit for k in group.rows],
            [stated.conditions[k] for group in unit for k in group.conditions],
        )
        for unit in units
    ]

    def shown(k: int) -> str:
        return units[k][0].name or units[k][0].text(stated, names)

    try:
        found = minimal_conflict(Problem(stated.variables, (), model._gaps()), demands, options)
    except NotShownNeeded as doubt:
        listed = "; ".join(f"{shown(k):.200}" for k in doubt.conflict)
        raise InputError(
            f"these cannot all hold: {listed}. It is not known "
            f"whether {shown(doubt.doubtful):.60} can be spared, since without it a variable is unbounded; "
            "bound the variables where they are declared, as in 'natural x in {0..9}'"
        ) from None
    return None if found is None else list(map(shown, found))


def _units(stated: Problem, groups: Sequence[Group]) -> list[list[Group]]:
    """Return the groups that stand or fall together, in the order in which the model prints them."""
    rows = set(range(len(stated.constraints))).difference(*(group.rows for group in groups))
    conditions = set(range(len(stated.conditions))).difference(*(group.conditions for group in groups))
    every = [
        *groups,
        *(Group(None, range(k, k + 1), range(0)) for k in rows),
        *(Group(None, range(0), range(k, k + 1)) for k in conditions),
    ]
    every.sort(key=lambda group: (0, group.rows.start) if group.rows else (1, group.conditions.start))
    units: dict[str | int, list[Group]] = {}
    for k, group in enumerate(every):
        units.setdefault(group.name or k, []).append(group)
    return list(units.values())
