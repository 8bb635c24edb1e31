"""Stored pickles name this module for two classes that live in `answers`."""

from ..answers import Decomposition, Optimum

__all__ = ["Decomposition", "Optimum"]
