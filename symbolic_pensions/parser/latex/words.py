"""Groups, lines and words: from TeX's tokens to the row of signs that a reader sees on the page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from symbolic_pensions.parser.latex.tokens import GROUP, Token, written

GAP = "$"  # an empty place, on which a left script can hang
SPACES = {GAP: 0, r"\,": 1, "~": 2, r"\quad": 6}  # with their widths
SCRIPTS = ("_", "^")
OPERATORS = (
    *(r"\sum", r"\prod", r"\lim", r"\min", r"\max", r"\exp", r"\ln", r"\log", r"\Pr", r"\Var", r"\Cov"),
    *(r"\sin", r"\cos", r"\tan", r"\sinh", r"\cosh", r"\tanh"),
)
_FUNCTIONS = (r"\exp", r"\ln", r"\log")
_WORDS = {
    **{name[1:]: name for name in OPERATORS if name not in (r"\sum", r"\prod")},
    **{"var": r"\Var", "cov": r"\Cov", "Prob": r"\Pr", "Min": r"\min", "Max": r"\max"},
}
_PHRASES = {
    **dict.fromkeys(("for all", "for each", "for every", "for", "if", "when", "where", "with"), r"\for"),
    **dict.fromkeys(("otherwise", "else"), r"\otherwise"),
    **{"and": r"\and", "or": r"\or"},
}
# Letters side by side multiply, but these were surely meant as words.
_NOT_PRODUCTS = re.compile(
    r"[A-Za-z]{5,}|beta|sqrt|frac|ceil|sum|int|abs|inf|oo|mu|pi|tau|rho|phi|and|for|if"
)
_ACRONYMS = re.compile("AL|NC|PV|UL|FV|AV|(?![A-Z][ID]A)[A-Z]{3,}")


def on_the_page(tokens: Sequence[Token]) -> list[Token]:
    r"""Without braces, which do not print. A script holds its argument, and \text{AL} is one name."""
    return list(_with_words(list(_flattened(tokens))))


def _flattened(tokens: Sequence[Token]) -> Iterator[Token]:
    rest, last = list(reversed(tokens)), ""
    while rest:
        token = rest.pop()
        if last in (r"\sum", r"\prod") and token.text == GROUP and _is_a_bare_sum(token.contents):
            token = _in_brackets(token)
        last = last if token.text in SCRIPTS else token.text
        if (
            token.text in _FUNCTIONS and rest and rest[-1].text == GROUP
        ):  # \exp{a + b} was meant as exp(a + b)
            rest[-1] = _in_brackets(rest[-1])
        if token.text in SCRIPTS and not token.parts:
            if written(script := _script(token, rest)).strip("~$"):
                yield token.becomes(token.text, script)
        elif token.text == GROUP:
            inside = list(_flattened(token.parts[0]))
            if rest and rest[-1].text in SCRIPTS and _is_a_bare_sum(inside):
                raise token.error("braces do not print, so this script is on the last term only: add (...)")
            if not inside or inside[0].text in SCRIPTS:
                yield token.becomes(GAP)
            yield from (replace(first, spaced=token.spaced or first.spaced) for first in inside[:1])
            yield from inside[1:]
        elif token.text == r"\text":
            yield from _text(token)
        else:
            yield token


def _in_brackets(group: Token) -> Token:
    return group.becomes(GROUP, [group.becomes("("), group, group.becomes(")")])


def _script(sign: Token, rest: list[Token]) -> Sequence[Token]:
    if not rest or rest[-1].text in (*SCRIPTS, *SPACES):
        raise sign.error(f"{sign.text} lacks its script")
    token = rest.pop()
    is_an_age = sign.text == "_" and re.fullmatch("[1-9][0-9]{1,2}", token.text)  # as in q_65
    if token.is_number and len(token.text) > 1 and not is_an_age:
        raise token.error(f"TeX takes only the first digit as the script: write {sign.text}{{{token.text}}}")
    if token.text in ("-", "+") and rest and (rest[-1].is_number or rest[-1].text[-1].isalpha()):
        raise token.error(f"TeX takes only the sign as the script: write {sign.text}{{{token.text}...}}")
    return token.contents


def _is_a_bare_sum(tokens: Sequence[Token]) -> bool:
    depth = 0
    for token in tokens[:-1]:
        depth += (token.text in ("(", "[", r"\{", r"\lfloor")) - (token.text in (")", "]", r"\}", r"\rfloor"))
        if depth == 0 and token.text in ("+", "-", "/") and tokens[-1].text not in ("+", "-"):
            return True
    return False


def _text(command: Token) -> Iterator[Token]:
    """A name, or words such as "for" with the mathematics that follows them."""
    inside = list(_flattened(command.parts[0]))
    said = "".join(" " * token.spaced + (" " if token.text in SPACES else token.text) for token in inside)
    words = " ".join(said.split()).replace(r"\_", "_")
    if phrase := re.match(rf"(, )?({'|'.join(_PHRASES)})\b", words):
        yield command.becomes(_PHRASES[phrase[2]])
        signs = [at for at, token in enumerate(inside) if token.text not in SPACES]
        yield from inside[signs[len(phrase[0].replace(" ", "")) - 1] + 1 :]
    elif words in _WORDS:
        yield command.becomes(_WORDS[words])
    elif re.fullmatch("d[stuxy]?", words):
        yield from (command.becomes(r"\mathrm d"), *map(command.becomes, words[1:]))
    elif re.fullmatch("[ID][Aas]", words):
        yield from inside
    elif re.fullmatch(r"[A-Za-z]\w+", words) and not any(token.parts for token in inside):
        yield command.becomes(r"\name", [command.becomes(words)])
    elif re.search("[A-Za-z]{2}", re.sub(r"\\[A-Za-z]+", "", words)):
        raise command.error(f"the words '{words}' are not understood")
    else:
        yield from inside or [command.becomes("~")]


def _with_words(tokens: Sequence[Token]) -> Iterator[Token]:
    """Var and min typed without a backslash are words. Other letters side by side are left to multiply."""
    start = 0
    runs = [start := start + (not _joins(a, b)) for a, b in zip([None, *tokens], tokens, strict=False)]
    for _, pairs in groupby(zip(runs, tokens, strict=True), key=lambda pair: pair[0]):
        run = [token for _, token in pairs]
        word = "".join(token.text for token in run)
        if word in _WORDS:
            yield run[0].becomes(_WORDS[word])
        elif _ACRONYMS.fullmatch(word):
            yield run[0].becomes(r"\name", [run[0].becomes(word)])
        elif len(run) > 1 and (_NOT_PRODUCTS.fullmatch(word) or _has_an_acronym(word)):
            raise run[0].error(
                f"{word} could be a name or a product: write \\mathrm{{{word}}} for a name, "
                "its command for a Greek letter or a function, or put spaces between the factors"
            )
        else:
            yield from run


def _joins(first: Token | None, second: Token) -> bool:
    """Whether two letters were typed side by side. Those that a macro supplies were not."""
    if first is None or second.column != first.column + 1:
        return False
    return all(len(token.text) == 1 and token.text.isalpha() for token in (first, second))


def _has_an_acronym(word: str) -> bool:
    """SA_x may be a name, or S times A_x. IA and DA are insurances."""
    capitalised = len(word) > 3 and word.istitle()
    return capitalised or any(run not in ("IA", "DA") for run in re.findall("[A-Z]{2,}", word))
