"""Safe access to a CpModel. From OR-Tools 9.15 on, merely reading a field of its proto can change it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryDirectory
from typing import Any

from google.protobuf import text_format
from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model

from slopes_constraints.errors import InputError, ModelError
from slopes_constraints.geometry import Interval
from slopes_constraints.problem import Declaration


def checked(cp: object) -> Any:
    if not isinstance(cp, cp_model.CpModel):
        raise InputError(f"expected a CpModel, not {type(cp).__name__}")
    return cp


def valid(cp: object) -> Any:
    if fault := checked(cp).validate():
        raise ModelError(f"CP-SAT refuses this model: {fault:.300}")
    return cp


def serialised(cp: object) -> bytes:
    model = checked(cp)
    if isinstance(model.proto, cp_model_pb2.CpModelProto):
        return bytes(model.proto.SerializeToString())
    # The binary form is read a hundred times as fast as the text, but only a file can carry it.
    for scratch_file in _file_in_memory, _file_on_disk:
        with suppress(OSError), scratch_file() as path:
            if model.export_to_file(path):
                with open(path, "rb", buffering=0) as file:
                    return file.read()
    return bytes(text_format.Parse(str(model.proto), cp_model_pb2.CpModelProto()).SerializeToString())


def snapshot(cp: object) -> Any:
    """Return a copy as a real protobuf."""
    return cp_model_pb2.CpModelProto.FromString(serialised(cp))


@contextmanager
def _file_in_memory() -> Iterator[str]:
    """Making a file on a disk can take longer than a small model does."""
    if not hasattr(os, "memfd_create"):
        raise OSError
    descriptor = os.memfd_create("slopes")
    try:
        yield f"/proc/self/fd/{descriptor}"
    finally:
        os.close(descriptor)


@contextmanager
def _file_on_disk() -> Iterator[str]:
    with TemporaryDirectory(prefix="slopes-") as folder:
        yield os.path.join(folder, "model.pb")


def remove_linear(cp: Any, index: int) -> None:
    """Empty the constraint. It stays in place, since intervals are known by their position."""
    constraint = cp.proto.constraints[index]
    if hasattr(constraint, "clear_linear"):
        constraint.clear_linear()
    else:
        constraint.ClearField("linear")


def intervals_of(domain: Iterable[int]) -> list[Interval]:
    ends = list(domain)
    return [(low, high) for low, high in zip(ends[::2], ends[1::2], strict=True) if low <= high]


def declarations_of(proto: Any) -> list[Declaration]:
    """Return each variable's outer bounds. An empty or repeated name gets the index added."""
    declared: list[Declaration] = []
    given, taken = {variable.name for variable in proto.variables}, set()
    for index, variable in enumerate(proto.variables):
        name = variable.name if variable.name.isprintable() and variable.name.strip() else ""
        while not name or name in taken or (name != variable.name and name in given):
            name += f"_{index}"
        taken.add(name)
        intervals = intervals_of(variable.domain) or [(1, 0)]
        low, high = intervals[0][0], intervals[-1][1]
        declared.append(Declaration(name, "natural" if low >= 0 else "integer", low, high))
    return declared


def range_of(cp: Any, variable: object, trusts_names: bool = False) -> Interval:
    """Return the outer bounds of a variable of this model, or of one that this may be a clone of.

    A clone is known by starting with the other's variables and constraints. With `trusts_names`, the same
    name at the same index is enough.
    """
    if not isinstance(variable, cp_model.IntVar):
        raise InputError(
            f"{variable!r:.60} is not a CP-SAT variable; give an expression a variable of its own"
        )
    own = cp.proto.variables[variable.index] if 0 <= variable.index < len(cp.proto.variables) else None
    # Before 9.15 a variable knows only its own message.
    is_ours = variable.model_proto is cp.proto if hasattr(variable, "model_proto") else variable.proto is own
    if own is not None and not is_ours and own.name == variable.name:
        is_ours = trusts_names or _extends(cp.proto, getattr(variable, "model_proto", None))
    if own is None or not is_ours:
        raise InputError(f"the variable {variable.name or variable.index} belongs to another CpModel")
    intervals = intervals_of(own.domain) or [(1, 0)]
    return intervals[0][0], intervals[-1][1]


def _extends(clone: Any, original: Any) -> bool:
    if original is None or not 0 < len(original.constraints) <= len(clone.constraints):
        return False
    last = len(original.variables) - 1
    return last < len(clone.variables) and str(original.variables[last]) == str(clone.variables[last])
