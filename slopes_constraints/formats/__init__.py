"""Reading problems and writing answers."""
