"""Lattices and the solution cone, on Python integers. Internal: `sc.analyze` is the public view."""

__all__: list[str] = []
