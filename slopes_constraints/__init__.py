"""Exact Hilbert bases of linear constraints over the naturals."""

from importlib import import_module
from typing import TYPE_CHECKING

from . import old_paths  # noqa: F401
from .answers import Optimum, SolutionSet, hilbert_bases, hilbert_basis
from .counting import frobenius_number
from .engine import explain, graver_basis
from .errors import InputError, InputWarning, LimitExceeded, MissingExtra, ModelError, ParseError, SlopesError
from .formats import from_json, parse, read, solve, to_json
from .model import Model, all_different, any_of, automaton, cone, element, maximum, minimum, table
from .runs import Incomplete, Progress

if TYPE_CHECKING:
    from .analysis import Analysis, analyze

    __version__: str

__all__ = [
    "Analysis",
    "Incomplete",
    "InputError",
    "InputWarning",
    "LimitExceeded",
    "MissingExtra",
    "Model",
    "ModelError",
    "Optimum",
    "ParseError",
    "Progress",
    "SlopesError",
    "SolutionSet",
    "all_different",
    "analyze",
    "any_of",
    "automaton",
    "cone",
    "element",
    "explain",
    "frobenius_number",
    "from_json",
    "graver_basis",
    "hilbert_bases",
    "hilbert_basis",
    "maximum",
    "minimum",
    "parse",
    "read",
    "solve",
    "table",
    "to_json",
]


if not TYPE_CHECKING:  # A type checker would take every misspelt name for one of these.

    def __getattr__(name: str) -> object:
        """Load the analysis and the version on first use, so that a run that only solves starts sooner."""
        if name == "__version__":
            return import_module("importlib.metadata").version("slopes-constraints")
        if name not in ("analysis", "Analysis", "analyze"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        analysis = import_module(".analysis", __name__)
        return analysis if name == "analysis" else getattr(analysis, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
