"""The Slopes algorithm of Tomás and Filgueiras. docs/algorithm.md maps its sections to these files."""

__all__: list[str] = []
