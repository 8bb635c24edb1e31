"""Project-and-lift completion, for cones of high dimension."""

__all__: list[str] = []
