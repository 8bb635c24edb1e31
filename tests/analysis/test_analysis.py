import json

import numpy as np
import pytest
from hypothesis import given
from systems import EXAMPLE_1, EXAMPLE_5, magic_squares, matrices, partitions

import slopes_constraints as sc


def test_the_papers_examples():
    first, fifth = sc.analyze(EXAMPLE_1), sc.analyze(EXAMPLE_5)
    assert (first.dimension, first.face_counts, first.is_simplicial) == (4, (1, 6, 9, 5, 1), False)
    assert [31, 0, 121, 21, 0, 8, 35, 0] in first.rays.tolist()
    assert fifth.rays.tolist() == [[0, 22, 3, 0], [0, 235, 0, 3], [22, 0, 537, 0], [235, 0, 0, 537]]
    assert fifth.classical_bounds == {
        "Pottier": (798,) * 4,
        "Domenjoud": (1611,) * 4,
        "Huet": (235, 235, 537, 537),
    }
    assert len(fifth.triangulation) == 2
    assert list(fifth.choices) == sc.explain(EXAMPLE_5)


@given(matrices())
def test_the_parts_agree_with_the_basis(matrix):
    analysis, basis = sc.analyze(matrix, time_limit=None), sc.hilbert_basis(matrix)
    supports = [frozenset(np.flatnonzero(row)) for row in basis]
    least = [
        row for row, own in zip(basis.tolist(), supports, strict=True) if not any(s < own for s in supports)
    ]
    assert analysis.rays.tolist() == least
    assert analysis.dimension == (np.linalg.matrix_rank(basis) if len(basis) else 0)
    assert all(len(simplex) == analysis.dimension for simplex in analysis.triangulation)
    assert sum((-1) ** k * count for k, count in enumerate(analysis.face_counts)) == (not len(basis))
    for bounds in analysis.bounds, *analysis.classical_bounds.values():
        assert (basis <= np.array(bounds)).all()
    assert analysis.difficulty.reason in str(analysis)


def test_ratings_rise_with_the_size():
    ratings = [sc.analyze(partitions(n)).difficulty for n in (4, 12, 60)]
    assert [rating.score for rating in ratings] == sorted(rating.score for rating in ratings)
    assert (ratings[0].rating, ratings[-1].rating) == ("easy", "hard")


def test_a_huge_cone_gives_what_it_can():
    analysis = sc.analyze(magic_squares(7))
    assert (analysis.dimension, analysis.difficulty.rating) == (35, "hard")
    with pytest.raises(sc.LimitExceeded):
        _ = analysis.face_counts
    assert "rays           not computed" in str(analysis)


@pytest.mark.parametrize(
    ("matrix", "title"),
    [
        ([[17, 5, -23]], "staircase"),
        ([[1, 1, -2, 0], [10**400, 0, 0, -1]], "staircase"),
        (EXAMPLE_5, "cross-section"),
        (EXAMPLE_1, "faces"),
        ([[1, 1]], "faces"),
    ],
    ids=["plane", "huge plane", "three", "four", "origin"],
)
def test_plots(matrix, title, tmp_path):
    analysis = sc.analyze(matrix)
    assert title in analysis.plot(tmp_path / "cone.png").axes[0].get_title()
    analysis.plot(tmp_path / "cone.svg")
    assert (tmp_path / "cone.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in (tmp_path / "cone.svg").read_text()


def test_the_staircase_shows_every_minimal_solution():
    marks = sc.analyze([[17, 5, -23]]).plot().axes[0].lines[1].get_xydata()
    assert marks.tolist() == sc.hilbert_basis([[17, 5, -23]])[:, :2].tolist()


def test_the_command(slopes, tmp_path):
    status, out, err = slopes("analyze", "537a + 3b = 22c + 235d", "--plot", str(tmp_path / "a.svg"))
    assert (status, err, out.split()[:2], (tmp_path / "a.svg").exists()) == (0, "", ["dimension", "3"], True)
    record = json.loads(slopes("analyze", "2x >= 3y + 1", "--format=json")[1])
    assert (record["columns"], record["is_simplicial"]) == (["x", "y", "slack 1", "1"], True)
    (tmp_path / "p.mat").write_text("1 3\n1 1 -2\n")
    assert json.loads(slopes("analyze", str(tmp_path / "p"), "--format=json")[1])["face_counts"] == [1, 2, 1]
    assert ".png or .svg" in slopes("analyze", "x = y", "--plot", "a.gif")[2]
    assert (
        "too many to draw" in slopes("analyze", "a+b+c+d+e = p+q+r+s+t", "--plot", str(tmp_path / "b.png"))[2]
    )


def test_a_model_with_free_variables():
    assert "free lattice of rank 1" in str(sc.analyze(sc.parse("integer x, y; 2x = 3y")))
    model = sc.Model()
    model.add(np.random.default_rng(1).integers(-99, 99, (150, 300)) @ model.integers("x", 300) == 0)
    with pytest.raises(sc.LimitExceeded):
        sc.analyze(model, time_limit=0.1)
