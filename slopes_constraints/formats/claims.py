"""A *claim*, that is, an answer from any tool, read so that it can be checked against its problem."""

from __future__ import annotations

import os

from ..answers import ROLES, SolutionSet
from ..errors import InputError
from ..geometry import Vector, as_array
from ..model import Model, linear_problem_of
from ..runs import no_tick
from .decoding import read_file
from .four_ti_two import project_model, read_matrix_file
from .json_reading import from_json
from .tables.reading import read_rows


def read_claim(path: str, model: Model) -> SolutionSet:
    """Read a JSON, CSV or 4ti2 answer as a solution set of the model, without checking that it is one.

    Columns are matched by name where the file has the model's names, and otherwise by position.
    """
    problem = linear_problem_of(model)
    names = list(problem.names)
    stem, suffix = os.path.splitext(path)
    columns = names
    if suffix in (".hil", ".zhom", ".zinhom"):
        rows = _project_rows(stem, suffix == ".hil")
    elif (text := read_file(path)).lstrip().startswith("{"):
        stored = from_json(text, path)
        if not isinstance(stored, SolutionSet):
            raise InputError(f"{path} holds a listing or an optimum, and a claim is a whole solution set")
        columns, rows = list(stored.variables), {role: getattr(stored, role).tolist() for role in ROLES}
    else:
        columns, rows = read_rows(text, path)
    rows.setdefault("particular", [[0] * len(names)])
    if len(columns) != len(names) or any(
        len(row) != len(names) for listed in rows.values() for row in listed
    ):
        raise InputError(f"{path} does not have the problem's {len(names)} columns")
    order = [columns.index(name) for name in names] if set(columns) == set(names) else list(range(len(names)))
    particular, basis, free = (as_array(rows.get(role, []), len(names))[:, order] for role in ROLES)
    return SolutionSet(particular, basis, free, problem.variables, problem.constraints)


def _project_rows(stem: str, is_hilbert: bool) -> dict[str, list[Vector]]:
    suffixes = {"basis": "hil"} if is_hilbert else {"particular": "zinhom", "basis": "zhom"}
    if os.path.exists(f"{stem}.zfree"):
        suffixes["free"] = "zfree"
    rows = {role: read_matrix_file(f"{stem}.{suffix}")[1] for role, suffix in suffixes.items()}
    # 4ti2 may list directions for an infeasible system. They claim nothing.
    return {"particular": []} if rows.get("particular") == [] else rows


def project_claim(name: str, path: str | None) -> tuple[Model, SolutionSet]:
    """Return a 4ti2 project's model and claim. Without a path, take its `.hil`, or else its `.zhom`."""
    if path is None:
        path = next((f"{name}.{s}" for s in ("hil", "zhom") if os.path.exists(f"{name}.{s}")), None)
        if path is None:
            raise InputError(f"there is no {name}.hil and no {name}.zhom to check")
    if path.endswith((".gra", ".ray")):
        raise InputError(f"{path}: only Hilbert bases and solution sets can be verified")
    model = project_model(name, "zsolve" if path.endswith((".zhom", ".zinhom")) else None, no_tick)
    return model, read_claim(path, model)
