"""Constraints on several expressions or constraints at once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import chain
from typing import Any

import numpy as np

from ..errors import ModelError, warn_of_input
from ..problem import model_integer
from ..problem.conditions import AllDifferent, Automaton, Table
from .constraints import (
    Alternatives,
    Constraint,
    ConstraintVector,
    Linear,
    Related,
    Statement,
)
from .expressions import Expression, as_linear
from .vectors import entries_of


def all_different(*items: object) -> Related:
    """Require that no two of the expressions have the same value.

    Args:
        items: Expressions and numbers, or vectors, arrays and other iterables of them.

    Returns:
        A constraint for `Model.add`. It has `only_if`.

    Raises:
        ModelError: An item is neither an expression nor an exact number.

    >>> import slopes_constraints as sc
    >>> model = sc.Model()
    >>> x = model.naturals("x", 2, upper=2)
    >>> model.add(sc.all_different(x, 1))
    >>> sorted(model.points())
    [(0, 2), (2, 0)]
    """
    return Related(tuple(flat_sums(items, "all_different")), AllDifferent)


def any_of(*alternatives: object) -> Alternatives:
    """Require that at least one of the alternatives holds. One with a term that has no value does not.

    Args:
        alternatives: Constraints, Booleans, their negations `~b`, True or False. A list or a vector of these
            holds if all of it does, so unpack a list of alternatives: `any_of(*options)`.

    Returns:
        A constraint for `Model.add`. It has `only_if`.

    Raises:
        ModelError: An alternative is anything else. `Model.add` refuses one that has an automaton.

    >>> import slopes_constraints as sc
    >>> model = sc.Model()
    >>> x, y = model.natural("x", upper=1), model.natural("y", upper=1)
    >>> model.add(sc.any_of(x != y, [x == 1, y == 1]))
    >>> sorted(model.points())
    [(0, 1), (1, 0), (1, 1)]
    """
    if len(alternatives) == 1 and isinstance(alternatives[0], Iterator):
        raise ModelError("any_of takes each alternative as an argument; write any_of(*alternatives)")
    options = tuple(tuple(_statements([each])) for each in alternatives)
    if len(options) == 1 and len(options[0]) > 1:
        warn_of_input(
            "any_of has one list, so all of it must hold; write any_of(*items) if one item is enough, "
            "or else add the list itself"
        )
    return Alternatives(tuple(chain.from_iterable(map(_spliced, options))))


def table(expressions: object, rows: object, allowed: bool = True) -> Related:
    """Require that the expressions' values are together one of the rows, or none of them.

    Args:
        expressions: A sequence or a vector of expressions with whole coefficients, and integers.
        rows: Rows of integers, with one for each expression: lists, tuples, or a matrix.
        allowed: False forbids the rows.

    Returns:
        A constraint for `Model.add`. It has `only_if`.

    Raises:
        ModelError: There is no expression, a row has another length, or an entry is no integer.

    >>> import slopes_constraints as sc
    >>> model = sc.Model()
    >>> x, y = model.natural("x"), model.natural("y")
    >>> model.add(sc.table([x, y + 1], [[1, 5], [2, 0], [7, 1]]))
    >>> sorted(model.points())
    [(1, 4), (7, 0)]
    """
    sums = tuple(flat_sums(_in_order(expressions, "the expressions of a table"), "table"))
    if not sums:
        raise ModelError("a table needs at least one expression")
    if not isinstance(allowed, bool | np.bool_):
        raise ModelError(f"allowed is {allowed!r:.60}; give True or False")
    entries = tuple(chain.from_iterable(_integer_rows(rows, len(sums), "row")))
    return Related(sums, Table, (entries, bool(allowed)))


def automaton(expressions: object, start: int, moves: object, finals: object) -> Related:
    """Require that the expressions' values, in their order, lead from the start to a final state.

    Args:
        expressions: A sequence or a vector of expressions with whole coefficients, and integers.
        start: The first state. States are integers.
        moves: Triples `(state, value, next_state)`. If several fit, any one may be taken.
        finals: The states in which it may end.

    Returns:
        A constraint for `Model.add`. It has `only_if`.

    Raises:
        ModelError: A move is no triple, or a state or a value is no integer.

    >>> import slopes_constraints as sc
    >>> model = sc.Model()
    >>> x = model.booleans("x", 2)
    >>> model.add(sc.automaton(x, 0, [(0, 0, 0), (0, 1, 1), (1, 0, 0)], [0, 1]))  # never 1 twice running
    >>> sorted(model.points())
    [(0, 0), (0, 1), (1, 0)]
    """
    sums = tuple(flat_sums(_in_order(expressions, "the expressions of an automaton"), "automaton"))
    starts = (model_integer(start, "the start"),)
    triples = tuple(_integer_rows(moves, 3, "move"))
    ends = tuple(model_integer(state, "a final state") for state in _in_any_order(finals, "the final states"))
    return Related(sums, Automaton, (starts, triples, ends))


def flat_sums(items: Iterable[object], word: str) -> Iterator[Linear]:
    """Yield the expressions and numbers among them, at any depth."""
    where = f"an item of {word}"
    for item in items:
        if isinstance(item, Expression | int):
            yield as_linear(item, where)
        elif isinstance(item, Mapping | Statement):
            raise ModelError(f"{word} takes expressions, not {item!r:.60}")
        elif isinstance(item, Iterable) and not isinstance(item, str | bytes):
            yield from flat_sums(getattr(item, "flat", item), word)
        else:
            yield as_linear(item, where)


def _statements(items: Iterable[object]) -> Iterator[Statement]:
    for item in items:
        if isinstance(item, Statement) and not isinstance(item, ConstraintVector):
            yield item
        elif isinstance(item, bool | np.bool_):
            yield Constraint({}, "=", 0 if item else 1)
        elif isinstance(item, Expression):
            variable, value = item._as_literal()
            yield Constraint({variable: 1}, "=", value)
        elif isinstance(item, Iterable) and not isinstance(item, str | bytes | Mapping):
            yield from _statements(item)
        else:
            raise ModelError(f"any_of takes constraints, Booleans and lists of them, not {item!r:.60}")


def _spliced(option: tuple[Statement, ...]) -> tuple[tuple[Statement, ...], ...]:
    """An `any_of` that is a whole alternative gives its own, so that folding a list with it does not nest."""
    return option[0]._options if len(option) == 1 and isinstance(option[0], Alternatives) else (option,)


def _in_order(values: object, what: str) -> list[Any]:
    entries = entries_of(values)
    if entries is None:
        raise ModelError(f"{what} must be a sequence, not {values!r:.60}")
    return entries


def _in_any_order(values: object, what: str) -> list[Any]:
    return list(values) if isinstance(values, Set) else _in_order(values, what)


def _integer_rows(rows: object, width: int, noun: str) -> Iterator[tuple[int, ...]]:
    if isinstance(rows, np.ndarray) and rows.dtype.kind == "i":
        rows = rows.tolist()
    for k, row in enumerate(_in_any_order(rows, f"the {noun}s")):
        entries = row if type(row) in (list, tuple) else _in_order(row, f"{noun} {k}")
        if len(entries) != width:
            raise ModelError(f"{noun} {k} has {len(entries)} entries, but needs {width}")
        where = f"an entry of {noun} {k}"
        yield tuple([entry if type(entry) is int else model_integer(entry, where) for entry in entries])
