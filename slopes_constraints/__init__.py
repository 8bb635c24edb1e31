"""Exact Hilbert bases of linear constraints over the naturals."""

from .engine.solve import hilbert_basis
from .errors import InputError, LimitExceeded, MissingExtra, ModelError, ParseError, SlopesError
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
    "hilbert_basis",
    "solve",
]
