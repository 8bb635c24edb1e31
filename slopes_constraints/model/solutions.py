"""Stored pickles name this module for two classes that live in `answers`."""

from ..answers import IncompleteSolutions, SolutionSet

__all__ = ["IncompleteSolutions", "SolutionSet"]
