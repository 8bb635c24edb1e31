import io
import json
import subprocess
import sys

import pytest


def test_the_main_job(slopes):
    status, out, err = slopes("solve", "537a + 3b = 22c + 235d")
    title, header, *lines = out.splitlines()
    assert (status, err, header.split()) == (0, "", ["a", "b", "c", "d"])
    assert title.startswith("39 minimal solutions")
    rows = {tuple(map(int, line.split())) for line in lines}
    assert len(rows) == 39
    assert all(537 * a + 3 * b == 22 * c + 235 * d for a, b, c, d in rows)


def test_json_version_1(slopes):
    assert json.loads(slopes("solve", "y = 1 mod 3; integer k", "--format", "json")[1]) == {
        "format_version": 1,
        "variables": ["y", "k"],
        "particular": [[1, 0]],
        "basis": [[3, 0]],
        "free": [[0, 1]],
        "model": {
            "domains": [
                {"kind": "natural", "lower": 0, "upper": None},
                {"kind": "integer", "lower": None, "upper": None},
            ],
            "constraints": [{"terms": [[0, 1]], "relation": "=", "rhs": 1, "modulus": 3}],
        },
    }


def test_huge_integers_are_written_whole(slopes):
    digits = "1" + "0" * 5000
    assert slopes("solve", "x = 10^5000")[1].split()[-1] == digits
    answer = json.loads(slopes("solve", "x = 10^5000", "--format=json")[1], parse_int=str)
    assert answer["particular"] == [[digits]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_argument_file_and_standard_input_agree(slopes, tmp_path, monkeypatch, encoding):
    data = "−x + 2y ≤ 1\r\n".encode(encoding)
    (tmp_path / "problem.txt").write_bytes(data)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    expected = slopes("solve", "-x+2y<=1")
    assert expected[0] == 0
    assert slopes("solve", str(tmp_path / "problem.txt")) == slopes("solve") == expected


def test_infeasible_is_an_answer(slopes):
    assert slopes("solve", "2x = 1") == (0, "No solutions.\n", "")


@pytest.mark.parametrize(
    ("argv", "status", "message"),
    [
        (["solve", "missing.txt"], 1, "missing.txt: No such file"),
        (["solve", "# nothing"], 1, "no variables"),
        (["solve", "x = y", "--threads", "0"], 1, "threads"),
        (["solve", "x = y", "--method", "guess"], 2, "invalid choice"),
        ([], 2, "COMMAND"),
        (["solve", "a + b + c + d + e + f <= 10^6", "--time-limit", "0.05"], 3, "time"),
    ],
)
def test_failures_take_one_line(slopes, argv, status, message):
    got, out, err = slopes(*argv)
    assert (got, out, err.count("\n")) == (status, "", 1)
    assert message in err


def test_parse_error_points_at_the_column(slopes):
    message = "slopes: line 1, column 3: write * for the product of x and y\n  x y = 1\n    ^\n"
    assert slopes("solve", "x y = 1") == (1, "", message)


def test_version(slopes):
    status, out, _ = slopes("--version")
    assert (status, out.split()[0]) == (0, "slopes")


def test_closed_pipe_ends_quietly():
    command = [sys.executable, "-m", "slopes_constraints.cli", "solve"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        process.stdout.close()
        process.stdin.write(b"x = y")
        process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)
