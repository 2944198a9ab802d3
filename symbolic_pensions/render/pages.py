"""The records that documents are rendered from. They hold printed strings only, so they can be pickled.

Their fields are the variables of the templates. Wherever the type is `Words`, a plain `str` is text
and is escaped; `render.words.prose` makes text with formulas in it.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from string import ascii_lowercase
from typing import ClassVar, Literal


@dataclass(frozen=True)
class Formula:
    """One expression, printed four ways, without delimiters. Made by `render.words.formula`."""

    display: str  # LaTeX for a displayed line, with the places where it may break
    inline: str  # the same for running text
    plain: str  # LaTeX for KaTeX and MathJax
    text: str  # for a terminal


@dataclass(frozen=True)
class Prose:
    """Text with formulas in it, printed three ways. Made by `render.words.prose`."""

    tex: str
    markdown: str
    text: str

    def __str__(self) -> str:
        return self.text

    def __bool__(self) -> bool:
        return bool(self.text)


Words = str | Prose


@dataclass(frozen=True)
class Notation:
    """A row of a table of notation. `name` is what a user types."""

    symbol: Formula
    meaning: Words
    name: str = ""


@dataclass(frozen=True)
class Line:
    """A line of a chain: `relation` is one of = < <= > >= != and `value` is what stands to its right."""

    relation: str
    value: Formula
    reason: Words = ""


@dataclass(frozen=True)
class Chain:
    """A proof in aligned lines."""

    kind: ClassVar[str] = "chain"
    start: Formula
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Sentence:
    """A sentence of a proof. `depth` indents a case or a lemma."""

    kind: ClassVar[str] = "sentence"
    words: Words
    depth: int = 0


@dataclass(frozen=True)
class Assumption:
    """A standing assumption of an appendix. They are numbered A1, A2, ..."""

    words: Words
    facts: tuple[Formula, ...]


@dataclass(frozen=True)
class Part:
    """One statement of an entry, with the hypotheses that it alone needs. Several are lettered a, b, ..."""

    statement: Formula
    hypotheses: tuple[Formula, ...] = ()
    says: Words = ""
    proof: tuple[Chain | Sentence, ...] = ()
    standing: tuple[int, ...] = ()

    @property
    def is_conditional(self) -> bool:
        return bool(self.standing or self.hypotheses)


@dataclass(frozen=True)
class Entry:
    """A definition, a theorem, or a difference: a formula shown to be false."""

    kind: Literal["definition", "theorem", "difference"]
    label: str
    title: Words
    parts: tuple[Part, ...]
    says: Words = ""
    hypotheses: tuple[Formula, ...] = ()
    standing: tuple[int, ...] = ()  # the numbers of the appendix's assumptions that it uses
    cites: tuple[Words, ...] = ()  # in an appendix, only those that the proof does not name
    declared: Words = ""  # its share of what the appendix declares at the top
    note: Words = ""  # other declarations, smoothness and spot checks, in small type
    counterexample: Words = ""
    unproved: str = ""  # in a draft, the verdict on an entry that did not pass

    @property
    def heading(self) -> str:
        if self.unproved:
            return f"Not {'refuted' if self.kind == 'difference' else 'proved'} ({self.unproved})"
        return "Refutation" if self.kind == "difference" else self.kind.capitalize()

    @property
    def lead_in(self) -> str:
        """The words that lead to the statement."""
        assumes = bool(self.standing or self.hypotheses)
        if self.unproved:
            return "The claim is" * assumes
        if self.kind == "difference":
            return "It does not follow that" if assumes else "It is not always true that"
        opens_with_words = len(self.parts) > 1 and bool(self.parts[0].says or self.parts[0].is_conditional)
        return "Then" * (assumes and not opens_with_words)

    def lettered(self) -> list[tuple[str, Part]]:
        """Each part with its letter. A lone part has none."""
        if len(self.parts) == 1:
            return [("", self.parts[0])]
        return [(ascii_lowercase[n % 26] * (n // 26 + 1), part) for n, part in enumerate(self.parts)]

    def proofs(self) -> list[tuple[str, tuple[Chain | Sentence, ...]]]:
        """Each proof, with the parts that it is for, such as "(a), (b)". One for all the parts names none."""
        runs = groupby(self.lettered(), key=lambda lettered: lettered[1].proof)
        found = [(", ".join(f"({letter})" for letter, _ in run), proof) for proof, run in runs]
        return [(letters if len(found) > 1 else "", proof) for letters, proof in found if proof]


@dataclass(frozen=True)
class Note:
    """Prose. A blank line starts a new paragraph."""

    kind: ClassVar[str] = "note"
    words: Words
    title: Words = ""


@dataclass(frozen=True)
class Table:
    """A numeric table. Cells are already formatted; `groups` are (heading, columns spanned)."""

    kind: ClassVar[str] = "table"
    label: str
    caption: Words
    columns: tuple[Words, ...]
    rows: tuple[tuple[Words, ...], ...]
    groups: tuple[tuple[Words, int], ...] = ()
    note: Words = ""

    def __post_init__(self) -> None:
        widths = {len(row) for row in self.rows} | (
            {sum(n for _, n in self.groups)} if self.groups else set()
        )
        if not self.columns or widths - {len(self.columns)}:
            raise ValueError(
                f"table {self.label} has {len(self.columns)} columns, but rows of {sorted(widths)} cells"
            )


Point = tuple[float, float]


@dataclass(frozen=True)
class Curve:
    """A point that is not finite leaves a gap. With `marks`, the points are drawn and not joined."""

    name: Words
    points: tuple[Point, ...]
    marks: bool = False


@dataclass(frozen=True)
class Plot:
    kind: ClassVar[str] = "plot"
    label: str
    caption: Words
    x_label: Words
    y_label: Words
    curves: tuple[Curve, ...]
    note: Words = ""


@dataclass(frozen=True)
class Segment:
    start: Point
    end: Point
    style: Literal["solid", "thick", "dashed", "dotted"] = "solid"
    arrow: bool = False


@dataclass(frozen=True)
class Mark:
    """Words at a point. `side` is above, below, left, right, a pair such as "above left", or centered."""

    at: Point
    words: Words = ""
    side: str = "centered"
    dot: bool = False

    def __post_init__(self) -> None:
        if not re.fullmatch(r"centered|above|below|((above|below) )?(left|right)", self.side):
            raise ValueError(f"{self.side!r} is not a side: use above, below, left, right or 'above left'")


@dataclass(frozen=True)
class Diagram:
    """A drawing such as a Lexis diagram, in any units: it is scaled to the page. `regions` are shaded."""

    kind: ClassVar[str] = "diagram"
    label: str
    caption: Words
    segments: tuple[Segment, ...]
    marks: tuple[Mark, ...] = ()
    regions: tuple[tuple[Point, ...], ...] = ()
    note: Words = ""


@dataclass(frozen=True)
class Glossary:
    """A table of notation in the body of an appendix."""

    kind: ClassVar[str] = "glossary"
    rows: tuple[Notation, ...]
    title: Words = ""
    note: Words = ""


Block = Entry | Note | Table | Plot | Diagram | Glossary


@dataclass(frozen=True)
class Section:
    """With no title, no heading is printed."""

    title: Words
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Appendix:
    name: str
    title: Words
    sections: tuple[Section, ...]
    citation: Words = ""
    intro: Words = ""
    assumptions: tuple[Assumption, ...] = ()
    declared: Words = ""  # which names are whole or have a sign, throughout
    notation: tuple[Notation, ...] = ()

    def blocks(self) -> Iterator[Block]:
        for section in self.sections:
            yield from section.blocks

    def entries(self) -> list[Entry]:
        return [block for block in self.blocks() if isinstance(block, Entry)]

    def number(self, block: Entry | Table | Plot | Diagram) -> str:
        """The printed number. Entries, tables and figures are numbered apart."""
        series = next(kinds for kinds in (Entry, Table, Plot | Diagram) if isinstance(block, kinds))
        labels = [other.label for other in self.blocks() if isinstance(other, series)]
        return equation_numbers(labels)[block.label]

    def facts(self, entry: Entry | Part) -> list[Formula]:
        """The hypotheses of an entry, or a part's own, with the standing assumptions written out."""
        return [*(fact for n in entry.standing for fact in self.assumptions[n - 1].facts), *entry.hypotheses]


def equation_numbers(labels: Sequence[str]) -> dict[str, str]:
    """The printed number of each label: one such as 7 or 7a is its own; others get S1, S2, ..."""
    named = [label for label in labels if not re.fullmatch(r"\d[\d.]{0,4}[a-z]?", label)]
    return {label: f"S{named.index(label) + 1}" if label in named else label for label in labels}
