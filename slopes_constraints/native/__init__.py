"""The C++ inner loops. `_core.pyi` describes them."""

try:
    from . import _core as core
except ImportError as error:
    raise ImportError(
        f"the compiled part of slopes_constraints could not be loaded from {__path__[0]} ({error}). "
        "If that is a source checkout, run `pip install -e .` in it, or start Python in another folder."
    ) from error

__all__ = ["core"]
