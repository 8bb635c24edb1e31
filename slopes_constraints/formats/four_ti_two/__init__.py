"""4ti2's projects. Each is several files, so it is read by its path, and one file alone is refused."""

import os

from ...model import Model
from ...runs import Tick
from ..record import Format

_SUFFIXES = (".mat", ".lat")


def project_name(argument: str | None) -> str | None:
    """Return the project that a command's argument names, with or without its suffix, if it does."""
    if argument and argument.endswith(_SUFFIXES):
        return os.path.splitext(argument)[0]
    is_project = argument and not os.path.isfile(argument) and os.path.isfile(f"{argument}.mat")
    return argument if is_project else None


def _read_path(path: str, tick: Tick) -> Model | None:
    if not path.endswith(".mat"):
        return None
    from .files import project_model

    return project_model(path.removesuffix(".mat"), None, tick)


def _refusal_of_path(path: str) -> str | None:
    name = project_name(path)
    return f"{name} is a 4ti2 project; use slopes hilbert {name}, or slopes zsolve" if name else None


FOUR_TI_TWO = Format(
    "4ti2",
    suffixes=_SUFFIXES,
    refusal="{source} belongs to a 4ti2 project; use slopes hilbert {stem}, or slopes zsolve",
    read_path=_read_path,
    refusal_of_path=_refusal_of_path,
)
