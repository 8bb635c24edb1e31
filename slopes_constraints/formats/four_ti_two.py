"""4ti2's project files, so that `slopes hilbert` and `slopes zsolve` can stand in for its programs.

A *project* is the files NAME.mat or NAME.lat, with any of NAME.rel, .rhs, .sign, .lb and .ub. Each holds a
matrix after its numbers of rows and columns. A bound that 4ti2 would silently ignore is refused.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from ..errors import InputError
from ..geometry import Vector, exact_product, sorted_rows, split_on_column
from ..matrices import Matrix
from ..model import Model, model_of
from ..problem import Declaration, LinearConstraint, Problem, Relation, integer_constraint
from ..runs import Tick, no_tick
from .decoding import read_file, without_title
from .row_text import formatted_blocks
from .words import Words

_Entry = TypeVar("_Entry")

_WORD = re.compile(r"[^\s,;]+")
_RELATIONS: dict[str, Relation] = {"=": "=", "0": "=", "<": "<=", "-1": "<=", ">": ">=", "1": ">="}
_RELATIONS |= {"==": "=", "<=": "<=", "≤": "<=", ">=": ">=", "≥": ">="}
# 4ti2's signs, beside 1 for nonnegative and -1 for nonpositive. Sign 2 asks for a Graver component.
_FREE, _EITHER = 0, 2
_SIGNS = {
    word: sign
    for sign, words in {1: "1 + h +h hilbert", -1: "-1 - -h -hilbert", 0: "0 f free", 2: "2 g graver"}.items()
    for word in words.split()
}


@dataclass(frozen=True, slots=True)
class Project:
    """A project as a model. A nonpositive variable is negated, and a lattice adds variables at the end."""

    variables: tuple[Declaration, ...]
    constraints: tuple[LinearConstraint, ...]
    signs: list[int]
    pruning_bounds: list[int | None]  # 4ti2's bounds cut the listed vectors, not their sums

    @property
    def problem(self) -> Problem:
        return Problem(self.variables, self.constraints)

    def in_own_columns(self, rows: Matrix) -> Matrix:
        """Turn rows of the problem's solutions into the project's, with its signs."""
        rows = rows[:, : len(self.signs)]
        return sorted_rows(exact_product(rows, np.diag(self.signs))) if -1 in self.signs else rows


def read_project(name: str, program: str | None, tick: Tick = no_tick) -> Project:
    """Read the files of the project `name`.

    `program`, "hilbert" or "zsolve", sets the default sign. None means hilbert if the files allow that.
    """
    present = {s for s in ("mat", "lat", "rel", "rhs", "sign", "lb", "ub") if os.path.lexists(f"{name}.{s}")}
    program = program or ("zsolve" if present & {"rhs", "lb"} else "hilbert")
    _check_files(name, program, present)
    width, rows = read_matrix_file(f"{name}.mat" if "mat" in present else f"{name}.lat", tick)

    def vector(suffix: str, size: int, entry: Callable[[Words], _Entry], default: _Entry) -> list[_Entry]:
        return _read_vector_file(f"{name}.{suffix}", size, entry) if suffix in present else [default] * size

    given = vector("sign", width, _sign, 1 if program == "hilbert" else _FREE)
    lower = (
        _read_vector_file(f"{name}.lb", width, _bound)
        if "lb" in present
        else [0 if s == 1 else None for s in given]
    )
    upper = (
        _read_vector_file(f"{name}.ub", width, _bound)
        if "ub" in present
        else [0 if s == -1 else None for s in given]
    )
    for j, sign in enumerate(given):
        if sign == _EITHER and 0 not in (lower[j], upper[j]):
            raise InputError(f"{name}.sign: variable {j + 1} has sign 2 (Graver), which is not supported")
    ranges = [
        _sign_and_bound(name, j, *each) for j, each in enumerate(zip(given, lower, upper, strict=True), 1)
    ]
    signs = [sign or 1 for sign, _ in ranges]
    variables = [
        Declaration(f"x{j}", "natural" if sign else "integer", 0 if sign else None, None)
        for j, (sign, _) in enumerate(ranges, 1)
    ]
    if "lat" in present:
        basis = _lattice_basis(rows, width)
        variables += [Declaration(f"t{k}", "integer", None, None) for k in range(len(basis))]
        constraints = [
            integer_constraint({j: -signs[j]} | {k: b[j] for k, b in enumerate(basis, width)}, "=", 0)
            for j in range(width)
        ]
    else:
        relations: list[Relation] = vector("rel", len(rows), _relation, "=")
        sides = vector("rhs", len(rows), lambda words: words.integer("a right-hand side"), 0)
        constraints = [
            integer_constraint({j: signs[j] * entry for j, entry in enumerate(row)}, relation, rhs)
            for row, relation, rhs in zip(rows, relations, sides, strict=True)
        ]
    bounds = [bound for _, bound in ranges] + [None] * (len(variables) - width)
    return Project(tuple(variables), tuple(constraints), signs, bounds)


def matrix_chunks(rows: Matrix) -> Iterator[str]:
    """Yield the text of a 4ti2 matrix file in pieces."""
    yield f"{rows.shape[0]} {rows.shape[1]}\n"
    yield from formatted_blocks(rows, " ".join(["%s"] * rows.shape[1]) + "\n")


def _check_files(name: str, program: str, present: set[str]) -> None:
    if not present & {"mat", "lat"}:
        raise InputError(f"there is no {name}.mat and no {name}.lat")
    if "lat" in present and (clash := sorted(present & {"mat", "rel", "rhs"})):
        raise InputError(f"{name}.lat cannot be used together with {name}.{clash[0]}")
    if program == "hilbert" and (unused := sorted(present & {"rhs", "lb"})):
        raise InputError(f"{name}.{unused[0]}: hilbert takes no .{unused[0]} file; use slopes zsolve")


def _sign_and_bound(
    name: str, j: int, sign: int, lower: int | None, upper: int | None
) -> tuple[int, int | None]:
    """Return the variable's sign and the bound on its size. In 4ti2 a bound replaces a side of the sign."""
    advice = "write it as a row of the matrix instead"
    for suffix, bound, side, wrong in ("lb", lower, "positive lower", 1), ("ub", upper, "negative upper", -1):
        if bound is not None and sign == _FREE:
            raise InputError(
                f"{name}.{suffix}: variable {j} is free, so 4ti2 would ignore its bound; "
                f"give it a sign in {name}.sign, or {advice}"
            )
        if bound is not None and bound * wrong > 0:
            raise InputError(f"{name}.{suffix}: 4ti2 would ignore the {side} bound on variable {j}; {advice}")
    if sign == _FREE:
        return _FREE, None
    if lower == 0:
        return 1, upper
    if upper == 0:
        return -1, None if lower is None else -lower
    raise InputError(
        f"{name}.{'lb' if sign == 1 else 'ub'}: this bound lets variable {j} take either sign, which 4ti2 "
        f"treats as sign 2 (Graver), and that is not supported; make the variable free and {advice}"
    )


