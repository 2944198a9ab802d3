"""What carries a label in a derivation, and the simplest such thing: a definition."""

import re
from collections.abc import Iterator
from typing import Any, ClassVar, Literal, Protocol

from sympy import Basic, Eq

from symbolic_pensions.actuarial.quantity import Quantity
from symbolic_pensions.document.chain import as_claim, flatten
from symbolic_pensions.document.place import caller
from symbolic_pensions.document.wording import Prose, Wording
from symbolic_pensions.kernel.syntax import unfold
from symbolic_pensions.prover.result import Citation
from symbolic_pensions.render.pages import Words
from symbolic_pensions.render.scope import at_own_arguments
from symbolic_pensions.render.words import reference


class Paper(Protocol):
    """What an entry or a section may ask of the `Derivation` that holds it."""

    name: str
    citation: Wording
    hints: dict[Any, Any]
    standing: list[tuple[Wording, tuple[Basic, ...]]]  # the assumptions and cases printed at the top

    @property
    def entries(self) -> list["Entry"]: ...

    def adopt(self, item: "Labelled") -> None: ...

    def number(self, item: "Labelled") -> str: ...

    def markdown(self, entry: "Entry") -> str: ...


def file_safe(name: Any, what: str) -> str:
    """Names and labels become file names and LaTeX labels, so they hold no path and no markup."""
    if not isinstance(name, str | int) or not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,79}", str(name)):
        raise ValueError(
            f"{name!r} cannot be a {what}: use a letter or digit, then up to 79 more or any of - _ ."
        )
    return str(name)


class Labelled:
    """Labels are unique within a `series`: equations, tables or figures."""

    kind: ClassVar[str]
    series: ClassVar[str] = "equation"
    typeset = True

    def __init__(self, label: str, title: Prose, says: Prose = "") -> None:
        self.label = file_safe(label, "label")
        self.title = Wording.of(title)
        self.says = Wording.of(says)
        self.place = caller()
        self.owner: Paper | None = None

    @property
    def paper(self) -> Paper:
        if self.owner is None:
            raise ValueError(
                f"{self.kind} {self.label} is in a section that no Derivation lists in `sections`"
            )
        return self.owner

    def formulas(self) -> Iterator[Basic]:
        """The formulas that it prints, for the table of notation."""
        yield from self.title.formulas()
        yield from self.says.formulas()

    def printed(self, within: str, part: str = "") -> Words:
        """A reference to it, as it reads in the derivation named `within`."""
        paper = self.paper
        source = "" if paper.name == within else paper.name
        return reference(paper.number(self) + part, self.series, source, paper.citation.words)

    def __repr__(self) -> str:
        return f"<{self.kind} {self.label}{f' of {self.owner.name}' if self.owner else ''}>"


class Entry(Labelled):
    """A definition, theorem or difference: what `check` reports on and `show` prints."""

    kind: ClassVar[Literal["definition", "theorem", "difference"]]
    statements: tuple[Basic, ...]

    @property
    def statement(self) -> Basic:
        if len(self.statements) > 1:
            raise ValueError(f"{self!r} has {len(self.statements)} statements: see its `statements`")
        return self.statements[0]

    def formulas(self) -> Iterator[Basic]:
        yield from self.statements
        yield from super().formulas()

    def _repr_markdown_(self) -> str:
        return self.paper.markdown(self)


class Definition(Entry):
    """It shows what a name stands for, and assumes nothing."""

    kind = "definition"

    def __init__(self, label: str, title: Prose, what: Any, says: Prose) -> None:
        super().__init__(label, title, says)
        self.statements = tuple(map(_defining, flatten(what)))
        if not self.statements:
            raise ValueError(f"definition {label} defines nothing")

    def citations(self) -> tuple[Citation, ...]:
        """None are needed: the prover unfolds every name."""
        return ()


def _defining(what: Any) -> Basic:
    what = at_own_arguments(what)
    if isinstance(what, Quantity):
        return Eq(what, what.definition, evaluate=False)
    if isinstance(what, Eq) and isinstance(what.lhs, Quantity) and unfold(what.lhs) != unfold(what.rhs):
        # Nothing checks a definition, so it may not restate a quantity in another form.
        raise ValueError(
            f"{what.lhs} is defined as {what.lhs.definition}. "
            f"Pass {what.lhs} alone as the definition, and state any other form as a theorem."
        )
    return as_claim(what)
