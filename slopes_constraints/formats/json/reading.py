"""Answers from the JSON that `writing` makes.

The structure is checked. The rows are sorted but not checked against the model; that is for `slopes verify`.
"""

from __future__ import annotations

import json
import re
from typing import TYPE_CHECKING, Any, TypeVar

from ...answers import ROLES, IncompleteOptimum, Optimum, PointList, SolutionSet
from ...errors import InputError, ParseError
from ...geometry import as_array, sorted_rows
from ...matrices import Matrix
from ...model import MAX_NESTING
from ...numerals import Rational, from_digits, to_text
from ...problem import Declaration, LinearConstraint, checked_declaration, checked_name
from ...runs import Tick, no_tick
from ..decoding import decode_text
from ..number_spellings import read_number
from .writing import LATEST_VERSION, SET_VERSION

if TYPE_CHECKING:
    from ..record import StoredAnswer

_JsonType = TypeVar("_JsonType")

_KINDS = {list: "a list", dict: "an object", int: "an integer", str: "text", bool: "true or false"}
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|\[[^][{}"]*+\]|([\[{])|([]}])')


def from_json(text: str | bytes, source: str | None = None) -> SolutionSet | Any:
    """Read what `to_json` or `slopes solve --format json` wrote.

    Args:
        text: The JSON itself, as text or as bytes in UTF-8, UTF-16 or UTF-32.
        source: A name for the text, to show in errors.

    Returns:
        The `SolutionSet`, optimum or `PointList` that was stored. Its numbers are trusted.

    Raises:
        ParseError: The text is not JSON, is no stored answer, or has an unknown `format_version`.
        InputError: `text` is neither `str` nor `bytes`.

    >>> import slopes_constraints as sc
    >>> sc.from_json(sc.to_json(sc.solve("2x = 3y"))).basis.tolist()
    [[3, 2]]
    """
    if isinstance(text, bytes):
        text = decode_text(text, source)
    if not isinstance(text, str):
        raise InputError(f"from_json takes the JSON text itself, not {type(text).__name__}")
    return read_json(text.removeprefix("\ufeff"), source, no_tick)


def read_json(text: str, source: str | None, tick: Tick) -> StoredAnswer:
    def read_integer(digits: str) -> int:
        tick()
        return from_digits(digits)

    # The json module recurses, so the nesting is measured first.
    depth = 0
    for match in _STRING_OR_BRACKET.finditer(text):
        tick()
        if match[1] or match[2]:
            depth += 1 if match[1] else -1
        if depth > MAX_NESTING:
            line = text.count("\n", 0, match.start()) + 1
            raise ParseError(f"nesting is deeper than the limit of {MAX_NESTING}", line, source=source)
    try:
        stored = json.loads(
            text, parse_int=read_integer, parse_float=read_number, object_pairs_hook=_without_repeated_keys
        )
        return _answer(stored)
    except json.JSONDecodeError as error:
        shown = text[error.pos - error.colno + 1 : error.pos + 200].partition("\n")[0]
        raise ParseError(f"this is not JSON: {error.msg}", error.lineno, error.colno, shown, source) from None
    except InputError as error:
        raise ParseError(str(error), source=source) from None


def _without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise InputError(f"the key {key!r:.40} occurs twice")
        record[key] = value
    return record


def _typed(value: object, kind: type[_JsonType], what: str) -> _JsonType:
    if type(value) is not kind:
        raise InputError(f"{what} must be {_KINDS[kind]}")
    return value


def _field(record: object, key: str, kind: type[_JsonType], what: str = "the result") -> _JsonType:
    fields = _typed(record, dict, what)
    if key not in fields:
        raise InputError(f"{what} has no '{key}'")
    return _typed(fields[key], kind, f"'{key}' of {what}")


def _integer_or_null(record: dict[str, Any], key: str, what: str) -> int | None:
    return None if record.get(key, 0) is None else _field(record, key, int, what)


def _answer(stored: Any) -> StoredAnswer:
    version = _field(stored, "format_version", int)
    if version == SET_VERSION:
        return _solution_set(stored)
    if version != LATEST_VERSION:
        advice = "; upgrade slopes-constraints" if version > LATEST_VERSION else ""
        known = f"{SET_VERSION} and {LATEST_VERSION}"
        raise InputError(f"format_version is {to_text(version):.20}, but this release reads {known}{advice}")
    kind = _field(stored, "kind", str)
    if kind == "optimum":
        return _optimum(stored)
    if kind != "points":
        raise InputError(f"'kind' is {kind!r:.40}, but this release reads points and optimum")
    names = _names(stored)
    rows = _rows(_field(stored, "points", list), "points", len(names))
    return PointList(tuple(names), rows, _field(stored, "complete", bool))


def _optimum(stored: dict[str, Any]) -> Optimum | IncompleteOptimum:
    status = _field(stored, "status", str)
    value, bound = _rational_or_null(stored, "value"), _rational_or_null(stored, "bound")
    point = None if stored.get("point", 0) is None else _field(stored, "point", dict)
    for name, entry in (point or {}).items():
        _typed(entry, int, f"the value of {name!r:.40}")
    proved_by = None if stored.get("proved_by") is None else _field(stored, "proved_by", str)
    if (value is None) == (point is None):
        if status == "unproved":
            return IncompleteOptimum(value, point, bound)
        if status == "optimal" and value is not None and bound == value:
            return Optimum("optimal", value, point, proved_by)
        if status in ("infeasible", "unbounded") and value is None and bound is None:
            return Optimum("infeasible" if status == "infeasible" else "unbounded", proved_by=proved_by)
    raise InputError(f"'value', 'bound' and 'point' do not fit the status {status!r:.40}")


def _rational_or_null(record: dict[str, Any], key: str) -> Rational | None:
    if not isinstance(text := record.get(key), str):
        return _integer_or_null(record, key, "the result")
    if (number := read_number(text)) is None:
        raise InputError(f"'{key}' must be an integer, a fraction such as \"7/2\", or null")
    return number


def _names(stored: Any) -> list[str]:
    names = [_typed(name, str, "each of 'variables'") for name in _field(stored, "variables", list)]
    if len(set(names)) < len(names):
        raise InputError("'variables' repeats a name")
    return [checked_name(name) for name in names]


def _solution_set(stored: Any) -> SolutionSet:
    names = _names(stored)
    particular, basis, free = (
        sorted_rows(_rows(_field(stored, role, list), role, len(names))) for role in ROLES
    )
    if not len(particular) and (len(basis) or len(free)):
        raise InputError("'particular' is empty, so 'basis' and 'free' must be")
    model = _field(stored, "model", dict)
    domains = _field(model, "domains", list, "'model'")
    if len(domains) != len(names):
        raise InputError(f"there are {len(names)} variables but {len(domains)} domains")
    constraints = enumerate(_field(model, "constraints", list, "'model'"))
    return SolutionSet(
        particular,
        basis,
        free,
        tuple(map(_declaration, names, domains)),
        tuple(_constraint(record, f"constraint {i}", len(names)) for i, record in constraints),
        model.get("has_holes") is True,
    )


def _rows(rows: list[Any], role: str, width: int) -> Matrix:
    for i, row in enumerate(rows):
        if type(row) is not list or len(row) != width or not set(map(type, row)) <= {int}:
            raise InputError(f"row {i} of '{role}' must be a list of {width} integers")
    return as_array(rows, width)


def _declaration(name: str, record: Any) -> Declaration:
    what = f"the domain of {name!r:.40}"
    kind = _field(record, "kind", str, what)
    if kind not in ("natural", "integer"):
        raise InputError(f"'kind' of {what} must be natural or integer")
    bounds = _integer_or_null(record, "lower", what), _integer_or_null(record, "upper", what)
    return checked_declaration(name, "natural" if kind == "natural" else "integer", *bounds)


def _constraint(record: Any, what: str, width: int) -> LinearConstraint:
    terms = []
    previous = -1
    for term in _field(record, "terms", list, what):
        is_pair = type(term) is list and list(map(type, term)) == [int, int]
        if not is_pair or not previous < term[0] < width or not term[1]:
            raise InputError(
                f"the terms of {what} must be [position, nonzero coefficient], by rising position"
            )
        previous = term[0]
        terms.append((term[0], term[1]))
    relation = record.get("relation")
    modulus = _integer_or_null(record, "modulus", what)
    if relation not in ("=", "<=", ">="):
        raise InputError(f"'relation' of {what} must be =, <= or >=")
    if modulus is not None and (modulus < 1 or relation != "="):
        raise InputError(f"'modulus' of {what} must be positive, and its relation =")
    return LinearConstraint(tuple(terms), relation, _field(record, "rhs", int, what), modulus)
