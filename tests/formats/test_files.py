"""Normaliz, CSV and JSON through `slopes solve`, and its output files."""

import io
import json
import os
from contextlib import suppress
from pathlib import Path

import pytest
from fuzzing import SAMPLES
from hypothesis import given, strategies as st
from models import problems, seeded, solved

import slopes_constraints as sc
from slopes_constraints.files import write_files
from slopes_constraints.formats import FORMAT_NAMES
from slopes_constraints.formats.csv_writing import csv_chunks
from slopes_constraints.formats.decoding import decode_text
from slopes_constraints.formats.detection import ReadOptions, read_any_format

STORED = Path(__file__).parents[1] / "data/result-v1.json"


def read_csv(content):
    return sc.read(io.StringIO(content), "csv")


def read_normaliz(content):
    return sc.read(io.StringIO(content), "normaliz")


def rows(solutions):
    return solutions.particular.tolist(), solutions.basis.tolist(), solutions.free.tolist()


@pytest.mark.parametrize(
    ("content", "text"),
    [
        ("amb_space 2 equations 1 2 -3 HilbertBasis total_degree", "2x = 3y"),
        ("amb_space auto /* c */ equations [[2,-3]] grading [1,1]", "2x = 3y"),
        ("amb_space 2 equations transpose 1 2 -3", "2x = 3y"),
        ("amb_space auto equations transpose [[2],[-3]]", "2x = 3y"),
        ("1 2\n2 -3\nequations\n1 2\n1 1\ngrading", "2x = 3y"),
        ("amb_space 3 equations 1 sparse 1..2:1 3:-2;", "x + y = 2z"),
        ("amb_space 2 inequalities 1 2 -3", "integer x, y; 2x >= 3y"),
        ("amb_space 2 inequalities 1 2 -3 nonnegative", "2x >= 3y"),
        ("amb_space 2 inequalities 0 equations 1 2 -3", "integer x, y; 2x = 3y"),
        ("amb_space 2 no_pos_orth_def equations 1 2 -3", "integer x, y; 2x = 3y"),
        ("amb_space 2 inequalities unit_matrix equations 1 2 -3", "2x = 3y"),
        ("amb_space 2 congruences 1 1 2 5", "x + 2y = 0 mod 5"),
        ("amb_space 2 inhom_equations 1 3 -2 -1", "3x - 2y = 1"),
        ("amb_space 2 inhom_congruences 1 1 2 -3 7", "x + 2y = 3 mod 7"),
        ("amb_space 1 inhom_inequalities 1 1/2 -1.5", "x >= 3"),
        ("amb_space 2 strict_inequalities 1 1 -1 signs 0 -1", "integer x, y; x > y; y <= 0"),
        ("amb_space 2 strict_signs 1 -1", "integer x, y; x > 0; y < 0"),
        ("amb_space 2 constraints 2 1 1 = 9 1 0 ~ 1 (4)", "x + y = 9; x = 1 mod 4"),
        ("amb_space 1 constraints 1 1/2 < 3/2", "integer x; x <= 2"),
        ("amb_space 2 constraints 2 symbolic x[2] =\n 2x[1] + 1; x[1] ~ 1 (3);", "2x + 1 = y; x = 1 mod 3"),
        ("My system\n\namb_space 2\nequations 1\n2.0;\t\u22123\n", "2x = 3y"),
    ],
)
def test_normaliz(content, text):
    assert rows(read_normaliz(content).solve()) == rows(sc.solve(text))


