"""The names of a derivation: its glossaries, and its vocabulary for typed claims."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from sympy import Basic, Expr, Symbol, preorder_traversal
from sympy.core.function import AppliedUndef, UndefinedFunction

from symbolic_pensions.actuarial.quantity import Quantity
from symbolic_pensions.document.wording import Prose, Wording
from symbolic_pensions.render.printer import latex
from symbolic_pensions.render.scope import at_own_arguments
from symbolic_pensions.render.text import text


@dataclass(frozen=True)
class Term:
    """A formula with its meaning."""

    formula: Expr
    meaning: Wording

    @classmethod
    def of(cls, value: Any) -> "Term":
        """From a symbol, function or quantity, or from (formula, meaning)."""
        named, meaning = value if isinstance(value, tuple) else (value, None)
        named = at_own_arguments(named)
        if not isinstance(named, Expr):
            raise TypeError(f"a term is a formula or (formula, meaning), not {value!r}")
        return cls(named, Wording.of(getattr(named, "meaning", "") if meaning is None else meaning))

    def described(self, within: str) -> str:
        """For a terminal: what it means, how it prints, and what it unfolds to."""
        lines = [f"{text(self.formula)}: {self.meaning.printed(within)}".removesuffix(": ")]
        lines.append(f"LaTeX: {latex(self.formula)}")
        if isinstance(self.formula, Quantity):
            lines.append(f"definition: {text(self.formula.definition)}")
        return "\n  ".join(lines)


class Glossary:
    def __init__(self, title: Prose, entries: Mapping[str, Any], says: Prose) -> None:
        self.title, self.says = Wording.of(title), Wording.of(says)
        self.terms = {name: Term.of(value) for name, value in entries.items()}


def names_of(source: Any) -> dict[str, Any]:
    """By name, what a module, a dict, a single symbol, function or quantity, or a list of these offers."""
    if isinstance(source, list | tuple):
        return {name: value for each in source for name, value in names_of(each).items()}
    if isinstance(source, Mapping):
        return dict(source)
    if isinstance(source, ModuleType):
        public = getattr(source, "__all__", [name for name in vars(source) if not name.startswith("_")])
        found = {name: getattr(source, name) for name in public if _own_name(getattr(source, name))}
        # A symbol such as lambda must have another name in Python, and answers to both.
        return {**{_own_name(value): value for value in found.values()}, **found}
    if _is_quantity(source) and not source.arity:
        source = source()
    if not _own_name(source):
        raise TypeError(
            f"a vocabulary holds modules, dicts, symbols, functions and quantities, not {source!r}"
        )
    return {_own_name(source): source}


def names_in(formulas: Iterable[Basic]) -> dict[str, Any]:
    """By name, the quantities, arbitrary functions and free symbols of these formulas."""
    found: list[Any] = []
    for formula in formulas:
        found += sorted(formula.free_symbols, key=str)
        for node in preorder_traversal(formula):
            if isinstance(node, AppliedUndef | Quantity):
                found.append(node.func if getattr(node, "arity", 1) else node.func())
    return names_of(found[::-1])


def _is_quantity(value: Any) -> bool:
    return isinstance(value, type) and issubclass(value, Quantity) and value is not Quantity


def _own_name(value: Any) -> str:
    """The name of a symbol, function or quantity. Anything else has none."""
    if isinstance(value, Symbol):
        return str(value.name)
    if isinstance(value, Quantity) and not value.arity:
        return type(value).__name__
    return str(value.__name__) if isinstance(value, UndefinedFunction) or _is_quantity(value) else ""
