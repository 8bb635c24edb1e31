"""Stored pickles name this module for classes that live in `rewriting`."""

from ..rewriting import ConfluenceReport, RewriteSystem, Rule, Unjoined

__all__ = ["ConfluenceReport", "RewriteSystem", "Rule", "Unjoined"]
