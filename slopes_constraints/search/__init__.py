"""The points of a bounded problem."""
