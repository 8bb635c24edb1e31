"""`slopes solve` with a question that needs no whole set."""

import json
from fractions import Fraction

import pytest
from puzzles import market_split

import slopes_constraints as sc


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["3x + 5y = 11", "--first"], "  x  y\n  2  1\n1 solution so far; there may be more.\n"),
        (["2x = 1", "--first"], "No solutions.\n"),
        (["3x + 5y = 11", "--limit", "2"], "  x  y\n  2  1\n1 solution.\n"),
        (["x = 7; h >= x", "--on", "x", "--format", "tsv"], "x\n7\n"),
        (["x + y = 3", "--minimize", "-x+y"], "Optimal value: -3\n  x = 3\n  y = 0\n"),
        (["max x/2; x <= 3", "--format", "csv"], "status,value,bound,x\noptimal,'3/2,'3/2,3\n"),
        (["max x; x <= 3", "--minimize", "x"], "Optimal value: 0\n  x = 0\n"),
        (["x >= y", "--maximize", "x"], "Unbounded: no solution is the best.\n"),
        (["2x = 1", "--maximize", "x"], "No solutions.\n"),
    ],
)
def test_answers(slopes, words, expected):
    assert slopes("solve", *words) == (0, expected, "")


def test_a_limit_on_endless_points(slopes):
    stored = json.loads(slopes("solve", "x = 2y", "--limit", "300", "--format", "json")[1])
    assert len({y for x, y in stored["points"] if x == 2 * y}) == len(stored["points"]) == 300
    assert (stored["format_version"], stored["kind"], stored["complete"]) == (2, "points", False)


@pytest.mark.parametrize(
    "words",
    [
        ["x + y = 2", "--points"],
        ["2x = 1", "--first"],
        ["max x/2; x <= 3"],
        ["max x"],
        ["natural x; min x; x < 0"],
    ],
)
def test_json_opens_again(slopes, words, tmp_path):
    path = tmp_path / "answer.json"
    assert slopes("solve", *words, "-o", str(path))[0] == 0
    assert sc.to_json(sc.from_json(path.read_text())) == path.read_text()
    assert slopes("solve", str(path)) == slopes("solve", *words)
    assert "does not hold its model" in slopes("verify", str(path))[2]


def test_an_optimum_in_json_is_exact():
    best = sc.solve("maximize x / 7; x <= 10^5000")
    assert sc.from_json(sc.to_json(best)).value == Fraction(10**5000, 7)


@pytest.mark.parametrize(
    "change", [{"status": "best"}, {"value": None}, {"bound": 9}, {"point": {"x": 1.5}}, {"kind": "other"}]
)
def test_a_damaged_optimum_is_refused(change):
    with pytest.raises(sc.ParseError):
        sc.from_json(json.dumps(json.loads(sc.to_json(sc.solve("max x; x <= 3"))) | change))


def test_a_stored_set_keeps_its_side_conditions(slopes, tmp_path):
    path = str(tmp_path / "set.json")
    slopes("solve", "x + y = 2; x != 2", "-o", path)
    assert slopes("solve", path, "--maximize", "x")[1].startswith("Optimal value: 1")
    assert slopes("solve", path, "--on", "x", "--format", "csv")[1] == "x\n0\n1\n"


def test_a_stopped_listing_is_whole_json_and_replaces_no_file(slopes, tmp_path):
    words = ["solve", "x = y", "--on", "x", "--max-solutions", "50", "--format", "json"]
    status, printed, _ = slopes(*words)
    assert (status, json.loads(printed)["complete"]) == (3, False)
    (path := tmp_path / "kept").write_text("before")
    assert (slopes(*words, "-o", str(path))[0], path.read_text()) == (3, "before")


def test_a_stopped_optimum_is_printed_as_unproved(slopes):
    _, matrix, sides = market_split(0, 12, 110, is_planted=False)
    rows = [" + ".join(f"{a}x{j}" for j, a in enumerate(row)) for row in matrix]
    text = ";".join([*map("{} = {}".format, rows, sides), *(f"x{j} <= 1" for j in range(110))])
    status, printed, errors = slopes("solve", text, "--maximize", "x0", "--time-limit", "0.3")
    assert status == 3 and "time limit" in errors
    assert printed.startswith("Not proved: no solution found")


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["--limit", "0"], 2),
        (["--first", "--minimize", "x"], 2),
        (["--minimize", "z"], 1),
        (["--minimize", ""], 1),
        (["--on", "z"], 1),
        (["--on", ""], 1),
        (["--on", "x", "--maximize", "x"], 1),
        (["--points"], 1),
    ],
)
def test_bad_questions(slopes, words, status):
    assert slopes("solve", "x = y", *words)[:2] == (status, "")


def test_abbreviations_keep_their_meaning(slopes, tmp_path):
    assert slopes("solve", "x + y = 2", "--max", "1")[0] == slopes("solve", "x + y = 2", "--ma=1")[0] == 3
    assert slopes("solve", "x = 1", "--o", str(tmp_path / "x.csv")) == (0, "", "")
    assert slopes("solve", "x = 1", "--e", "utf-8")[0] == 0


def test_all_optima(slopes):
    words = ["solve", "x + y <= 2; z <= 1", "--all-optima", "--format", "csv"]
    listed = slopes(*words, "--maximize", "x + y", "--on", "x")[1]
    assert sorted(listed.split()) == ["0", "1", "2", "x"]
    assert slopes("solve", "max z; z = x * y; x + y = 4", *words[2:])[1] == "z,x,y\n4,2,2\n"
    assert "needs an objective" in slopes(*words)[2]
    assert "unbounded" in slopes("solve", "max x", "--all-optima")[2]


@pytest.mark.parametrize(
    "question", [[], ["--first"], ["--points"], ["--minimize", "x"], ["--method", "slopes"]]
)
def test_explain(slopes, question):
    words = ["solve", "capacity: x + y <= 3; y >= 1; x >= 5", "--explain", *question]
    reason = "These cannot all hold, and none can be spared:\n  capacity\n  x >= 5\n"
    assert slopes(*words) == (0, f"No solutions.\n{reason}", "")
    assert slopes(*words, "--format", "json") == (
        0,
        slopes(*words[:2], *question, "--format", "json")[1],
        reason,
    )
    assert slopes("solve", "x = 1", "--explain", *question) == slopes("solve", "x = 1", *question)


def test_a_stored_answer_has_nothing_to_explain(slopes, tmp_path):
    path = str(tmp_path / "set.json")
    slopes("solve", "x + y = 2; x != 2", "-o", path)
    assert "stored answer" in slopes("solve", path, "--explain")[2]
    assert "side conditions" in slopes("solve", path, "--all-optima", "--maximize", "x")[2]