@pytest.mark.parametrize(
    "content",
    [
        "x,y,z\n2,3,-5\n",
        "x;y;z\n2,0;3;\u22125\n",
        "x\ty\tz\n\n2\t3.0\t-5\n\t\t\n",
        "sep=|\nx|y|z\n2|3|-5",
        "Balance, first draft\n\nx,y,z,,\n2,3,-5,,\n,,,,\n",
        "Balance;;\nx;y;z\n2 000;3 000;-5 000\n",
        '"x", "y", "z"\n"2,000,000", "3,000,000", "-5,000,000"\n',
        ",x,y,z\n0,2,3,-5\n",
        "element,x,y,z\ncarbon,1,3/2,-2.5\n",
        "x,y,z\n2.000000000000000000e+00,3e0,-5.000\n",
        "x y z\n2  3 -5\n",
        "# made by NumPy\n# x,y,z,rhs\n2,3,-5,0\n",
        "x,y,z,rhs\n2,3,-5,0\n",
    ],
)
def test_csv_as_people_save_it(content):
    assert read_csv(content).solve() == sc.solve("2x + 3y = 5z")


def test_csv_without_names_and_with_sides():
    assert read_csv("Title\n2,-3\n").solve() == sc.solve("2x1 = 3x2")
    assert read_csv("x,y,rhs\n2,-3,1\n").solve() == sc.solve("2x = 3y + 1")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "a.in",
            "amb_space 2\nrees_algebra 1\n1 1",
            "line 2, column 1: the input type rees_algebra is not supported",
        ),
        ("a.in", "amb_space 2\nequations 2\n1 1", "line 3.*end of the file"),
        ("a.in", "amb_space 2\nequations 1\n1 1 1", "line 3.*count of rows"),
        ("a.in", "amb_space 2\nsigns 0 0", "all-zero signs are ambiguous"),
        ("a.in", "amb_space 2\ncongruences 1 1 1 0", "modulus"),
        ("a.in", "amb_space 2\n/* open", "line 2.*never closed"),
        ("a.in", "amb_space 2\nconstraints 1 symbolic\nx[3] = 1;", r"line 3.*x\[3\]"),
        ("a.in", "amb_space 1000000000", "limit"),
        ("a.in", "amb_space 9999\nequations 9999999 sparse", "limit"),
        ("a.in", "1000000000 1000000000", "limit"),
        ("a.csv", "1;2\n1,234;5", "line 2.*decimals or thousands"),
        ("a.csv", "1.23457E+15,2", "rounded"),
        ("a.csv", "0.333333333333333,-1", "rounded"),
        ("a.csv", "1,2,3\n1,2", "line 2.*2 cells"),
        ("a.csv", "x,y\n1,2,3", "line 2.*3 cells"),
        ("a.csv", "1,2\n#N/A,3", "line 2: cell 1 is '#N/A'"),
        ("a.csv", "x,y,rhs\n$3,5,20", "line 2: cell 1 is '.3'"),
        ("a.csv", "x,y,rhs\nNaN,5,20", "line 2: cell 1 is 'NaN'"),
        ("a.csv", "x,y,rhs\n10%,20%,50%\n1,1,6", "line 2: cell 1"),
        ("a.csv", "x,y,rhs\nkg,g,t\n1,1,6", "line 2.*one header"),
        ("a.csv", "x,rhs,y\n1,1,6", "must be the last"),
        ("a.in", "amb_space 2 inequalities 1 1 -1 Nonnegativity", "Nonnegativity is not supported"),
        ("a.txt", "All variables are integers\nx = y", "line 1.*declare variables"),
        ("a.txt", "x(1) + x(2) = 3", r"write x\[1\]"),
        ("a.txt", "1 1 -2\n", "--from csv"),
        ("a.csv", "1,2\n1,o", "line 2: cell 2 is 'o'"),
        ("a.csv", "x,x\n1,2", "repeats the name x"),
        ("a.csv", "x,y", "no row of numbers"),
        ("a.csv", "role,x\nbasis,1", "list of solutions"),
        ("a.csv", "1," + "9" * 100_001, "limit"),
        ("a.json", '{"format_version": 3}', "upgrade"),
        ("a.json", '{"format_version": 1,\n', "line 2.*not JSON"),
        ("a.json", "[" * 100_000, "nesting"),
        ("a.txt", "integers x, y\nx + y = 1", "line 1.*declare variables.*names the variable x"),
        ("a.txt", "x = 1\n\0\0", "line 2.*binary"),
        ("a.mat", "1 2\n1 -1", "slopes hilbert"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, name, content, message):
    with pytest.raises(sc.InputError, match=f"{name}.*{message}"):
        read_any_format(decode_text(content.encode(), name), name)


