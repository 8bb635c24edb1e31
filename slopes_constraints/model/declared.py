"""The part of a Model that declares its variables and looks them up."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import Any, overload

import numpy as np

from ..errors import ModelError
from ..geometry import Interval
from ..problem import (
    Declaration,
    Kind,
    checked_declaration,
    checked_declarations,
    checked_values,
    with_values,
)
from .arrays import ExpressionArray, shaped
from .expressions import Boolean, Variable
from .shapes import array_declarations, checked_shape, values_of_each
from .vectors import ExpressionVector


class DeclaredVariables:
    def __init__(self) -> None:
        self._variables: dict[str, Variable] = {}
        # By position, the ranges of each variable whose declared values have gaps.
        self._values: dict[int, list[Interval]] = {}

    @property
    def variables(self) -> tuple[Variable, ...]:
        """The variables in declared order, which is the order of a solution's columns."""
        return tuple(self._variables.values())

    def __getitem__(self, name: str) -> Any:
        """Return the variable of this name; or else the vector or array of `name[0]`, `name[1]` and so on."""
        if name in self._variables:
            return self._variables[name]
        entries = [variable for own, variable in self._variables.items() if own.startswith(f"{name}[")]
        if not entries:
            raise ModelError(f"the model has no variable named {name!r}")
        indices = [tuple(variable.name[len(name) :].split("]")[:-1]) for variable in entries]
        axes = [list(dict.fromkeys(axis)) for axis in zip(*indices, strict=False)]
        if len(axes) < 2 or indices != list(product(*axes)):
            return ExpressionVector(entries)
        return shaped(np.fromiter(entries, dtype=object).reshape(list(map(len, axes))))

    def __contains__(self, name: object) -> bool:
        if not isinstance(name, str):
            raise ModelError(
                f"'in' asks a model for a variable's name, and {name!r:.60} is none; "
                "to test a point, write point in model.solve()"
            )
        return name in self._variables

    def natural(
        self, name: str, lower: object = None, upper: object = None, *, values: object = None
    ) -> Variable:
        """Declare a variable over 0, 1, 2, ...

        Args:
            name: Printable text that no other variable of the model has.
            lower: An inclusive lower bound, or None.
            upper: An inclusive upper bound, or None.
            values: The only values that it may take within those: a list, a set or a range of integers.

        Returns:
            The variable, to build expressions from.

        Raises:
            ModelError: The name is taken, or a bound or a value is invalid or negative.

        >>> import slopes_constraints as sc
        >>> sc.Model().natural("x", upper=9)
        x
        """
        return self._declare_one(checked_declaration(name, "natural", lower, upper), values)

    def integer(
        self, name: str, lower: object = None, upper: object = None, *, values: object = None
    ) -> Variable:
        """Declare a variable of either sign.

        Args:
            name: Printable text that no other variable of the model has.
            lower: An inclusive lower bound, or None.
            upper: An inclusive upper bound, or None.
            values: The only values that it may take within those: a list, a set or a range of integers.

        Returns:
            The variable, to build expressions from.

        Raises:
            ModelError: The name is taken, a bound is no exact number, or a value is no integer.

        >>> import slopes_constraints as sc
        >>> model = sc.Model()
        >>> model.integer("t", -5, 5), model.integer("u", values=[-1, 3, 7])
        (t, u)
        >>> model.count()
        33
        """
        return self._declare_one(checked_declaration(name, "integer", lower, upper), values)

    @overload
    def naturals(
        self, name: str, count: int, lower: object = None, upper: object = None, *, values: object = None
    ) -> ExpressionVector: ...
    @overload
    def naturals(
        self,
        name: str,
        count: Sequence[int],
        lower: object = None,
        upper: object = None,
        *,
        values: object = None,
    ) -> ExpressionArray: ...
    def naturals(
        self, name: str, count: object, lower: object = None, upper: object = None, *, values: object = None
    ) -> object:
        """Declare the naturals `name[0]` to `name[count - 1]`.

        Args:
            name: What their names start with.
            count: How many, or a shape such as `(3, 3)`, which gives names such as `name[0][2]`.
            lower: Inclusive lower bounds: None, one value, or one for each.
            upper: Inclusive upper bounds, likewise.
            values: The only values that they may take within those: one list for all, or one for each.

        Returns:
            An `ExpressionVector` of them, or for a shape of several axes an `ExpressionArray`.

        Raises:
            ModelError: A name is taken, or the count, a bound or a value is invalid.

        >>> import slopes_constraints as sc
        >>> sc.Model().naturals("x", 2, upper=[4, 9])
        [x[0], x[1]]
        """
        return self._declare_many(name, count, "natural", lower, upper, values)

    @overload
    def integers(
        self, name: str, count: int, lower: object = None, upper: object = None, *, values: object = None
    ) -> ExpressionVector: ...
    @overload
    def integers(
        self,
        name: str,
        count: Sequence[int],
        lower: object = None,
        upper: object = None,
        *,
        values: object = None,
    ) -> ExpressionArray: ...
    def integers(
        self, name: str, count: object, lower: object = None, upper: object = None, *, values: object = None
    ) -> object:
        """Declare the integers `name[0]` to `name[count - 1]`.

        Args:
            name: What their names start with.
            count: How many, or a shape such as `(3, 3)`, which gives names such as `name[0][2]`.
            lower: Inclusive lower bounds: None, one value, or one for each.
            upper: Inclusive upper bounds, likewise.
            values: The only values that they may take within those: one list for all, or one for each.

        Returns:
            An `ExpressionVector` of them, or for a shape of several axes an `ExpressionArray`.

        Raises:
            ModelError: A name is taken, or the count, a bound or a value is invalid.

        >>> import slopes_constraints as sc
        >>> sc.Model().integers("x", 2, upper=[4, 9])
        [x[0], x[1]]
        """
        return self._declare_many(name, count, "integer", lower, upper, values)

    def boolean(self, name: str) -> Variable:
        """Declare a variable that is 0 or 1. It counts in sums, `~b` negates it, and `only_if` takes either.

        Args:
            name: Printable text that no other variable of the model has.

        Returns:
            The variable.

        Raises:
            ModelError: The name is taken.

        >>> import slopes_constraints as sc
        >>> ~sc.Model().boolean("on")
        -on + 1
        """
        return self._declare([checked_declaration(name, "natural", None, 1)], Boolean)[0]

    @overload
    def booleans(self, name: str, count: int) -> ExpressionVector: ...
    @overload
    def booleans(self, name: str, count: Sequence[int]) -> ExpressionArray: ...
    def booleans(self, name: str, count: object) -> object:
        """Declare the Booleans `name[0]` to `name[count - 1]`.

        Args:
            name: What their names start with.
            count: How many, or a shape such as `(3, 3)`, which gives names such as `name[0][2]`.

        Returns:
            An `ExpressionVector` of them, or for a shape of several axes an `ExpressionArray`.

        Raises:
            ModelError: A name is taken, or the count is invalid.

        >>> import slopes_constraints as sc
        >>> sc.Model().booleans("p", (1, 2))
        [[p[0][0], p[0][1]]]
        """
        return self._declare_many(name, count, "natural", None, 1, None, Boolean)

    def _declare_one(self, declared: Declaration, values: object) -> Variable:
        if values is None:
            return self._declare([declared])[0]
        return self._declare_within([declared], [checked_values(declared.name, values)])[0]

    def _declare_many(
        self,
        name: str,
        count: object,
        kind: Kind,
        lower: object,
        upper: object,
        values: object,
        make: type[Variable] = Variable,
    ) -> object:
        if isinstance(count, tuple | list):
            shape = checked_shape(name, count)
            declared = array_declarations(name, shape, kind, lower, upper)
        else:
            declared = checked_declarations(name, count, kind, lower, upper)
            shape = (len(declared),)
        if values is None:
            variables = self._declare(declared, make)
        else:
            variables = self._declare_within(declared, values_of_each(name, shape, values))
        return shaped(np.fromiter(variables, dtype=object).reshape(shape))

    def _declare_within(self, declared: list[Declaration], values: list[list[Interval]]) -> list[Variable]:
        narrowed = list(map(with_values, declared, values))
        variables = self._declare([declaration for declaration, _ in narrowed])
        for variable, (_, ranges) in zip(variables, narrowed, strict=True):
            if len(ranges) > 1:
                self._values[variable._position] = ranges
        return variables

    def _declare(self, declared: Sequence[Declaration], make: type[Variable] = Variable) -> list[Variable]:
        for new in declared:
            if new.name in self._variables:
                raise ModelError(f"the model already has a variable named {new.name}")
        variables = [make(d, position) for position, d in enumerate(declared, len(self._variables))]
        self._variables.update((variable.name, variable) for variable in variables)
        return variables
