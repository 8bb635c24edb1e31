"""Text that is right by the grammar, and yet probably not what its writer meant.

Declaring a variable settles every doubt about it.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from fractions import Fraction

from ...doubts import Doubts
from ...errors import ParseError
from ...numerals import Rational
from ..conditions import Quotient, Remainder
from .sentences import Compared, NamedSum, Text
from .tokens import Token

_PROSE = {"and", "or", "not", "xor", "where", "for", "with", "then", "else", "inf", "infinity", "oo"}
_UNITS = {"kg", "mg", "km", "cm", "mm", "ml", "mL", "lb", "lbs", "oz", "hr", "hrs", "ft"}
_FORMULA = re.compile(r"(?:[A-Z][a-z]?[0-9₀-₉]*)+")
_BALANCING = "to balance a reaction, write an equation for each element, and put # before the reaction"
_PROSE_ADVICE = "start it with # if it is prose"
_ADVICE = {
    r"->|<=+>|[→⟶⇌⇄]|\b[A-Z][a-z]?[0-9]*\([A-Z][A-Za-z0-9]*\)[0-9]": _BALANCING,
    r"∈": "a variable is natural unless declared, as in 'integer x, y'; write a set as 'x in {1, 3..5}'",
    r"[<≤]=? *\w+ *,[\w ,]+[<≤]": "bound each variable, as in '0 <= x <= 9; 0 <= y <= 9', or as 'x, y <= 9'",
    r"(?i)^\W*(min|max)imi[sz]e:? +\w+ *=": "write the objective without a name, as in 'maximize 3x + 2y'",
    r"^[^({]*[0-9],[0-9]": "write a decimal point, and no mark between thousands",
    r"\b([^\W\d]{2,20} ){3}[^\W\d]|^\s*Let ": _PROSE_ADVICE,
    r"^(?!.*[=<>≤≥{]).*[^\W\d]{2} [^\W\d]{2}": _PROSE_ADVICE,
}
# Cyrillic and Greek letters that print as Latin ones.
_LOOKALIKES = str.maketrans(
    "\u0430\u0435\u043e\u0440\u0441\u0443\u0445\u0410\u0412\u0415\u041a\u041c\u041d\u041e\u0420\u0421\u0422\u0425"
    "\u03bf\u0391\u0392\u0395\u0396\u0397\u039a\u039c\u039d\u039f\u03a1\u03a4\u03a7",
    "aeopcyxABEKMHOPCTXoABEZHKMNOPTX",
)


def doubt_slips(text: Text, doubts: Doubts) -> None:
    """For a text whose undeclared names become naturals."""
    undeclared = {
        name: token for name, token in text.mentions.items() if name not in text.kinds and not token.is_quoted
    }
    uses = Counter(token.text for tokens in text.paragraphs for token in tokens if token.kind == "name")
    _doubt_names(text, undeclared, uses, doubts)
    _doubt_units(text, undeclared, uses, doubts)
    _doubt_list_heads(text, undeclared, uses, doubts)
    _doubt_whole_rules(text, undeclared, doubts)
    _doubt_divisions(text, undeclared, uses, doubts)
    hinted: set[str] = set()
    for rule in text.rules:
        bounds = list(rule.comparisons)
        if rule.allowed:
            value, ranges = rule.allowed
            from_least = NamedSum(value.terms, value.constant - min(low for low, _ in ranges))
            bounds.append(Compared(from_least, "=", None))
        for compared in bounds:
            value = compared.difference
            names = [name for name, c in value.terms.items() if c and isinstance(name, str)]
            is_new = all(name not in text.kinds and name not in hinted for name in names)
            is_linear = all(isinstance(name, str) for name in value.terms)
            if names and is_new and is_linear and _needs_a_negative(compared):
                hinted.update(names)
                listed = ", ".join(names[:5])
                doubt = f"a variable is natural unless declared; for negative values write 'integer {listed}'"
                doubts.add("negative", rule.start.line.number, f"{doubt}, or else 'natural {listed}'")


def with_advice(error: ParseError) -> ParseError:
    """Add to an error what its line's writer probably wanted."""
    line = (error.text or "").partition("#")[0][:1000]
    advice = next((advice for pattern, advice in _ADVICE.items() if re.search(pattern, line)), None)
    if advice is None:
        return error
    return ParseError(f"{error.reason}; {advice}", error.line, error.column, error.text, error.source)


