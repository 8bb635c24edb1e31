"""Every question takes the same options, and the results answer alike."""

import importlib
import pickle
from concurrent.futures import ThreadPoolExecutor
from math import inf

import pytest

import slopes_constraints as sc
from slopes_constraints import old_paths, rewriting, unification

TEXT = "3x + 5y + z = 22; maximize x"
MATRIX = [[1, 2, -3, 0, 0], [0, 0, 0, 2, -3]]
QUESTIONS = {
    "solve": lambda **options: list(sc.parse(TEXT).solve(**options)),
    "first": lambda **options: sc.parse(TEXT).first(**options),
    "minimize": lambda **options: sc.parse(TEXT).minimize("y", **options).value,
    "maximize": lambda **options: sc.parse(TEXT).maximize("y", **options).value,
    "optimize": lambda **options: sc.parse(TEXT).optimize(**options).value,
    "count": lambda **options: sc.parse(TEXT).count(**options),
    "points": lambda **options: sorted(sc.parse(TEXT).points(**options)),
    "optimal points": lambda **options: sorted(sc.parse(TEXT).points(minimize="y", **options)),
    "conflict": lambda **options: sc.parse(f"{TEXT}; y >= 5").conflict(**options),
    "minimal": lambda **options: sc.parse("x + 2y = 3z").minimal_solutions(**options).tolist(),
    "points of a set": lambda **options: sorted(sc.solve("x = 2y").points(upper=9, **options)),
    "text": lambda **options: sc.solve(TEXT, **options).value,
    "basis": lambda **options: sc.hilbert_basis(MATRIX, **options).tolist(),
    "bases": lambda **options: sc.hilbert_bases([MATRIX], **options)[0].tolist(),
    "Graver": lambda **options: sc.graver_basis(MATRIX, **options).tolist(),
}
# These have no work to share out.
SERIAL = {
    "Frobenius": lambda **options: sc.frobenius_number([6, 9, 20], **options),
    "cone": lambda **options: str(sc.cone([[1, 0], [1, 3]], **options)),
    "unify": lambda **options: len(list(unification.Theory(ac=["+"]).unify([("X + a", "Y + b")], **options))),
    "normal form": lambda **options: rewriting.RewriteSystem(unification.Theory(), ["a -> b"]).normal_form(
        "a", **options
    ),
}


@pytest.mark.parametrize("name", [*QUESTIONS, *SERIAL])
def test_the_run_options(name):
    ask = (QUESTIONS | SERIAL)[name]
    with ThreadPoolExecutor(2) as executor:
        options = {"time_limit": 60, "memory_limit": 2**32, "progress": lambda _: None}
        if name in QUESTIONS:
            options |= {"threads": 2, "executor": executor}
        assert ask(**options) == ask()
    for option in options:
        with pytest.raises(sc.InputError, match=option):
            ask(**{option: "some"})
    with pytest.raises(TypeError, match="timelimit"):
        ask(timelimit=1)


def test_a_set_counts_and_takes_an_objective_as_text():
    solutions = sc.solve("3x = 5y + 1")
    assert (solutions.count(), sc.solve("x + y = 3").count(), sc.solve("2x = 1").count()) == (inf, 4, 0)
    assert solutions.minimize("x + y/2 - 1") == sc.parse("3x = 5y + 1").minimize("x + y/2 - 1")
    assert solutions.maximize("5y - 3x") == sc.Optimum("optimal", -1, {"x": 2, "y": 1})
    with pytest.raises(sc.ParseError, match="no variable named z"):
        solutions.minimize("x + z")


def test_vectors_and_arrays_by_name():
    cone = sc.cone([[1, 0], [1, 3]])
    cone.add([2, 1] @ cone["x"] <= 4)
    assert sorted(cone.points()) == [(0, 0), (1, 0), (1, 1), (1, 2), (2, 0)]
    model = sc.Model()
    grid = model.naturals("g", (2, 3))
    assert model["g"][1, 2] is grid[1, 2] is model["g[1]"][2]
    with pytest.raises(sc.ModelError, match="no variable named 'h'"):
        model["h"]


def test_rewriting_is_still_offered_where_it_was_released():
    assert all(getattr(unification, name) is getattr(rewriting, name) for name in rewriting.__all__)
    assert set(rewriting.__all__) < set(unification.__all__) <= set(dir(unification))
    assert not hasattr(unification, "read_equation")


@pytest.mark.parametrize(
    ("module", "name", "thing"),
    [
        ("engine.solve", "hilbert_basis", sc.hilbert_basis),
        ("engine.batch", "hilbert_bases", sc.hilbert_bases),
        ("answers.point_list", "PointList", sc.model.PointList),
        ("answers.decomposition", "Decomposition", sc.model.Decomposition),
        ("answers.optimum", "IncompleteOptimum", sc.model.IncompleteOptimum),
        ("answers.solution_set", "IncompleteSolutions", sc.model.IncompleteSolutions),
        ("problem.standard_form", "StandardForm", sc.model.StandardForm),
    ],
)
def test_old_paths(module, name, thing):
    assert pickle.loads(f"cslopes_constraints.{module}\n{name}\n.".encode()) is thing


def test_only_the_listed_modules_are_made_up():
    assert "slopes_constraints.engine.limits" in old_paths._OLD_MODULES
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("slopes_constraints.engine.nothing")
