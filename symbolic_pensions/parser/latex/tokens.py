"""From text to TeX's tokens and groups. Unicode is respelt as the TeX that prints it."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from symbolic_pensions.parser.grammar import MAX_LENGTH, MAX_NESTING, ParseError, plain_character, spelt

GROUP = "{"
ENVIRONMENT = r"\begin"

_NUMBER = r"""
    (?: [1-9][0-9]{0,2} (?: (?:,|\{,\}|\\,) [0-9]{3} )+ (?![0-9]) (?:\.[0-9]+)?    # 100,000
      | [0-9]+ \{,\} [0-9]+                                                       # a decimal comma
      | (?: [0-9]+ (?:\.[0-9]+)? | \.[0-9]+ ) (?:[eE][-+]?[0-9]+)?
    ) (?: (?:\\,|\ )? \\% | %(?!.*\n) )?
"""
_TOKEN = re.compile(
    rf"""(?P<blank> \s+ | (?<![0-9]) %[^\n]*\n | (?<=\n)[ \t]*%[^\n]* )
    | \\(?:begin|end)\ *\{{[A-Za-z]+\*?\}} | \\[A-Za-z]+ | \\.
    | \.\.\. | \#[1-9] | <= | >= | := | == | {_NUMBER} | [⁰¹²³⁴-⁾ⁿᵐ]+ | [₀-₎ₐ-ₜᵤ]+ | .[\u0300-\u036f]*""",
    re.VERBOSE | re.DOTALL,
)
_ACCENTS = {"\u0308": "ddot", "\u0304": "bar", "\u0305": "bar", "\u030a": "mathring", "\u0303": "tilde"}
_SIGNS = (
    r"≤\le ≥\ge ≠\ne ≈\approx ≡\equiv ∞\infty ∫\int ∑\sum ∏\prod ∂\partial √\sqrt →\to ⇒\implies ⇔\iff ∈\in "
    r"∀\forall …\dots ⋯\dots ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ∣| ∘\circ °\circ ½\frac12"
)
_COMMANDS = {sign[0]: sign[1:] for sign in _SIGNS.split()}


@dataclass(frozen=True)
class Token:
    """A character, number or command. A group or a command holds its contents or arguments in `parts`."""

    text: str
    source: str
    column: int
    spaced: bool = False  # a blank was typed before it, and not merely to end a command's name
    parts: tuple[tuple["Token", ...], ...] = ()

    @property
    def is_number(self) -> bool:
        return self.text[:2].lstrip(".")[:1].isdigit()

    @property
    def contents(self) -> tuple["Token", ...]:
        """What it stands for as an argument: the inside of a group, or else itself."""
        return self.parts[0] if self.text == GROUP else (self,)

    def becomes(self, text: str, *parts: Iterable["Token"]) -> "Token":
        return replace(self, text=text, parts=tuple(map(tuple, parts)))

    def error(self, message: str) -> ParseError:
        return ParseError(message, self.source, self.column)


def tokens_of(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise ParseError(f"the text is longer than {MAX_LENGTH} characters", text, MAX_LENGTH + 1)
    tokens = list(_flat(text))
    if len(dollars := [token for token in tokens if token.text == "$"]) % 2:
        raise dollars[-1].error("unexpected '$', which has no partner")
    return _grouped(tokens)


def tokens_at(place: Token, tex: str) -> list[Token]:
    """The tokens of `tex`, all at the column of the token that they replace."""
    moved = [replace(token, source=place.source, column=place.column) for token in _flat(tex)]
    return _grouped([replace(token, spaced=place.spaced) for token in moved[:1]] + moved[1:])


def written(tokens: Sequence[Token]) -> str:
    """The characters and commands, without braces."""
    return "".join(
        token.text * (token.text != GROUP) + "".join(map(written, token.parts)) for token in tokens
    )


def _flat(text: str) -> Iterator[Token]:
    spaced, previous = False, ""
    for match in _TOKEN.finditer(text):
        if match["blank"]:
            spaced = not re.fullmatch(r"\\[A-Za-z]+", previous)
            continue
        token = Token(previous := match[0], text, match.start() + 1, spaced)
        spaced = False
        if previous.isascii():
            yield replace(token, text=r"\ ") if previous[1:].isspace() else token
        else:
            tex = _respelt(token)
            yield from (replace(token, text=part.text) for part in _flat(tex))


def _respelt(token: Token) -> str:
    letter, *accents = list(unicodedata.normalize("NFD", token.text))
    for tag, script in (("<super>", "^"), ("<sub>", "_")):
        if unicodedata.decomposition(letter).startswith(tag):
            return f"{script}{{{unicodedata.normalize('NFKC', token.text)}}}"
    if command := _COMMANDS.get(plain_character(token.text[0])):
        tex, accents = command, list(token.text[1:])
    elif re.fullmatch("[Α-ΡΣ-Ωα-ω]", tex := plain_character(letter)):
        tex = "\\" + spelt(tex)
    if not tex.isascii() or not set(accents) <= set(_ACCENTS):
        raise token.error(f"unexpected {token.text!r}")
    for accent in accents:
        tex = f"\\{_ACCENTS[accent]}{{{tex}}}"
    return tex


def _grouped(tokens: Iterable[Token]) -> list[Token]:
    """With each {...} and each environment as one token."""
    outer: list[tuple[Token, list[Token]]] = []
    done: list[Token] = []
    for token in tokens:
        if token.text == GROUP or (token.text.startswith(ENVIRONMENT) and token.text.endswith("}")):
            if len(outer) == MAX_NESTING:
                raise token.error(f"this is nested more than {MAX_NESTING} deep")
            outer.append((replace(token, text=token.text.replace(" ", "")), done))
            done = []
        elif token.text == "}" or (token.text.startswith(r"\end") and token.text.endswith("}")):
            if not outer or _closer(outer[-1][0]) != token.text.replace(" ", ""):
                raise token.error(f"this {token.text} closes nothing")
            opener, before = outer.pop()
            done = [*before, opener.becomes(opener.text, done)]
        else:
            done.append(token)
    if outer:
        raise outer[-1][0].error(f"this {outer[-1][0].text} has no {_closer(outer[-1][0])}")
    return done


def _closer(opener: Token) -> str:
    return "}" if opener.text == GROUP else opener.text.replace(ENVIRONMENT, r"\end", 1)
