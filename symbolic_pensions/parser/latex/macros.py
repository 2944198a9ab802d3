"""The commands that are known, each as the plainer TeX that it prints.

A signature has m for an argument in braces, o for one in [...] that may be left out, and * for a star that is
ignored. #1, #2, ... are the arguments. A command that is not here passes on, to be read or refused later.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from symbolic_pensions.parser.grammar import MAX_NESTING
from symbolic_pensions.parser.latex.tokens import ENVIRONMENT, GROUP, Token, tokens_at, written

ACCENTS = (r"\bar", r"\ddot", r"\mathring", r"\dot", r"\hat", r"\tilde", r"\mathcal", r"\mathbb")
# The commands that remain, with their arguments attached.
PRIMITIVES = {
    **dict.fromkeys((*ACCENTS, r"\angl", r"\text"), "m"),
    **dict.fromkeys((r"\frac", r"\binom", r"\overset", r"\underset"), "mm"),
    r"\sqrt": "om",
}


def _each(names: str, signature: str, template: str) -> dict[str, tuple[str, str]]:
    return {"\\" + name: (signature, template) for name in names.split()}


def _symbol(letter: str) -> tuple[str, str]:
    return "oomo", rf"\prescript{{#2}}{{#1}}{{{letter}}}_{{#3}}^{{#4}}"


def _starred(name: str, *forms: tuple[str, str]) -> dict[str, tuple[str, str]]:
    return {f"\\{name}{'*' * stars}": form for stars, form in enumerate(forms)}


def _forms(letter: str) -> list[str]:
    """With no star, one and two."""
    return [letter, rf"\bar {letter}", rf"\ddot {letter}"][: 3 if letter.islower() else 2]


_LAYOUT = {
    **_each("displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber notag", "", ""),
    **_each("rm it bf sf tiny small footnotesize scriptsize normalsize large Large", "", ""),
    **_each("! / allowbreak relax mathstrut strut negthinspace spfit", "", ""),
    **_each(
        " ".join(size + side + " " for size in ("big", "Big", "bigg", "Bigg") for side in "lrm "), "", ""
    ),
    **_each("middle", "", ""),
    **_each("label tag vspace", "*m", ""),
    **_each("color", "om", ""),
    **_each("textcolor colorbox", "omm", "{#3}"),
    **_each("boxed ensuremath smash mathbf boldsymbol bm pmb mathnormal", "m", "{#1}"),
    **_each("mathop mathord mathrel mathbin mathopen mathclose mathinner mathclap mathllap", "m", "{#1}"),
    **_each(": > thinspace medspace", "", r"\,"),
    **_each("; space enspace thickspace nobreakspace", "", "~"),
    **_each("hspace phantom hphantom", "*m", r"~\,"),
    **_each("vphantom", "m", "{}"),
    **_each("qquad hfill", "", r"\quad"),
    **_each("( ) [ ]", "", "$"),
    **_each("newline cr", "", r"\\"),
    r"\ ": ("", "~"),
}
_SYNONYMS = {
    **_each("dfrac tfrac cfrac nicefrac sfrac", "mm", r"\frac{#1}{#2}"),
    **_each("dbinom tbinom", "mm", r"\binom{#1}{#2}"),
    **_each("stackrel", "mm", r"\overset{#1}{#2}"),
    **_each("accentset", "mm", r"\overset{#1}{#2}"),
    **_each("overline widebar joint", "m", r"\bar{#1}"),
    **_each("widehat", "m", r"\hat{#1}"),
    **_each("widetilde", "m", r"\tilde{#1}"),
    **_each('"', "m", r"\ddot{#1}"),
    **_each("E", "", r"\mathbb E"),
    **_each("mathscr", "m", r"\mathcal{#1}"),
    **_each("mathds mathbbm", "m", r"\mathbb{#1}"),
    **_each(
        "mathrm mathit mathsf textrm textit textsf textbf textnormal textup mbox hbox", "m", r"\text{#1}"
    ),
    **_each("operatorname", "*m", r"\text{#1}"),
    **_each("prescript", "mmm", "{}^{#1}_{#2}{#3}"),
    **_each("sideset", "mmm", "{}{#1}{#3}{#2}"),
    **_each("leftidx", "mmm", "{}{#1}{#2}{#3}"),
    **_each("ldots cdots dotsb dotsc dotsm hdots", "", r"\dots"),
    **_each("cdot times ast *", "", "*"),
    **_each("leq leqslant leqq", "", r"\le"),
    **_each("geq geqslant geqq", "", r"\ge"),
    **_each("equiv triangleq", "", "="),
    **_each("coloneqq", "", ":="),
    **_each("simeq cong doteq", "", r"\approx"),
    **_each("Rightarrow Longrightarrow", "", r"\implies"),
    **_each("Leftrightarrow Longleftrightarrow", "", r"\iff"),
    **_each("rightarrow longrightarrow", "", r"\to"),
    **_each("vert lvert rvert", "", "|"),
    **{
        "\\" + name: ("", tex)
        for name, tex in (
            pair.split("→")
            for pair in [
                r"div→/",
                r"lt→<",
                r"gt→>",
                r"neq→\ne",
                r"ell→l",
                r"colon→:",
                r"lbrack→[",
                r"rbrack→]",
                r"lbrace→\{",
                r"rbrace→\}",
                r"lparen→(",
                r"rparen→)",
                r"varepsilon→\epsilon",
                r"varphi→\phi",
                r"vartheta→\theta",
                r"varrho→\rho",
                r"urcorner→\rceil",
                r"searrow→\downarrow",
                r"nearrow→\uparrow",
                r"mod→\bmod",
            ]
        )
    },
    **{sign: ("", tex) for sign, tex in {"...": r"\dots", "<=": r"\le", ">=": r"\ge"}.items()},
    "==": ("", "="),
}
_ACTUARIALSYMBOL = {
    **_each("actuarialangle lcroof", "m", r"\angl{#1}"),
    **{rf"\angl{letter}": ("", rf"\angl {letter}") for letter in "nrk"},
    **{rf"\{letter}x": _symbol(letter) for letter in "ldpqPVW"},
    **{rf"\{letter}x": _symbol(rf"\mathcal {letter}") for letter in "LD"},
    **{rf"\{letter}ringx": _symbol(rf"\mathring {letter}") for letter in "ae"},
    **{k: v for letter in "AEas" for k, v in _starred(f"{letter}x", *map(_symbol, _forms(letter))).items()},
    **{
        rf"\{name}{star}": ("oomo", rf"\prescript{{#2}}{{#1}}{{{form}}}^{{#4}}(#3)")
        for name, letter in {"premium": "P", "reserve": "V", "paidup": "W"}.items()
        for star, form in zip(("", "*"), _forms(letter), strict=True)
    },
    **{
        rf"\{change}{manner}{letter}{'*' * stars}": ("", f"({first % change} {form})")
        for change in "ID"
        for manner, first in {"": "%s", "b": r"\bar %s", "m": "%s^{(m)}"}.items()
        for letter in ("Aas" if not manner else "A")
        for stars, form in enumerate(_forms(letter))
    },
    r"\actsymb": ("ooommo", r"\prescript{#2}{#1}{#4}_{#5}^{#6}"),
    r"\twoletsymb": ("omm", "(#2#3)"),
    r"\term": ("mm", r"{\overset1{#1}:\angl{#2}}"),
    r"\pureendow": ("mm", r"{#1:\overset1{\angl{#2}}}"),
    r"\endow": ("mm", r"{#1:\angl{#2}}"),
    **{rf"\{name}xn": ("", rf"\{name} xn") for name in ("term", "pureendow", "endow")},
    r"\nthtop": ("*omm", r"\overset{#2}{#3}"),
    r"\nthbottom": ("*omm", r"\underset{#2}{#3}"),
    **{
        rf"\{name}{place}": ("*m", rf"\{command}{{{order}}}{{#1}}")
        for order, names in enumerate(("first i", "second ii", "third iii"), 1)
        for name in names.split()
        for place, command in (("top", "overset"), ("bottom", "underset"))
    },
}
_PREMIUM_FORM = r"\prescript{#2}{#1}{#3}^{#6}({#4}_{#5})"  # \actsymb with its third option
_LIFECON = {
    r"\lcterm": ("mmm", r"{#1}_{\term{#2}{#3}}"),
    r"\lcend": ("mmm", r"{#1}_{\pureendow{#2}{#3}}"),
    r"\lcfirst": ("m", r"\overset1{#1}"),
    r"\lcsecond": ("m", r"\overset2{#1}"),
    **{
        "\\" + name: ("mm", rf"{letter}_{{\{status}{{#1}}{{#2}}}}")
        for name, letter, status in (
            ("termins", "A", "term"),
            ("terminsc", r"\bar A", "term"),
            ("insend", "A", "endow"),
            ("insendc", r"\bar A", "endow"),
            ("pureend", "A", "pureendow"),
            ("pureendc", r"\bar A", "pureendow"),
            ("annimm", "a", "endow"),
            ("anndue", r"\ddot a", "endow"),
            ("anncon", r"\bar a", "endow"),
        )
    },
}
MACROS = _LAYOUT | _SYNONYMS | _ACTUARIALSYMBOL | _LIFECON
_LINES = (
    "equation align aligned alignat alignedat eqnarray gather gathered split multline displaymath flalign"
)


def expanded(tokens: Sequence[Token], depth: int = 0) -> list[Token]:
    """With each macro replaced, and each primitive holding its arguments."""
    rest, done = list(reversed(tokens)), list[Token]()
    while rest:
        token = rest.pop()
        if depth > 3 * MAX_NESTING:  # A macro may take three steps to expand.
            raise token.error(f"this is nested more than {MAX_NESTING} deep")
        while rest and rest[-1].text == "*" and token.text + "*" in MACROS:
            token = replace(token, text=token.text + rest.pop().text)
        if token.text in MACROS:
            rest += reversed(_replacement(token, rest))
        elif token.text in PRIMITIVES:
            arguments = _arguments(token, PRIMITIVES[token.text], rest)
            done.append(token.becomes(token.text, *(expanded(each, depth + 1) for each in arguments)))
        elif token.text == GROUP:
            done.append(token.becomes(GROUP, expanded(token.parts[0], depth + 1)))
        elif token.text.startswith(ENVIRONMENT + "{"):
            done.append(_environment(token, done, depth))
        elif token.text in (r"\over", r"\choose"):
            primitive = r"\frac" if token.text == r"\over" else r"\binom"
            return [token.becomes(primitive, done, expanded(rest[::-1], depth + 1))]
        elif not _passed_over(token, rest):
            done.append(token)
    return done


def _replacement(token: Token, rest: list[Token]) -> list[Token]:
    signature, template = MACROS[token.text]
    arguments = _arguments(token, signature, rest)
    if token.text == r"\actsymb" and arguments[2]:
        template = _PREMIUM_FORM

    def filled(tokens: Sequence[Token]) -> list[Token]:
        return [
            each.becomes(GROUP, arguments[int(each.text[1]) - 1])
            if each.text.startswith("#")
            else each.becomes(each.text, *map(filled, each.parts))
            for each in tokens
        ]

    body = filled(tokens_at(token, template))
    # As one group, the whole of it can be a script.
    return [token.becomes(GROUP, body)] if len(body) > 1 else body


def _arguments(command: Token, signature: str, rest: list[Token]) -> list[Sequence[Token]]:
    arguments: list[Sequence[Token]] = []
    for kind in signature:
        if kind == "o":
            arguments.append(_optional(rest))
        elif kind == "m":
            arguments.append(_required(command, rest))
        elif rest and rest[-1].text == "*":
            rest.pop()
    return arguments


def _required(command: Token, rest: list[Token]) -> Sequence[Token]:
    if not rest:
        raise command.error(f"{command.text} lacks an argument")
    token = rest.pop()
    if token.is_number and len(token.text) > 1:
        if not (token.text.isdigit() and len(token.text) == 2 and command.text.endswith("frac")):
            raise token.error(f"TeX gives {command.text} only the first digit: write {{{token.text}}}")
        rest.append(replace(token, text=token.text[1], column=token.column + 1))
        token = replace(token, text=token.text[0])
    return token.contents


def _optional(rest: list[Token]) -> Sequence[Token]:
    """As in actuarialsymbol, a bracket that follows a blank is not an option."""
    if not rest or rest[-1].text != "[" or rest[-1].spaced:
        return ()
    opener, inside = rest.pop(), []
    while rest and rest[-1].text != "]":
        inside.append(rest.pop())
    if not rest:
        raise opener.error("this [ has no ]")
    rest.pop()
    return inside


def _environment(token: Token, before: list[Token], depth: int) -> Token:
    name, body = token.text[len(ENVIRONMENT) :].strip("{*}"), list(reversed(token.parts[0]))
    if name in ("array", "alignat", "alignedat"):
        _arguments(token, "om", body)
    inside = expanded(body[::-1], depth + 1)
    if name in ("array", "matrix") and before and before[-1].text == r"\{":
        before.pop()
    elif name not in ("cases", "dcases"):
        if name not in _LINES.split():
            raise token.error(f"the environment {name} is not understood")
        return token.becomes(GROUP, inside)
    return token.becomes(r"\cases", inside)


def _passed_over(token: Token, rest: list[Token]) -> bool:
    """Deal with the commands that no template can describe. True if nothing is left of this one."""
    if token.text in (r"\underbrace", r"\overbrace"):
        body = _required(token, rest)
        if rest and rest[-1].text == ("_" if token.text == r"\underbrace" else "^"):
            _required(rest.pop(), rest)
        rest.append(token.becomes(GROUP, body))
    elif token.text == r"\enclose" and rest and written(rest[-1:]) == "actuarial":
        rest[-1] = token.becomes(r"\angl")
    elif token.text == r"\penalty" and rest and rest[-1].is_number:
        rest.pop()
    elif token.text in (r"\left", r"\right"):
        if rest and rest[-1].text == ".":
            rest.pop()
            _bracket_what_a_bar_ends(token, rest)
    else:
        if token.text == r"\\" and rest and re.match(r"\[-?[\d.]+(pt|em|ex|mm|cm)\]", written(rest[:-7:-1])):
            _optional(rest)
        return False
    return True


def _bracket_what_a_bar_ends(opener: Token, rest: list[Token]) -> None:
    r"""\left. f \right|_{t=0} becomes [f]_{t=0}."""
    depth = int(opener.text == r"\left")
    for at in range(len(rest) - 1, 1, -1):
        depth += (rest[at].text == r"\left") - (rest[at].text == r"\right")
        if depth <= 0:
            is_bar = rest[at].text == r"\right" and rest[at - 1].text in ("|", r"\vert", r"\rvert")
            if is_bar and rest[at - 2].text in ("_", "^") and opener.text == r"\left":
                rest[at - 1] = rest[at - 1].becomes("]")
                rest.append(opener.becomes("["))
            return
