"""Optional dependencies."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from .errors import MissingExtra


def require(module: str, extra: str) -> Any:
    """Import the module, or say which extra brings it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingExtra(
            f'this needs {module.partition(".")[0]} ({error}): pip install "slopes-constraints[{extra}]", '
            f'or in a clone pip install ".[{extra}]"'
        ) from error
