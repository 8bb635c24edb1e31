"""Runs the Python blocks of the manual, page by page, and the doctests of the source."""

import doctest
import importlib
import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize(
    "page", [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    names = {"__name__": "manual"}
    for block in re.findall(r"^```(?:python|pycon)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if block.startswith(">>>"):
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            assert runner.run(example, clear_globs=False).failed == 0
            names = example.globs
        else:
            exec(block, names)
    links = re.findall(
        r"\]\((?!https?:|#)([^)#\s]+)", re.sub(r"```.*?```|`[^`]*`", "", text, flags=re.DOTALL)
    )
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_docstrings():
    files = [*ROOT.glob("slopes_constraints/**/[!_]*.py"), *ROOT.glob("adapters/**/[!_]*.py")]
    dotted = (".".join(file.relative_to(ROOT).with_suffix("").parts) for file in files)
    names = ["slopes_constraints." + name.removeprefix("slopes_constraints.") for name in dotted]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/*.md")), ids=lambda page: page.name)
def test_commands(page, tmp_path):
    blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    # Installing, benchmarks and a cluster need more than the package.
    script = "".join(block for block in blocks if not re.search("pip |benchmarks/|--scheduler", block))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["sh", "-ec", script], cwd=tmp_path, env={**os.environ, "PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    "package",
    ["", ".model", ".analysis", ".unification", ".cli", ".adapters.cpsat", ".adapters.python_constraint"],
)
def test_every_public_function_has_an_example(package):
    module = importlib.import_module(f"slopes_constraints{package}")
    public = [getattr(module, name) for name in module.__all__]
    members = [
        member
        for owner in filter(inspect.isclass, public)
        for name, member in vars(owner).items()
        if not name.startswith("_")
    ]
    functions = list(filter(inspect.isfunction, public + members))
    assert functions
    assert [function.__qualname__ for function in functions if ">>>" not in (function.__doc__ or "")] == []
