"""The part of a Model that declares its variables and looks them up."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import Any, overload

import numpy as np

from ..errors import ModelError
from ..problem import Declaration, Kind, checked_declaration, checked_declarations
from .arrays import ExpressionArray, shaped
from .expressions import Boolean, Variable
from .shapes import array_declarations, checked_shape
from .vectors import ExpressionVector


class DeclaredVariables:
    def __init__(self) -> None:
        self._variables: dict[str, Variable] = {}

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

    def natural(self, name: str, lower: object = None, upper: object = None) -> Variable:
        """Declare a variable over 0, 1, 2, ...

        Args:
            name: Printable text that no other variable of the model has.
            lower: An inclusive lower bound, or None.
            upper: An inclusive upper bound, or None.

        Returns:
            The variable, to build expressions from.

        Raises:
            ModelError: The name is taken, or a bound is no exact number or `lower` is negative.

        >>> import slopes_constraints as sc
        >>> sc.Model().natural("x", upper=9)
        x
        """
        return self._declare([checked_declaration(name, "natural", lower, upper)])[0]

    def integer(self, name: str, lower: object = None, upper: object = None) -> Variable:
        """Declare a variable of either sign.

        Args:
            name: Printable text that no other variable of the model has.
            lower: An inclusive lower bound, or None.
            upper: An inclusive upper bound, or None.

        Returns:
            The variable, to build expressions from.

        Raises:
            ModelError: The name is taken, or a bound is no exact number.

        >>> import slopes_constraints as sc
        >>> sc.Model().integer("t", -5, 5)
        t
        """
        return self._declare([checked_declaration(name, "integer", lower, upper)])[0]

    @overload
    def naturals(
        self, name: str, count: int, lower: object = None, upper: object = None
    ) -> ExpressionVector: ...
    @overload
    def naturals(
        self, name: str, count: Sequence[int], lower: object = None, upper: object = None
    ) -> ExpressionArray: ...
    def naturals(self, name: str, count: object, lower: object = None, upper: object = None) -> object:
        """Declare the naturals `name[0]` to `name[count - 1]`.

        Args:
            name: What their names start with.
            count: How many, or a shape such as `(3, 3)`, which gives names such as `name[0][2]`.
            lower: Inclusive lower bounds: None, one value, or one for each.
            upper: Inclusive upper bounds, likewise.

        Returns:
            An `ExpressionVector` of them, or for a shape of several axes an `ExpressionArray`.

        Raises:
            ModelError: A name is taken, or the count or a bound is invalid.

        >>> import slopes_constraints as sc
        >>> sc.Model().naturals("x", 2, upper=[4, 9])
        [x[0], x[1]]
        """
        return self._declare_many(name, count, "natural", lower, upper)

    @overload
    def integers(
        self, name: str, count: int, lower: object = None, upper: object = None
    ) -> ExpressionVector: ...
    @overload
    def integers(
        self, name: str, count: Sequence[int], lower: object = None, upper: object = None
    ) -> ExpressionArray: ...
    def integers(self, name: str, count: object, lower: object = None, upper: object = None) -> object:
        """Declare the integers `name[0]` to `name[count - 1]`.

        Args:
            name: What their names start with.
            count: How many, or a shape such as `(3, 3)`, which gives names such as `name[0][2]`.
            lower: Inclusive lower bounds: None, one value, or one for each.
            upper: Inclusive upper bounds, likewise.

        Returns:
            An `ExpressionVector` of them, or for a shape of several axes an `ExpressionArray`.

        Raises:
            ModelError: A name is taken, or the count or a bound is invalid.

        >>> import slopes_constraints as sc
        >>> sc.Model().integers("x", 2, upper=[4, 9])
        [x[0], x[1]]
        """
        return self._declare_many(name, count, "integer", lower, upper)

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
        return self._declare_many(name, count, "natural", None, 1, Boolean)

    def _declare_many(
        self,
        name: str,
        count: object,
        kind: Kind,
        lower: object,
        upper: object,
        make: type[Variable] = Variable,
    ) -> object:
        if not isinstance(count, tuple | list):
            return ExpressionVector(
                self._declare(checked_declarations(name, count, kind, lower, upper), make)
            )
        shape = checked_shape(name, count)
        variables = self._declare(array_declarations(name, shape, kind, lower, upper), make)
        return shaped(np.fromiter(variables, dtype=object).reshape(shape))

    def _declare(self, declared: Sequence[Declaration], make: type[Variable] = Variable) -> list[Variable]:
        for new in declared:
            if new.name in self._variables:
                raise ModelError(f"the model already has a variable named {new.name}")
        variables = [make(d, position) for position, d in enumerate(declared, len(self._variables))]
        self._variables.update((variable.name, variable) for variable in variables)
        return variables
