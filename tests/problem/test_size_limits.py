"""A form that would be too large to hold is refused before it is made."""

import io

import pytest

import slopes_constraints as sc

ONES = " ".join(["1"] * 12)


def free_sum():
    model = sc.Model()
    model.add(sum(model.integers("x", 12)) >= 1)
    return model


def many_rows():
    model = sc.Model()
    x = model.naturals("x", 3)
    model.add(k * x[0] + x[1] == (k + 1) * x[2] for k in range(40))
    return model


@pytest.mark.parametrize(
    "ask",
    [
        lambda: sc.cone([[1] * 12]),
        lambda: sc.read(io.StringIO(f"amb_space 12\nsaturation 1\n{ONES}"), "normaliz"),
        lambda: free_sum().standard_form(),
        lambda: free_sum().count(),
        lambda: many_rows().standard_form(),
        lambda: many_rows().points(on="x[0]"),
    ],
    ids=["cone", "span", "lines", "wide lattice", "standard form", "tall lattice"],
)
def test_a_matrix_past_the_limit(ask, monkeypatch):
    monkeypatch.setattr("slopes_constraints.matrices.MAX_ENTRIES", 100)
    with pytest.raises(sc.InputError, match="past the limit of 100 entries"):
        ask()
