"""Rewrite systems in the ARI format of the termination and confluence competitions."""

from __future__ import annotations

import os
import re

from ..errors import InputError
from ..rewriting import RewriteSystem, Rule
from ..unification import ASSOCIATIVE, FREE, Term, Theory, bottom_up, variable
from .decoding import read_file, without_title
from .words import Words

__all__ = ["parse_ari", "read_ari", "to_ari"]

_WORD = re.compile(r'\|[^|]*\||"[^"]*"|[()]|[^\s()]+')
# Quoted text is matched too, and kept, since a semicolon in it starts no comment.
_COMMENT = re.compile(r'(\|[^|\n]*\||"[^"\n]*")|;[^\n]*')


def read_ari(path: str | os.PathLike[str]) -> RewriteSystem:
    """Read a rewrite system from an ARI file.

    Args:
        path: A file of format TRS or ETRS, with no theories but AC and C.

    Returns:
        The `RewriteSystem`. Its variables get a capital letter, so that its terms print and parse back.

    Raises:
        ParseError: The file is not ARI, uses what is not supported, or has an invalid rule.
        InputError: The file is larger than 256 MiB.
        OSError: The file cannot be read.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "system.ari")
    ...     _ = path.write_text("(format TRS) (fun f 1) (rule (f (f x)) x)")
    ...     print(*read_ari(path).rules)
    f(f(X)) -> X
    """
    return parse_ari(read_file(os.fspath(path)), os.fspath(path))


def parse_ari(text: str, source: str | None = None) -> RewriteSystem:
    """Read a rewrite system from ARI text.

    Args:
        text: A system of format TRS or ETRS, with no theories but AC and C.
        source: A name for the text, to show in errors.

    Returns:
        The `RewriteSystem`. Its variables get a capital letter, so that its terms print and parse back.

    Raises:
        ParseError: The text is not ARI, uses what is not supported, or has an invalid rule.

    >>> system = parse_ari("(format ETRS) (fun + 2 :theory AC) (fun 0 0) (rule (+ x 0) x)")
    >>> print(*system.rules)
    X + 0 -> X
    """
    text = without_title(_COMMENT.sub(lambda match: match[1] or "", text), r"\s*\(", source)
    return _AriReader(Words(text, source, _WORD)).system()


def to_ari(system: RewriteSystem) -> str:
    """Write a rewrite system as ARI text, which `parse_ari` reads back.

    Args:
        system: The `RewriteSystem`.

    Returns:
        The text. Its variables are x1, x2 and so on, with more x in front if a symbol has such a name.

    Raises:
        InputError: A symbol holds a bar, which ARI cannot quote.

    >>> print(to_ari(RewriteSystem(Theory(ac=["+"]), ["X + 0 -> X"])), end="")
    (format ETRS)
    (fun + 2 :theory AC)
    (fun |0| 0)
    (rule (+ x1 |0|) x1)
    """
    kinds = system.theory._signature.kinds
    rules = system.rules
    terms = bottom_up(side for rule in rules for side in rule._sides)
    arities = dict.fromkeys(kinds, 2) | {t.head: len(t.args) for t in terms if t._kind == FREE}
    lines = [f"(format {'ETRS' if kinds else 'TRS'})"]
    prefix = "x"
    for symbol, arity in arities.items():
        theory = f" :theory {'AC' if kinds[symbol] == ASSOCIATIVE else 'C'}" if symbol in kinds else ""
        lines.append(f"(fun {_quoted(symbol)} {arity}{theory})")
    while any(re.fullmatch(rf"{prefix}[0-9]+", symbol) for symbol in arities):
        prefix += "x"
    for rule in rules:
        texts = {name: f"{prefix}{k}" for k, name in enumerate(rule.left.variables, 1)}
        for term in bottom_up(rule._sides):
            if not term.is_variable:
                texts[term] = _applied(
                    _quoted(term.head), [texts[a] for a in term.args], term._kind == ASSOCIATIVE
                )
        lines.append(f"(rule {texts[rule.left]} {texts[rule.right]})")
    return "\n".join(lines) + "\n"


def _quoted(symbol: str) -> str:
    if "|" in symbol:
        raise InputError(f"ARI cannot write the symbol {symbol:.40}, since it holds a bar")
    is_plain = re.fullmatch(r"[A-Za-z~!@$%^&*_+=<>.?/-][\w~!@$%^&*+=<>.?/-]*", symbol, re.ASCII)
    return symbol if is_plain and symbol not in ("format", "fun", "rule", "sort", "theory") else f"|{symbol}|"