def _lattice_basis(generators: list[Vector], width: int) -> list[Vector]:
    """Return independent vectors that generate the same lattice, so that a point has unique coordinates."""
    basis = []
    for column in range(width):
        pivot, generators = split_on_column(generators, column)
        basis += [pivot] if pivot else []
    return basis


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
    return _take_one_of(words, _SIGNS, "a sign (1, -1 or 0)")


def _bound(words: Words) -> int | None:
    return None if words.skip("*") else words.integer("a bound or *")


def project_model(name: str, program: str | None, tick: Tick) -> Model:
    """Return a project as a model on its own columns, if a model can state it."""
    project = read_project(name, program, tick)
    if any(bound is not None for bound in project.pruning_bounds):
        raise InputError(
            f"{name}: .lb and .ub cut a list short, which no model can; state real bounds as rows"
        )
    signs = project.signs
    if len(signs) < len(project.variables):
        raise InputError(f"{name}.lat: a project with a lattice is no model; state it as congruences")
    # `read_project` negates a nonpositive variable, but the model has the project's own signs.
    variables = [
        v if sign > 0 else Declaration(v.name, "integer", None, 0)
        for v, sign in zip(project.variables, signs, strict=True)
    ]
    constraints = (
        replace(c, terms=tuple((j, signs[j] * a) for j, a in c.terms)) for c in project.constraints
    )
    return model_of(Problem(tuple(variables), tuple(constraints)))
