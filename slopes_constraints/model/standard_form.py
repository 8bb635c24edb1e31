"""Stored pickles name this module for a class that lives in `problem`."""

from ..problem import StandardForm

__all__ = ["StandardForm"]
