"""LaTeX for names and notations, and what can be read off a piece of LaTeX: its shape and its width."""

import re
from collections.abc import Iterator

from symbolic_pensions.render.escape import GREEK, escape

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_GREEK_NAME = {letter: name for name, letter in GREEK.items()}
# The shortcuts of the actuarialsymbol package, by the number of stars after them.
_SHORTCUTS = {
    r"\lx": [r"\ell"],
    r"\dx": ["d"],
    r"\px": ["p"],
    r"\qx": ["q"],
    r"\eringx": [r"\mathring{e}"],
    **{rf"\{letter}x": [letter, rf"\bar{{{letter}}}", rf"\ddot{{{letter}}}"] for letter in "asAE"},
}
_MACRO = re.compile(r"(\\(?:actsymb|actuarialangle|angl[nrk]?|endow|[ldpqasAE]x|eringx))(?![A-Za-z])(\**)")
_NO_WIDTH = re.compile(
    r"\\(?:math[a-z]+|text|operatorname|left|right|[Bb]igg?[lr]?|bar|ddot|dot|hat|tilde|overline|spfit)"
)
_WIDTHS = {r"\int": 2.5, r"\sum": 3, r"\prod": 3, r"\lim": 3, r"\log": 3, r"\exp": 3, r"\quad": 2, r"\,": 0.3}
_WIDTHS |= {" ": 0, "(": 0.8, ")": 0.8, "+": 2.4, "-": 2.4, "=": 2.7, "<": 2.7, ">": 2.7, r"\*": 0}


def name_latex(name: str) -> str:
    """x, x_1, x1 and delta as usual. Any other name is an upright word, letter for letter."""
    if match := re.fullmatch(r"([^\W\d_]+)(\d+)('*)|([^\W_]+)((?:_[^\W_]+)+)('*)", name):
        head, subscripts, primes = (part for part in match.groups() if part is not None)
        return f"{_word(head)}_{{{','.join(map(_word, subscripts.strip('_').split('_')))}}}{primes}"
    head = name.rstrip("'") or name
    return _word(head) + name[len(head) :]


def _word(word: str) -> str:
    word = _GREEK_NAME.get(word, word)
    if word in GREEK:
        return "\\" + word
    if word.isascii() and (word.isdigit() or (len(word) == 1 and word.isalpha())):
        return word
    return rf"\mathrm{{{''.join(map(_letter, word))}}}"


def _letter(letter: str) -> str:
    """Only forms that pdflatex, KaTeX and MathJax all take."""
    if letter.isascii() and (letter.isalnum() or letter in "'.()/!?@"):
        return letter
    if letter in _GREEK_NAME:
        return f"{{\\{_GREEK_NAME[letter]}}}"
    if letter in "%&#_{}$ ":
        return "\\" + letter
    if letter.isascii() and letter.isprintable():
        special = {"\\": r"\backslash", "^": r"\wedge", "~": r"\sim", '"': "''"}
        return f"{{{special.get(letter, letter)}}}"
    if accented := re.fullmatch(r"\\(.)\{(\w)\}", escape(letter)):
        accents = {'"': "ddot", "=": "bar", "'": "acute", "`": "grave", "^": "hat", "~": "tilde", ".": "dot"}
        if accented[1] in accents:
            return f"\\{accents[accented[1]]}{{{accented[2]}}}"
    return rf"\langle U{{+}}{ord(letter):04X}\rangle "


def plain_form(tex: str) -> str:
    """The same, without the macros of the actuarialsymbol package."""
    while match := _MACRO.search(tex):
        before = tex[: match.start()]
        form, rest = _plain_macro(match[1], len(match[2]), tex[match.end() :])
        tex = before + " " * before[-1:].isalpha() + form + rest
    return tex


def _plain_macro(macro: str, stars: int, rest: str) -> tuple[str, str]:
    if macro in (r"\angln", r"\anglr", r"\anglk"):
        return rf"\overline{{{macro[-1]}}}|", rest
    if macro == r"\endow":
        age, rest = _argument(rest)
        return rf"{age}:\angl", rest
    if macro in (r"\angl", r"\actuarialangle"):
        term, rest = _argument(rest)
        return rf"\overline{{{term}}}|", rest
    return _plain_symbol(macro, stars, rest)


def _plain_symbol(macro: str, stars: int, rest: str) -> tuple[str, str]:
    lower_left, rest = _option(rest)
    upper_left, rest = _option(rest)
    premium, rest = _option(rest)
    if macro in _SHORTCUTS:
        symbol = _SHORTCUTS[macro][min(stars, len(_SHORTCUTS[macro]) - 1)]
    else:
        symbol, rest = _argument(rest)
    lower_right, rest = _argument(rest)
    upper_right, rest = _option(rest)
    left = _script("_", lower_left) + _script("^", upper_left)
    below, above = _script("_", lower_right), _script("^", upper_right)
    body = f"{premium}{above}({symbol}{below})" if premium else f"{symbol}{below}{above}"
    return ("{}" + left if left else "") + body, rest


def _script(position: str, content: str) -> str:
    return f"{position}{{{content}}}" if content else ""


def _option(tex: str) -> tuple[str, str]:
    return _up_to(tex[1:], "]") if tex.startswith("[") else ("", tex)


def _argument(tex: str) -> tuple[str, str]:
    """The first group or token, and what follows it."""
    tex = tex.lstrip()
    if tex.startswith("{"):
        return _up_to(tex[1:], "}")
    token = _TOKEN.match(tex)
    if not token:
        raise ValueError("a notation ends where an argument should follow")
    return token[0], tex[token.end() :]


def _up_to(tex: str, closer: str) -> tuple[str, str]:
    depth = 0
    for token in _TOKEN.finditer(tex):
        if token[0] == closer and depth == 0:
            return tex[: token.start()], tex[token.end() :]
        depth += (token[0] == "{") - (token[0] == "}")
    raise ValueError(f"a notation lacks a closing {closer} in {tex}")


def outer_tokens(tex: str) -> Iterator[str]:
    """The tokens that stand outside all braces and parentheses."""
    depth = 0
    for token in _TOKEN.findall(tex):
        depth -= token in "})]"
        if depth <= 0:
            yield token
        depth += token in "{(["


def width(tex: str) -> float:
    """Roughly how wide the formula is, in digits. A line of an appendix holds about 80."""
    return _width(plain_form(re.sub(r"\\penalty\d+", "", tex)))


def _width(tex: str) -> float:
    total = script = 0.0
    while token := _TOKEN.match(tex):
        tex = tex[token.end() :]
        if token[0] in "^_" and tex:
            group, tex = _argument(tex)
            # An upper and a lower script share their room.
            size = 0.65 * _width(group)
            total, script = total + max(size - script, 0), size
            continue
        script = 0
        if token[0] == r"\frac":
            above, tex = _argument(tex)
            below, tex = _argument(tex)
            total += max(_width(above), _width(below)) + 0.5
        elif token[0] not in "{}" and not _NO_WIDTH.fullmatch(token[0]):
            total += _WIDTHS.get(token[0], 1.5 if token[0].isupper() else 1.05)
    return total
