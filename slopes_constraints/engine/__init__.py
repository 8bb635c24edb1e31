"""From AX = 0 to its Hilbert basis. Internal: the package exports the public names."""

__all__: list[str] = []
