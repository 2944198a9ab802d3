"""From typed text to a syntax tree, with errors that point at their column."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

MAX_LENGTH = 2000
MAX_NESTING = 50

GRAMMAR = r"""
formula: statement | definition
definition: (name | call) ":=" sum
setting: (name | call) EQUALS (span | values)
span: sum ".." sum ("step" sum)?
values: sum ("," sum)*

?statement: either | either _IMPLIES statement -> implication
?either: both ("or" both)*
?both: relation ("and" relation)*
?relation: sum ((EQUALS | COMPARISON) sum)*
?sum: product ((PLUS | MINUS) product)*
?product: signed ((TIMES | OVER) signed)*
?signed: power | (PLUS | MINUS) signed
?power: base | base _POWER signed | base SUPERSCRIPT -> superscript
?base: atom | atom "!" -> factorial
?atom: number | name | call | changed | "(" statement ")" -> group

number: NUMBER PERCENT?
name: NAME
call: NAME PRIMES? "(" statement ("," statement)* ")"
changed: (name | call) "[" change ("," change)* "]"
change: (name | call) EQUALS sum

COMPARISON: /[<>=!]=|[<>≤≥≠]/
EQUALS: "="
_IMPLIES: "implies"
_POWER: "^" | "**"
PLUS: "+"
MINUS: "-"
TIMES: "*"
OVER: "/"
PERCENT: "%"
PRIMES: /'+/
SUPERSCRIPT: /⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/
NUMBER: /([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][-+]?[0-9]+)?/
// A Greek letter takes no more letters, so that δt is an error and not a new name.
NAME: /[A-Za-zÀ-ÖØ-öø-ž][A-Za-zÀ-ÖØ-öø-ž0-9_]*|[Α-ΡΣ-Ωα-ω][0-9]*(_[A-Za-z0-9_]*)?|∞/
%ignore " "
"""

_CLOSERS = {"RPAR": "a ')'", "RSQB": "a ']'", "EQUALS": "a '='"}
_HINTS = {
    ",": "; join relations with 'and', and write a number without commas",
    "%": "; % follows a number, as in 5%, and a remainder is written mod(x, divisor)",
    "!": "; for a factorial of a factorial, write (n!)!",
    ":=": '; a definition is a --given of its own, such as "f(x) := x^2" or "v := 1/(1 + i)"',
    "..": "; a sum or integral is written as sum(term, k, lower, upper)",
}
_PASTED = dict(zip("−–‐‑×·⋅∙∗÷∕⁄′’⩽⩾≦≧∆", "----*****///''≤≥≤≥Δ", strict=True))


@dataclass(frozen=True)
class Node:
    """A piece of `text`: `kind` is its rule in the grammar; `marks` are its names, digits and signs."""

    kind: str
    marks: tuple[str, ...]
    parts: tuple["Node", ...]
    text: str
    column: int

    @property
    def name(self) -> str:
        """The name of a symbol or function, with a Greek letter spelt out."""
        return spelt(self.marks[0])

    def walk(self) -> list["Node"]:
        return [self, *(node for part in self.parts for node in part.walk())]

    def error(self, message: str) -> "ParseError":
        return ParseError(message, self.text, self.column)


@dataclass(frozen=True)
class Translated(Node):
    """A node whose `text` is LaTeX."""


@dataclass(frozen=True)
class Construction(Translated):
    """A symbol that LaTeX spelt: `function` of the parts, the last of which are passed by `keywords`."""

    function: Callable[..., Any]
    keywords: tuple[str, ...]
    options: tuple[tuple[str, Any], ...]  # further keywords, whose values are not formulas

    def argument(self, keyword: str) -> Node:
        return self.parts[self.keywords.index(keyword) - len(self.keywords)]


class ParseError(ValueError):
    """Text that cannot be read. It shows the text near `column`, which counts from 1."""

    def __init__(self, message: str, text: str, column: int) -> None:
        start = max(0, column - 60)
        excerpt = "".join(letter if letter.isprintable() else " " for letter in text[start : start + 76])
        super().__init__(f"column {column}: {message}\n  {excerpt}\n  {' ' * (column - 1 - start)}^")
        self.column = column


def syntax_tree(text: str, start: str = "formula") -> Node:
    """The tree of a `formula`, or of a `setting` such as x=60..65."""
    if len(text) > MAX_LENGTH:
        raise ParseError(f"the text is longer than {MAX_LENGTH} characters", text, MAX_LENGTH + 1)
    try:
        tree = _parser().parse("".join(map(plain_character, text)), start=start)
    except UnexpectedCharacters as error:
        raise ParseError(f"unexpected {text[error.column - 1]!r}", text, error.column) from None
    except UnexpectedToken as error:
        raise _misplaced(error, text) from None
    node = _node(tree, text, 0)
    if any(part.kind == "factorial" for part in node.walk()) and (joined := re.search(r"[\w)]!=", text)):
        message = "write '! =' for a factorial that equals something, or ' != ' for 'is not equal to'"
        raise ParseError(message, text, joined.start() + 2)
    return node.parts[0] if start == "formula" else node


def spelt(name: str) -> str:
    """δ_1 as delta_1, Δ as Delta and ∞ as oo."""
    script, *words = unicodedata.name(name[0]).split()
    if script != "GREEK":
        return "oo" if name == "∞" else name
    letter = words[-1].lower().replace("lamda", "lambda")
    return (letter.title() if name[0].isupper() else letter) + name[1:]


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR, parser="lalr", start=["formula", "setting"], propagate_positions=True)


def plain_character(character: str) -> str:
    """The usual form of a character pasted from a PDF. It is one for one, so that columns stay true."""
    if character.isspace():
        return " "
    if character.isalpha() and unicodedata.decomposition(character).startswith(("<font>", "<compat>")):
        letter = unicodedata.normalize("NFKC", character)
        return letter if len(letter) == 1 else character
    return _PASTED.get(character, character)


def _node(tree: Tree[Token], text: str, depth: int) -> Node:
    if depth > MAX_NESTING:
        raise ParseError(f"this is nested more than {MAX_NESTING} deep", text, tree.meta.column)
    marks = tuple(str(child) for child in tree.children if isinstance(child, Token))
    parts = tuple(_node(child, text, depth + 1) for child in tree.children if isinstance(child, Tree))
    return parts[0] if tree.data == "group" else Node(str(tree.data), marks, parts, text, tree.meta.column)


def _misplaced(error: UnexpectedToken, text: str) -> ParseError:
    token, expected = error.token, error.accepts or error.expected
    if token.type == "$END":
        missing = next((sign for kind, sign in _CLOSERS.items() if kind in expected), "something")
        return ParseError(f"{missing} is missing at the end", text, len(text.rstrip()) + 1)
    column = token.column or 1
    follows_a_term = token.type in ("NAME", "NUMBER", "LPAR") and "TIMES" in expected
    hint = "; write * to multiply" if follows_a_term else _HINTS.get(str(token), "")
    before = text[: column - 1].rstrip()
    if token == ">" and before.endswith(("=", "-")):
        hint = "; write 'implies' for an implication, and >= for 'at least'"
    elif token.type == "NUMBER" and before.endswith("%"):
        hint = _HINTS["%"]
    elif token == "," and re.search(r",\s*\(\s*[^\W\d]\w*$", before):
        hint = "; a range has no brackets of its own: write sum(term, k, lower, upper)"
    elif re.fullmatch("[0-9]{3}", token) and before[-1:].isdigit():
        hint = "; write a number without spaces"
    return ParseError(f"unexpected {text[column - 1 : column - 1 + len(token)]!r}{hint}", text, column)
