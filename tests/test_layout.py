"""Rules of CONTRIBUTING.md that import-linter does not check."""

import ast
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).parent.parent
SOURCES = [*ROOT.glob("slopes_constraints/**/*.py"), *ROOT.glob("adapters/**/*.py")]


def package_of(file):
    return [
        "slopes_constraints",
        *(part for part in file.relative_to(ROOT).parent.parts if part != "slopes_constraints"),
    ]


def test_another_folder_is_imported_only_through_its_init():
    crossing = []
    for file in SOURCES:
        package = package_of(file)
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                target = resolve_name("." * node.level + (node.module or ""), ".".join(package)).split(".")
                if target[0] == package[0] and target[1:2] != package[1:2]:
                    crossing.append((file.relative_to(ROOT), target))
    assert crossing
    assert [(file, target) for file, target in crossing if len(target) > 2] == []


def test_every_module_says_what_it_does():
    assert [
        file for file in SOURCES if not ast.get_docstring(ast.parse(file.read_text(encoding="utf-8")))
    ] == []
