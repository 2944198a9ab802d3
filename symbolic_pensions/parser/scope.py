"""The one table of names that a claim and its facts share."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from sympy import Basic, Expr, Function, Symbol
from sympy.core.function import UndefinedFunction

from symbolic_pensions.actuarial.quantity import function, symbol
from symbolic_pensions.kernel.syntax import substitute
from symbolic_pensions.parser.grammar import Node

DECLARATIONS = {
    "integer": "integer",
    "whole": "integer",
    "positive": "positive",
    "nonnegative": "nonnegative",
}


def is_declaration(node: Node) -> bool:
    return node.kind == "call" and node.name in DECLARATIONS


class Scope:
    """What each typed name stands for: the vocabulary's meaning, or a real symbol or arbitrary function.

    All the trees are scanned first, as a name has to be whole or positive from its first use.
    """

    def __init__(
        self, trees: Iterable[Node], vocabulary: Mapping[str, Any], whole_bounds: bool = True
    ) -> None:
        self.vocabulary = vocabulary
        self.used: dict[str, Any] = {}
        self._arities: dict[str, int] = {}
        self._properties: dict[str, dict[str, bool]] = defaultdict(dict)
        for tree in trees:
            for node in tree.walk():
                for name, known in _properties_shown_by(node, whole_bounds):
                    self._properties[name][known] = True
        self._retyped = {
            vocabulary[name]: _retyped(vocabulary[name], properties)
            for name, properties in self._properties.items()
            if isinstance(vocabulary.get(name), Symbol | UndefinedFunction)
        }

    def adopt(self, formula: Basic) -> Basic:
        """A formula of the vocabulary, with its names as whole or positive as they are here."""
        return substitute(formula, self._retyped)

    def value(self, node: Node) -> Expr:
        """The meaning of a name that has no arguments."""
        meaning = self._meaning(node.name, symbol)
        if not isinstance(meaning, Expr):
            raise node.error(f"{node.name} is a function, so it needs arguments: {node.name}(...)")
        return meaning

    def function(self, node: Node) -> Any:
        """The function or quantity that `node` calls."""
        meaning = self._meaning(node.name, function)
        if isinstance(meaning, Expr):
            raise node.error(f"{node.name} is not a function; to multiply, write {node.name}*(...)")
        arity = getattr(meaning, "arity", None) or self._arities.setdefault(node.name, len(node.parts))
        if arity != len(node.parts):
            raise node.error(f"{node.name} takes {arity} argument{'s' * (arity > 1)}, not {len(node.parts)}")
        if isinstance(meaning, UndefinedFunction):
            return meaning
        # Only what the quantity hides is adopted: substituting in typed arguments would evaluate them.
        return lambda *shown: meaning(*shown, *map(self.adopt, meaning.defaults))

    def _meaning(self, name: str, create: Any) -> Any:
        if name not in self.used:
            known = self.vocabulary.get(name)
            if known is None:
                self.used[name] = create(name, **self._properties[name])
            else:
                self.used[name] = (
                    self.adopt(known) if isinstance(known, Expr) else self._retyped.get(known, known)
                )
        return self.used[name]


def _properties_shown_by(node: Node, whole_bounds: bool) -> Iterator[tuple[str, str]]:
    if is_declaration(node):
        yield from ((part.name, DECLARATIONS[node.name]) for part in node.parts if part.kind == "name")
    elif node.kind == "call" and node.name in ("sum", "product"):
        whole = node.parts[1:] if whole_bounds else node.parts[1:2]
        yield from ((name, "integer") for part in whole for name in _terms_of(part))


def _terms_of(bound: Node) -> list[str]:
    """The symbols that make up a sum's bound. The x of floor(x) or of x/2 is not among them."""
    if bound.kind == "name":
        return [bound.name]
    keeps_whole = bound.name in ("min", "max", "abs") if bound.kind == "call" else "/" not in bound.marks
    return [name for part in bound.parts for name in _terms_of(part)] if keeps_whole else []


def _retyped(known: Any, properties: Mapping[str, bool]) -> Any:
    if isinstance(known, Symbol):
        return type(known)(known.name, **{**known.assumptions0, **properties})
    return Function(known.__name__, **{**known._kwargs, **properties})
