"""Marks the examples in docstrings as code, since Markdown would take `>>>` for a quotation."""

from __future__ import annotations

import re

from griffe import Extension, Object


class FencedExamples(Extension):
    def on_instance(self, *, obj: Object, **_: object) -> None:
        if obj.docstring:
            obj.docstring.value = re.sub(r"(?m)^>>>.*(?:\n.+)*", "```pycon\n\\g<0>\n```", obj.docstring.value)
