"""A solver that stands where CP-SAT's stood."""

from .interface import SlopesSolver as SlopesSolver
