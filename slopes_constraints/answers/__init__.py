"""Chooses a route for each question, and holds the results."""

from .generators import Generators as Generators
from .routes import Caps as Caps, by_listing as by_listing
from .whole import all_solutions as all_solutions

__all__: list[str] = []
