"""Whether a function can be traced: whether it must treat a symbol just as it treats a number.

A symbol refuses to become text, an index or a hash. But it cannot hide its type or identity, nor stop a side
effect. So the function's code is read first, and may use only what is listed here.
"""

from __future__ import annotations

import builtins
import dis
import itertools
import math
import operator
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any, NamedTuple

_FORBIDDEN = (
    *(
        "STORE_GLOBAL",
        "STORE_ATTR",
        "STORE_SUBSCR",
        "STORE_SLICE",
        "STORE_NAME",
        "DELETE_",
        "IMPORT_",
        "MATCH_",
    ),
    *("PUSH_EXC_INFO", "BEFORE_", "LOAD_SPECIAL", "LOAD_SUPER", "LOAD_BUILD_CLASS", "LOAD_NAME", "IS_OP"),
)
_BUILTINS = (
    "abs all any bool dict divmod enumerate len list map max min range reversed round sorted sum tuple zip"
)
_MODULE_NAMES = {
    itertools: {"chain", "combinations", "pairwise", "permutations", "product"},
    math: {"prod"},
    operator: {"add", "sub", "mul", "neg", "eq", "ne", "le", "lt", "ge", "gt"},
}
_METHODS = {"items", "keys", "values", "get", "count", "index"}.union(*_MODULE_NAMES.values())
_HARMLESS = {id(getattr(builtins, name)) for name in _BUILTINS.split()} | set(map(id, _MODULE_NAMES))
_HARMLESS |= {id(getattr(module, name)) for module, names in _MODULE_NAMES.items() for name in names}
_SCALARS = {int, bool, float, str, type(None), range}
_MOST_VALUES = 20_000


class _Code(NamedTuple):
    global_names: tuple[str, ...]
    asks_for_none: bool


@lru_cache(maxsize=1024)
def _read_code(code: CodeType, outer: frozenset[str]) -> _Code | None:
    """Return None if it, or code within it, does something forbidden.

    `outer` names cells that outlive a call.
    """
    names, asks_for_none = [], False
    for instruction in dis.get_instructions(code):
        name, argument = instruction.opname, instruction.argval
        if name.startswith(_FORBIDDEN) or (name == "STORE_DEREF" and argument in outer):
            return None
        if name in ("LOAD_ATTR", "LOAD_METHOD") and argument not in _METHODS:
            return None
        names += [argument] * (name == "LOAD_GLOBAL")
        asks_for_none |= name.endswith("_NONE")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            if (inner := _read_code(constant, outer)) is None:
                return None
            names += inner.global_names
            asks_for_none |= inner.asks_for_none
    return _Code(tuple(dict.fromkeys(names)), asks_for_none)


def is_traceable(function: object, has_only_numbers: bool) -> bool:
    """`has_only_numbers` says that of its arguments. Otherwise one may be None, which a symbol never is."""
    pending: list[Any] = [function]
    seen = set()
    while pending:
        value = pending.pop()
        kind = type(value)
        if kind in _SCALARS or id(value) in _HARMLESS or id(value) in seen:
            continue
        seen.add(id(value))
        if kind in (list, tuple, set, frozenset, dict) and len(value) + len(seen) <= _MOST_VALUES:
            pending += [*value, *value.values()] if kind is dict else value
            continue
        code = kind is FunctionType and _read_code(value.__code__, frozenset(value.__code__.co_freevars))
        if not code or (code.asks_for_none and not has_only_numbers):
            return False
        try:
            pending += [cell.cell_contents for cell in value.__closure__ or ()]
            pending += [
                value.__globals__[n] if n in value.__globals__ else value.__builtins__[n]
                for n in code.global_names
            ]
        except (KeyError, ValueError):  # a name or a cell without a value
            return False
        pending += [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
    return True
