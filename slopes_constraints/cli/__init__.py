"""The `slopes` command. Each subcommand is a module with `register(subcommands)`."""

from .entry import main

__all__ = ["main"]
