"""What every format in the registry must have."""

from pathlib import Path

import pytest
from fuzzing import SAMPLES, as_bytes, saved

import slopes_constraints as sc
from slopes_constraints.formats import FORMAT_NAMES, FORMATS
from slopes_constraints.formats.detection import ReadOptions, detect
from slopes_constraints.runs import no_tick

MANUAL = Path(__file__).parents[2] / "docs/command-line.md"
every_format = pytest.mark.parametrize("form", FORMATS, ids=lambda form: form.name)


def test_the_released_names_stay():
    assert {"text", "normaliz", "csv", "json"} <= set(FORMAT_NAMES)


def test_no_name_or_suffix_is_claimed_twice():
    claimed = [word for form in FORMATS for word in (form.name, *form.suffixes)]
    assert len(set(claimed)) == len(claimed)


@every_format
def test_its_sample_is_known_by_its_content_or_else_its_suffix(form):
    source = "a" if form.signature or form.recognises else f"a{form.suffixes[0]}"
    assert detect(as_bytes(SAMPLES[form.name][0]), source, ReadOptions(), no_tick)[0] is form


@every_format
def test_its_sample_is_read_or_refused(form, slopes, tmp_path):
    assert bool(form.read) == bool(form.summary) != bool(form.refusal)
    path = saved(form, as_bytes(SAMPLES[form.name][0]), tmp_path)
    status, _, errors = slopes("solve", str(path))
    assert (status, bool(errors)) == ((0, False) if form.read else (1, True))
    if form.read or form.read_path:
        assert sc.read(path).variables
    else:
        assert errors == f"slopes: {form.refusal.format(source=path, stem=path.with_suffix(''))}\n"


@every_format
def test_the_manual_has_its_row(form):
    shown = f"`{form.name}`" if form.name in FORMAT_NAMES else form.name
    lines = MANUAL.read_text(encoding="utf-8").splitlines()
    (row,) = (line for line in lines if line.startswith(f"| {shown} |"))
    assert all(f"`{suffix}`" in row for suffix in form.suffixes)
