"""The LaTeX texts of one command, as trees of the typed language."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

from symbolic_pensions.actuarial import standard
from symbolic_pensions.parser.grammar import Node
from symbolic_pensions.parser.latex import typed
from symbolic_pensions.parser.latex.binding import with_distinct_variables
from symbolic_pensions.parser.latex.chance import stray_lifetime
from symbolic_pensions.parser.latex.conditions import STATEMENTS
from symbolic_pensions.parser.latex.grammar import latex_tree
from symbolic_pensions.parser.latex.meaning import Meaning
from symbolic_pensions.parser.scope import Names

_OF_INTEREST = ("i", "v", "d", "delta")
_D_IS_A_TIME = (
    "d is in an age or a term, so it is read as a number of years, and not as the rate of discount."
)


def translated(
    texts: Sequence[str | Node], subjects: int, names: Mapping[str, Any]
) -> tuple[list[Node], Mapping[str, Any], list[str]]:
    """The typed trees, the names to read them with, and notes on the reading.

    The first `subjects` texts are claims or expressions, and the rest facts. A Node is typed already.
    """
    written = {at: latex_tree(text) for at, text in enumerate(texts) if isinstance(text, str)}
    is_standard = isinstance(names, Names)
    meaning = Meaning(list(written.values()), is_standard, getattr(names, "causes", None))
    read = [(_subject if at < subjects else _fact)(tree, meaning) for at, tree in written.items()]
    _check(read, is_standard or names.get("l") is standard.l)
    notes = meaning.notes
    read = with_distinct_variables(read, _OF_INTEREST, notes)
    letters = set().union(*map(typed.names_in, read))
    if isinstance(names, Names):
        names = copy(names)
        names.update({name: symbol for name, symbol in standard.LAW_PARAMETERS.items() if name in letters})
        if "d" in meaning.symbols.times & letters:
            del names["d"]
            notes.append(_D_IS_A_TIME)
    in_order = iter(read)
    return [text if isinstance(text, Node) else next(in_order) for text in texts], names, notes


def _subject(tree: Node, meaning: Meaning) -> Node:
    return meaning.statements.claim(tree) if tree.kind in STATEMENTS else meaning.expression(tree)


def _fact(tree: Node, meaning: Meaning) -> Node:
    if tree.kind != "relation" or tree.marks != (":=",):
        return meaning.statements.claim(tree, is_given=True)
    target, body = map(meaning.expression, tree.parts)
    if target.kind not in ("name", "call"):
        raise target.error("this has a meaning already; state a fact about it with =")
    return typed.node(tree, "definition", target, body)


def _check(trees: Sequence[Node], has_standard_table: bool) -> None:
    for tree in trees:
        if stray := stray_lifetime(tree):
            raise stray.error("a future lifetime is random, so it can stand only inside E, Var, Cov or Pr")
        for node in () if has_standard_table else tree.walk():
            if node.kind == "construction":
                raise node.error("this is a standard symbol, and the model has its own: leave out --model")
