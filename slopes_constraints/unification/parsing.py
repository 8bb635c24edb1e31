"""Terms from text: prefix, with capitalised variables, and infix for operators.

The parser keeps its own stacks, so that Python's recursion limit puts no limit on a term's depth.
"""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice

from ..errors import InputError, ParseError, warn_of_input
from .printing import NAME, OPERATOR, SIGN, SIGNS, UNARY, is_variable_name, precedence
from .signature import Arities, TermPair
from .terms import ASSOCIATIVE, Term, variable

# Its groups: a name, an operator, a quoted name, any other mark. The minus of X*-Y is a token of its own.
_TOKEN = re.compile(rf'({NAME})|((?:(?!-(?![^\w\s(),"])){OPERATOR[:-1]})+|-)|("(?:[^"\\]|\\.)+")|(\S)')
_COMMON_SORTS = frozenset({"Nat", "NzNat", "Int", "Bool", "Elt", "Elem", "List", "Set", "Term"})
_BRACKET = -1  # the precedence of an open bracket, which no operator can close


def read_sides(text: str, relations: Collection[str], arities: Arities) -> tuple[Term, ...]:
    """Return the two terms that one of the relations joins, or none if the text is no such pair."""
    parser = _TermParser(text, arities)
    whole = parser.term()
    if whole.head not in relations:
        return ()
    rivals = [at for operator, at in parser.outermost if precedence(operator) == precedence(whole.head)]
    if len(rivals) > 1:
        advice = "write each pair of sides by itself, or put an operator that is part of a side in brackets"
        raise parser.error(f"this is a chain of {whole.head}; {advice}", rivals[1])
    if inner := [
        operator for operator, _ in parser.outermost if operator != whole.head and operator in relations
    ]:
        warn_of_input(
            f"the {inner[0]} in {text!r:.60} is read as a symbol within a side; put that side in brackets"
        )
    return tuple(whole.args)


def read_term(given: object, arities: Arities) -> Term:
    """Return the canonical term for some text or for a term of any theory, and record its arities."""
    if isinstance(given, Term):
        return arities.adopted(given)
    if not isinstance(given, str):
        raise InputError(f"{given!r:.60} is neither a term nor the text of one")
    return _TermParser(given, arities).term()


def read_pair(given: object, sides: object, arities: Arities, wanted: str) -> TermPair:
    """Read the two `sides` of what was given. `wanted` says in an error what that should be."""
    if not isinstance(sides, tuple | list) or len(sides) != 2:
        raise InputError(f"{given!r:.60} is not {wanted}")
    return read_term(sides[0], arities), read_term(sides[1], arities)


@dataclass(slots=True)
class _OpenSum:
    """A sum that may yet become part of a longer one. Sorting it at each level would take quadratic time."""

    head: str
    parts: list[Term]


