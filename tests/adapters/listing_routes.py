"""A fixture that runs each test of a module by every route of the python-constraint adapter."""

import pytest
from slopes_constraints.adapters.python_constraint.tuning import tuning
from slopes_constraints.adapters.python_constraint.walking import Walk


@pytest.fixture(autouse=True, params=["as chosen", "search", "handed over"])
def route(request, monkeypatch):
    if request.param == "search":
        monkeypatch.setattr(tuning, "most_walked_variables", 0)
    elif request.param == "handed over":
        monkeypatch.setattr(tuning, "first_block", 3)
        monkeypatch.setattr(Walk, "_pays", lambda *_: False)
    return request.param