@pytest.mark.parametrize("form", FORMAT_NAMES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_line_ends_and_sniffing(slopes, tmp_path, form, encoding):
    clean, saved = tmp_path / "clean", tmp_path / "saved"
    clean.write_text(SAMPLES[form][0])
    title = "" if form == "json" else "My problem\n\n"
    saved.write_bytes((title + SAMPLES[form][0]).replace("\n", "\r\n").encode(encoding))
    expected = slopes("solve", str(clean), "--from", form)
    assert expected[0] == 0
    assert slopes("solve", str(saved)) == expected


@seeded
@given(st.sampled_from(FORMAT_NAMES), st.data())
@pytest.mark.filterwarnings("ignore::slopes_constraints.InputWarning")
def test_damaged_and_arbitrary_bytes_end_in_a_result_or_our_error(form, data):
    content = SAMPLES[form][0].encode()
    pieces = st.binary(max_size=6) | st.text('0123456789-./,;:[]{}"e \n', max_size=4).map(str.encode)
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(content)))
        content = content[:start] + data.draw(pieces) + content[start + data.draw(st.integers(0, 5)) :]
    for candidate in content, data.draw(st.binary(max_size=60)):
        with suppress(sc.InputError):
            assert isinstance(
                read_any_format(decode_text(candidate, "f"), "f", ReadOptions(form)),
                sc.Model | sc.SolutionSet,
            )


@seeded
@given(problems())
def test_json_round_trips(problem):
    solutions = solved(problem)
    again = sc.from_json(sc.to_json(solutions))
    assert (again, again.declarations, again.constraints) == (
        solutions,
        solutions.declarations,
        solutions.constraints,
    )


def test_a_stored_version_1_result_opens():
    solutions = sc.from_json(STORED.read_bytes())
    assert solutions.variables == ("k", "x", "y")
    assert rows(solutions) == ([[0, 10**20, 1]], [[0, 0, 3]], [[1, 0, 0]])
    assert (5, 10**20, 4) in solutions


def test_names_stay_text_in_a_spreadsheet():
    model = sc.Model()
    for name in "=A1", "+x", "@y", "1e5", "TRUE", "a,b", "x":
        model.natural(name, upper=0)
    header, row = "".join(csv_chunks(model.solve())).splitlines()
    assert (header, row) == ("role,'=A1,'+x,'@y,'1e5,'TRUE,\"a,b\",x", "particular" + ",0" * 7)


def test_output_files(slopes, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert (
        slopes("solve", "2x = 3y", "-o", "a.json") == slopes("solve", "a.json", "-o", "a.csv") == (0, "", "")
    )
    assert json.loads(Path("a.json").read_text())["basis"] == [[3, 2]]
    assert Path("a.csv").read_text() == "role,x,y\nparticular,0,0\nbasis,3,2\n"
    assert slopes("solve", "a.json", "--format=tsv")[1] == Path("a.csv").read_text().replace(",", "\t")
    assert "cannot be written" in slopes("solve", "a.json", "-o", "a.xlsx")[2]
    assert "is the input" in slopes("solve", "a.json", "-o", "a.json")[2]
    assert "missing/a.csv: No such file" in slopes("solve", "x = y", "-o", "missing/a.csv")[2]
    assert sorted(os.listdir()) == ["a.csv", "a.json"]


def test_a_failed_write_leaves_the_old_files(tmp_path):
    def interrupted():
        yield "half"
        raise KeyboardInterrupt

    paths = [tmp_path / name for name in "abc"]
    for path in paths:
        path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_files(dict(zip(map(str, paths), [["new"], None, interrupted()], strict=True)))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"] * 3
