"""How pieces of a formula are put together: brackets, spaces, fractions, and places to break a line."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from itertools import pairwise
from typing import Literal, NamedTuple

from symbolic_pensions.render.notation import outer_tokens, plain_form, width

Style = Literal["free", "display", "inline"]

# Widths in digits. TeX chooses among the breaks that we offer, as it alone knows the width of the line.
_WORTH_BREAKING = 22
_MAY_NEED_SHRINKING = 28
_TOO_WIDE_TO_SHRINK = 64
_TALL = re.compile(r"\\(frac|int|sum|prod|lim|binom|begin)(?![A-Za-z])")
_SIMPLE = re.compile(r"[\d.]+|[A-Za-z]|\\[A-Za-z]+")


class Binding(IntEnum):
    """How tightly a piece holds together."""

    STATEMENT = 0  # joined by words: and, or, for
    RELATION = 1
    SUM = 2  # or signed
    OPEN = 3  # takes in whatever follows it, as a summation sign or a slash does
    PRODUCT = 4
    SCRIPTED = 5  # cannot take a superscript
    ATOM = 6


class Piece(NamedTuple):
    tex: str
    binding: Binding


def notated(tex: str) -> Piece:
    """A symbol as its author wrote it."""
    tex = "{}" + tex if tex.startswith(("^", "_")) else tex
    outer = list(outer_tokens(plain_form(tex)))
    if {"+", "-"} & set(outer):
        return Piece(tex, Binding.SUM)
    if "/" in outer:
        return Piece(tex, Binding.OPEN)
    scripted = {"^", "'", r"\frac"} & set(outer) and outer[-1] != ")"
    return Piece(tex, Binding.SCRIPTED if scripted else Binding.ATOM)


def is_tall(tex: str) -> bool:
    return bool(_TALL.search(tex))


class Layout:
    """The "free" style suits any setting and never breaks. The other two are for our own documents."""

    def __init__(self, style: Style) -> None:
        self.style = style
        self.small = False  # in a subscript or superscript
        self._rigid = style == "free"
        self._depth = 0

    @property
    def stacks(self) -> bool:
        return not self.small and self.style != "inline"

    @property
    def breaks(self) -> bool:
        return not self._rigid

    @contextmanager
    def inside(self, rigid: bool = False, small: bool = False) -> Iterator[None]:
        outer = self._depth, self._rigid, self.small
        self._depth, self._rigid, self.small = (
            self._depth + 1,
            self._rigid or rigid or small,
            self.small or small,
        )
        try:
            yield
        finally:
            self._depth, self._rigid, self.small = outer

    def joined(self, first: str, rest: Sequence[tuple[str, str]], cost: int) -> str:
        """A line may break at each sign; the deeper it stands, the more that costs."""
        gap = self._gap([first, *(f"{sign} {tex}" for sign, tex in rest)], cost)
        # A display breaks before a sign, and running text after it.
        form = " {sign} {gap}{tex}" if self.style == "inline" else " {gap}{sign} {tex}"
        return first + "".join(form.format(sign=sign, gap=gap, tex=tex) for sign, tex in rest)

    def _gap(self, items: Sequence[str], cost: int) -> str:
        wide = self.breaks and width(" ".join(items)) > _WORTH_BREAKING
        return rf"\penalty{min(cost + 100 * self._depth, 2000)} " if wide else ""

    def listed(self, items: Sequence[str], separator: str, cost: int = 0) -> str:
        gap = self._gap([separator.join(items)], cost)
        # A space after the break is dropped at the start of the new line; a comma or a slash stays behind.
        return (gap + separator if separator.startswith(("\\quad", "\\ ")) else separator + gap).join(items)

    @property
    def word_space(self) -> str:
        return r"\quad " if self.stacks and not self._depth else r"\ "

    def qualified(self, tex: str, words: str, rest: str = "") -> str:
        """A formula, then words such as "for", then perhaps more mathematics."""
        tail = rf"\text{{{words} }} {rest}" if rest else rf"\text{{{words}}}"
        return self.listed([tex, tail], self.word_space if words == "for" else r"\ ")

    def fenced(self, tex: str, left: str = "(", right: str = ")") -> str:
        if not is_tall(tex) or self.small:
            opening = closing = ""
        elif self._rigid or r"\begin" in tex:
            opening, closing = r"\left", r"\right"
        else:
            opening, closing = (r"\biggl", r"\biggr") if self.style == "display" else (r"\bigl", r"\bigr")
        return f"{opening}{left}{' ' * left[-1].isalpha()}{tex}{closing}{right}"

    def held(self, piece: Piece, least: Binding) -> str:
        """The piece, in brackets unless it binds at least so tightly. Square ones go round round ones."""
        if piece.binding >= least:
            return piece.tex
        square = "(" in piece.tex and not self.small
        return self.fenced(piece.tex, *("[]" if square else "()"))

    def product(self, factors: Sequence[Piece]) -> Piece:
        if len(factors) < 2:
            return factors[0] if factors else Piece("1", Binding.ATOM)
        *front, last = factors
        shown = [self.held(factor, Binding.PRODUCT) for factor in front]
        last_is_open = last.binding == Binding.OPEN
        shown.append(self.held(last, Binding.OPEN))
        may_break = self._gap(shown, cost=1200)
        if may_break and self.style == "display":
            may_break = r"\*"  # TeX's own break in a product, which shows a times sign where the line ends
        tex = shown[0]
        for before, after in pairwise(shown):
            space = self._between(before, after)
            tex += ("" if _SIMPLE.fullmatch(before) or "cdot" in space else may_break) + space + after
        return Piece(tex, Binding.OPEN if last_is_open else Binding.PRODUCT)

    def _between(self, before: str, after: str) -> str:
        if after[0].isdigit() or (before[-1].isdigit() and after.startswith(r"\frac")):
            return r" \cdot "
        if plain_form(after).startswith(("{}", "{^", "{_")):
            return r"\;" if not self.small and before.endswith(("}", "]")) else r"\,"
        if _SIMPLE.fullmatch(before) and (_SIMPLE.fullmatch(after) or before[0].isdigit()):
            return " "
        if self.small and not re.search(r"\\mathrm", before + after):
            return " "
        return " " if after.startswith((r"\int", r"\sum", r"\prod", r"\left")) else r"\,"

    def slashed(self, above: Piece, below: Piece) -> Piece:
        top, bottom = self.held(above, Binding.PRODUCT), self.held(below, Binding.SCRIPTED)
        slash = r"\bigg/" if self.stacks and is_tall(top + bottom) else "/"
        return Piece(self.listed([top, bottom], slash, cost=100), Binding.OPEN)

    def too_wide(self, tex: str) -> bool:
        """Whether an unbreakable form should give way to one that can break."""
        return self.breaks and width(tex) > _TOO_WIDE_TO_SHRINK

    def fitted(self, tex: str) -> str:
        """A piece that cannot break. If it is wide, the document shrinks it when it has to."""
        if not self.breaks or width(tex) < _MAY_NEED_SHRINKING:
            return tex
        return rf"\spfit{{{tex}}}" if self.style == "inline" else rf"\spfit{{\displaystyle {tex}}}"
