"""Stored pickles name this module for a class that lives in `problem`."""

from ..problem.standard_form import StandardForm

__all__ = ["StandardForm"]
