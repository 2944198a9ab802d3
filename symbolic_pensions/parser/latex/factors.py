"""One factor as it is written: a nucleus with accents, and a script at each corner."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from symbolic_pensions.parser.grammar import Node
from symbolic_pensions.parser.latex.roles import GREEK

_CORNERS = {"left_subscript": "lower left", "left_superscript": "upper left", "subscript": "lower"}


class Factor:
    """Whoever reads a script takes it away. What is left is a power or an error, so none is lost."""

    def __init__(self, node: Node) -> None:
        self.node = self.nucleus = node
        self.accents: list[str] = []
        self.scripts: dict[str, Node] = {}  # by corner, except the upper right
        self.upper: list[Node] = []  # superscripts and factorials, in order
        self._take_apart(node)

    def _take_apart(self, node: Node) -> None:
        if node.kind == "accent" and Factor(node.parts[0]).letter:  # \bar{A_x} is \bar{A}_x
            self.accents += node.marks
            return self._take_apart(node.parts[0])
        if node.kind != "factor":
            self.nucleus = node
            return
        for part in node.parts:
            if part.kind == "superscript":
                self.upper += _side_by_side(part.parts[0])
            elif part.kind == "factorial":
                self.upper.append(part)
            elif part.kind not in _CORNERS:
                self._take_apart(part)
            elif self.scripts.setdefault(_CORNERS[part.kind], part.parts[0]) is not part.parts[0]:
                raise part.error(f"this is a second {_CORNERS[part.kind]} script")

    @property
    def letter(self) -> str:
        return self.nucleus.marks[0] if self.nucleus.kind == "letter" else ""

    @property
    def is_bare(self) -> bool:
        return not (self.accents or self.scripts or self.upper)

    def take(self, corner: str) -> Node | None:
        return self.scripts.pop(corner, None)

    def take_accent(self, *accents: str) -> str:
        return self.accents.pop() if self.accents and self.accents[-1] in accents else ""

    def take_upper(self, fits: Callable[[Node], object]) -> Node | None:
        found = next(filter(fits, self.upper), None)
        if found:
            self.upper.remove(found)
        return found

    def take_primes(self) -> int:
        count = 0
        while self.take_upper(lambda script: is_mark(script, "prime")):
            count += 1
        return count

    def check_all_read(self) -> None:
        for corner, script in self.scripts.items():
            raise script.error(f"this {corner} script has no meaning here")
        for accent in self.accents:
            raise self.node.error(f"\\{accent} has no meaning here")


def _side_by_side(script: Node) -> Iterator[Node]:
    r"""The labels in 1(m), 1^{(m)} or \prime(j), one by one. An exponent stays whole."""
    pieces = [piece.parts[0] if piece.kind == "superscript" else piece for piece in script.parts]
    is_label = [piece.kind == "mark" or is_one(piece) for piece in pieces]
    fits = (label or is_label_in_brackets(piece) for label, piece in zip(is_label, pieces, strict=True))
    yield from pieces if script.kind in ("product", "factor") and any(is_label) and all(fits) else [script]


def row(node: Node) -> list[Node]:
    """The factors of a product."""
    return list(node.parts) if node.kind == "product" else [node]


def terms(node: Node) -> list[Node]:
    return list(node.parts) if node.kind == "sum" else [node]


def as_product(factors: list[Node]) -> Node:
    return (
        factors[0]
        if len(factors) == 1
        else replace(factors[0], kind="product", marks=(), parts=tuple(factors))
    )


def listed(node: Node) -> list[Node]:
    """The items between commas."""
    return list(node.parts) if node.kind == "clauses" and set(node.marks) <= {",", ";"} else [node]


def letters_in(node: Node) -> set[str]:
    return {part.marks[0] for part in node.walk() if part.kind == "letter"}


def is_letter(node: Node, *letters: str) -> bool:
    return node.kind == "letter" and node.marks[0] in letters


def is_mark(node: Node, *marks: str) -> bool:
    return node.kind == "mark" and node.marks[0] in marks


def is_one(node: Node) -> bool:
    return node.kind == "number" and node.marks == ("1",)


def is_single(node: Node) -> bool:
    return node.kind in ("letter", "number")


def is_bracket(node: Node, openers: str = "(") -> bool:
    return node.kind == "bracket" and node.marks[0] in set(openers)


def is_label_in_brackets(node: Node) -> bool:
    """As (m), (12) and (τ) are, and (k + 1) is not."""
    return is_bracket(node) and is_single(node.parts[0])


def is_word(node: Node) -> bool:
    r"""As \text{net} is. A Greek letter is not."""
    return node.kind == "letter" and len(node.marks[0]) > 1 and node.marks[0] not in (*GREEK, "infty")
