"""Exact Hilbert bases of linear constraints over the naturals."""

from .engine.solve import explain, hilbert_basis
from .errors import InputError, LimitExceeded, MissingExtra, ModelError, ParseError, SlopesError
from .formats.json_format import to_json
from .formats.json_reading import from_json
from .formats.text import solve
from .model import Model, SolutionSet

__all__ = [
    "InputError",
    "LimitExceeded",
    "MissingExtra",
    "Model",
    "ModelError",
    "ParseError",
    "SlopesError",
    "SolutionSet",
    "explain",
    "from_json",
    "hilbert_basis",
    "solve",
    "to_json",
]
