"""Reading problems and writing answers.

Formats other than constraint text and JSON are loaded on first use, so that a plain run starts sooner.
"""

from typing import TYPE_CHECKING

from ..lazy import loader_of
from .any_input import read as read
from .decoding import read_bytes as read_bytes, read_file as read_file, read_text as read_text
from .json.reading import from_json as from_json
from .json.writing import json_text as json_text, to_json as to_json
from .text import parse as parse, solve as solve

if TYPE_CHECKING:
    from .ari import parse_ari as parse_ari, to_ari as to_ari
    from .claims import read_claim as read_claim
    from .detection import ReadOptions as ReadOptions, read_any_format as read_any_format
    from .equations import (
        Presentation as Presentation,
        parse_presentation as parse_presentation,
        rule_lines as rule_lines,
        symbols_of as symbols_of,
    )
    from .four_ti_two import project_name as project_name
    from .four_ti_two.claims import project_and_claim_path as project_and_claim_path
    from .four_ti_two.files import matrix_chunks as matrix_chunks, read_project as read_project
    from .four_ti_two.project import Project as Project
    from .record import StoredAnswer as StoredAnswer, TableOptions as TableOptions
    from .registry import FORMAT_NAMES as FORMAT_NAMES, FORMATS as FORMATS
    from .writers import OUTPUT_FORMATS as OUTPUT_FORMATS, answer_chunks as answer_chunks
else:
    __getattr__ = loader_of(
        __name__,
        {
            ".ari": ["parse_ari", "to_ari"],
            ".equations": ["Presentation", "parse_presentation", "rule_lines", "symbols_of"],
            ".claims": ["read_claim"],
            ".detection": ["ReadOptions", "read_any_format"],
            ".four_ti_two": ["project_name"],
            ".four_ti_two.claims": ["project_and_claim_path"],
            ".four_ti_two.files": ["matrix_chunks", "read_project"],
            ".four_ti_two.project": ["Project"],
            ".record": ["StoredAnswer", "TableOptions"],
            ".registry": ["FORMAT_NAMES", "FORMATS"],
            ".writers": ["OUTPUT_FORMATS", "answer_chunks"],
        },
    )

__all__: list[str] = []
