"""The part of a Model that collects its constraints and its objective."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Self

import numpy as np

from ..errors import ModelError
from ..problem import Hull, LinearConstraint, Problem, sum_text
from ..problem.conditions import SideCondition, Within
from ..problem.forms import recovered_hull
from ..problem.text import (
    declaration_lines,
    written_name,
)
from .additions import Additions, Objective
from .constraints import Statement
from .declared import DeclaredVariables
from .groups import Group, constraint_lines


class StatedModel(DeclaredVariables):
    def __init__(self) -> None:
        super().__init__()
        self._constraints: list[LinearConstraint] = []
        self._conditions: list[SideCondition] = []
        self._groups: list[Group] = []
        self._objective: Objective | None = None
        self._hulls: tuple[Hull, ...] = ()

    @property
    def objective(self) -> Objective | None:
        """What its text asked for, as "minimize" or "maximize" and an expression, or None."""
        return self._objective

    def add(
        self, *constraints: Statement | str | bool | np.bool_ | Iterable[object], name: str | None = None
    ) -> None:
        """Add constraints. If one is refused, none is added.

        Args:
            constraints: Constraints, constraint text, SymPy relations, or iterables of them. True and False
                are accepted, since a comparison that happens to hold no variable gives them.
            name: What `conflict` calls them. All that have one name count as one constraint there.

        Raises:
            ModelError: One is no constraint, or has a variable of another model, or the name is no text.
            ParseError: Text cannot be read, or has a name that neither it nor the model declares.

        >>> import slopes_constraints as sc
        >>> model = sc.Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(x + y == 3, [x != 2, "y = 1 mod 2"])
        >>> model
        <Model: 2 variables, 3 constraints>
        """
        additions = Additions(self._variables, self._stated_objective(), name)
        additions.take(constraints)
        self._keep(additions)

    def copy(self) -> Self:
        """Return a model on the same variables, to which more can be added without changing this one.

        >>> import slopes_constraints as sc
        >>> model = sc.Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> twin = model.copy()
        >>> twin.add(x <= y)
        >>> model
        <Model: 2 variables, 0 constraints>
        """
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        twin._variables = dict(self._variables)
        twin._values = dict(self._values)
        twin._constraints = list(self._constraints)
        twin._conditions = list(self._conditions)
        twin._groups = list(self._groups)
        return twin

    __copy__ = copy

    def __repr__(self) -> str:
        count = len(self._constraints) + len(self._conditions)
        goal = f", to {self._objective[0]}" if self._objective else ""
        return f"<Model: {len(self._variables)} variables, {count} constraints{goal}>"

    def __str__(self) -> str:
        """The model as constraint text, which `parse` reads back."""
        stated = self._stated()
        lines = [*declaration_lines(stated, self._values), *constraint_lines(stated, self._groups)]
        if self._objective:
            weights, constant = self._objective[1]._by_name()
            terms = ((written_name(name), weight) for name, weight in weights.items())
            lines.append(f"{self._objective[0]}: {sum_text(terms, constant)}")
        return "\n".join(lines)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A stored pickle may have no objective and no side conditions, or have them under the name `_holes`.
        vars(self).update(state)
        vars(self).setdefault("_conditions", vars(self).pop("_holes", []))
        vars(self).setdefault("_objective", None)
        vars(self).setdefault("_hulls", ())
        vars(self).setdefault("_values", {})
        vars(self).setdefault("_groups", [])
        # Or it has a cone's generators, but does not say which constraints came from them.
        if generators := vars(self).pop("_generators", ()):
            self._hulls = (recovered_hull(generators, self._constraints),)

    def _stated(self) -> Problem:
        """Return all but the gaps in the declared values."""
        variables = tuple(variable._declaration for variable in self._variables.values())
        return Problem(variables, tuple(self._constraints), tuple(self._conditions), self._hulls)

    def _gaps(self) -> tuple[SideCondition, ...]:
        return tuple(Within(((j, 1),), ranges) for j, ranges in self._values.items())

    def _problem(self) -> Problem:
        stated = self._stated()
        return replace(stated, conditions=self._gaps() + stated.conditions) if self._values else stated

    def _stated_objective(self) -> Objective | None:
        """The one that no other may replace."""
        return self._objective

    def _take_over(self, problem: Problem) -> None:
        """Fill an empty model."""
        self._declare(problem.variables)
        self._constraints += problem.constraints
        self._conditions += problem.conditions
        self._hulls = problem.hulls

    def _keep(self, additions: Additions) -> None:
        self._variables.update(additions.variables)
        self._values.update(additions.values)
        for group in additions.groups:
            self._groups.append(group.after(len(self._constraints), len(self._conditions)))
        self._constraints += additions.constraints
        self._conditions += additions.conditions
        self._objective = additions.objective


def problem_of(model: StatedModel) -> Problem:
    """Return everything that the model says now. Later additions to it do not show."""
    if not isinstance(model, StatedModel):
        raise ModelError(f"expected a Model, not {type(model).__name__}")
    return model._problem()


def linear_problem_of(model: StatedModel) -> Problem:
    """As `problem_of`, for a caller that cannot honour side conditions and must not drop them."""
    problem = problem_of(model)
    if problem.conditions:
        shown = list(dict.fromkeys(problem.conditions[0].positions))[:3]
        names = " and ".join(problem.variables[j].name for j in shown) or "constants"
        raise ModelError(
            f"the side condition on {names} leaves holes, which linear constraints cannot state; "
            "this call takes no side condition, such as !=, all_different, only_if, a product "
            "or a domain with gaps"
        )
    return problem
