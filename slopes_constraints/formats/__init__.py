"""Reading problems and writing answers.

Formats other than constraint text and JSON are loaded on first use, so that a plain run starts sooner.
"""

from typing import TYPE_CHECKING

from ..lazy import loader_of
from .any_input import read as read
from .decoding import read_bytes as read_bytes, read_file as read_file, read_text as read_text
from .json_reading import Answer as Answer, from_json as from_json
from .json_writing import json_text as json_text, to_json as to_json
from .text import parse as parse, solve as solve

if TYPE_CHECKING:
    from .ari import parse_ari as parse_ari, to_ari as to_ari
    from .claims import project_claim as project_claim, read_claim as read_claim
    from .detection import FORMATS as FORMATS, ReadOptions as ReadOptions, read_any_format as read_any_format
    from .equations import (
        Presentation as Presentation,
        parse_presentation as parse_presentation,
        rule_lines as rule_lines,
        symbols_of as symbols_of,
    )
    from .four_ti_two import matrix_chunks as matrix_chunks, read_project as read_project
    from .four_ti_two_project import Project as Project
    from .tables.grid import TableOptions as TableOptions
    from .writers import OUTPUT_FORMATS as OUTPUT_FORMATS, answer_chunks as answer_chunks
else:
    __getattr__ = loader_of(
        __name__,
        {
            ".ari": ["parse_ari", "to_ari"],
            ".equations": ["Presentation", "parse_presentation", "rule_lines", "symbols_of"],
            ".claims": ["project_claim", "read_claim"],
            ".detection": ["FORMATS", "ReadOptions", "read_any_format"],
            ".four_ti_two": ["matrix_chunks", "read_project"],
            ".four_ti_two_project": ["Project"],
            ".tables.grid": ["TableOptions"],
            ".writers": ["OUTPUT_FORMATS", "answer_chunks"],
        },
    )

__all__: list[str] = []
