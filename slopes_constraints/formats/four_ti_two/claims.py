"""A project's output files, as a claim to be checked."""

from __future__ import annotations

import os

from ...errors import InputError
from ...geometry import Vector
from ...model import Model
from ...runs import no_tick
from .files import project_model, read_matrix_file


def claimed_rows(path: str) -> dict[str, list[Vector]] | None:
    """Return the rows by role, from this file and those beside it, or None if it is no such file."""
    stem, suffix = os.path.splitext(path)
    if suffix not in (".hil", ".zhom", ".zinhom"):
        return None
    suffixes = {"basis": "hil"} if suffix == ".hil" else {"particular": "zinhom", "basis": "zhom"}
    if os.path.exists(f"{stem}.zfree"):
        suffixes["free"] = "zfree"
    rows = {role: read_matrix_file(f"{stem}.{suffix}")[1] for role, suffix in suffixes.items()}
    # 4ti2 may list directions for an infeasible system. They claim nothing.
    return {"particular": []} if rows.get("particular") == [] else rows


def project_and_claim_path(name: str, path: str | None) -> tuple[Model, str]:
    """Return a project's model and its claim's file. Without a path, take its `.hil`, or else its `.zhom`."""
    if path is None:
        path = next((f"{name}.{s}" for s in ("hil", "zhom") if os.path.exists(f"{name}.{s}")), None)
        if path is None:
            raise InputError(f"there is no {name}.hil and no {name}.zhom to check")
    if path.endswith((".gra", ".ray")):
        raise InputError(f"{path}: only Hilbert bases and solution sets can be verified")
    return project_model(name, "zsolve" if path.endswith((".zhom", ".zinhom")) else None, no_tick), path
