"""Terms as text that parses back. The parser takes its names, operators and precedences from here."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Protocol

NAME = r"\w[\w']*"
OPERATOR = r"""[^\w\s(),'"\[\]{};]+"""

_NAME, _OPERATOR = re.compile(NAME), re.compile(OPERATOR)
# From loose to tight. Any other operator binds like +. A unary one binds tighter than all, but a
# sign is looser than a power.
_LEVELS = ["-> => <-> <=>", "= ==", "| || \\/ \u2228", "& && /\\ \u2227", "+ -", "* / · ×", "^ **"]
_PRECEDENCE = {
    operator: 2 * level for level, operators in enumerate(_LEVELS) for operator in operators.split()
}
POWER = _PRECEDENCE["^"]
SIGN, UNARY = POWER - 1, POWER + 1
SIGNS = ("-", "+")


class _PrintedTerm(Protocol):
    """What printing needs of a `Term`."""

    @property
    def head(self) -> str: ...
    @property
    def args(self) -> Sequence[_PrintedTerm]: ...

    _kind: int
    _text: str | None  # once it has been printed


def precedence(operator: str) -> int:
    return _PRECEDENCE.get(operator, _PRECEDENCE["+"])


def is_variable_name(name: str) -> bool:
    return name[0].isupper() or name[0] == "_"


def _is_operator(head: str) -> bool:
    # The parser reads a closing minus as the sign of what follows, as in X*-Y.
    return _OPERATOR.fullmatch(head) is not None and head.isprintable() and (head == "-" or head[-1] != "-")


def _is_infix(term: _PrintedTerm, associative: int) -> bool:
    return (len(term.args) == 2 or term._kind == associative) and _is_operator(term.head)


def term_text(root: _PrintedTerm, associative: int) -> str:
    """Return the text of a term. `associative` is the kind of term that may have any number of arguments."""
    texts = [argument._text for argument in root.args]
    # A shortcut for a plain name on arguments that have been printed before.
    if texts and None not in texts and root.head.isalpha() and root.head.islower():
        return f"{root.head}({','.join(texts)})"  # type: ignore[arg-type]
    pieces: list[str] = []
    pending: list[_PrintedTerm | str] = [root]
    while pending:
        term = pending.pop()
        if isinstance(term, str) or term._text is not None:
            pieces.append(str(term))
            continue
        head, args = term.head, term.args
        parts: list[_PrintedTerm | str] = []
        if _NAME.fullmatch(head) and not is_variable_name(head):
            opening = head
        elif _is_infix(term, associative):
            for argument in args:
                is_looser = _is_infix(argument, associative) and precedence(argument.head) <= precedence(head)
                is_looser |= len(argument.args) == 1 and argument.head in SIGNS and precedence(head) == POWER
                parts += (f" {head} ", "(", argument, ")") if is_looser else (f" {head} ", argument)
            pending += parts[:0:-1]
            continue
        elif len(args) == 1 and _is_operator(head):
            pending += (")", args[0], f"{head}(") if _is_operator(args[0].head) else (args[0], head)
            continue
        else:
            opening = json.dumps(head, ensure_ascii=False)
        for argument in args:
            parts += ",", argument
        pending += (")", *parts[:0:-1], f"{opening}(") if args else (opening,)
    return "".join(pieces)
