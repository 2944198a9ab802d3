"""How each letter is used in all the formulas of a command. That tells f(t) from n(n + 1)."""

from collections.abc import Iterable, Iterator

from symbolic_pensions.parser.grammar import Node
from symbolic_pensions.parser.latex.factors import Factor, is_bracket, is_mark, is_single, listed, row, terms

_USUALLY_FUNCTIONS = ("g", "F", "l", "Phi", "phi", "Gamma")
_LEAVES = ("letter", "factor", "accent")


class Usage:
    def __init__(self, trees: Iterable[Node]) -> None:
        self.numbers: set[str] = set()  # letters that stand with no subscript and no bracket
        self.indexed: set[str] = set()  # letters that have a variable subscript somewhere
        self._applied: set[str] = set()
        for tree in trees:
            for factor, following in _neighbours(tree):
                self._note(factor, following)
            self.numbers |= {node.marks[0] for node in tree.walk() if node.kind == "integral"}

    def is_applied(self, letter: str, bracket: Node) -> bool:
        """Whether this letter takes the bracket after it as its arguments."""
        if len(listed(bracket.parts[0])) > 1:
            return True
        if letter == "f" and letter not in self.numbers:
            return True
        is_usual = letter in _USUALLY_FUNCTIONS or (len(letter) > 1 and letter.isupper())
        is_an_argument = terms(bracket.parts[0])[0].kind == "letter"  # as in f(x + t), unlike F(1 + i)
        return letter not in self.numbers and (letter in self._applied or (is_usual and is_an_argument))

    def _note(self, factor: Factor, following: Node | None) -> None:
        bracket = Factor(following).nucleus if following else None
        if lower := factor.scripts.get("lower"):
            if lower.kind != "number":
                self.indexed.add(factor.letter)
        elif factor.scripts or factor.accents:
            pass
        elif not (bracket and is_bracket(bracket, "([")):
            self.numbers.add(factor.letter)
        elif is_bracket(bracket) and (
            is_single(bracket.parts[0]) or any(is_mark(s, "prime") for s in factor.upper)
        ):
            self._applied.add(factor.letter)


def _neighbours(node: Node) -> Iterator[tuple[Factor, Node | None]]:
    """Each lettered factor, with what follows it in its product."""
    pieces = [piece.parts[0] if piece.kind == "times" else piece for piece in row(node)]
    for piece, following in zip(pieces, [*row(node)[1:], None], strict=True):
        inside = piece.parts
        if piece.kind in _LEAVES and (factor := Factor(piece)).letter:
            yield factor, following
            inside = (*factor.scripts.values(), *factor.upper)
        for part in inside:
            yield from _neighbours(part)
