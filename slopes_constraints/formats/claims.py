"""A *claim*, that is, an answer from any tool, read so that it can be checked against its problem."""

from __future__ import annotations

from ..answers import ROLES, SolutionSet
from ..errors import InputError
from ..geometry import as_array
from ..model import Model, linear_problem_of
from .decoding import read_file
from .four_ti_two.claims import claimed_rows
from .json.reading import from_json
from .tables.reading import read_rows


def read_claim(path: str, model: Model) -> SolutionSet:
    """Read a JSON, CSV or 4ti2 answer as a solution set of the model, without checking that it is one.

    Columns are matched by name where the file has the model's names, and otherwise by position.
    """
    problem = linear_problem_of(model)
    names = list(problem.names)
    rows = claimed_rows(path)
    columns, rows = _columns_and_rows(path) if rows is None else (names, rows)
    rows.setdefault("particular", [[0] * len(names)])
    if len(columns) != len(names) or any(
        len(row) != len(names) for listed in rows.values() for row in listed
    ):
        raise InputError(f"{path} does not have the problem's {len(names)} columns")
    order = [columns.index(name) for name in names] if set(columns) == set(names) else list(range(len(names)))
    particular, basis, free = (as_array(rows.get(role, []), len(names))[:, order] for role in ROLES)
    return SolutionSet(particular, basis, free, problem.variables, problem.constraints)


def _columns_and_rows(path: str) -> tuple[list[str], dict[str, list[list[int]]]]:
    text = read_file(path)
    if not text.lstrip().startswith("{"):
        return read_rows(text, path)
    stored = from_json(text, path)
    if not isinstance(stored, SolutionSet):
        raise InputError(f"{path} holds a listing or an optimum, and a claim is a whole solution set")
    return list(stored.variables), {role: getattr(stored, role).tolist() for role in ROLES}