def _applied(head: str, args: list[str], is_sum: bool) -> str:
    """A sum is nested, since its symbol has the arity 2."""
    if is_sum:
        return "".join(f"({head} {argument} " for argument in args[:-1]) + args[-1] + ")" * (len(args) - 1)
    return f"({head} {' '.join(args)})" if args else head


class _AriReader:
    def __init__(self, words: Words) -> None:
        self.words = words
        self.arities: dict[str, int] = {}
        self.theories: dict[str, list[str]] = {"AC": [], "C": []}

    def system(self) -> RewriteSystem:
        words = self.words
        starts = []
        has_format = False
        while words.next or not has_format:
            words.expect("(")
            keyword = words.take("a keyword")
            if keyword == "format":
                has_format = True
                if (name := words.take("a format")) not in ("TRS", "ETRS"):
                    raise words.error(f"the format {name:.40} is not supported; only TRS and ETRS are")
                self.close("format")
            elif not has_format and keyword != "meta-info":
                raise words.error("an ARI file starts with (format TRS) or (format ETRS)")
            elif keyword == "fun":
                self.declaration()
            elif keyword in ("rule", "meta-info"):
                if keyword == "rule":
                    starts.append(words.position)
                self.skip_rest()
            else:
                raise words.error(f"{keyword:.40} is not supported; only format, fun and rule are")
        # Rules are read last, as a symbol may be declared after its use.
        theory = Theory(ac=self.theories["AC"], c=self.theories["C"])
        return RewriteSystem(theory, [self.rule(theory, start) for start in starts])

    def close(self, what: str) -> None:
        if (word := self.words.take("')'")) != ")":
            raise self.words.error(f"expected the end of the {what}; {word:.40} is not supported here")

    def skip_rest(self) -> None:
        """Pass the bracket that closes the current list."""
        depth = 1
        while depth:
            depth += {"(": 1, ")": -1}.get(self.words.take("')'"), 0)

    def name(self) -> str:
        word = self.words.take("a name")
        name = word[1:-1] if len(word) > 1 and word[0] == word[-1] == "|" else word
        if word in ("(", ")") or not name.strip() or not name.isprintable():
            raise self.words.error(f"expected a name, found {word!r:.40}")
        return name

    def declaration(self) -> None:
        name = self.name()
        if name in self.arities:
            raise self.words.error(f"{name:.40} is declared twice")
        self.arities[name] = self.words.count("the arity")
        if self.words.skip(":theory"):
            if (theory := self.words.take("a theory")) not in self.theories:
                raise self.words.error(f"the theory {theory:.40} is not supported; only AC and C are")
            if self.arities[name] != 2:
                raise self.words.error(f"{name:.40} has the theory {theory}, so its arity must be 2")
            self.theories[theory].append(name)
        self.close("declaration")

    def rule(self, theory: Theory, start: int) -> Rule:
        self.words.move_to(start)
        variables: dict[str, Term] = {}
        sides = self.term(theory, variables), self.term(theory, variables)
        self.close("rule")
        try:
            return Rule(*sides)
        except InputError as error:
            raise self.words.error(str(error), start) from None

    def term(self, theory: Theory, variables: dict[str, Term]) -> Term:
        """Read one term. A name that no `fun` declares is a variable, and is recorded in `variables`."""
        words = self.words
        stack = list[tuple[str, list[Term]]]()
        while True:
            if words.skip("("):
                stack.append((self.name(), []))
                if stack[-1][0] not in self.arities:
                    raise words.error(f"{stack[-1][0]:.40} has arguments, but no fun declares it")
                continue
            head, args = stack.pop() if stack and words.skip(")") else (self.name(), [])
            if head in self.arities:
                is_long_sum = len(args) > 2 and theory._signature.kinds.get(head) == ASSOCIATIVE
                if len(args) != self.arities[head] and not is_long_sum:
                    raise words.error(f"{head:.40} takes {self.arities[head]} arguments, not {len(args)}")
                term = theory.make(head, *args)
            else:
                term = variables.get(head) or variables.setdefault(head, _capitalised(head, variables))
            if not stack:
                return term
            stack[-1][1].append(term)


def _capitalised(name: str, variables: dict[str, Term]) -> Term:
    """Return a variable whose name is like this one, is valid for our parser, and is not yet in use."""
    name = re.sub(r"[^A-Za-z0-9_']", "_", name)
    name = name[0].upper() + name[1:] if name[0].isalpha() else f"X{name}"
    while variable(name) in variables.values():
        name += "'"
    return variable(name)
