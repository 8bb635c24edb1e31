"""Whether a function can be traced: whether it must treat a symbol just as it treats a number.

A symbol refuses to become text, an index or a hash. But it cannot hide its type or identity, nor stop a side
effect. So the function's code is read first, and may use only what is listed here. It needs only the
standard library, so that it can be tried on any Python.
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

from .tuning import tuning

# The bytecodes of CPython 3.11 to 3.14 that ask a value only through its methods, catch no error, and store
# only in the call's own variables. Those that are safe in some uses only are judged in `_is_safe`.
_SAFE_BY_PURPOSE = {
    "stack": "CACHE COPY EXTENDED_ARG NOP NOT_TAKEN POP_TOP PUSH_NULL RESUME SWAP",
    "constants": "LOAD_ASSERTION_ERROR LOAD_COMMON_CONSTANT LOAD_CONST LOAD_SMALL_INT",
    "variables": """COPY_FREE_VARS DELETE_FAST LOAD_CLOSURE LOAD_DEREF LOAD_FAST LOAD_FAST_AND_CLEAR
        LOAD_FAST_BORROW LOAD_FAST_BORROW_LOAD_FAST_BORROW LOAD_FAST_CHECK LOAD_FAST_LOAD_FAST LOAD_GLOBAL
        MAKE_CELL STORE_FAST STORE_FAST_LOAD_FAST STORE_FAST_STORE_FAST""",
    "operators": """BINARY_OP BINARY_SLICE BINARY_SUBSCR COMPARE_OP CONTAINS_OP TO_BOOL UNARY_INVERT
        UNARY_NEGATIVE UNARY_NOT UNARY_POSITIVE""",
    "containers": """BUILD_CONST_KEY_MAP BUILD_LIST BUILD_MAP BUILD_SET BUILD_SLICE BUILD_TUPLE DICT_MERGE
        DICT_UPDATE LIST_APPEND LIST_EXTEND LIST_TO_TUPLE MAP_ADD SET_ADD SET_UPDATE UNPACK_EX
        UNPACK_SEQUENCE""",
    "text": "BUILD_STRING CONVERT_VALUE FORMAT_SIMPLE FORMAT_VALUE FORMAT_WITH_SPEC",
    "jumps": """JUMP_BACKWARD JUMP_BACKWARD_NO_INTERRUPT JUMP_FORWARD JUMP_IF_FALSE_OR_POP JUMP_IF_TRUE_OR_POP
        POP_JUMP_BACKWARD_IF_FALSE POP_JUMP_BACKWARD_IF_TRUE POP_JUMP_FORWARD_IF_FALSE
        POP_JUMP_FORWARD_IF_TRUE POP_JUMP_IF_FALSE POP_JUMP_IF_TRUE""",
    "loops": "END_FOR FOR_ITER GET_ITER POP_ITER",
    "generators": "CLEANUP_THROW END_SEND GET_YIELD_FROM_ITER RETURN_GENERATOR SEND YIELD_VALUE",
    "calls": """CALL CALL_FUNCTION_EX CALL_KW KW_NAMES MAKE_FUNCTION PRECALL RAISE_VARARGS RERAISE
        RETURN_CONST RETURN_VALUE SET_FUNCTION_ATTRIBUTE""",
}
_SAFE = {name for names in _SAFE_BY_PURPOSE.values() for name in names.split()}
_SAFE_INTRINSICS = {"INTRINSIC_LIST_TO_TUPLE", "INTRINSIC_STOPITERATION_ERROR", "INTRINSIC_UNARY_POSITIVE"}
_JUMPS_ON_NONE = {
    f"POP_JUMP{way}_IF_{test}" for way in ("", "_FORWARD", "_BACKWARD") for test in ("NONE", "NOT_NONE")
}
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


class Inspection(NamedTuple):
    """`exposed` has the lists, sets and dictionaries that outlive a call, and that `+=` might change."""

    is_traceable: bool
    exposed: tuple[Any, ...] = ()


class _Code(NamedTuple):
    global_names: tuple[str, ...]
    asks_for_none: bool
    works_in_place: bool


def inspect_function(function: object, has_only_numbers: bool) -> Inspection:
    """`has_only_numbers` says that of its arguments. Otherwise one may be None, which a symbol never is."""
    pending: list[Any] = [function]
    seen = set()
    mutable = []
    works_in_place = False
    while pending:
        value = pending.pop()
        kind = type(value)
        if kind in _SCALARS or id(value) in _HARMLESS or id(value) in seen:
            continue
        seen.add(id(value))
        if kind in (list, tuple, set, frozenset, dict) and len(value) + len(seen) <= tuning.most_values:
            pending += [*value, *value.values()] if kind is dict else value
            if kind in (list, set, dict):
                mutable.append(value)
            continue
        code = kind is FunctionType and _read_code(value.__code__, frozenset(value.__code__.co_freevars))
        if not code or (code.asks_for_none and not has_only_numbers):
            return Inspection(False)
        works_in_place |= code.works_in_place
        try:
            pending += _captured_by(value, code.global_names)
        except (KeyError, ValueError):  # a name or a cell without a value
            return Inspection(False)
    return Inspection(True, tuple(mutable) if works_in_place else ())


def _captured_by(function: Any, global_names: tuple[str, ...]) -> list[Any]:
    own = function.__globals__
    return [
        *(cell.cell_contents for cell in function.__closure__ or ()),
        *(own[name] if name in own else function.__builtins__[name] for name in global_names),
        *(function.__defaults__ or ()),
        *(function.__kwdefaults__ or {}).values(),
    ]


@lru_cache(maxsize=1024)
def _read_code(code: CodeType, outer: frozenset[str]) -> _Code | None:
    """Return None if it, or code within it, does something not known to be safe.

    `outer` names cells that outlive a call.
    """
    names = []
    asks_for_none = works_in_place = False
    for previous, instruction in itertools.pairwise([None, *dis.get_instructions(code)]):
        assert instruction is not None
        name = instruction.opname
        if name in _JUMPS_ON_NONE or _compares_with_none(instruction, previous):
            asks_for_none = True
        elif name not in _SAFE and not _is_safe(instruction, previous, outer):
            return None
        if name == "LOAD_GLOBAL":
            names.append(instruction.argval)
        works_in_place |= _works_in_place(instruction)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            if (inner := _read_code(constant, outer)) is None:
                return None
            names += inner.global_names
            asks_for_none |= inner.asks_for_none
            works_in_place |= inner.works_in_place
    return _Code(tuple(dict.fromkeys(names)), asks_for_none, works_in_place)


def _is_safe(instruction: dis.Instruction, previous: dis.Instruction | None, outer: frozenset[str]) -> bool:
    name = instruction.opname
    if name == "STORE_DEREF":
        return instruction.argval not in outer
    if name in ("LOAD_ATTR", "LOAD_METHOD"):
        return instruction.argval in _METHODS
    if name == "CALL_INTRINSIC_1":
        return instruction.argrepr in _SAFE_INTRINSICS
    # Python 3.14 asks whether `any`, `all` or `tuple` is the builtin, before it inlines the call.
    return _is_identity_with(instruction, previous, "LOAD_COMMON_CONSTANT")


def _compares_with_none(instruction: dis.Instruction, previous: dis.Instruction | None) -> bool:
    is_after_none = previous is not None and previous.argval is None
    return is_after_none and _is_identity_with(instruction, previous, "LOAD_CONST")


def _is_identity_with(instruction: dis.Instruction, previous: dis.Instruction | None, load: str) -> bool:
    """A jump may bring another operand, as in `x is (y if z else None)`."""
    is_after_load = previous is not None and previous.opname == load
    return instruction.opname == "IS_OP" and is_after_load and not instruction.is_jump_target


def _works_in_place(instruction: dis.Instruction) -> bool:
    if instruction.opname == "BINARY_OP":
        return instruction.argrepr.endswith("=")
    # The name is allowed for `operator.add`, but a set has it too.
    return instruction.opname in ("LOAD_ATTR", "LOAD_METHOD") and instruction.argval == "add"