def _doubt_whole_rules(text: Text, undeclared: dict[str, Token], doubts: Doubts) -> None:
    fixed: dict[str, Rational] = {}
    for rule in text.rules:
        for compared in rule.comparisons if not rule.when else ():
            terms = {str(name): c for name, c in compared.difference.terms.items() if c}
            if compared.comparison != "=" or compared.modulus or not terms.keys() <= undeclared.keys():
                continue
            if len(terms) == 1 and rule.start.column > 3:
                ((name, c),) = terms.items()
                value = Fraction(compared.difference.constant) / c
                if fixed.setdefault(name, value) != value and len(text.paragraphs) > 1:
                    doubt = (
                        f"all the lines are solved together, and an earlier one fixes {name:.40} otherwise"
                    )
                    doubts.add("together", rule.start.line.number, doubt)
            formulas = [name for name in terms if _FORMULA.fullmatch(name)]
            is_reaction = len(formulas) == len(terms) > 2 and not compared.difference.constant
            if (
                is_reaction
                and len(text.rules) == 1
                and re.search(r"[0-9][A-Z]|[A-Z][a-z]?[A-Z]", " ".join(formulas))
            ):
                doubts.add("reaction", rule.start.line.number, f"each formula is one variable; {_BALANCING}")


def _doubt_divisions(text: Text, undeclared: dict[str, Token], uses: Counter[str], doubts: Doubts) -> None:
    """In other languages `//` and `%` start a comment, and `20 % x` may be a percentage."""
    if not any(call.kind in (Quotient, Remainder) for call in text.calls):
        return
    for tokens in text.paragraphs:
        for k, token in enumerate(tokens):
            if token.kind not in ("//", "%") or tokens[k + 2].kind == ")":
                continue
            before, after = tokens[k - 1], tokens[k + 1]
            is_last = tokens[k + 2].kind == "end" or tokens[k + 2].line is not token.line
            is_stray = after.kind == "name" and after.text in undeclared and uses[after.text] == 1
            is_word = is_stray and (len(after.text) > 2 or before.kind == "number")
            is_number = token.kind == "//" and before.kind == after.kind == "number"
            is_in_sum = not {tokens[k - 2].kind, tokens[k + 2].kind}.isdisjoint("+-")
            if (is_word or is_number) and (is_last or len(after.text) > 2) and not before.touches(token):
                doubt = f"{after.text:.40} is read as a divisor; bracket it if so, or start a comment with #"
                doubts.add("comment", token.line.number, doubt)
            elif token.kind == "%" and (before.kind, after.kind) == ("number", "name") and is_in_sum:
                doubt = f"% is read as a remainder; if so write % ({after.text:.40}), or else a decimal"
                doubts.add("percent", token.line.number, doubt)


def _doubt_commas(tokens: list[Token], doubts: Doubts) -> None:
    """In `maximum(x, 1,500)` the commas are spaced differently, so one may mark thousands."""
    open_lists: list[list[int]] = []
    for k, token in enumerate(tokens):
        if token.kind in ("(", "[", "{"):
            open_lists.append([])
        elif token.kind == "," and open_lists:
            open_lists[-1].append(k)
        elif token.kind in (")", "]", "}") and open_lists:
            commas = open_lists.pop()
            tight = [j for j in commas if tokens[j].touches(tokens[j + 1])]
            for j in tight:
                number = "".join(each.text for each in tokens[j - 1 : j + 2])
                is_odd = len(tight) < len(commas) or tokens[j + 1].text.startswith("0")
                if is_odd and re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", number):
                    doubt = f"{number} is read as two numbers; put a space after the comma, or drop it"
                    doubts.add("thousands", tokens[j].line.number, doubt)


