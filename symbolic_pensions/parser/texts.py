"""Which texts of a command are LaTeX and which are typed, and the trees of both."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symbolic_pensions.parser.grammar import Node, ParseError, syntax_tree


@dataclass(frozen=True)
class Texts:
    subjects: list[Node]
    facts: list[Node]
    names: Mapping[str, Any]  # to read the trees with
    notes: Sequence[str] = ()
    is_latex: bool = False


def has_latex(*texts: str) -> bool:
    """The typed language has no backslash, brace or dollar sign."""
    return any(re.search(r"[\\{}$]", text) for text in texts)


def read_texts(subjects: Sequence[str], facts: Sequence[str], names: Mapping[str, Any], latex: bool) -> Texts:
    """With `latex`, every subject is LaTeX. Beside LaTeX, a fact such as integer(n) may still be typed."""
    if not latex and not has_latex(*subjects, *facts):
        return Texts(list(map(syntax_tree, subjects)), list(map(syntax_tree, facts)), names)
    from symbolic_pensions.parser.latex.translation import translated  # typed text starts quicker without it

    typed = [None if latex or has_latex(text) else syntax_tree(text) for text in subjects]
    is_latex = None in typed
    typed += [_typed_fact(text, names) for text in facts]
    trees, names, notes = translated(
        [tree or text for tree, text in zip(typed, [*subjects, *facts], strict=True)], len(subjects), names
    )
    return Texts(trees[: len(subjects)], trees[len(subjects) :], names, notes, is_latex)


def _typed_fact(text: str, names: Mapping[str, Any]) -> Node | None:
    """None if it is LaTeX, as 2t < 1 is. So is q_x > 0, though q_x could be a typed name."""
    try:
        tree = syntax_tree(text)
    except ParseError:
        if has_latex(text) or not re.search(r"[A-Za-z]{3}|\*\*", text):
            return None
        raise
    numbers = (node.name for node in tree.walk() if node.kind == "name" and node.name not in names)
    return None if any(re.fullmatch(r"._([a-z]|[0-9]+)", name) for name in numbers) else tree