class _TermParser:
    """An operator-precedence parser. A token is known by its position `at` in `tokens`.

    An entry of `open` owns the operands from its start on, and closing it replaces them by one term.
    """

    def __init__(self, text: str, arities: Arities) -> None:
        self.text, self.arities = text, arities
        self.tokens: list[tuple[str, str, str, str]] = [*_TOKEN.findall(text), ("", "", "", "")]
        self.operands: list[Term | _OpenSum] = []
        # What is still open: its precedence, its symbol, where its operands start, and its token.
        self.open: list[tuple[int, str, int, int]] = []

    @property
    def outermost(self) -> Iterator[tuple[str, int]]:
        """The operators that no bracket encloses, each with its token."""
        depth = 0
        for at, (_, operator, _, mark) in enumerate(self.tokens):
            depth += {"(": 1, ")": -1}.get(mark, 0)
            if operator and not depth:
                yield operator, at

    def error(self, reason: str, token: int) -> ParseError:
        match = next(islice(_TOKEN.finditer(self.text), token, None), None)
        position = match.start() if match else len(self.text.rstrip())
        start = self.text.rfind("\n", 0, position) + 1
        line = self.text.count("\n", 0, position) + 1 if "\n" in self.text else None
        return ParseError(reason, line, position - start + 1, self.text[start:].partition("\n")[0])

    def expected(self, what: str, token: int) -> ParseError:
        found = "".join(self.tokens[token])
        return self.error(f"expected {what}, found {f'{found!r:.40}' if found else 'the end'}", token)

    def term(self) -> Term:
        at = self.operand(0)
        while True:
            _, operator, _, mark = token = self.tokens[at]
            if operator:
                self.infix(operator, at)
                at = self.operand(at + 1)
                continue
            self.close_down_to(0)
            if not self.open:
                if any(token):
                    raise self.expected("an operator or the end", at)
                return self.finished(self.operands[0])
            if mark == ")":
                _, head, start, opened = self.open[-1]
                if head in SIGNS and len(self.operands) == start + 1:  # -(a + b)^2 is no call
                    self.open[-1] = SIGN, head, start, opened
                else:
                    self.close()
                at += 1
            elif mark == "," and self.open[-1][1]:
                at = self.operand(at + 1)
            else:
                raise self.expected("',' or ')'" if self.open[-1][1] else "')'", at)

    def operand(self, at: int) -> int:
        """Open whatever stands before the next variable or constant, take that, and return what follows."""
        while True:
            name, operator, quoted, mark = self.tokens[at]
            head = name or operator or (quoted and self.unquoted(quoted, at))
            if not head and mark != "(":
                raise self.expected("a term", at)
            is_call = bool(head) and self.tokens[at + 1][3] == "("
            if name and is_variable_name(name):
                if is_call:
                    raise self.error(
                        f'the variable {name} takes no arguments; a symbol is written "{name}"', at
                    )
                self.operands.append(variable(name))
                return at + 1
            level = _BRACKET if is_call or not head else SIGN if operator in SIGNS else UNARY
            self.open.append((level, head, len(self.operands), at))
            at += 1 + is_call
            if not is_call and (name or quoted):
                self.close()
                return at

    def unquoted(self, quoted: str, at: int) -> str:
        try:
            return str(json.loads(quoted))
        except ValueError:
            raise self.error("this quoted name has a bad escape or character", at) from None

    def infix(self, operator: str, at: int) -> None:
        level = precedence(operator)
        is_declared = operator in self.arities.signature.kinds
        # A commutative ^ is a meet or an exclusive or, and no power. There a sign binds first.
        while is_declared and self.open and self.open[-1][0] in (SIGN, UNARY):
            self.close()
        if operator == ":" and not is_declared:
            self.doubt_sort(at)
        self.close_down_to(level + 1)
        is_associative = self.arities.signature.kinds.get(operator) == ASSOCIATIVE
        if not (is_associative and self.open and self.open[-1][:2] == (level, operator)):
            self.close_down_to(level)
            self.open.append((level, operator, len(self.operands) - 1, at))

    def doubt_sort(self, at: int) -> None:
        name, sort = self.tokens[at - 1][0], self.tokens[at + 1][0]
        if name and sort and (f"{name}:{sort}" in self.text or sort in _COMMON_SORTS):
            warn_of_input(
                f"sorts are not supported, so the : in {name:.40}:{sort:.40} is read as an operator; "
                "leave the sort out, or put spaces around the operator"
            )

    def close_down_to(self, level: int) -> None:
        """Close the innermost open operators, as long as their precedence is at least `level`."""
        while self.open and self.open[-1][0] >= level:
            self.close()

    def close(self) -> None:
        _, head, start, at = self.open.pop()
        if not head:
            return
        args = self.operands[start:]
        try:
            self.arities.check(head, len(args))
        except InputError as error:
            raise self.error(str(error), at) from None
        if self.arities.signature.kinds.get(head) != ASSOCIATIVE:
            self.operands[start:] = [self.arities.signature.make(head, list(map(self.finished, args)))]
            return
        runs = [a.parts if isinstance(a, _OpenSum) and a.head == head else [self.finished(a)] for a in args]
        # Extending the longest run in place avoids copying it at each level of nesting.
        runs.sort(key=len)
        longest = runs.pop()
        for run in runs:
            longest += run
        self.operands[start:] = [_OpenSum(head, longest)]

    def finished(self, operand: Term | _OpenSum) -> Term:
        return (
            self.arities.signature.make(operand.head, operand.parts)
            if isinstance(operand, _OpenSum)
            else operand
        )
