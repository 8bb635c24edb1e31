"""Limits, partial results, progress and Ctrl-C. How fast a run stops is measured in benchmarks/control.py."""

import os
import pickle
import pty
import signal
import subprocess
import sys

import numpy as np
import pytest
from systems import EXAMPLE_5, magic_squares, partitions

import slopes_constraints as sc

METHODS = ["auto", "slopes", "subset-sum", "completion", "triangulation"]
ENDLESS = partitions(40)
ENDLESS_TEXT = " = ".join(" + ".join(f"{k}{side}{k}" for k in range(1, 41)) for side in "xy")


def stopped(*arguments, **options):
    with pytest.raises(sc.LimitExceeded) as stop:
        sc.hilbert_basis(*arguments, **options)
    return stop.value


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("method", METHODS)
def test_max_solutions_keeps_true_rows(method, threads):
    matrix = partitions(7)
    whole = sc.hilbert_basis(matrix)
    assert np.array_equal(sc.hilbert_basis(matrix, method, threads=threads, max_solutions=len(whole)), whole)
    for count in 0, 100, len(whole) - 1:
        error = pickle.loads(pickle.dumps(stopped(matrix, method, threads=threads, max_solutions=count)))
        rows = set(map(tuple, error.partial.rows.tolist()))
        assert (error.limit, error.partial.complete, len(rows)) == ("max_solutions", False, count)
        assert rows <= set(map(tuple, whole.tolist()))


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("method", METHODS)
def test_time_and_the_callback_stop_every_method(method, threads):
    error = stopped(ENDLESS, method, threads=threads, time_limit=0.15)
    assert error.limit == "time_limit"
    assert not (error.partial.rows @ np.array(ENDLESS).T).any()

    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sc.hilbert_basis(ENDLESS, method, threads=threads, progress=interrupt)


def reports(phase, *arguments, **options):
    """Stop the run at its third report from this phase."""
    seen = []

    def note(report):
        seen.extend([report] * (report.phase == phase))
        if len(seen) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sc.hilbert_basis(*arguments, progress=note, time_limit=60, **options)
    return seen


def test_the_geometry_can_be_stopped():
    assert [report.solutions for report in reports("geometry", magic_squares(7), "slopes")] == [0, 0, 0]


def test_progress_counts_up():
    first, _, last = reports("subset-sum", ENDLESS, "subset-sum", threads=2)
    assert first.seconds < last.seconds
    assert last.solutions > 0
    assert last.fraction is None or 0 <= last.fraction <= 1


@pytest.mark.parametrize("text", ["537a + 3b = 22c + 235d + 1", "a + b + c <= 1000"])
def test_a_partial_model_result_never_looks_whole(text):
    with pytest.raises(sc.LimitExceeded) as stop:
        sc.solve(text, max_solutions=20)
    partial = stop.value.partial
    assert (len(partial.particular) + len(partial.basis), partial.complete) == (20, False)
    assert not isinstance(partial, sc.SolutionSet)
    with pytest.raises(sc.InputError, match="whole"):
        sc.to_json(partial)


def test_a_list_too_long_for_any_machine_is_refused_at_once():
    with pytest.raises(sc.LimitExceeded, match="out of memory"):
        sc.solve("x <= 10^30")


@pytest.mark.skipif(sys.platform != "linux", reason="relies on Linux's accounting of memory")
@pytest.mark.parametrize("limited_by", ["us", "the system"])
@pytest.mark.parametrize(
    "call",
    [f"hilbert_basis({ENDLESS}, threads=2", "solve('a + b + c + d <= 3000'"],
    ids=["engine", "listing"],
)
def test_memory_runs_out_cleanly(limited_by, call):
    program = f"""
import resource, slopes_constraints as sc
sc.hilbert_basis({magic_squares(4)})
if {limited_by != "us"}:
    size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + 300 * 2**20
    resource.setrlimit(resource.RLIMIT_AS, (size, size))
try:
    sc.{call}, memory_limit={30 * 2**20 if limited_by == "us" else None})
except sc.LimitExceeded as error:
    print(error.limit, error.partial.complete, len(sc.hilbert_basis({partitions(11)})))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("memory_limit False 10735\n", "")


@pytest.mark.parametrize("option", ["--time-limit=0.1", "--max-solutions=10", "--memory-limit=1k"])
def test_a_limit_leaves_the_old_output(slopes, tmp_path, option):
    (path := tmp_path / "out.json").write_text("old")
    assert slopes("solve", ENDLESS_TEXT, "-o", str(path), option)[:2] == (3, "")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("terminal_type", ["xterm", "dumb"])
def test_a_terminal_shows_progress_and_takes_ctrl_c(tmp_path, terminal_type):
    (path := tmp_path / "out.json").write_text("old")
    ours, theirs = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "slopes_constraints.cli",
        "solve",
        ENDLESS_TEXT,
        "-o",
        path,
        "--time-limit=30",
    ]
    with subprocess.Popen(command, stderr=theirs, env={**os.environ, "TERM": terminal_type}) as process:
        os.close(theirs)
        shown = b""
        while b"solutions so far" not in shown:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    os.close(ours)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("options", [{"max_solutions": -1}, {"memory_limit": "1G"}, {"progress": True}])
def test_bad_limits(options):
    with pytest.raises(sc.InputError, match=next(iter(options))):
        sc.hilbert_basis(EXAMPLE_5, **options)
