"""The one table of names that a claim and its facts share."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from sympy import Basic, Expr, Function, Symbol, evaluate
from sympy.core.function import AppliedUndef, UndefinedFunction

from symbolic_pensions.actuarial.quantity import function, symbol
from symbolic_pensions.kernel.syntax import Kind, kind_of, substitute
from symbolic_pensions.parser.grammar import Node
from symbolic_pensions.parser.indices import idle_indices
from symbolic_pensions.parser.statements import KINDS, kinds_shown, properties_shown


class Names(dict[str, Any]):
    """A vocabulary whose quantities are built on demand. A name that is not called is not one of them."""

    def __init__(
        self,
        values: Mapping[str, Any],
        called: Callable[[str, int], Any],
        causes: tuple[int, ...] | None = None,
    ) -> None:
        super().__init__(values)
        self.causes = causes  # of exit, if their number is assumed
        self.called = called  # from a name and a number of arguments, to a function or None


class Scope:
    """What each typed name stands for: the vocabulary's meaning, or a real symbol or arbitrary function.

    All the trees are scanned first, as a name has to be whole, positive or a life table from its first use.
    """

    def __init__(
        self, trees: Iterable[Node], vocabulary: Mapping[str, Any], whole_bounds: bool = True
    ) -> None:
        self.vocabulary = vocabulary
        self.used: dict[str, Any] = {}
        self.defined: dict[str, Any] = {}  # the quantities that := names
        self.called: set[str] = set()  # the quantities that were built on demand
        self.notes: list[str] = []  # on how the text was read
        self._arities: dict[str, int] = {}
        self._properties: dict[str, dict[str, Any]] = defaultdict(dict)
        self._given_a_kind: dict[str, Node] = {}
        nodes = [node for tree in trees for node in tree.walk()]
        for name, known in properties_shown(nodes, whole_bounds):
            self._properties[name][known] = True
        self._set_kinds(nodes)
        self._retyped = {
            vocabulary[name]: _retyped(vocabulary[name], properties)
            for name, properties in self._properties.items()
            if isinstance(vocabulary.get(name), Symbol | UndefinedFunction)
        }
        for name in idle_indices(nodes, vocabulary):
            if "integer" not in self._properties[name]:
                self._retyped[vocabulary[name]] = symbol(name, **self._properties[name])

    def adopt(self, formula: Basic) -> Basic:
        """A formula of the vocabulary, with its names declared as they are here."""
        for applied in formula.atoms(AppliedUndef):
            if applied.func in self._retyped:
                self._check_kind(applied.name, applied.func, len(applied.args))
        if not self._retyped:
            return formula
        with evaluate(False):  # or sympy would simplify by what has just been declared
            return substitute(formula, self._retyped)

    def value(self, node: Node) -> Expr:
        """The meaning of a name that has no arguments."""
        if build := self.on_demand(node):
            self.called.add(node.name)
            return self.adopt(build())
        self._check_kind(node.name, self.vocabulary.get(node.name), 0)
        meaning = self._meaning(node.name, symbol)
        if not isinstance(meaning, Expr):
            raise node.error(f"{node.name} is a function, so it needs arguments: {node.name}(...)")
        return meaning

    def function(self, node: Node) -> Any:
        """The function or quantity that `node` calls."""
        if build := self.on_demand(node):
            self.called.add(node.name)
            return lambda *shown: self.adopt(_blaming(node, build, *shown))
        meaning = self._meaning(node.name, function)
        if isinstance(meaning, Expr):
            raise node.error(f"{node.name} is not a function; to multiply, write {node.name}*(...)")
        self._check_kind(node.name, meaning, len(node.parts))
        arity = getattr(meaning, "arity", None) or self._arities.setdefault(node.name, len(node.parts))
        if arity != len(node.parts):
            raise node.error(f"{node.name} takes {arity} argument{'s' * (arity > 1)}, not {len(node.parts)}")
        if isinstance(meaning, UndefinedFunction):
            return meaning
        # Only what the quantity hides is adopted: substituting in typed arguments would evaluate them.
        return lambda *shown: meaning(*shown, *map(self.adopt, meaning.defaults))

    def on_demand(self, node: Node) -> Any:
        """What builds the quantity that `node` calls, unless the user has given the name another meaning."""
        if not isinstance(self.vocabulary, Names) or node.name in (*self.defined, *self._given_a_kind):
            return None
        return _blaming(node, self.vocabulary.called, node.name, len(node.parts))

    def make_whole(self, twins: Mapping[Symbol, Symbol]) -> None:
        """Take each of these symbols, from now on, to be its whole twin."""
        self._retyped |= twins
        self.used |= {old.name: new for old, new in twins.items() if self.used.get(old.name) == old}

    def define(self, node: Node, quantity: Any) -> None:
        if node.name in self._given_a_kind:
            raise node.error(f"{node.name} has a definition, so it cannot be given a kind")
        self.defined[node.name] = self.used[node.name] = quantity

    def mention(self, name: str) -> None:
        """Count a name of the vocabulary as used, so that the reply says how it was declared."""
        self._meaning(name, None)

    def _set_kinds(self, nodes: Iterable[Node]) -> None:
        """Of a name's kinds, the model's included, the one that implies the others counts."""
        kinds: dict[str, set[Kind | None]] = {}
        for node, kind in kinds_shown(nodes):
            known = self.vocabulary.get(node.name)
            if isinstance(known, Symbol):
                raise node.error(f"{node.name} is a number in the model, and only a function has a kind")
            if not isinstance(known, UndefinedFunction | None):
                raise node.error(f"{node.name} has a definition, so it cannot be given a kind")
            kinds.setdefault(node.name, {kind_of(known)}).add(kind)
            self._given_a_kind.setdefault(node.name, node)
        for name, shown in kinds.items():
            self._properties[name]["regularity"] = next((k for k in KINDS if k in shown), Kind.LIFE_TABLE)

    def _check_kind(self, name: str, meaning: Any, arity: int) -> None:
        if (node := self._given_a_kind.get(name)) is None:
            return
        if arity != 1:
            use = f"has {arity} arguments" if arity else "is used as a number"
            raise node.error(f"{name} {use}, and only a function of one argument has a kind")
        if "integer" in self._properties[name] or meaning.default_assumptions.get("integer"):
            raise node.error(f"{name} cannot both have a kind and be declared integer")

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


def _blaming(node: Node, work: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return work(*arguments)
    except ValueError as error:
        raise node.error(str(error)) from None


def _retyped(known: Any, properties: Mapping[str, Any]) -> Any:
    if isinstance(known, Symbol):
        return type(known)(known.name, **{**known.assumptions0, **properties})
    return Function(known.__name__, **{**known._kwargs, **properties})
