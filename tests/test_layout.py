"""Rules of CONTRIBUTING.md that import-linter does not check."""

import ast
import re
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
    # The folders of `problem` are large enough to have doors of their own.
    inner = ROOT.glob("slopes_constraints/problem/*/__init__.py")
    doors = [["slopes_constraints", "problem", path.parent.name] for path in inner]
    assert [(file, target) for file, target in crossing if len(target) > 2 and target not in doors] == []


def test_nothing_asks_a_condition_for_its_kind():
    kinds = {"AllDifferent", "AnyOf", "Enforced", "OnSums", "Opaque", "Within"}
    asking = [
        (file.relative_to(ROOT), node.lineno)
        for file in SOURCES
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) in ("isinstance", "issubclass")
        if kinds & {name.id for name in ast.walk(node.args[1]) if isinstance(name, ast.Name)}
    ]
    assert asking == []


def test_every_tuned_number_is_used_and_explained():
    records = [file for file in SOURCES if file.name == "tuning.py"]
    assert records
    for record in records:
        lines = record.read_text(encoding="utf-8").splitlines()
        folder = "".join(file.read_text(encoding="utf-8") for file in record.parent.rglob("*.py"))
        (tuning,) = (node for node in ast.parse("\n".join(lines)).body if isinstance(node, ast.ClassDef))
        for field in tuning.body:
            name = field.targets[0].id
            assert re.search(rf"\btuning\.{name}\b", folder), (record, name)
            assert "#" in lines[field.lineno - 1] or lines[field.lineno - 2].lstrip().startswith("#"), (
                record,
                name,
            )


def test_every_module_says_what_it_does():
    assert [
        file for file in SOURCES if not ast.get_docstring(ast.parse(file.read_text(encoding="utf-8")))
    ] == []
