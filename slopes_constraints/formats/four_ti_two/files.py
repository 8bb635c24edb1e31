"""4ti2's project files, so that our commands can stand in for its programs.

A *project* is the files NAME.mat or NAME.lat, with any of NAME.rel, .rhs, .sign, .lb and .ub. Each holds a
matrix after its numbers of rows and columns. A bound that 4ti2 would silently ignore is refused.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

from ...errors import InputError
from ...geometry import Vector
from ...matrices import Matrix
from ...model import Model, model_of
from ...problem import Declaration, Problem, Relation
from ...runs import Tick, no_tick
from ..decoding import read_file, without_title
from ..row_text import formatted_blocks
from ..words import Words
from .project import EITHER, FREE, Column, Project

_Entry = TypeVar("_Entry")

_WORD = re.compile(r"[^\s,;]+")
_RELATIONS: dict[str, Relation] = {"=": "=", "0": "=", "<": "<=", "-1": "<=", ">": ">=", "1": ">="}
_RELATIONS |= {"==": "=", "<=": "<=", "≤": "<=", ">=": ">=", "≥": ">="}
_SIGNS = {
    word: sign
    for sign, words in {1: "1 + h +h hilbert", -1: "-1 - -h -hilbert", 0: "0 f free", 2: "2 g graver"}.items()
    for word in words.split()
}
# For each program: its default sign, and the files that it does not take.
_PROGRAMS = {
    "hilbert": (1, {"rhs", "lb"}),
    "zsolve": (FREE, set()),
    "graver": (EITHER, {"rhs"}),
    "rays": (1, {"rhs", "lb", "ub"}),
}


def read_project(name: str, program: str | None, tick: Tick = no_tick) -> Project:
    """Read the files of the project `name`.

    `program` sets the default sign. None means hilbert if the files allow that.
    """
    present = {s for s in ("mat", "lat", "rel", "rhs", "sign", "lb", "ub") if os.path.lexists(f"{name}.{s}")}
    program = program or ("zsolve" if present & {"rhs", "lb"} else "hilbert")
    _check_files(name, program, present)
    width, rows = read_matrix_file(f"{name}.mat" if "mat" in present else f"{name}.lat", tick)

    def vector(suffix: str, size: int, entry: Callable[[Words], _Entry], default: _Entry) -> list[_Entry]:
        return _read_vector_file(f"{name}.{suffix}", size, entry) if suffix in present else [default] * size

    signs = vector("sign", width, _sign, _PROGRAMS[program][0])
    lower, upper = (
        _read_vector_file(f"{name}.{suffix}", width, _bound)
        if suffix in present
        else [0 if sign == side else None for sign in signs]
        for suffix, side in (("lb", 1), ("ub", -1))
    )
    notes = []
    # 4ti2's own Graver projects write "no bound" as a lower bound of 1 or an upper bound of -1.
    for suffix, bounds, code in (("lb", lower, 1), ("ub", upper, -1)) if EITHER in signs else ():
        if code in bounds:
            notes.append(f"{name}.{suffix}: as in 4ti2, {code} means no bound")
            bounds[:] = [None if bound == code else bound for bound in bounds]
    columns = [_column(name, j, *each) for j, each in enumerate(zip(signs, lower, upper, strict=True), 1)]
    for j, column in enumerate(columns, 1):
        if column.sign == EITHER and program in ("hilbert", "rays"):
            cause = (
                f"{name}.sign: variable {j} has sign 2"
                if signs[j - 1] == EITHER
                else f"{name}.ub: variable {j} may take either sign"
            )
            raise InputError(f"{cause}, which {program} does not take; use slopes graver or slopes zsolve")
    if "lat" in present:
        return Project(columns, rows, True, [], [], notes)
    relations: list[Relation] = vector("rel", len(rows), _relation, "=")
    sides = vector("rhs", len(rows), lambda words: words.integer("a right-hand side"), 0)
    return Project(columns, rows, False, relations, sides, notes)


def matrix_chunks(rows: Matrix) -> Iterator[str]:
    """Yield the text of a 4ti2 matrix file in pieces."""
    yield f"{rows.shape[0]} {rows.shape[1]}\n"
    yield from formatted_blocks(rows, " ".join(["%s"] * rows.shape[1]) + "\n")


def _check_files(name: str, program: str, present: set[str]) -> None:
    if not present & {"mat", "lat"}:
        raise InputError(f"there is no {name}.mat and no {name}.lat")
    if "lat" in present and (clash := sorted(present & {"mat", "rel", "rhs"})):
        raise InputError(f"{name}.lat cannot be used together with {name}.{clash[0]}")
    if unused := sorted(present & _PROGRAMS[program][1]):
        advice = "remove it" if program == "rays" else "use slopes zsolve"
        raise InputError(f"{name}.{unused[0]}: {program} takes no .{unused[0]} file; {advice}")


def _column(name: str, j: int, sign: int, lower: int | None, upper: int | None) -> Column:
    """In 4ti2 a bound replaces a side of the sign."""
    advice = "write it as a row of the matrix instead"
    for suffix, bound, side, wrong in ("lb", lower, "positive lower", 1), ("ub", upper, "negative upper", -1):
        if bound is not None and sign == FREE:
            raise InputError(
                f"{name}.{suffix}: variable {j} is free, so 4ti2 would ignore its bound; "
                f"give it a sign in {name}.sign, or {advice}"
            )
        if bound is not None and bound * wrong > 0:
            raise InputError(f"{name}.{suffix}: 4ti2 would ignore the {side} bound on variable {j}; {advice}")
    if sign != FREE:
        sign = 1 if lower == 0 else -1 if upper == 0 else EITHER
    return Column(sign, lower, upper)


def _words(path: str, tick: Tick) -> Words:
    return Words(without_title(read_file(path), r"[\s,;]*[0-9]+[\s,;]+[0-9]+\b", path), path, _WORD, tick)


def read_matrix_file(path: str, tick: Tick = no_tick) -> tuple[int, list[Vector]]:
    """Return the number of columns and the rows of a 4ti2 matrix file."""
    words = _words(path, tick)
    height, width = words.shape()
    if not width:
        raise words.error("the matrix has no columns")
    what = f"an entry of the {height} by {width} matrix"
    rows = [[words.integer(what) for _ in range(width)] for _ in range(height)]
    _expect_end(words, height, width)
    return width, rows


def _read_vector_file(path: str, size: int, entry: Callable[[Words], _Entry]) -> list[_Entry]:
    words = _words(path, no_tick)
    shape = words.count("the number of rows"), words.count("the number of columns")
    if shape != (1, size):
        raise words.error(f"the header must be '1 {size}' to fit the matrix, not '{shape[0]} {shape[1]}'")
    entries = [entry(words) for _ in range(size)]
    _expect_end(words, *shape)
    return entries


def _expect_end(words: Words, height: int, width: int) -> None:
    if words.next:
        raise words.error(f"there are more entries than the header's {height} by {width}", words.position)


def _take_one_of(words: Words, names: Mapping[str, _Entry], what: str) -> _Entry:
    word = words.take(what)
    plain = re.sub(r"^\+(?=[0-9])|(?<=[0-9])\.0*$", "", word)
    if plain not in names:
        raise words.error(f"expected {what}, found {word!r:.40}")
    return names[plain]


def _relation(words: Words) -> Relation:
    return _take_one_of(words, _RELATIONS, "a relation (=, < or >)")


def _sign(words: Words) -> int:
    return _take_one_of(words, _SIGNS, "a sign (1, -1, 0 or 2)")


def _bound(words: Words) -> int | None:
    return None if words.skip("*") else words.integer("a bound or *")


def project_model(name: str, program: str | None, tick: Tick) -> Model:
    """Return a project as a model on its own columns, if a model can state it."""
    project = read_project(name, program, tick)
    problem = project.problem
    signs = [sign for _, sign in project.parts]
    if any(column.sign == EITHER for column in project.columns):
        raise InputError(f"{name}: sign 2 asks for the minimal vectors of each orthant, which no model can")
    if any(bound is not None for bound in project.pruning_bounds(problem)):
        raise InputError(
            f"{name}: .lb and .ub cut a list short, which no model can; state real bounds as rows"
        )
    if len(signs) < len(problem.variables):
        raise InputError(f"{name}.lat: a project with a lattice is no model; state it as congruences")
    # The problem negates a nonpositive variable, but the model has the project's own signs.
    variables = [
        v if sign > 0 else Declaration(v.name, "integer", None, 0)
        for v, sign in zip(problem.variables, signs, strict=True)
    ]
    constraints = (
        replace(c, terms=tuple((j, signs[j] * a) for j, a in c.terms)) for c in problem.constraints
    )
    return model_of(Problem(tuple(variables), tuple(constraints)))