def doubt_numbers(tokens: list[Token], doubts: Doubts) -> None:
    if "," in [token.kind for token in tokens]:
        _doubt_commas(tokens, doubts)
    for token in tokens:
        if token.kind == "number" and re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{2}0", token.text):
            meant, other = token.text.rstrip("0").rstrip("."), token.text.replace(".", "")
            doubt = f"{token.text} is read as {meant}; write that, or {other} if the point marks thousands"
            doubts.add("thousands", token.line.number, doubt)


def _needs_a_negative(compared: Compared) -> bool:
    """Say whether it bounds one variable from below by a negative number, or no naturals can meet it."""
    coefficients = [c for c in compared.difference.terms.values() if c]
    sign = 1 if coefficients[0] > 0 else -1
    if compared.modulus or compared.comparison == "!=" or any(sign * c < 0 for c in coefficients):
        return False
    excess, comparison = sign * compared.difference.constant, compared.comparison
    is_strict = comparison in ("<", ">")
    if comparison == "=" or (comparison[0] == "<") == (sign > 0):
        return excess > 0 or (is_strict and excess == 0)
    step = sign * coefficients[0]
    return len(coefficients) == 1 and (excess > step if is_strict else excess >= step)


def _doubt_names(text: Text, undeclared: dict[str, Token], uses: Counter[str], doubts: Doubts) -> None:
    by_look: dict[str, str] = {}
    for name in text.mentions:
        twin = by_look.setdefault(unicodedata.normalize("NFKC", name).translate(_LOOKALIKES), name)
        if (token := undeclared.get(name)) is None:
            continue
        # An editor makes a capital of the first letter of a line.
        starts_a_line = token.column == 1 and uses[name] == 1
        if (
            twin == name
            and starts_a_line
            and name[0].isupper()
            and name[0].lower() + name[1:] in text.mentions
        ):
            twin = name[0].lower() + name[1:]
        if twin != name:
            doubt = f"{name:.40} and {twin:.40} are two variables; spell them alike, or"
        elif name in _PROSE:
            doubt = f"{name} is read as a variable; reword the line, or"
        elif len(name) == 2 and name[0] != name[1] and name[0] in text.mentions and name[1] in text.mentions:
            doubt = (
                f"{name} is one variable, and not the product of {name[0]} and {name[1]}; if that is meant,"
            )
        else:
            continue
        doubts.add("name", token.line.number, f"{doubt} declare 'natural {name:.40}'")


def _doubt_list_heads(text: Text, undeclared: dict[str, Token], uses: Counter[str], doubts: Doubts) -> None:
    """In `Also, x >= 2`, the first word is no variable."""
    counts = Counter(token.text for token in text.list_heads)
    for token in text.list_heads:
        is_word = not re.fullmatch(r"[A-Za-z][\d_\[\]]*", token.text)
        if is_word and token.text in undeclared and counts.pop(token.text, 0) == uses[token.text]:
            doubt = (
                f"{token.text:.40} is read as a variable; remove it, or declare 'natural {token.text:.40}'"
            )
            doubts.add("name", token.line.number, doubt)


def _doubt_units(text: Text, undeclared: dict[str, Token], uses: Counter[str], doubts: Doubts) -> None:
    """In `3x + 2y = 12 dollars`, the last word is no variable."""
    closing: list[Token] = []
    for tokens in text.paragraphs:
        spaced = [
            k
            for k, token in enumerate(tokens)
            if k and token.kind == "name" and tokens[k - 1].kind == "number"
            if token.column > tokens[k - 1].column + len(tokens[k - 1].text) or token.text in _UNITS
        ]
        for k in spaced:
            is_side = k > 1 and tokens[k - 2].kind in ("=", "<=", ">=", "<", ">")
            if is_side and tokens[k + 1].kind in (";", "end"):
                name = tokens[k].text
                if name in _UNITS or (name.isalpha() and len(name) > 2 and (len(spaced) != 2 or k > 4)):
                    closing.append(tokens[k])
    counts = Counter(token.text for token in closing)
    for token in closing:
        if token.text in undeclared and counts.pop(token.text, 0) == uses[token.text]:
            doubt = f"{token.text:.40} is read as a variable; remove it if it is a unit, or write * before it"
            doubts.add("unit", token.line.number, doubt)
