"""Adapters for other constraint libraries. Import each by name; it needs its own extra."""

__all__: list[str] = []
