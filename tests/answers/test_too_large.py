"""An answer that cannot fit is refused with its size, and the analysis sees it coming."""

from math import comb
from random import Random

import pytest

import slopes_constraints as sc
from slopes_constraints.runs import platform


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("x + y + z <= 10^6", comb(10**6 + 3, 3)),
        ("x <= 10^5; y <= 10^5; z <= 10^5", (10**5 + 1) ** 3),
        ("x <= 10^15", 10**15 + 1),
        ("x + y + z <= 10^6; x != y", comb(10**6 + 3, 3) - 500_001**2),
    ],
)
def test_a_listing_is_refused(text, size):
    with pytest.raises(
        sc.LimitExceeded, match=f"{size:,} rows.*count, first, minimize or lazy points"
    ) as stop:
        sc.solve(text)
    assert stop.value.limit == "memory_limit"


def test_the_size_is_given_under_a_memory_limit_too(slopes):
    status, output, message = slopes("solve", "x + y + z <= 500", "--memory-limit", "20M")
    assert (status, output) == (3, "") and f"{comb(503, 3):,} rows" in message


def test_a_basis_is_refused():
    with pytest.raises(sc.LimitExceeded, match=f"at least {comb(10**6 + 2, 2):,} rows"):
        sc.hilbert_basis([[1, 1, 1, -(10**6)]])


def test_max_solutions_still_gives_its_rows():
    with pytest.raises(sc.LimitExceeded) as stop:
        sc.solve("x + y + z <= 10^6", max_solutions=4_000_000)
    assert (stop.value.limit, len(stop.value.partial.particular)) == ("max_solutions", 4_000_000)


def test_other_processes_in_the_container_count(tmp_path, monkeypatch):
    (tmp_path / "max").write_text(f"{2**40}\n")
    (tmp_path / "stat").write_text(f"anon {2**40 - 1000}\nfile {2**39}\nanon_thp 7\n")
    monkeypatch.setattr(platform, "_CONTAINER_FILES", [(tmp_path / "max", tmp_path / "stat")])
    assert platform.available_bytes() == 1000


@pytest.mark.parametrize(
    "matrix",
    [
        [[1, 1, 1, 1, -1000]],
        [[1, 1, 1, -(10**5)]],
        [[1, 1, -(10**8)]],
        [[2, 3, 5, -1000003, -1000033]],
        [[1, 1, 0, 0, -(10**4)], [0, 0, 1, 1, -(10**4)]],
    ],
)
def test_a_huge_basis_is_rated_hard(matrix):
    analysis = sc.analyze(matrix)
    assert analysis.least_basis_size >= 10**8 and analysis.difficulty.rating == "hard"
    assert "not known" in analysis.difficulty.reason


def test_a_huge_bounded_model_is_rated_hard():
    assert sc.analyze(sc.parse("x + y + z <= 10^6")).difficulty.rating == "hard"


def test_the_least_size_is_never_too_high():
    exact = 0
    for seed in range(200):
        random = Random(seed)
        width = random.randint(3, 6)
        matrix = [[random.randint(-6, 6) for _ in range(width)] for _ in range(random.randint(1, 2))]
        upper = random.choice([None, [random.choice([None, 1, 4]) for _ in range(width)]])
        least, size = (
            sc.analyze(matrix, upper=upper).least_basis_size,
            len(sc.hilbert_basis(matrix, upper=upper)),
        )
        assert least <= size, seed
        exact += 1 < least == size
    assert exact > 10
