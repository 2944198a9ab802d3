"""The part that each sign plays, which TeX leaves to the eye: these are the terminals of the grammar.

A script may belong to the symbol after it. A bar may open, close, separate or finish an angle. A d may end an
integral. All this is settled from the writing alone, and what stays in doubt is refused.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from symbolic_pensions.parser.grammar import MAX_NESTING
from symbolic_pensions.parser.latex.macros import ACCENTS
from symbolic_pensions.parser.latex.tokens import Token, written
from symbolic_pensions.parser.latex.words import GAP, OPERATORS, SCRIPTS, SPACES, on_the_page

GREEK = (
    *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu"),
    *("nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega"),
    *("Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"),
)
_BRACKETS = {"(": ")", "[": "]", r"\{": r"\}", r"\lfloor": r"\rfloor", r"\lceil": r"\rceil", "|": "|"}
_ROLES = {
    **{"\\" + name: "LETTER" for name in (*GREEK, "infty", "partial", "mathrm d")},
    **dict.fromkeys(("=", ":=", "<", ">", r"\le", r"\ge", r"\ne", r"\approx", r"\in"), "RELATION"),
    **dict.fromkeys((r"\to", r"\uparrow", r"\downarrow"), "RELATION"),
    **dict.fromkeys((",", ";", r"\and", r"\or", r"\for", r"\forall"), "JOINT"),
    **dict.fromkeys((r"\implies", r"\iff"), "IMPLIES"),
    **dict.fromkeys((":", "@", r"\mid"), "SEPARATOR"),
    **dict.fromkeys(("+", "-"), "SIGN"),
    **dict.fromkeys(("*", "/", r"\bmod", r"\wedge"), "TIMES"),
    **dict.fromkeys((r"\prime", r"\circ", r"\star", r"\dots"), "MARK"),
    **dict.fromkeys(OPERATORS, "OPERATOR"),
    **dict.fromkeys(ACCENTS, "ACCENT"),
    **{
        r"\frac": "_FRACTION",
        r"\binom": "_BINOMIAL",
        r"\sqrt": "_ROOT",
        r"\angl": "_ANGLE",
        "!": "_FACTORIAL",
    },
    **{r"\overset": "OVER", r"\underset": "OVER", r"\int": "_INTEGRAL"},
}
_BETWEEN = ("RELATION", "JOINT", "IMPLIES", "SEPARATOR", "SIGN", "TIMES")
_BREAKS = ("&", r"\\", r"\quad")
_OVER_A_LETTER = {
    **dict.fromkeys((r"\circ", "o", "0"), r"\mathring"),
    **dict.fromkeys(("..", "**"), r"\ddot"),
    "-": r"\bar",
}
_WITH_LIMITS = (r"\sum", r"\prod", r"\lim", r"\int", r"\log", r"\min", r"\max")
_WITH_AN_AGE = "aAsSpqlLdDeEfFTKNCMRPVm"
_WITH_LEFT_SCRIPTS = "aApqdLEVPm"
_DIFFERENTIALS = "stuxyz"


@dataclass(frozen=True)
class Terminal:
    role: str
    token: Token


def terminals(tokens: Sequence[Token], in_subscript: bool = False, depth: int = 0) -> list[Terminal]:
    return _Row(on_the_page(tokens), in_subscript, depth).read()


class _Row:
    """One formula, script or argument, read from left to right."""

    def __init__(self, tokens: Sequence[Token], in_subscript: bool, depth: int) -> None:
        self.rest, self.in_subscript, self.depth = list(reversed(tokens)), in_subscript, depth
        self.done: list[Terminal] = []
        self.open: list[Token] = []  # the brackets and integrals that are not yet closed
        self.nucleus: Token | None = None  # what a script would hang on, if it came next
        self.scripts = ""  # those that the nucleus has
        self.after_operand = False

    def read(self) -> list[Terminal]:
        while self.rest:
            token = self.rest.pop()
            if self.depth + len(self.open) > MAX_NESTING:
                raise token.error(f"this is nested more than {MAX_NESTING} deep")
            if token.text in (*SPACES, *_BREAKS):
                self._space(token)
            elif token.text in (*SCRIPTS, "'"):
                self._script(token)
            elif (
                token.text in ("|", r"\rceil", r"\mid") and self.in_subscript and not self._closes(token)
            ) or token.text == r"\mid":
                self._emit("SEPARATOR", token.becomes("|"))
            elif token.text in (*_BRACKETS, *_BRACKETS.values()):
                self._bracket(token)
            elif token.text in ("d", r"\mathrm d"):
                self._letter_d(token)
            elif token.text in (".", ",", ";") and self.depth == 0 and self._ahead() is None:
                pass  # It ends the sentence.
            elif token.parts:
                self._command(token)
            else:
                self._sign(token)
        if self.open:
            opener = self.open[-1]
            raise opener.error(
                f"this {opener.text} has no {_BRACKETS.get(opener.text, 'differential, such as dt')}"
            )
        return self.done

    def _emit(self, role: str, token: Token, *arguments: Sequence[Terminal]) -> None:
        if role == "JOINT" and self.done and self.done[-1].role == "JOINT":
            if token.text in (",", ";"):
                return
            if self.done[-1].token.text in (",", ";"):
                self.done.pop()
        self.done.append(Terminal(role, token))
        for argument in arguments:
            self.done += [Terminal("_BEGIN", token), *argument, Terminal("_END", token)]
        if not role.endswith("SCRIPT"):
            self.nucleus, self.scripts = (None if role in (*_BETWEEN, "OPEN") else token), ""
            self.after_operand = role not in (*_BETWEEN, "OPEN", "OPERATOR", "_INTEGRAL")

    def _inner(self, tokens: Sequence[Token], in_subscript: bool | None = None) -> list[Terminal]:
        in_subscript = self.in_subscript if in_subscript is None else in_subscript
        return terminals(tokens, in_subscript, self.depth + len(self.open) + 1)

    def _visible(self) -> Iterator[Token]:
        return (token for token in reversed(self.rest) if token.text not in (*SPACES, *_BREAKS))

    def _ahead(self) -> Token | None:
        return next(self._visible(), None)

    def _take(self) -> Token:
        while self.rest[-1].text in (*SPACES, *_BREAKS):
            self.rest.pop()
        return self.rest.pop()

    def _sign(self, token: Token) -> None:
        if token.text == r"\int":
            self.open.append(token)
        if self.depth and not self.done and not self.rest and token.text in ("+", "-", "*"):
            self._emit("MARK", token)
        elif role := "NUMBER" if token.is_number else _role(token):
            self._emit(role, token)
        elif token.text == "%":
            raise token.error(r"% starts a comment in TeX; a percentage is written 5\%")
        else:
            raise token.error(f"{token.text} is not understood")

    def _space(self, first: Token) -> None:
        r"""A new line, an & or a \quad between operands parts two statements. Beside a sign it is layout."""
        run = [first]
        while self.rest and self.rest[-1].text in (*SPACES, *_BREAKS):
            run.append(self.rest.pop())
        following = self._ahead()
        if (
            self.after_operand
            and following
            and _role(following) not in _BETWEEN
            and not self._closes(following)
        ):
            width = sum(SPACES.get(token.text, 0) for token in run)
            ends_integral = self._in_integral() and following.text in ("d", r"\mathrm d")
            if any(token.text in _BREAKS for token in run) and not ends_integral and following.text != ".":
                return self._emit("JOINT", first.becomes(","))
            if width > 3 and not self.open and any(_role(token) == "RELATION" for token in self.rest):
                raise first.error(r"this space could part two formulas: write a comma, or \cdot to multiply")
        if self._symbol_follows():
            self.nucleus = None

    def _symbol_follows(self) -> bool:
        """Whether a letter or a bracket comes next, once any scripts are passed."""
        token = next((token for token in self._visible() if token.text not in SCRIPTS), None)
        return token is not None and (_role(token) in ("LETTER", "ACCENT", "OVER") or token.text == "(")

    # Scripts

    def _script(self, token: Token) -> None:
        if token.text == "'":
            return self._emit("_SUPERSCRIPT", token, [Terminal("MARK", token.becomes(r"\prime"))])
        inside = self._inner(token.parts[0], token.text == "_")
        role = "_SUBSCRIPT" if token.text == "_" else "_SUPERSCRIPT"
        if self._is_left(token):
            role, self.nucleus, self.after_operand = "_LEFT" + role, None, False
        elif token.text == "^":
            inside = _with_the_place_of_its_one(token, inside)
        self.scripts += token.text
        self._emit(role, token, inside)

    def _is_left(self, script: Token) -> bool:
        nucleus, is_second = self.nucleus, script.text in self.scripts
        if nucleus is None:
            return True
        if nucleus.text in (*OPERATORS, r"\int"):
            return is_second or (script.text == "_" and nucleus.text not in _WITH_LIMITS)
        if not self._symbol_follows():
            return False
        following = next(token for token in reversed(self.rest) if token.text not in SCRIPTS)
        touches = not following.spaced and written([following])[-1:] in _WITH_LEFT_SCRIPTS
        doubt = script.error(
            f"this script could belong to either neighbour: write {{}}{script.text} for a left one"
        )
        if script.text == "^":
            if script.spaced and touches and written([following])[-1] in "aAE":
                raise doubt
            return False
        if is_second or nucleus.is_number or nucleus.text in (r"\frac", r"\sqrt", "!"):
            return True
        if nucleus.text in _BRACKETS.values():
            has_limits = "=" in written(script.parts[0]) or "^" in (self.rest[-1].text, self.scripts[-1:])
            return ((script.spaced and touches) or not has_limits) and not self._ends_with_a_compound()
        if nucleus.text in ("v", "e") and "^" in self.scripts and touches:
            return nucleus.text == "v" or script.spaced
        if script.spaced and touches and written([nucleus])[-1] in _WITH_AN_AGE:
            raise doubt
        return script.spaced and touches

    def _ends_with_a_compound(self) -> bool:
        """Whether the last bracket holds only letters, as (IA) does, and so takes a subscript of its own."""
        level = 0
        for terminal in reversed(self.done):
            level += (terminal.role == "CLOSE") - (terminal.role == "OPEN")
            if terminal.role in ("SIGN", "TIMES", "_SUBSCRIPT", "_FRACTION"):
                return False
            if level == 0 and terminal.role == "OPEN":
                break
        return True

    # Brackets and integrals

    def _closes(self, token: Token) -> bool:
        opener = self.open[-1].text if self.open else ""
        is_an_interval = opener + token.text in ("[)", "(]") and any(
            done.token.text == r"\in" for done in self.done
        )
        return is_an_interval or _BRACKETS.get(opener) == token.text

    def _bracket(self, token: Token) -> None:
        if self._closes(token) and (token.text != "|" or self.after_operand):
            self.open.pop()
            self._emit("CLOSE", token)
        elif token.text == "|" and self.after_operand and self.rest and self.rest[-1].text in SCRIPTS:
            self._emit("MARK", token)
        elif token.text == "|" and self.after_operand and sum(t.text == "|" for t in self.rest) % 2 == 0:
            self._emit("SEPARATOR", token)
        elif token.text in _BRACKETS:
            self.open.append(token)
            self._emit("OPEN", token)
        elif self._in_integral():
            raise self.open[-1].error(r"this \int has no differential, such as dt")
        else:
            raise token.error(f"this {token.text} closes nothing")

    def _in_integral(self) -> bool:
        return bool(self.open) and self.open[-1].text == r"\int"

    def _letter_d(self, token: Token) -> None:
        variable, after, *_ = *self._visible(), None, None
        if variable and variable.text in ("d", r"\mathrm d"):  # the rate of discount, before a differential
            return self._emit("LETTER", token)
        is_bare = variable and _role(variable) == "LETTER" and not (after and after.text in (*SCRIPTS, "'"))
        if variable and is_bare and self._in_integral() and not (after and after.text == "("):
            self.open.pop()
            return self._emit("DIFFERENTIAL", self._take())
        touches = variable and variable.column == token.column + 1 and variable.text in _DIFFERENTIALS
        is_alone = self.depth and not self.done and after is None  # as below the bar of a derivative
        if is_bare and touches and not is_alone:
            raise token.error(r"this differential has no integral; to multiply, write d \cdot ...")
        self._emit("LETTER", token)

    # Commands

    def _command(self, token: Token) -> None:
        if token.text == r"\name":
            return self._emit("LETTER", token.parts[0][0])
        if token.text == r"\cases":
            return self._emit(
                "_CASES", token, [each for row in _rows(token) for each in self._case(token, row)]
            )
        if token.text == r"\overset":
            above, below = token.parts
            if _role(token) == "RELATION":
                return self._emit("RELATION", token.becomes(token.text + written(below)))
            if written(above) in _OVER_A_LETTER and not self.in_subscript:
                token = token.becomes(_OVER_A_LETTER[written(above)], below)
            elif written(below).endswith(":"):
                *age, colon = on_the_page(below)
                self.rest.append(colon)
                token = token.becomes(token.text, above, age)
        if token.text == r"\bar" and self.in_subscript:
            token = self._angle_or_bar(token)
        if token.text == r"\frac" and self._in_integral():
            token = self._without_differential(token)
        self._emit(_ROLES[token.text], token, *map(self._inner, token.parts))

    def _angle_or_bar(self, token: Token) -> Token:
        r"""\overline{n|} and \overline{n}| are angles. In \overline{x:\overline{n}|} the bar is taken."""
        inside = [each for each in on_the_page(token.parts[0]) if each.text not in SPACES]
        texts = ["", "", *(each.text for each in inside)]
        if texts[-1] in ("|", r"\rceil", r"\mid") and texts[-2] != r"\bar":
            return token.becomes(r"\angl", inside[:-1])
        if (following := self._ahead()) and following.text in ("|", r"\rceil", r"\mid"):
            self._take()
            return token.becomes(r"\angl", inside)
        return token

    def _without_differential(self, fraction: Token) -> Token:
        r"""\frac{dt}{1 + t} is \frac{1}{1 + t} dt."""
        above = [token for token in on_the_page(fraction.parts[0]) if token.text not in SPACES]
        if (
            len(above) < 2
            or above[-2].text not in ("d", r"\mathrm d")
            or above[-1].text not in _DIFFERENTIALS
        ):
            return fraction
        if written(fraction.parts[1]).startswith(("d", r"\textd")):
            return fraction
        self.rest += above[:-3:-1]
        return fraction.becomes(fraction.text, above[:-2] or [fraction.becomes("1")], fraction.parts[1])

    def _case(self, cases: Token, row: Sequence[Token]) -> Iterator[Terminal]:
        cut = next((at for at, token in enumerate(row) if token.text in ("&", r"\for", r"\otherwise")), None)
        if cut is None:
            raise row[0].error("this case has no condition: write VALUE & CONDITION")
        for cell in (row[:cut], row[cut:]):
            terminals = self._inner(_trimmed(cell, cases))
            yield from (Terminal("_BEGIN", cases), *terminals, Terminal("_END", cases))


def _role(token: Token) -> str:
    if token.text == r"\overset" and _ROLES.get(written(token.parts[1])) == "RELATION":
        return "RELATION"
    is_letter = token.text == r"\name" or token.text.isalpha()
    return "LETTER" if is_letter else _ROLES.get(token.text, "")


def _with_the_place_of_its_one(script: Token, inside: list[Terminal]) -> list[Terminal]:
    """In A^{~~1}_{x:n} spaces push the 1 over the age or the term, and only the page shows which."""
    first, *_ = [token for token in on_the_page(script.parts[0]) if token.text != GAP] or [script]
    if first.text in ("~", r"\quad", r"\,") and inside and inside[0].token.text == "1":
        width = sum(
            SPACES.get(token.text, 0)
            for token in on_the_page(script.parts[0])
            if token.column < inside[0].token.column
        )
        if width > 2:
            return [Terminal("MARK", replace(inside[0].token, text="~1")), *inside[1:]]
    return inside


def _rows(cases: Token) -> list[list[Token]]:
    rows: list[list[Token]] = [[]]
    for token in on_the_page(cases.parts[0]):
        if token.text == r"\\":
            rows.append([])
        else:
            rows[-1].append(token)
    return [row for row in rows if any(token.text not in SPACES for token in row)]


def _trimmed(cell: Sequence[Token], cases: Token) -> list[Token]:
    """Without the punctuation and the word that lead to a condition. Nothing is left of "otherwise"."""
    edges = (*SPACES, "&", ",", ";", ".", r"\for", r"\otherwise")
    kept = [at for at, token in enumerate(cell) if token.text not in edges]
    if not kept and not any(token.text == r"\otherwise" for token in cell):
        raise (cell[0] if cell else cases).error("this case lacks its value or its condition")
    return list(cell[kept[0] : kept[-1] + 1]) if kept else []
