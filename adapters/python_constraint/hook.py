"""Our one change to the library: a wrapper round the method by which a Problem prepares itself for a solver.

That method parses the strings, adds the results to the Problem and prunes its domains for good, at times
wrongly. If a domain is left empty, the solver is not even called, and version 1.4 asks it nothing
beforehand. So no solver can be exact by its own methods alone.

For our solver the method is skipped. For any other it does just as before, and what it changes is noted on
the domains and constraints themselves, so that the notes follow a copy and go with a `reset`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

import constraint as host

_STATED = "_slopes_stated"
_PARSED = "_slopes_parsed"


def take_over_preparation(solver_class: type, arguments_of: Callable[[Any], Any]) -> None:
    """From now on `arguments_of` prepares each Problem whose solver is of that class."""
    prepare = host.Problem._getArgs

    @wraps(prepare)
    def wrapper(problem: Any, *arguments: Any, **options: Any) -> Any:
        if isinstance(problem._solver, solver_class):
            return arguments_of(problem)
        # Even a domain that is not pruned may change: a search hides 0 for False, and gives back False.
        for domain in problem._variables.values():
            setattr(domain, _STATED, stated_values(domain))
        count = len(problem._constraints)
        try:
            return prepare(problem, *arguments, **options)
        finally:
            for constraint, _ in problem._constraints[count:]:
                setattr(constraint, _PARSED, True)

    host.Problem._getArgs = wrapper


def stated_values(domain: Any) -> list[Any]:
    """Return the values that the user gave, though another solver has pruned or hidden some."""
    return getattr(domain, _STATED, None) or [*domain, *getattr(domain, "_hidden", ())]


def stated_constraints(problem: Any) -> list[tuple[Any, Any]]:
    """Return them with their variables, without what the library has made of the strings."""
    return [each for each in problem._constraints if not hasattr(each[0], _PARSED)]
