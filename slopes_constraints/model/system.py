"""Stored pickles name this module for two classes that live in `problem`."""

from ..problem import Declaration, LinearConstraint

__all__ = ["Declaration", "LinearConstraint"]
