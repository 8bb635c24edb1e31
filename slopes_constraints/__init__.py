"""Exact Hilbert bases of linear constraints over the naturals."""

from .analysis import Analysis, analyze
from .engine.batch import hilbert_bases
from .engine.limits import Incomplete, Progress
from .engine.solve import explain, hilbert_basis
from .errors import InputError, LimitExceeded, MissingExtra, ModelError, ParseError, SlopesError
from .formats.json_format import to_json
from .formats.json_reading import from_json
from .formats.text import parse, solve
from .model import Model, SolutionSet

__all__ = [
    "Analysis",
    "Incomplete",
    "InputError",
    "LimitExceeded",
    "MissingExtra",
    "Model",
    "ModelError",
    "ParseError",
    "Progress",
    "SlopesError",
    "SolutionSet",
    "analyze",
    "explain",
    "from_json",
    "hilbert_bases",
    "hilbert_basis",
    "parse",
    "solve",
    "to_json",
]
