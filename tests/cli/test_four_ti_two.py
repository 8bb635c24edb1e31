"""`slopes hilbert`, `zsolve`, `graver` and `rays`."""

import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, strategies as st
from models import seeded

import slopes_constraints as sc
from slopes_constraints.formats import read_project


@pytest.fixture
def project(slopes, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(program, *flags, **files):
        for suffix, content in files.items():
            Path(f"p.{suffix}").write_text(content, encoding="utf-8")
        return slopes(program, *flags, "p")

    return run


def table(suffix):
    header, *lines = Path(f"p.{suffix}").read_text().splitlines()
    assert int(header.split()[0]) == len(lines)
    return sorted(list(map(int, line.split())) for line in lines)


@pytest.mark.parametrize("flags", [["-p", "32"], ["-p64"], ["--precision=gmp"], ["-p", "arbitrary"]])
def test_every_precision_is_exact(project, flags):
    assert project("hilbert", "-q", *flags, mat="2 3\n70000 -1 0\n0 70000 -1\n") == (0, "", "")
    assert Path("p.hil").read_text() == "1 3\n1 70000 4900000000\n"


@pytest.mark.parametrize("flag", ["-u", "-uu", "--update", "--update=2", "-n", "--log=0", "-vv"])
def test_flags_for_the_console_change_no_result(project, flag):
    assert project("graver", flag, mat="1 2\n2 3\n")[0] == 0
    assert table("gra") == [[3, -2]]


def test_a_graver_basis_is_no_claim_to_verify(project, slopes):
    project("graver", mat="1 2\n2 3\n")
    status, _, err = slopes("verify", "p", "p.gra")
    assert (status, "only Hilbert bases" in err) == (1, True)


@pytest.mark.parametrize("program", ["hilbert", "zsolve"])
@pytest.mark.parametrize("flag", ["--ma", "--max"])
def test_abbreviations_of_max_solutions_keep_their_meaning(project, program, flag):
    assert project(program, flag, "9", mat="1 3\n1 1 -2\n", sign="1 3\n1 1 1\n")[0] == 0
    assert project(program, flag, "1")[0] == 3


def test_default_signs_and_the_stale_zfree(project):
    assert project("zsolve", mat="1 2\n2 -3\n", rhs="1 1\n1\n")[::2] == (0, "")
    assert (table("zinhom"), table("zhom"), table("zfree")) == ([[-1, -1]], [], [[3, 2]])
    project("zsolve", sign="1 2\n1 1\n")
    assert (table("zinhom"), table("zhom"), os.path.exists("p.zfree")) == ([[2, 1]], [[3, 2]], False)
    assert project("zsolve", mat="1 2\n2 -4\n")[0] == 0
    assert Path("p.zinhom").read_text() == "0 2\n"


def test_relations_negative_signs_and_bounds(project):
    project("hilbert", mat="1 2\n2 3\n", rel="1 1\n>\n", sign="1 2\nh -1\n")
    assert table("hil") == [[1, 0], [2, -1], [3, -2]]
    project("hilbert", ub="1 2\n2 0\n")
    assert table("hil") == [[1, 0], [2, -1]]


def test_a_lattice_with_dependent_rows(project):
    project("hilbert", lat="3 2\n1 1\n0 3\n2 5\n")
    assert table("hil") == [[0, 3], [1, 1], [3, 0]]


def test_graver_lists_one_of_each_pair_and_zsolve_both(project):
    half = [[0, 3, -2], [1, -2, 1], [1, 1, -1], [2, -1, 0], [3, 0, -1]]
    assert project("graver", "-q", "-m", mat="1 3\n1 2 3\n") == (0, "", "")
    assert (table("gra"), table("maxnorm")) == (half, [[0, 3, -2]])
    project("graver", "--method=slopes")
    assert table("gra") == half
    project("zsolve", sign="1 3\n2 2 2\n")
    assert (table("zinhom"), table("zhom")) == ([[0, 0, 0]], sorted(half + [[-x for x in v] for v in half]))
    project("graver", lb="1 3\n-2 -2 -2\n", ub="1 3\n2 2 2\n")
    assert table("gra") == half[1:4]


def test_the_graver_basis_of_a_lattice(project):
    project("graver", lat="3 2\n1 1\n0 3\n2 5\n")
    assert table("gra") == [[0, 3], [1, -2], [1, 1], [2, -1], [3, 0]]


def test_a_negative_lower_bound_lets_a_variable_take_both_signs(project):
    project("zsolve", mat="1 2\n1 1\n", sign="1 2\n1 1\n", lb="1 2\n-2 0\n")
    assert table("zhom") == [[-1, 1]]


def test_rays_and_lines(project):
    assert project("rays", "-q", "-s", "-o", "maxinter", mat="1 3\n1 1 -2\n") == (0, "", "")
    assert (table("ray"), os.path.exists("p.qfree")) == ([[0, 2, 1], [2, 0, 1]], False)
    project("rays", mat=f"1 3\n1 1 -{10**30}\n")
    assert table("ray") == [[0, 10**30, 1], [10**30, 0, 1]]
    project("rays", mat="1 3\n1 1 -2\n", sign="1 3\n0 0 1\n")
    assert (table("ray"), table("qfree")) == ([[2, 0, 1]], [[1, -1, 0]])


def test_files_as_people_save_them(project):
    project("hilbert", mat="\ufeff3x3 test system\r\n\r\n1;2\r\n2.0\t\u22123\r\n")
    assert table("hil") == [[3, 2]]


@pytest.mark.parametrize(
    ("program", "files", "message"),
    [
        ("hilbert", {"rhs": "1 1 0"}, "hilbert takes no .rhs"),
        ("hilbert", {"lat": "1 2 1 1"}, "cannot be used together"),
        ("hilbert", {"sign": "1 2 1 2"}, "p.sign: variable 2 has sign 2"),
        ("hilbert", {"ub": "1 2 -1 *"}, "ignore the negative upper bound on variable 1"),
        ("zsolve", {"ub": "1 2 * 5"}, "variable 2 is free"),
        ("zsolve", {"sign": "1 2 1 1", "lb": "1 2 0 1"}, "ignore the positive lower bound"),
        ("rays", {"sign": "1 2 2 1"}, "p.sign: variable 1 has sign 2"),
        ("rays", {"ub": "1 2 1 1"}, "rays takes no .ub"),
        ("graver", {"rhs": "1 1 0"}, "graver takes no .rhs"),
        ("zsolve", {"rhs": "2 1 0 0"}, "must be '1 1'"),
        ("hilbert", {"mat": "1000000000 1000000000"}, "limit"),
        ("hilbert", {"mat": "2 2\n1 -1\n1"}, "p.mat, line 3"),
        ("hilbert", {"mat": "1 2\n1 -1\n1"}, "more entries"),
        ("hilbert", {"mat": "1 2\n1 -1.5"}, "must be an integer"),
        ("hilbert", {"mat": "2 x\n1 2\n3 4"}, "line 1, column 3"),
    ],
)
def test_refusals_keep_the_old_result(project, program, files, message):
    status, out, err = project(program, **{"mat": "1 2 1 -1", "hil": "old", "zhom": "old", **files})
    assert (status, out, Path("p.hil").read_text(), Path("p.zhom").read_text()) == (1, "", "old", "old")
    assert message in err


@seeded
@given(
    st.sampled_from(["mat", "rel", "rhs", "sign", "lb", "ub"]),
    st.binary(max_size=30) | st.text("012-*<= \n.e/", max_size=12).map(lambda text: f"1 {text}".encode()),
)
@pytest.mark.filterwarnings("ignore::slopes_constraints.InputWarning")
def test_arbitrary_bytes_end_in_a_project_or_our_error(suffix, content):
    with tempfile.TemporaryDirectory() as folder, suppress(sc.InputError):
        Path(folder, "p.mat").write_text("1 2 1 -1")
        Path(folder, f"p.{suffix}").write_bytes(content)
        assert read_project(f"{folder}/p", "zsolve").variables


@pytest.mark.skipif(not shutil.which("4ti2-zsolve"), reason="4ti2 is not installed")
def test_against_4ti2(project):
    random, compared = Random(4), 0
    for _ in range(60):
        signs = [random.choice([1, 1, -1]) for _ in range(4)]
        files = {
            "mat": "2 4\n" + " ".join(str(random.randint(-4, 4)) for _ in range(8)),
            "rel": "1 2\n" + " ".join(random.choices("=<>", k=2)),
            "rhs": "1 2\n" + " ".join(str(random.randint(-5, 5)) for _ in range(2)),
            "sign": "1 4\n" + " ".join(map(str, signs)),
            "ub": "1 4\n" + " ".join(random.choice("**3") if sign > 0 else "0" for sign in signs),
            "lb": "1 4\n" + " ".join(random.choice(["*", "-4"]) if sign < 0 else "0" for sign in signs),
        }
        assert project("zsolve", **{suffix: f"{content}\n" for suffix, content in files.items()})[0] == 0
        ours = table("zinhom"), table("zhom")
        subprocess.run(["4ti2-zsolve", "-q", "-p64", "p"], check=True, capture_output=True)
        assert ours == (table("zinhom"), table("zhom") if ours[0] else [])
        compared += bool(ours[0])
    assert compared > 20


@pytest.mark.skipif(not shutil.which("4ti2-zsolve"), reason="4ti2 is not installed")
@pytest.mark.parametrize(
    ("program", "signs", "suffixes"),
    [("zsolve", "2 2 1 -1", ["zinhom", "zhom"]), ("graver", "2 2 2 1", ["gra"]), ("rays", "1", ["ray"])],
)
def test_either_sign_and_rays_against_4ti2(project, program, signs, suffixes):
    def written():
        tables = list(map(table, suffixes))
        return [sorted(max(v, [-x for x in v]) for v in tables[0])] if program == "graver" else tables

    random, compared = Random(5), 0
    for _ in range(50):
        files = {
            "mat": "2 5\n" + " ".join(str(random.randint(-3, 3)) for _ in range(10)),
            "sign": "1 5\n" + " ".join(random.choices(signs.split(), k=5)),
        }
        if program != "graver":  # 4ti2-rays 1.6.9 takes the signs < and > for =, so these are numbers.
            files["rel"] = "1 2\n" + " ".join(random.choices(["0", "0", "1", "-1"], k=2))
        if program == "zsolve":
            files["rhs"] = f"1 2\n{random.randint(-4, 4)} {random.randint(-4, 4)}"
        assert project(program, **{suffix: f"{content}\n" for suffix, content in files.items()})[0] == 0
        ours = written()
        subprocess.run([f"4ti2-{program}", "-q", "-p64", "p"], check=True, capture_output=True)
        assert ours[0] == written()[0], files
        assert not ours[0] or ours == written(), files
        compared += bool(ours[0])
    assert compared > 20
