"""Stored pickles name this module for two classes that live in `runs`."""

from ..runs import Incomplete, Progress

__all__ = ["Incomplete", "Progress"]
