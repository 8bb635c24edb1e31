"""Stored pickles name this module for a class that lives in `problem`."""

from slopes_constraints.problem import Condition

__all__ = ["Condition"]
