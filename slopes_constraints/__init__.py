"""Exact Hilbert bases of linear constraints over the naturals."""

from .engine.solve import hilbert_basis
from .errors import InputError, LimitExceeded, MissingExtra, ModelError, ParseError, SlopesError

__all__ = [
    "InputError",
    "LimitExceeded",
    "MissingExtra",
    "ModelError",
    "ParseError",
    "SlopesError",
    "hilbert_basis",
]
