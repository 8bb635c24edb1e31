"""Brings what lies outside docs/ into the manual, so that the same links work there and in a clone."""

from __future__ import annotations

import re
import shutil
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import event_priority
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parent.parent


@event_priority(100)  # before mkdocstrings looks for the folder
def on_config(_: MkDocsConfig) -> None:
    """Lay the source out as it is installed, with the adapters inside the package."""
    package = ROOT / "build/manual-source/slopes_constraints"
    shutil.rmtree(package, ignore_errors=True)
    shutil.copytree(ROOT / "slopes_constraints", package)
    shutil.copytree(ROOT / "adapters", package / "adapters")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    examples = (
        f"## {path.stem}\n\n```python\n{path.read_text(encoding='utf-8')}```\n"
        for path in sorted(ROOT.glob("examples/*.py"))
    )
    pages = {
        "index.md": (ROOT / "README.md").read_text(encoding="utf-8"),
        "CONTRIBUTING.md": (ROOT / "CONTRIBUTING.md").read_text(encoding="utf-8"),
        "examples.md": "\n".join(["# Examples\n", *examples]),
    }
    for name, content in pages.items():
        files.append(File.generated(config, name, content=content))
    return files


def on_page_markdown(markdown: str, **_: object) -> str:
    markdown = re.sub(r"\]\((?:docs|\.\.)/", "](", markdown)
    markdown = re.sub(r"\]\(examples/(\w+)\.py\)", r"](examples.md#\1)", markdown)
    return markdown.replace("](examples)", "](examples.md)")
