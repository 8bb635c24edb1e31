"""Keeps alive the names that stored pickles and released programs look for in modules that they have left."""

from __future__ import annotations

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# For each old module, the one that offers its names now. A name that has changed too has its own entry.
_NEW_PATHS = {
    "adapters.conditions:Condition": "problem.conditions:Within",
    "answers.decomposition": "answers",
    "answers.optimum": "answers",
    "answers.point_list": "answers",
    "answers.solution_set": "answers",
    "engine.batch": "answers",
    "engine.limits": "runs",
    "engine.solve:hilbert_basis": "answers:hilbert_basis",
    "model.distinct": "model",
    "model.generators": "answers",
    "model.solutions": "answers",
    "model.standard_form": "problem.forms",
    "model.system": "problem",
    "problem.conditions:Condition": "problem.conditions:Within",
    "problem.standard_form": "problem.forms",
    "unification.overlaps": "rewriting",
    "unification.rewriting": "rewriting",
}
_REWRITING = (
    "ConfluenceReport",
    "CriticalPair",
    "RewriteStep",
    "RewriteSystem",
    "Rule",
    "Unjoined",
    "complete",
)
_NEW_PATHS |= {f"unification:{name}": f"rewriting:{name}" for name in _REWRITING}
_OLD_MODULES = {f"{__package__}.{path.partition(':')[0]}" for path in _NEW_PATHS}


def old_names(module: str) -> Callable[[str], Any]:
    """Return a `__getattr__` for a module that some names have left."""
    old = module.removeprefix(f"{__package__}.")

    def find(name: str) -> Any:
        new = _NEW_PATHS.get(f"{old}:{name}") or _NEW_PATHS.get(old)
        if new is None or name.startswith("__"):
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        path, _, new_name = new.partition(":")
        return getattr(import_module(f".{path}", __package__), new_name or name)

    return find


class _GoneModules:
    """It is asked last, and so only for a module that has no file."""

    @classmethod
    def find_spec(cls, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, cls) if name in _OLD_MODULES else None  # type: ignore[arg-type]

    @staticmethod
    def create_module(spec: ModuleSpec) -> None:
        return None

    @staticmethod
    def exec_module(module: ModuleType) -> None:
        vars(module)["__getattr__"] = old_names(module.__name__)


sys.meta_path.append(_GoneModules)
