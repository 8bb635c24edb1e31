"""Stored pickles name this module for a class that lives in `rewriting`."""

from ..rewriting import CriticalPair

__all__ = ["CriticalPair"]
